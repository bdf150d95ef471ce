#include "host/fem/solve/loading.hpp"

#include <utility>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/seepage/seepage.hpp"
#include "host/fem/model/weights.hpp"
#include "host/io/units.hpp"
#include "kernels/parallel.hpp"

namespace jakago {

Loading::Loading(const Model& model)
    : model_(&model),
      before_(large_vector<Point>(model.coordinates.size())),
      change_(large_vector<Point>(before_.size())),
      held_(model.held) {}

Point Loading::pull_of(const Fields& fields) const {
    Point pull = fields.seismic;
    if (fields.gravity) pull[model_->up()] -= 1;
    return pull;
}

Point Loading::pass_mass(Index giver, Index taker, double mass, const Point& buoyancy) {
    const Point force = mass * gravity * pull_of(fields_) + buoyancy;
    gained_masses_.resize(before_.size());
    gained_masses_[giver] -= mass;
    gained_masses_[taker] += mass;
    before_[giver] -= force;
    before_[taker] += force;
    return force;
}

void Loading::add_body_forces(const Fields& before, const Fields& after) {
    for (std::size_t node = 0; node < gained_masses_.size(); ++node)
        change_[node] += gained_masses_[node] * gravity * (pull_of(after) - pull_of(before));
    const bool same = norm(pull_of(before) - pull_of(after)) == 0 && !model_->stages[after.stage].water;
    for (const Part& part : model_->parts) {
        if (same && part.is_present(before.stage) == part.is_present(after.stage)) continue;
        for (const Fields* fields : {&before, &after}) {
            const Point pull = pull_of(*fields);
            const bool wet = !fields->water.table.empty() && part.set.cell() == Cell::solid;
            if (!part.is_present(fields->stage) || (part.weight * norm(pull) == 0 && !wet)) continue;
            const std::vector<double> sizes = model_->sizes(part);
            const double fraction = (fields == &after ? 1.0 : -1.0) / part.set.places();
            for (std::size_t e = 0; e < sizes.size(); ++e) {
                const BodyForce body = body_force(*model_, part, e, sizes[e], fields->water);
                for (const Index node : part.set.places_of(e))
                    change_[model_->master[node]] += fraction * (body.weight * pull + body.water);
            }
        }
    }
    for (const Fields* fields : {&before, &after}) {
        const Point pull = (fields == &after ? 1.0 : -1.0) * pull_of(*fields);
        for (const SurfaceWeight* load : surface_weights(*model_, fields->stage)) {
            for (int c = 0; c < 4; ++c) change_[model_->master[load->facet[c]]] += load->weights[c] * pull;
        }
        if (!fields->water.seepage) continue;
        for (const NodalForce& load : fields->water.seepage->on_seals)
            change_[model_->master[load.node]] += fields == &after ? load.force : -load.force;
    }
}

/// The only sets that change during a run are those of pressures.
void transfer(Archive& archive, ElementSet& pressures) {
    if (archive.reads()) pressures.element = Pressure<double>{};
    archive("pressure", std::get<Pressure<double>>(pressures.element))("nodes", pressures.nodes)(
        "axes", pressures.axes);
}

void Loading::pack() {
    for (std::vector<Point>* loads : {&before_, &change_}) packed_.emplace_back(std::exchange(*loads, {}));
}

void Loading::unpack() {
    before_ = packed_.at(0).unpacked();
    change_ = packed_.at(1).unpacked();
    packed_.clear();
}

void Loading::transfer(Archive& archive) {
    const auto pass_loads = [&](const char* name, std::vector<Point>& loads, std::size_t packed) {
        std::vector<Point> unpacked = packed_.empty() ? std::vector<Point>() : packed_[packed].unpacked();
        archive.over_mesh(name, packed_.empty() ? loads : unpacked);
    };
    archive("stage", stage_)("gravity", gravity_);
    archive("fields_stage", fields_.stage)("fields_gravity", fields_.gravity)("seismic", fields_.seismic);
    archive("water_table", fields_.water.table)("water_unit_weight", fields_.water.unit_weight);
    if (archive.reads()) fields_.water.seepage = water_in(*model_, fields_.stage).seepage;
    pass_loads("before", before_, 0);
    pass_loads("change", change_, 1);
    archive.over_mesh("held", held_);
    archive("moves", moves_)("props", props_)("pressures", pressures_);
    if (archive.has("held_back")) archive.over_mesh("held_back", held_back_);
    archive.added("impedances", impedances_).added("gained_masses", gained_masses_);
    ExcessPressures excess = excess_ ? *excess_ : ExcessPressures();
    archive.added("excess_pressures", excess);
    if (archive.reads())
        excess_ = excess.empty() ? nullptr : std::make_shared<const ExcessPressures>(std::move(excess));
}

void Loading::carry_over() {
    for_each_index(before_.size(),
                   [this](std::size_t node) { before_[node] += std::exchange(change_[node], {}); });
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

    for (const NodalForce& load : added.forces) change_[model_->master[load.node]] += load.force;
    model_->partition.add_at_nodes(change_);
    if (added.removes) drop_loads_on_dug_ground();
    for (const SurfacePressure& load : added.pressures) add_pressure(load, 0);
    for (const NodalMove& move : added.moves) {
        held_[move.node][move.axis] = true;
        moves_.push_back({{move.node, move.axis}, move.distance, state.displacement[move.node][move.axis]});
    }
}

void Loading::add_pressure(const SurfacePressure& load, double before) {
    ElementSet set{Pressure<double>{before, load.value, load.large_deformation ? 1.0 : 0.0}};
    for (std::size_t i = 0; i < load.facets.size(); ++i) {
        if (stage_ < load.end_stages[i]) std::ranges::copy(load.facets[i], std::back_inserter(set.nodes));
    }
    if (model_->plane) set.axes.assign(set.size(), model_->depth());
    if (set.size() > 0) pressures_.push_back(std::move(set));
}

double Loading::excess_pressure(const ElementAddress& solid) const {
    return excess_ && !(*excess_)[solid.part].empty() ? (*excess_)[solid.part][solid.index] : 0;
}

void Loading::add_excess_pressure(std::span<const ElementAddress> solids, std::span<const double> pressures) {
    ExcessPressures all = excess_ ? *excess_ : ExcessPressures(model_->parts.size());
    for (std::size_t i = 0; i < solids.size(); ++i) {
        const ElementSet& set = model_->parts[solids[i].part].set;
        all[solids[i].part].resize(set.size());
        all[solids[i].part][solids[i].index] += pressures[i];
        for (const Facet& side : sides_of(set.nodes_of(solids[i].index))) {
            const Corners<double, 4> areas = area_shares(*model_, side);
            for (int c = 0; c < 4; ++c) change_[model_->master[side[c]]] += pressures[i] * areas[c];
        }
    }
    excess_ = std::make_shared<const ExcessPressures>(std::move(all));
}

void Loading::drain_dug_ground() {
    std::vector<ElementAddress> solids;
    std::vector<double> pressures;
    for (std::size_t part = 0; excess_ && part < excess_->size(); ++part) {
        for (std::size_t e = 0; !is_present(model_->parts[part]) && e < (*excess_)[part].size(); ++e)
            pressures.push_back(-excess_pressure(solids.emplace_back(ElementAddress{part, e})));
    }
    if (!solids.empty()) add_excess_pressure(solids, pressures);
}

void Loading::drop_loads_on_dug_ground() {
    drain_dug_ground();
    pressures_.clear();
    held_ = model_->held;
    for (const Stage& earlier : std::span(model_->stages).first(stage_)) {
        if (earlier.finds_safety) continue;
        for (const SurfacePressure& load : earlier.pressures) add_pressure(load, load.value);
        for (const NodalMove& move : earlier.moves) {
            if (stage_ < move.end_stage) held_[move.node][move.axis] = true;
        }
        for (const NodalForce& load : earlier.forces) {
            if (load.end_stage == stage_) change_[model_->master[load.node]] -= load.force;
        }
    }
    const std::vector<bool> attached = model_->attached(stage_);
    for (std::size_t node = 0; node < attached.size(); ++node) {
        if (attached[node]) continue;
        before_[node] = change_[node] = {};
        if (!held_back_.empty()) held_back_[node] = {};
    }
}

void Loading::hold_back(const std::vector<Point>& residuals) {
    held_back_.resize(residuals.size());
    for (std::size_t node = 0; node < residuals.size(); ++node) held_back_[node] += residuals[node];
}

void Loading::ramp_residual(const std::vector<Point>& residual_force) {
    for (std::size_t node = 0; node < before_.size(); ++node) {
        before_[node] -= residual_force[node];
        change_[node] += residual_force[node];
    }
}

Point Loading::dashpot(std::size_t index) const {
    return (impedances_.empty() ? 1 : impedances_[index]) *
           model_->stages[stage_].dashpots[index].coefficient;
}

void Loading::release(const std::vector<Point>& reactions, std::vector<double> impedances) {
    impedances_ = std::move(impedances);
    for (const auto [node, axis] : model_->stages[stage_].released) {
        props_.push_back({{node, axis}, reactions[node][axis]});
        before_[node][axis] += reactions[node][axis];
        held_[node][axis] = false;
    }
}

ActiveMesh Loading::active_mesh(const Model& model, const State& state) const {
    ActiveMesh mesh{model.coordinates, model.master};
    for (std::size_t i = 0; i < model.parts.size(); ++i) {
        if (is_present(model.parts[i])) mesh.members.push_back({&set_of(model, state, i), i});
    }
    for (const ElementSet& set : pressures_) mesh.members.push_back({&set, 0});
    for (std::size_t i = 0; i < trapped_.size(); ++i)
        mesh.members.push_back({&trapped_[i], model.parts.size() + 1 + i});
    if (const auto contacts = state.sets.find(model.parts.size()); contacts != state.sets.end())
        mesh.members.push_back({&contacts->second, contacts->first});
    if (!state.sets.empty())
        std::erase_if(mesh.members, [](const ActiveMesh::Member& member) { return member.set->size() == 0; });
    return mesh;
}

Problem Loading::problem(const Model& model, const State& state) const {
    Problem problem{active_mesh(model, state), PageVector<NodeCondition>(before_.size()),
                    model.solver.tuning.speed_limit * model.shortest_edge};
    for_each_index(before_.size(), [&](std::size_t node) {
        NodeCondition condition{before_[node], change_[node], held_[node]};
        if (!held_back_.empty()) condition.load -= held_back_[node];
        JAKAGO_UNROLL
        for (int axis = 0; axis < 3; ++axis) {
            if (condition.held[axis]) condition.load[axis] += std::exchange(condition.change[axis], 0);
        }
        problem.conditions[node] = condition;
    });
    for (const Move& move : moves_) problem.conditions[move.node].change[move.axis] = move.distance;
    return problem;
}

void Loading::place_moved_nodes(State& state, double progress) const {
    for (const Move& move : moves_)
        state.displacement[move.node][move.axis] = move.origin + progress * move.distance;
}

}  // namespace jakago
