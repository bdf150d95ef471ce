#include "host/fem/solve/sliding.hpp"

#include "host/fem/model/contact/grains.hpp"
#include "host/fem/model/contact/previous_points.hpp"
#include "host/fem/solve/flow/reshaping.hpp"

namespace jakago {
namespace {

using ContactShape = Contact<double>::Shape;
using ContactHistory = Contact<double>::History;

/// The angle, in radians, through which a side may turn between pairings in a static stage.
constexpr double pairing_turn = 0.01;

/// Below this distortion ratio a solid's surface may be folded, and its nodes are grains.
constexpr double folding_ratio = 0.25;

/// Of an element.
constexpr double most_creep = 0.03;

/// In time steps. It keeps a contact from ringing on its own spring.
constexpr double contact_viscosity = 0.5;

/// Visits each contact point's number, nodes, shape and history.
template <class Visitor>
void for_each_contact(const Model& model, const State& state, const Visitor& visit) {
    const auto found = state.sets.find(model.parts.size());
    if (found == state.sets.end()) return;
    const ElementSet& set = found->second;
    for (std::size_t e = 0, count = set.size(); e < count; ++e) {
        visit(e, set.nodes_of(e), set.shape<Contact<double>>(e, model.coordinates),
              state.history[model.parts.size()].of<ContactHistory>(e));
    }
}

double stored_in(const ContactShape& shape, const ContactHistory& history) {
    return Contact<double>{}.read(shape, history, {}).energy;
}

/// Each interface that is there is left open, and an empty set stands in for it. Returns whether there were
/// any.
bool take_over_links(const Model& model, std::size_t stage, State& state, PreviousPoints& previous) {
    using History = Interface<double>::History;
    const std::size_t earlier_sets = state.sets.size();
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const ElementSet& set = model.parts[p].set;
        const auto* law = std::get_if<Interface<double>>(&set.element);
        if (law == nullptr || state.sets.contains(p) || !model.parts[p].is_present(stage)) continue;
        for (std::size_t e = 0; e < set.size(); ++e) {
            previous.add(set.nodes_of(e),
                         {set.shape<Interface<double>>(e, model.coordinates), *law, {-1, 1}, 0},
                         state.history[p].of<History>(e), 0);
        }
        state.history[p] = Histories(state.history[p].size());
        state.sets.emplace(p, ElementSet{*law});
    }
    return state.sets.size() > earlier_sets;
}

}  // namespace

const std::vector<ContactSide>& Sliding::sides(const Model& model, std::size_t stage) {
    if (!sides_) {
        const auto applies = [&](const ContactRule& rule) {
            return !rule.is_tie && (replaces_links_ || !rule.replaces_links);
        };
        sides_ = std::make_shared<const std::vector<ContactSide>>(std::ranges::any_of(model.contacts, applies)
                                                                      ? contact_sides(model, stage, applies)
                                                                      : std::vector<ContactSide>());
    }
    return *sides_;
}

void Sliding::begin_stage(const Model& model, std::size_t stage, State& state, const BoxSearch& search) {
    if (model.contacts.empty()) return;
    const bool takes_over = !replaces_links_ && model.stages[stage].dynamics &&
                            std::ranges::any_of(model.contacts, &ContactRule::replaces_links);
    replaces_links_ = replaces_links_ || takes_over;
    const bool is_rebuilt = stage == 0 || std::ranges::any_of(model.parts, [&](const Part& part) {
                                return part.is_present(stage) != part.is_present(stage - 1);
                            });
    if (takes_over || is_rebuilt) sides_.reset();
    if (!is_active() && sides(model, stage).empty()) return;
    if (takes_over || is_rebuilt || !is_active() || travel(model, stage, state.displacement, true) > 1)
        pair(model, stage, state, search);
    state.sets.at(model.parts.size()).element =
        Contact<double>{.viscosity = model.stages[stage].dynamics ? contact_viscosity : 0};
}

void Sliding::take_over(const Model& model, std::size_t stage, State& state, const BoxSearch& search) {
    replaces_links_ = true;
    sides_.reset();
    pair(model, stage, state, search);
}

double Sliding::travel(const Model& model, std::size_t stage, std::span<const Point> displacement,
                       bool strictly) {
    const auto moved = [&](Index node) { return displacement[model.master[node]] - paired_at_[node]; };
    double furthest = 0;
    for (const ContactSide& side : sides(model, stage)) {
        for (int c = 0; c < 4; ++c) {
            const Index node = side.nodes[c];
            const Index next = side.nodes[(c + 1) % 4];
            furthest = std::max(furthest, norm(moved(node)) / (pairing_travel * side.size));
            if (!strictly || next == node) continue;
            const double turn =
                norm(moved(next) - moved(node)) / norm(model.coordinates[next] - model.coordinates[node]);
            furthest = std::max(furthest, turn / pairing_turn);
        }
    }
    return furthest;
}

