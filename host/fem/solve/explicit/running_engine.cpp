#include "host/fem/solve/explicit/running_engine.hpp"

#include "host/io/memory.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

constexpr std::size_t worth_returning = 1 << 21;  // bytes

template <class T>
std::vector<T> read_exactly(Archive& archive, std::string_view name, std::size_t size,
                            Archive::Domain domain = {}) {
    std::vector<T> values;
    archive.over_mesh(name, values, domain);
    if (values.size() != size) refuse_checkpoint("it is of another mesh");
    return values;
}

/// Whether the nodes that no element uses have stayed where they were made.
bool is_all_in_engine(const AnalysisState& analysis) {
    const std::vector<bool> attached = analysis.model->attached(analysis.loading.stage());
    const bool has_moved = reduce_over(
        attached.size(),
        [&](std::size_t node) { return !attached[node] && norm(analysis.state.displacement[node]) != 0; },
        greater_of);
    return !analysis.model->partition.any(has_moved);
}

}  // namespace

void transfer(Archive& archive, StepController& controller) {
    Ramp& ramp = controller.ramp;
    archive("from", ramp.from)("to", ramp.to)("steps", ramp.steps)("drives", ramp.moves_supports).padding(3);
    archive("speed_limit", controller.speed_limit)("own_share", controller.own_fraction);
    archive("step", controller.step)("restart", controller.restart).padding(3);
}

RunningEngine::RunningEngine(Problem&& problem, AnalysisState& analysis, Precision precision,
                             bool releases_state, const StretchHalo* halo)
    : workspace_(*analysis.workspace),
      halo_(halo),
      precision_(precision),
      state_(analysis.state),
      loading_(analysis.loading),
      members_(problem.members),
      node_count_(problem.coordinates.size()),
      dynamic_(problem.is_dynamic()),
      releases_state_(releases_state) {
    problem.halo = halo;
    if (releases_state) {
        analysis.equilibrium = {};
        loading_.pack();
        return_memory();
        problem.on_nodes_copied = [&, takes_displacements = is_all_in_engine(analysis)] {
            problem.conditions = PageVector<NodeCondition>();
            if (takes_displacements) state_.displacement = std::vector<Point>();
            return_memory();
        };
        problem.on_copied = [this](std::size_t history) {
            const std::size_t freed = std::exchange(state_.history[history], {}).bytes();
            if (freed > worth_returning) return_memory();
        };
    }
    engine_ = workspace_.start(problem, state_, precision);
    if (releases_state) return_memory();
}

void RunningEngine::get(Nodal field, std::span<Point> values) {
    engine_->get(field, 0, values);
    if (halo_ != nullptr) halo_->complete(values);
}

void RunningEngine::store(bool usable) {
    if (releases_state_) {
        engine_->shed();
        return_memory();
    }
    if (state_.displacement.empty()) state_.displacement = large_vector<Point>(node_count_);
    if (usable) get(Nodal::displacement, state_.displacement);
    if (usable && dynamic_) get(Nodal::velocity, state_.velocity);
    if (usable) engine_->store_histories(state_.history);
    if (!releases_state_) return;
    for (std::size_t member = 0; member < members_.size() && !usable; ++member) {
        if (history_size(member) > 0)
            state_.history[members_[member].history] = Histories(history_size(member));
    }
    engine_.reset();
    return_memory();
    loading_.unpack();
}

void RunningEngine::rebuild(const std::function<Problem()>& change) {
    const auto field = [&](Nodal which) {
        std::vector<Point> values(state_.displacement.size());
        engine_->get(which, 0, values);
        return values;
    };
    store(true);
    const std::vector<Point> velocity = field(Nodal::velocity);
    const std::vector<Point> earlier_force = field(Nodal::force);
    const std::vector<Point> origin = dynamic_ ? std::vector<Point>() : field(Nodal::origin);
    std::vector<Point> last_force = field(Nodal::residual_force);
    const StepController controller = engine_->get_controller();
    engine_.reset();

    Problem problem = change();
    if (!dynamic_) problem.progress = controller.progress();
    members_ = problem.members;
    engine_ = workspace_.start(problem, state_, precision_);
    // Damping acts on the change in force from step to step, and what the new sets change is no part of that.
    const std::vector<Point> force = field(Nodal::force);
    for (std::size_t node = 0; node < force.size(); ++node)
        last_force[node] += force[node] - earlier_force[node];
    engine_->set(Nodal::residual_force, last_force);
    engine_->set(Nodal::velocity, dynamic_ ? state_.velocity : velocity);
    if (dynamic_) return;
    engine_->begin(controller.ramp);
    engine_->set(Nodal::origin, origin);
    engine_->set_controller(controller);
}

void RunningEngine::pass(Archive& archive, const char* name, Nodal field) {
    const std::size_t nodes = node_count_;
    if (archive.reads()) return engine_->set(field, read_exactly<Point>(archive, name, nodes));
    if (halo_ == nullptr) {
        return archive.write_in_slices<Point>(
            name, nodes, 1, [&](std::size_t first, auto& slice) { engine_->get(field, first, slice); });
    }
    std::vector<Point> values(nodes);
    get(field, values);
    archive.over_mesh(name, values);
}

void RunningEngine::pass_histories(Archive& archive, std::size_t member) {
    const auto [set, part] = members_[member];
    const std::string name = "histories " + std::to_string(member);
    if (archive.reads())
        return engine_->set_histories(member,
                                      read_exactly<double>(archive, name, history_size(member), part));
    if (halo_ == nullptr) {
        return archive.write_in_slices<double>(
            name, set->size(), set->history_fields(),
            [&](std::size_t first, auto& slice) { engine_->get_histories(member, first, slice); });
    }
    std::vector<double> values(history_size(member));
    engine_->get_histories(member, 0, values);
    archive.over_mesh(name, values, part);
}

void RunningEngine::transfer(Archive& archive) {
    pass(archive, "displacement", Nodal::displacement);
    pass(archive, "velocity", Nodal::velocity);
    pass(archive, "residual_force", Nodal::residual_force);
    pass(archive, "force", Nodal::force);
    pass(archive, "inverse_mass", Nodal::inverse_mass);
    // What earlier versions stored as "origin" was, on the CPU, the load. Without one, travel counts from the
    // state.
    if (std::vector<Point> unused; archive.reads() && archive.format < Archive::first_named_format)
        archive("origin", unused);
    if (!dynamic_ && archive.has("travel_origin")) pass(archive, "travel_origin", Nodal::origin);
    for (std::size_t member = 0; member < members_.size(); ++member) pass_histories(archive, member);
    StepController controller = engine_->get_controller();
    archive("step_controller", controller);
    if (archive.reads()) engine_->set_controller(controller);
}

}  // namespace jakago
