#include "host/fem/solve/flow/rezoning.hpp"

#include "host/fem/model/weights.hpp"
#include "host/fem/solve/flow/hourglass_filter.hpp"
#include "host/fem/solve/flow/smoothing.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

/// Of a zone's shortest edge. Smoothing can move its nodes three times as far.
constexpr double rezoning_travel = 0.1;
constexpr int sweeps_of_smoothing = 3;
/// A zone keeps this fraction of the mass that it was meshed with, so that none of its nodes runs dry.
constexpr double least_mass = 0.4;
/// Of the mass that a zone can spare, through one side in one sweep.
constexpr double greatest_outflow = 1.0 / 6;

std::size_t fields_of_law(const ElementSet& set) {
    return set.visit([]<class E>(const E&) -> std::size_t {
        if constexpr (E::cell == Cell::solid) return field_count<decltype(E::History::point)>;
        return 0;
    });
}

/// The donor-cell method, for one sweep of smoothing.
class Remap {
public:
    Remap(const Model& model, const Zones& zones, Loading& loading, State& state,
          std::vector<std::vector<double>>& gains)
        : model_(model), zones_(zones), loading_(loading), state_(state), gains_(gains) {}

    void carry(std::span<const Point> from, std::span<const Point> to, std::vector<double>& masses,
               Rezoning::Change& change) {
        const std::vector<Flux> fluxes = fluxes_between(from, to);
        for (Index node = 0; node < std::ssize(to); ++node) {
            state_.displacement[node] += to[node] - from[node];
            change.work += dot(loading_.dead_load(node, 1), to[node] - from[node]);
        }
        carry_histories(fluxes);
        std::vector<Point> momenta(masses.size());
        for (std::size_t node = 0; node < masses.size(); ++node) {
            momenta[node] = masses[node] * state_.velocity[node];
            change.kinetic -= dot(momenta[node], state_.velocity[node]) / 2;
        }
        for (const Flux& flux : fluxes) change.work += carry_momentum(flux, to, masses, momenta);
        for (std::size_t node = 0; node < masses.size(); ++node) {
            for (int axis = 0; axis < 3; ++axis) {
                if (masses[node] > 0 && !loading_.held()[node][axis])
                    state_.velocity[node][axis] = momenta[node][axis] / masses[node];
            }
            change.kinetic += masses[node] * dot(state_.velocity[node], state_.velocity[node]) / 2;
        }
    }

private:
    struct Flux {
        const Zone* donor;
        const Zone::Side* side;
        double mass;
    };

    BodyForce as_meshed(const Zone& zone) const {
        return body_force(model_, model_.parts[zone.address.part], zone.address.index,
                          volume_at(zone, model_.coordinates), loading_.water());
    }
    double& gain_of(const Zone& zone) const { return gains_[zone.address.part][zone.address.index]; }
    double mass_of(const Zone& zone) const { return as_meshed(zone).weight / gravity + gain_of(zone); }

    std::span<double> history_of(const Zone& zone) const {
        const ElementSet& set = model_.parts[zone.address.part].set;
        return state_.history[zone.address.part].edit().subspan(zone.address.index * set.history_fields(),
                                                                fields_of_law(set));
    }

    /// A side that moves into its zone leaves material behind in the next.
    std::vector<Flux> fluxes_between(std::span<const Point> from, std::span<const Point> to) const {
        std::vector<Flux> fluxes;
        for (const Zone& zone : zones_.all) {
            for (const Zone::Side& side : zone.sides) {
                Point move{};
                for (const Index node : side.facet) move += 0.25 * (to[node] - from[node]);
                if (side.next < 0 || dot(move, move) == 0) continue;
                const double swept =
                    -dot(move, area_at(model_, side.facet, from) + area_at(model_, side.facet, to)) / 2;
                if (!(swept > 0)) continue;
                const double spare = mass_of(zone) - least_mass * (mass_of(zone) - gain_of(zone));
                const double mass =
                    std::min(swept / volume_at(zone, from) * mass_of(zone), greatest_outflow * spare);
                if (mass > 0) fluxes.push_back({&zone, &side, mass});
            }
        }
        return fluxes;
    }

    /// A mixture of stresses that are within the yield surface is within it too.
    void carry_histories(std::span<const Flux> fluxes) {
        std::vector<std::vector<double>> carried;
        for (const Flux& flux : fluxes) {
            const std::span<const double> history = history_of(*flux.donor);
            carried.emplace_back(history.begin(), history.end());
            gain_of(*flux.donor) -= flux.mass;
        }
        for (std::size_t i = 0; i < fluxes.size(); ++i) {
            const Zone& taker = zones_.all[fluxes[i].side->next];
            gain_of(taker) += fluxes[i].mass;
            const double fraction = fluxes[i].mass / mass_of(taker);
            const std::span<double> history = history_of(taker);
            for (std::size_t f = 0; f < history.size(); ++f)
                history[f] = std::lerp(history[f], carried[i][f], fraction);
        }
    }

