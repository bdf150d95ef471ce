#include "host/solve/loading.hpp"

#include <utility>

#include "host/model/groups.hpp"
#include "host/model/parts.hpp"

namespace jakago {
namespace {

/// No node moves further in one step than this share of the shortest edge. A burst then changes the geometry
/// too little to outrun the masses, even while a wall falls.
constexpr double speed_limit_in_edges = 0.002;

/// Buoyancy and seepage together: −∫ ∇p dV, which is the pressure on the solid's sides.
Point water_force(const Model& model, const Water& water, std::span<const Index> solid) {
    const auto pressure = [&](Index node) { return pore_pressure(water, model, node); };
    Point force{};
    if (std::ranges::all_of(solid, [&](Index node) { return pressure(node) == 0; })) return force;
    for (const Facet& side : sides_of(solid)) {
        const Corners<double, 4> areas = area_shares(model, side);
        for (int c = 0; c < 4; ++c) force -= pressure(side[c]) * areas[c];
    }
    return force;
}

}  // namespace

double pore_pressure(const Water& water, const Model& model, Index node) {
    if (water.table.empty()) return 0;
    const Planar at{model.x_of(node), model.coordinates[node][model.up()]};
    const auto after = std::ranges::upper_bound(water.table, at.x, {}, &Vec2<double>::x);
    const Vec2<double>& left = after == water.table.begin() ? *after : after[-1];
    const Vec2<double>& right = after == water.table.end() ? left : *after;
    const double level =
        std::lerp(left.y, right.y, right.x > left.x ? (at.x - left.x) / (right.x - left.x) : 0);
    return water.unit_weight * std::max(level - at.y, 0.0);
}

Loading::Loading(const Model& model)
    : model_(&model), before_(model.coordinates.size()), change_(before_), held_(model.held) {}

void Loading::add_body_forces(const Fields& before, const Fields& after) {
    const auto pull_of = [&](const Fields& fields) {
        Point pull = fields.seismic;
        if (fields.gravity) pull[model_->up()] -= 1;
        return pull;
    };
    const bool same = norm(pull_of(before) - pull_of(after)) == 0 && !model_->stages[after.stage].water;
    for (const Part& part : model_->parts) {
        if (same && part.is_present(before.stage) == part.is_present(after.stage)) continue;
        for (const Fields* fields : {&before, &after}) {
            const Point pull = pull_of(*fields);
            const bool wet = !fields->water.table.empty() && part.set.cell() == Cell::solid;
            if (!part.is_present(fields->stage) || (part.weight * norm(pull) == 0 && !wet)) continue;
            const std::vector<double> sizes = model_->sizes(part);
            const double share = (fields == &after ? 1.0 : -1.0) / part.set.places();
            for (std::size_t e = 0; e < sizes.size(); ++e) {
                const std::span<const Index> nodes = part.set.places_of(e);
                const Point water = wet ? water_force(*model_, fields->water, nodes) : Point{};
                const Point force =
                    (part.weight * sizes[e] + part.porosity * water[model_->up()]) * pull + water;
                for (const Index node : nodes) change_[model_->leader[node]] += share * force;
            }
        }
    }
}

void Loading::transfer(Archive& archive) {
    std::size_t count = pressures_.size();
    archive(stage_, gravity_, fields_.stage, fields_.gravity, fields_.seismic, fields_.water.table,
            fields_.water.unit_weight, before_, change_, held_, moves_, props_, count);
    for (std::size_t i = 0; i < count; ++i) {
        ElementSet& set =
            i < pressures_.size() ? pressures_[i] : pressures_.emplace_back(ElementSet{Pressure<double>{}});
        archive(std::get<Pressure<double>>(set.element), set.nodes, set.axes);
    }
}

void Loading::carry_over() {
    for (std::size_t node = 0; node < before_.size(); ++node)
        before_[node] += std::exchange(change_[node], {});
    for (ElementSet& set : pressures_) {
        auto& pressure = std::get<Pressure<double>>(set.element);
        pressure.before = pressure.after;
    }
    for (const Prop& prop : std::exchange(props_, {})) {
        before_[prop.node][prop.axis] -= prop.force;
        held_[prop.node][prop.axis] = true;
    }
    moves_.clear();
}

void Loading::pass(std::size_t stage) {
    carry_over();
    stage_ = stage;
    gravity_ = gravity_ || model_->stages[stage].gravity;
}

void Loading::enter(std::size_t stage, const State& state) {
    pass(stage);
    const Stage& added = model_->stages[stage];
    const Fields earlier = std::exchange(fields_, {stage, gravity_, added.seismic.value_or(fields_.seismic),
                                                   added.water.value_or(fields_.water)});
    add_body_forces(earlier, fields_);

    for (const NodalForce& load : added.forces) change_[model_->leader[load.node]] += load.force;
    for (const SurfacePressure& load : added.pressures) add_pressure(load);
    for (const NodalMove& move : added.moves) {
        held_[move.node][move.axis] = true;
        moves_.push_back({move, state.displacement[move.node][move.axis]});
    }
    if (added.removes) drop_loads_on_absent_nodes();
}

void Loading::add_pressure(const SurfacePressure& load) {
    ElementSet& set =
        pressures_.emplace_back(ElementSet{Pressure<double>{0, load.value, load.follows ? 1.0 : 0.0}});
    for (const Facet& facet : load.facets) set.nodes.insert(set.nodes.end(), facet.begin(), facet.end());
    if (model_->plane) set.axes.assign(load.facets.size(), model_->depth());
}

void Loading::drop_loads_on_absent_nodes() {
    const std::vector<bool> attached = model_->attached(stage_);
    for (std::size_t node = 0; node < attached.size(); ++node) {
        if (!attached[node]) before_[node] = change_[node] = {};
    }
    for (ElementSet& set : pressures_) {
        std::vector<Index> kept;
        for (std::size_t e = 0; e < set.size(); ++e) {
            if (all_in(attached, set.nodes_of(e)))
                std::ranges::copy(set.nodes_of(e), std::back_inserter(kept));
        }
        set.nodes = std::move(kept);
    }
    std::erase_if(pressures_, [](const ElementSet& set) { return set.nodes.empty(); });
}

void Loading::ease(const std::vector<Point>& unbalance) {
    for (std::size_t node = 0; node < before_.size(); ++node) {
        before_[node] -= unbalance[node];
        change_[node] += unbalance[node];
    }
}

void Loading::release(const std::vector<Point>& reactions) {
    for (const auto [node, axis] : model_->stages[stage_].released) {
        props_.push_back({{node, axis}, reactions[node][axis]});
        before_[node][axis] += reactions[node][axis];
        held_[node][axis] = false;
    }
}

Problem Loading::problem(const Model& model) const {
    Problem problem{model.coordinates, model.leader, {}, {}, speed_limit_in_edges * model.shortest_edge};
    for (std::size_t i = 0; i < model.parts.size(); ++i) {
        if (is_present(model.parts[i])) problem.members.push_back({&model.parts[i].set, i});
    }
    for (const ElementSet& set : pressures_) problem.members.push_back({&set, 0});

    problem.drives.reserve(before_.size());
    for (std::size_t node = 0; node < before_.size(); ++node) {
        NodeDrive& drive = problem.drives.emplace_back(NodeDrive{before_[node], change_[node], held_[node]});
        for (int axis = 0; axis < 3; ++axis) {
            if (drive.held[axis]) drive.load[axis] += std::exchange(drive.change[axis], 0);
        }
    }
    for (const Move& move : moves_) problem.drives[move.node].change[move.axis] = move.distance;
    return problem;
}

void Loading::place_moved_nodes(State& state, double progress) const {
    for (const Move& move : moves_)
        state.displacement[move.node][move.axis] = move.origin + progress * move.distance;
}

}  // namespace jakago