void Sliding::pair(const Model& model, std::size_t stage, State& state, const BoxSearch& search,
                   std::span<const Point> earlier) {
    std::vector<Point> places = model.coordinates;
    paired_at_.resize(places.size());
    for (std::size_t node = 0; node < places.size(); ++node)
        places[node] += paired_at_[node] = state.displacement[model.master[node]];
    std::vector<Point> earlier_places = places;
    for (std::size_t node = 0; node < earlier.size(); ++node)
        earlier_places[node] = model.coordinates[node] + earlier[node];
    PreviousPoints previous(earlier_places);
    earlier_loss_ = loss_and_store(model, state).first;
    for_each_contact(model, state,
                     [&](std::size_t e, auto nodes, const ContactShape& shape, const ContactHistory& old) {
                         previous.add(nodes, shape, old.point, points_[e].built_overlap);
                     });
    const bool takes_over = replaces_links_ && take_over_links(model, stage, state, previous);

    const Equilibrium none;
    const auto is_torn = [&](const ContactSide* side) {
        return side->can_tear && Snapshot{model, state, none, stage}.read(side->owner).broken;
    };
    ElementSet set{Contact<double>{}};
    if (const auto old = state.sets.find(model.parts.size()); old != state.sets.end())
        set.element = old->second.element;
    std::vector<double> histories;
    has_crept_ = false;
    points_.clear();
    const std::vector<ContactSide> all =
        with_grains(model, untwisted(model, sides(model, stage), places),
                    distorted_solids({model, state, none, stage}, folding_ratio, true));
    for (const ContactPoint& point : pair_sides(model, all, places, search)) {
        const auto carryover = previous.carryover_to(point);
        if (!carryover || std::ranges::any_of(point.sides, is_torn)) continue;
        point.add_to(set, model.contacts[point.rule]);
        const double stored =
            stored_in(set.shape<Contact<double>>(points_.size(), places), {carryover->history, 0, 0});
        std::ranges::copy(to_fields(ContactHistory{carryover->history, stored, 0}),
                          std::back_inserter(histories));
        const double overlap = std::max(-point.gap(), 0.0);
        const double built = takes_over ? overlap : std::min(overlap, carryover->built_overlap);
        points_.push_back({point.rule, built, carryover->history.gap - point.gap() - built});
        const double size = std::max(point.sides[0]->size, point.sides[1]->size);
        if (carryover->history.gap < 0) penetration_ = std::max(penetration_, (overlap - built) / size);
        has_crept_ = has_crept_ || points_.back().creep > most_creep * size;
    }
    state.sets.insert_or_assign(model.parts.size(), std::move(set));
    state.history.resize(std::max(state.history.size(), model.parts.size() + 1));
    state.history[model.parts.size()] = std::move(histories);
}

std::pair<double, double> Sliding::loss_and_store(const Model& model, const State& state) const {
    double work = 0;
    double stored = 0;
    for_each_contact(model, state,
                     [&](std::size_t, auto, const ContactShape& shape, const ContactHistory& history) {
                         work += history.work;
                         stored += stored_in(shape, history);
                     });
    return {earlier_loss_ + work - stored, stored};
}

std::vector<ContactForce> Sliding::forces(const Model& model, const State& state) const {
    std::vector<ContactForce> found;
    if (!is_active()) return found;
    for (std::size_t rule = 0; rule < model.contacts.size(); ++rule) {
        if (model.contacts[rule].is_tie) continue;
        Point& sum = found.emplace_back(ContactForce{model.contacts[rule].name, {}}).force;
        for_each_contact(model, state,
                         [&](std::size_t e, auto, const ContactShape& shape, const ContactHistory& history) {
                             if (points_[e].rule == rule) sum += Contact<double>::force(shape, history);
                         });
    }
    return found;
}

Obstacles Sliding::obstacles(const Model& model, const State& state) const {
    constexpr double leeway = 0.01;  // of an edge, so that a node can move along a surface that is not flat
    const auto place = [&](Index node) { return model.coordinates[node] + state.displacement[node]; };
    Obstacles found;
    for_each_contact(
        model, state,
        [&](std::size_t e, auto nodes, const ContactShape& shape, const ContactHistory& history) {
            const double room =
                std::max(history.point.gap, 0.0) - points_[e].creep + leeway * model.shortest_edge;
            for (std::size_t c = 0; c < nodes.size(); ++c) {
                const Point normal = (c % 2 == 0 ? 1.0 : -1.0) * shape.plane.normal;
                if (std::abs(shape.weights[c]) > 0.25)
                    found.emplace(nodes[c], Obstacle{normal, dot(normal, place(nodes[c])) + room});
            }
        });
    return found;
}

void for_each_contact_force(
    const Model& model, const State& state,
    const std::function<void(Index, const Facet&, const Point&, const Point&)>& visit) {
    for_each_contact(
        model, state, [&](std::size_t, auto nodes, const ContactShape& shape, const ContactHistory& history) {
            for (std::size_t c = 0; c < nodes.size(); ++c) {
                const std::size_t other = 1 - c % 2;
                if (shape.weights[c] != 0)
                    visit(nodes[c], {nodes[other], nodes[other + 2], nodes[other + 4], nodes[other + 6]},
                          -shape.weights[c] * Contact<double>::force(shape, history),
                          -shape.weights[c] * shape.plane.area * shape.plane.normal);
            }
        });
}

std::vector<float> contact_pressures(const Model& model, const State& state) {
    if (!state.sets.contains(model.parts.size())) return {};
    std::vector<Planar> sums(model.node_count());
    for_each_contact(
        model, state, [&](std::size_t, auto nodes, const ContactShape& shape, const ContactHistory& history) {
            for (std::size_t c = 0; c < nodes.size(); ++c) {
                sums[nodes[c]] = sums[nodes[c]] + std::abs(shape.weights[c]) * shape.plane.area *
                                                      Planar{shape.law.pressure(history.point), 1};
            }
        });
    std::vector<float> pressures;
    for (const auto& [force, area] : sums)
        pressures.push_back(static_cast<float>(force / std::max(area, tiny)));
    return pressures;
}

}  // namespace jakago