    /// Each corner's share goes to the like corner of the next zone (Benson's half index shift). Returns the
    /// work of its weight.
    double carry_momentum(const Flux& flux, std::span<const Point> places, std::vector<double>& masses,
                          std::vector<Point>& momenta) {
        const Zone::Side& beyond = zones_.all[flux.side->next].sides[flux.side->next_side];
        const BodyForce body = as_meshed(*flux.donor);
        const double mass = flux.mass / 8;  // a side in plane strain names each of its nodes twice
        const Point buoyancy = mass * gravity / body.weight * body.water;
        double work = 0;
        for (int c = 0; c < 4; ++c) {
            const Index middle = flux.side->facet[c];
            const Index ahead = beyond.behind[std::ranges::find(beyond.facet, middle) - beyond.facet.begin()];
            for (const auto& [source, sink] :
                 {std::pair(flux.side->behind[c], middle), std::pair(middle, ahead)}) {
                const Index giver = model_.master[source];
                const Index taker = model_.master[sink];
                masses[giver] -= mass;
                masses[taker] += mass;
                momenta[giver] -= mass * state_.velocity[giver];
                momenta[taker] += mass * state_.velocity[giver];
                work += dot(loading_.pass_mass(giver, taker, mass, buoyancy), places[sink] - places[source]);
            }
        }
        return work;
    }

    const Model& model_;
    const Zones& zones_;
    Loading& loading_;
    State& state_;
    std::vector<std::vector<double>>& gains_;
};

}  // namespace

const Zones& Rezoning::zones(const Model& model, std::size_t stage, const State& state) {
    if (!zones_) zones_ = std::make_shared<const Zones>(model, stage, state);
    return *zones_;
}

double Rezoning::retreat(const Model& model, const Loading& loading, State& state,
                         const Obstacles& obstacles) {
    const Zones& all = zones(model, loading.stage(), state);
    double work = 0;
    for (const auto& [node, obstacle] : obstacles) {
        if (all.round[node].empty()) continue;
        const double depth =
            dot(obstacle.normal, model.coordinates[node] + state.displacement[node]) - obstacle.limit;
        Point move =
            -std::clamp(depth / 2, 0.0, rezoning_travel * all.all[all.round[node][0]].size) * obstacle.normal;
        for (int axis = 0; axis < 3; ++axis) move[axis] = loading.held()[node][axis] ? 0 : move[axis];
        state.displacement[node] += move;
        work += dot(loading.dead_load(node, 1), move);
    }
    return work;
}

Rezoning::Change Rezoning::rezone(const Model& model, Loading& loading, State& state,
                                  std::vector<double> masses, const Obstacles& obstacles) {
    gains_.resize(model.parts.size());
    for (const Zone& zone : zones(model, loading.stage(), state).all)
        gains_[zone.address.part].resize(model.parts[zone.address.part].set.size());
    std::vector<Point> places = model.coordinates;
    for (std::size_t node = 0; node < places.size(); ++node) places[node] += state.displacement[node];
    rezoned_at_.resize(places.size());
    const std::vector<double> strains = strains_since(model, *zones_, state.displacement);
    Change change;
    for (int sweep = 0; sweep < sweeps_of_smoothing; ++sweep) {
        const std::vector<Point> earlier = places;
        if (!smooth(model, *zones_, loading.held(), obstacles, strains, places)) break;
        Remap(model, *zones_, loading, state, gains_).carry(earlier, places, masses, change);
    }
    for (const Zone& zone : zones_->all) {
        const bool is_free =
            std::ranges::none_of(zone.nodes, [&](Index node) { return zones_->round[node].empty(); });
        if (is_free && gains_[zone.address.part][zone.address.index] != 0)
            change.kinetic += filter_hourglassing(zone, places, masses, loading.held(), state.velocity);
    }
    rezoned_at_ = state.displacement;
    return change;
}

double Rezoning::travel(const Model& model, std::size_t stage, const State& state,
                        std::span<const Point> displacement) {
    if (!has_begun()) return 0;
    double furthest = 0;
    for (const double strain : strains_since(model, zones(model, stage, state), displacement))
        furthest = std::max(furthest, strain);
    return furthest / rezoning_travel;
}

std::vector<double> Rezoning::strains_since(const Model& model, const Zones& zones,
                                            std::span<const Point> displacement) const {
    const auto moved = [&](Index node) { return displacement[model.master[node]] - rezoned_at_[node]; };
    std::vector<double> strains;
    for (const Zone& zone : zones.all) {
        double furthest = 0;
        for (const Index node : zone.nodes)
            furthest = std::max(furthest, norm(moved(node) - moved(zone.nodes[0])));
        strains.push_back(furthest / zone.size);
    }
    return strains;
}

std::vector<ElementAddress> Rezoning::solids() const {
    std::vector<ElementAddress> found;
    for (std::size_t part = 0; part < gains_.size(); ++part) {
        for (std::size_t e = 0; e < gains_[part].size(); ++e) {
            if (gains_[part][e] != 0) found.push_back({part, e});
        }
    }
    return found;
}

}  // namespace jakago
