#include "host/solve/ground_stress.hpp"

#include "host/model/groups.hpp"

namespace jakago {
namespace {

/// Lets `edit` change the history of every element that is present, if it takes that type of element.
template <class Edit>
void edit_histories(Standing& standing, const Edit& edit) {
    for (std::size_t part = 0; part < standing.model->parts.size(); ++part) {
        const ElementSet& set = standing.model->parts[part].set;
        if (!standing.snapshot().is_present(part)) continue;
        set.visit([&]<class E>(const E& element) {
            using History = typename E::History;
            if constexpr (std::is_invocable_v<Edit, const E&, const ElementAddress&, History&>) {
                for (std::size_t e = 0, count = set.size(); e < count; ++e) {
                    double* fields = &standing.state.history[part][e * field_count<History>];
                    auto history = from_fields<History>(fields);
                    edit(element, {part, e}, history);
                    std::ranges::copy(to_fields(history), fields);
                }
            }
        });
    }
}

template <class E>
concept Solid = E::cell == Cell::solid;

/// The effective vertical stress, built up from each solid's neighbour across its highest side. That is exact
/// for level layers, on any mesh.
class Overburden {
public:
    Overburden(const Standing& standing, double surcharge) {
        const Snapshot snapshot = standing.snapshot();
        const int up = snapshot.model.up();
        const auto mean_over = [&](std::span<const Index> nodes, const auto& field) {
            double sum = 0;
            for (const Index node : nodes) sum += field(snapshot.model.coordinates[node]);
            return sum / static_cast<double>(nodes.size());
        };
        const auto height = [&](std::span<const Index> nodes) {
            return mean_over(nodes, [=](const Point& at) { return at[up]; });
        };
        const auto water = [&](std::span<const Index> nodes) {
            return mean_over(
                nodes, [&](const Point& at) { return pore_pressure(standing.loading.water(), at, up); });
        };
        std::vector<std::pair<mesh::Key, std::size_t>> sides;
        snapshot.for_each_reading(Cell::solid,
                                  [&](const ElementAddress& element, const Reading& /*reading*/) {
                                      const Part& part = snapshot.model.parts[element.part];
                                      const std::span<const Index> nodes = part.set.nodes_of(element.index);
                                      const Facet top = std::ranges::max(sides_of(nodes), {}, height);
                                      for (const Facet& side : sides_of(nodes))
                                          sides.emplace_back(mesh::key_of(side), solids_.size());
                                      solids_.push_back({mesh::key_of(top), height(top), height(nodes),
                                                         part.weight, water(nodes), surcharge + water(top)});
                                  });
        std::ranges::sort(sides);
        for (std::size_t i = 0; i < solids_.size(); ++i) {
            for (auto at = std::ranges::lower_bound(sides, std::pair(solids_[i].lid, std::size_t{0}));
                 at != sides.end() && at->first == solids_[i].lid; ++at) {
                if (at->second != i) solids_[i].above = at->second;
            }
        }
    }

    /// Of the solids that are present, in order.
    double effective(std::size_t solid) {
        std::vector<std::size_t> chain;
        for (std::size_t i = solid; i != none && !solids_[i].reached; i = solids_[i].above) {
            solids_[i].reached = true;
            chain.push_back(i);
        }
        for (; !chain.empty(); chain.pop_back()) {
            Column& own = solids_[chain.back()];
            if (own.above != none) own.on_lid = solids_[own.above].total_at(own.top);
        }
        return std::max(solids_[solid].total_at(solids_[solid].centre) - solids_[solid].water, 0.0);
    }

private:
    static constexpr std::size_t none = std::numeric_limits<std::size_t>::max();

    struct Column {
        mesh::Key lid;
        double top, centre, weight, water;
        double on_lid;  ///< total stress
        std::size_t above = none;
        bool reached = false;

        double total_at(double level) const { return on_lid + weight * (top - level); }
    };

    std::vector<Column> solids_;
};

void set_at_rest(Standing& standing, const AtRest& rest) {
    Overburden overburden(standing, rest.surcharge);
    std::size_t solid = 0;
    edit_histories(
        standing, [&]<Solid E>(const E& element, const ElementAddress&, typename E::History& history) {
            const Elastic<double>& elastic = element.law.elasticity();
            double usual =
                elastic.lame / (elastic.lame + 2 * elastic.shear);  // where there is no angle for Jaky's rule
            if constexpr (requires { element.law.sin_friction; }) usual = 1 - element.law.sin_friction;
            const double vertical = -overburden.effective(solid++);
            const double level = rest.k0.value_or(usual) * vertical;
            const bool plane = standing.model->plane;
            history.point.stress = {level, plane ? vertical : level, plane ? level : vertical, 0, 0, 0};
        });
}

}  // namespace

bool set_initial_stress(Standing& standing) {
    const auto& initial = standing.stage().initial_stress;
    if (const auto* rest = std::get_if<AtRest>(&initial)) set_at_rest(standing, *rest);
    if (const auto* stress = std::get_if<Sym3<double>>(&initial)) {
        edit_histories(standing, [&]<Solid E>(const E&, const ElementAddress&, typename E::History& history) {
            history.point.stress = *stress;
        });
    }
    return !std::holds_alternative<std::monostate>(initial);
}

bool confine_bonds(Standing& standing) {
    const Model& model = *standing.model;
    if (std::ranges::none_of(model.parts, [](const Part& part) {
            const auto* bond = std::get_if<Bond<double>>(&part.set.element);
            return bond != nullptr && bond->friction > 0;
        })) {
        return false;
    }
    std::vector<Sym3<double>> sums(model.coordinates.size());
    std::vector<double> volumes(sums.size());
    standing.snapshot().for_each_reading(
        Cell::solid, [&](const ElementAddress& element, const Reading& solid) {
            for (const Index node : model.parts[element.part].set.nodes_of(element.index)) {
                sums[node] = sums[node] + solid.size * solid.stress;
                volumes[node] += solid.size;
            }
        });
    edit_histories(standing, [&](const Bond<double>& bond, const ElementAddress& element,
                                 Bond<double>::History& history) {
        const ElementSet& set = model.parts[element.part].set;
        const Index node = set.nodes_of(element.index)[0];
        const Sym3<double> stress = (1 / std::max(volumes[node], tiny)) * sums[node];
        const double along = contract(stress, outer(unit(set.axes[element.index])));
        // On a grid the stress normal to it counts; on a bolt, the mean of the two across it. In plane strain
        // a line is taken as a strip.
        const double across = model.plane ? stress.xx + stress.yy - along : (trace(stress) - along) / 2;
        history.confinement = std::max(bond.planar > 0 ? -along : -across, 0.0);
    });
    return true;
}

void set_datum(Standing& standing) {
    std::ranges::fill(standing.state.displacement, Point{});
    edit_histories(standing, []<Solid E>(const E&, const ElementAddress&, typename E::History& history) {
        history.work = history.hourglass_work = 0;
    });
}

}  // namespace jakago
