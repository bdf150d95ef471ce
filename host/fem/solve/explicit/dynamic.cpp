#include "host/fem/solve/explicit/dynamic.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/fem/model/weights.hpp"
#include "host/fem/solve/explicit/energy.hpp"
#include "host/fem/solve/explicit/free_field.hpp"
#include "host/fem/solve/explicit/impact.hpp"
#include "host/fem/solve/explicit/instant.hpp"
#include "host/fem/solve/explicit/rigid_motion.hpp"
#include "host/fem/solve/flow/reshaping.hpp"
#include "host/fem/solve/ground_stress.hpp"

namespace jakago {

void transfer(Archive& archive, Pulse<double>& pulse) {
    archive("input", pulse.input)("loss", pulse.loss)("frequency_squared", pulse.frequency_squared)(
        "distortion_ratio", pulse.distortion_ratio);
}

namespace {

/// Of the solids' volume. Reshaped solids do not guard theirs, so more than a few would swallow the rest.
constexpr double most_reshaped = 0.05;

/// The motion is relative to the shaken base, so shaking is a force on every mass.
Problem dynamic_problem(const AnalysisState& analysis, const Dynamics& plan) {
    const Model& model = *analysis.model;
    Problem problem = analysis.problem();
    problem.progress = 1;
    for (double mass : lumped_masses(model, analysis.loading.stage(), analysis.loading.water())) {
        mass += analysis.loading.gained_mass(problem.inertia.size());
        problem.inertia.push_back({mass, Point::all(plan.mass_damping * mass)});
    }
    const std::vector<NodalDashpot>& dashpots = analysis.stage().dashpots;
    for (std::size_t i = 0; i < dashpots.size(); ++i)
        problem.inertia[model.master[dashpots[i].node]].dashpot += analysis.loading.dashpot(i);
    for (std::size_t node = 0; node < problem.conditions.size(); ++node) {
        NodeCondition& condition = problem.conditions[node];
        const Point shake = plan.shaking && node < model.node_count()
                                ? -problem.inertia[node].mass * plan.shaking->direction
                                : Point{};
        for (int axis = 0; axis < 3; ++axis) {
            if (!condition.held[axis])
                condition.load[axis] += std::exchange(condition.change[axis], shake[axis]);
        }
    }
    return problem;
}

class Integration final : public StageSolver {
public:
    Integration(AnalysisState& analysis, RunContext& context, const Dynamics& plan)
        : analysis_(analysis),
          context_(context),
          plan_(plan),
          problem_(dynamic_problem(analysis, plan)),
          elements_(size_of(problem_).elements),
          start_(context.run.time),
          before_(analysis.state.displacement),
          loads_(loads(*analysis.model, analysis.loading, analysis.state, 1)),
          element_energy_(analysis),
          rigid_(analysis, plan.mass_damping) {
        analysis.state.velocity.resize(before_.size());
        stored_.kinetic = kinetic_energy();
    }

    void begin() override {
        launch();
        start_engines();
        context_.observer.after_moment(analysis_.snapshot(), context_.run.time);
    }

    void transfer(Archive& archive) override {
        if (archive.reads()) start_engines();
        archive.record("dynamics", 1, [&] {
            std::int64_t row = context_.run.increment;
            archive("row", row)("start", start_)("before", before_)("loads", loads_)("pulse", pulse_);
            context_.run.increment = static_cast<int>(row);
            archive("stored", stored_)("energy", energy_)("time", time_)("last_step", last_step_);
            archive("burst", burst_)("engine", *engine_);
            archive.added("element_energy", element_energy_).added("travel", travel_);
            archive.added("renewed_ratio", renewed_ratio_).added("reached", reached_);
            archive.added("rigid_motion", rigid_.forces);
            if (free_field_) archive.added("free_field", *free_field_);
            if (impact_) archive("impact", *impact_);
        });
    }

    Verdict solve() override {
        // Each row costs as much as some tens of steps, so a large model has fewer.
        const int rows = std::max(
            plan_.frames, plan_.outputs > 0 ? plan_.outputs
                                            : 50 * static_cast<int>(std::clamp(4e5 / elements_, 1.0, 20.0)));
        const int moments = elements_ > 1e5 ? 12 : 48;
        for (RunState& run = context_.run; run.increment <= rows; ++run.increment) {
            const std::int64_t row = run.increment;
            std::optional<Verdict> verdict = advance_to(plan_.duration * static_cast<double>(row) / rows);
            update_equilibrium();
            if (verdict && is_inverting_) verdict->reason += " " + analysis_.snapshot().most_distorted();
            context_.record(energy_);
            if (impact_ && (verdict || row == rows)) run.log.impacts.push_back(impact_->impact);
            if (verdict) return *verdict;
            if (row * moments / rows > (row - 1) * moments / rows)
                context_.observer.after_moment(analysis_.snapshot(), run.time);
            if (row < rows && row * plan_.frames / rows > (row - 1) * plan_.frames / rows)
                context_.observer.after_frame(analysis_.snapshot(), run.time);
        }
        if (analysis_.stage().sets_datum) set_datum(analysis_);
        return {};
    }

private:
    void start_engines() {
        for (const Part& part : analysis_.model->parts) {
            if (part.is_boulder && part.first_stage == analysis_.loading.stage())
                impact_.emplace(analysis_, part, problem_.inertia);
        }
        // A checkpoint from before walls had a free field has not let go of their sides.
        const Stage& stage = analysis_.stage();
        if (!stage.free_field.empty() && analysis_.loading.props().size() == stage.released.size())
            free_field_.emplace(analysis_, problem_, context_.backend);
        engine_.emplace(Problem(problem_), analysis_, analysis_.precision(), false);
        pulse_ = (*engine_)->integrate({});
    }

    /// The energy that the stage's first velocities bring counts as work.
    void launch() {
        for (const auto& [node, velocity] : analysis_.stage().velocities) {
            for (int axis = 0; axis < 3; ++axis)
                analysis_.state.velocity[node][axis] =
                    problem_.conditions[node].held[axis] ? 0 : velocity[axis];
        }
        energy_.work = kinetic_energy() - stored_.kinetic;
        rigid_.follow(problem_, analysis_.state.displacement, analysis_.state.velocity);
    }

    double shaking() const { return plan_.shaking ? plan_.shaking->record.at(time_) : 0; }

    /// Its mean from half a step back to half a step on, so that no pulse falls between two steps.
    double shaking_between(double last, double next) const {
        return plan_.shaking ? plan_.shaking->record.mean(time_ - last / 2, time_ + next / 2) : 0;
    }

    /// Damping in proportion to stiffness acts on forces that are smoothed over this time. That leaves it as
    /// it is for any vibration that it does not kill, and keeps it from cutting the step by more than three
    /// times.
    double lag() const { return plan_.stiffness_damping / 8; }

    double stable_step() const {
        constexpr double margin = 0.9;
        const double frequency = std::sqrt(std::max(pulse_.frequency_squared, tiny));
        // The damping stiffens the fastest vibration by a factor that depends on the step.
        double step = 0;
        for (int i = 0; i < (plan_.stiffness_damping > 0 ? 8 : 1); ++i)
            step =
                2 / frequency / std::sqrt(1 + 2 * plan_.stiffness_damping / std::max(2 * lag() + step, tiny));
        step *= margin;
        if (!plan_.shaking) return step;
        const std::vector<double>& times = plan_.shaking->record.times;
        return std::min(step, (times.back() - times.front()) / static_cast<double>(times.size() - 1));
    }

    /// The free field's loads stay the same throughout a burst, so it must be short beside an earthquake's
    /// periods.
    double longest_burst() const {
        const double longest_hold = std::min(free_field_ ? 0.004 : unlimited, rigid_.longest_burst());
        return std::clamp<double>(2 * std::floor(longest_hold / stable_step() / 2), 2, burst_);
    }

    std::optional<Verdict> advance_to(double end) {
        while (time_ < end) {
            const double needed = 2 * std::ceil((end - time_) / stable_step() / 2);
            const int count = static_cast<int>(std::min<double>(needed, longest_burst()));
            if (auto limit = context_.pause(count)) return limit;
            const double step = (end - time_) / needed;
            std::vector<Tick<double>> ticks;
            for (int i = 0; i < count; ++i, time_ += step) {
                const double last = std::exchange(last_step_, step);
                const double shake = shaking_between(last, step);
                ticks.push_back(last > 0 ? Tick<double>{last, step, 1 / last,
                                                        plan_.stiffness_damping / (lag() + last),
                                                        last / (lag() + last), shake, 0}
                                         : Tick<double>{0, step, 1, 0, 1, shake, 1});
            }
            if (count == needed) time_ = end;
            context_.run.time = start_ + time_;
            if (auto fault = take_burst(ticks)) return fault;
            context_.report(0);
        }
        return {};
    }

    /// The stable step is renewed after each burst, so bursts are kept short while it is changing fast.
    std::optional<Verdict> take_burst(const std::vector<Tick<double>>& ticks) {
        const Pulse<double> before = pulse_;
        if (free_field_) free_field_->advance(ticks);
        if (free_field_ || rigid_.is_needed()) renew_loads();
        pulse_ = context_.timed(static_cast<int>(ticks.size()), elements_,
                                [&] { return (*engine_)->integrate(ticks); });
        usable_ = std::isfinite(pulse_.input + pulse_.loss + pulse_.frequency_squared);
        if (!usable_)
            return Verdict{Status::undecided,
                           "The numbers overflowed. Check the units of the loads and the materials."};
        energy_.work += pulse_.input;
        energy_.damping += pulse_.loss;
        const double travel = follow_motion(ticks.front().next * static_cast<double>(ticks.size()));
        const double change = std::max({pulse_.frequency_squared / before.frequency_squared - 1,
                                        before.distortion_ratio - pulse_.distortion_ratio,
                                        0.1 * (travel - std::exchange(travel_, travel))});
        burst_ = change > 0.04   ? std::max(2, burst_ / 4 * 2)
                 : change < 0.02 ? std::min(2 * burst_, steps_per_burst)
                                 : burst_;
        if (travel > 1 || pulse_.distortion_ratio <
                              std::min(rezoning_ratio(analysis_.sliding.is_active()), renewed_ratio_ - 0.04))
            pulse_ = context_.timed(0, elements_, [&] { return renew_sets(); });
        if (free_field_)
            pulse_.frequency_squared = std::max(pulse_.frequency_squared, free_field_->frequency_squared());
        if (reshaped_ > most_reshaped)
            return Verdict{
                Status::undecided,
                fmt::format("At {:.4g} s too much of the model was crushed for its flow to be followed.",
                            time_)};
        if (!is_inverting_) return {};
        return Verdict{Status::undecided,
                       fmt::format("At {:.4g} s an element was about to turn inside out.", time_)};
    }

    void renew_loads() {
        std::vector<Point> totals = side_loads();
        for (std::size_t node = 0; node < totals.size(); ++node)
            totals[node] += rigid_.forces[node] + problem_.conditions[node].load;
        (*engine_)->set(Nodal::load, totals);
    }

    /// Counts the work of the loads that were renewed for the last burst, and returns how far the contacts
    /// and the zones have travelled.
    double follow_motion(double duration) {
        if (!free_field_ && !rigid_.is_needed() && !analysis_.sliding.is_active() &&
            !analysis_.rezoning.has_begun())
            return 0;
        if (reached_.empty()) reached_ = before_;
        std::vector<Point> velocity = reached_;
        (*engine_)->get(Nodal::displacement, 0, reached_);
        for (std::size_t node = 0; node < velocity.size(); ++node) {
            const Point move = reached_[node] - velocity[node];
            velocity[node] = (1 / duration) * move;
            energy_.damping -= dot(rigid_.forces[node], move);
            if (!free_field_) continue;
            energy_.work += dot(free_field_->traction[node], move);
            energy_.damping -= dot(free_field_->drag[node], move);
        }
        rigid_.follow(problem_, reached_, velocity);
        return std::max(analysis_.sliding.is_active() ? analysis_.contact_travel(reached_) : 0,
                        analysis_.rezoning.travel(*analysis_.model, analysis_.loading.stage(),
                                                  analysis_.state, reached_));
    }

    Pulse<double> renew_sets() {
        engine_->rebuild([&] {
            for (std::size_t node = 0; node < before_.size(); ++node)
                analysis_.state.displacement[node] = analysis_.state.displacement[problem_.master[node]];
            const std::vector<Point> earlier = analysis_.state.displacement;
            const bool flows = pulse_.distortion_ratio < rezoning_ratio(analysis_.sliding.is_active()) ||
                               analysis_.rezoning.has_begun();
            if (flows || analysis_.sliding.has_crept()) move_mesh(flows);
            if (analysis_.sliding.is_active()) analysis_.pair_contacts(earlier);
            problem_.members = analysis_.problem().members;
            return problem_;
        });
        travel_ = 0;
        const Pulse<double> renewed = (*engine_)->integrate({});
        renewed_ratio_ = renewed.distortion_ratio;
        is_inverting_ = renewed_ratio_ < distortion_limit &&
                        !distorted_solids(analysis_.snapshot(), distortion_limit, false).empty();
        return renewed;
    }

    /// The state holds the engine's increments in place of velocities.
    void move_mesh(bool flows) {
        const Model& model = *analysis_.model;
        State& state = analysis_.state;
        count_work();
        const Obstacles obstacles = analysis_.sliding.obstacles(model, state);
        double work = analysis_.rezoning.retreat(model, analysis_.loading, state, obstacles);
        if (flows) {
            std::vector<double> masses;
            for (const NodeInertia& node : problem_.inertia) masses.push_back(node.mass);
            const Rezoning::Change change =
                analysis_.rezoning.rezone(model, analysis_.loading, state, std::move(masses), obstacles);
            reshape_crushed_solids(model, analysis_.loading.stage(), state);
            reshaped_ = share_of(analysis_.snapshot(), reshaped_solids(analysis_.snapshot()));
            work += change.work;
            energy_.rezoning -= change.kinetic / square(last_step_);
            problem_ = dynamic_problem(analysis_, plan_);
        }
        energy_.work += work;
        energy_.rezoning += work;
        loads_ = loads(model, analysis_.loading, state, 1);
        before_ = reached_ = state.displacement;
    }

    /// Of the loads and the elements, since the last call.
    void count_work() {
        const std::vector<Point> earlier =
            std::exchange(loads_, loads(*analysis_.model, analysis_.loading, analysis_.state, 1));
        for (std::size_t node = 0; node < before_.size(); ++node) {
            energy_.work +=
                dot(earlier[node] + loads_[node], analysis_.state.displacement[node] - before_[node]) / 2;
        }
        element_energy_.update(analysis_, before_, energy_);
        before_ = analysis_.state.displacement;
    }

    double kinetic_energy() const {
        double sum = 0;
        for (std::size_t node = 0; node < before_.size(); ++node) {
            sum += problem_.inertia[node].mass *
                   dot(analysis_.state.velocity[node], analysis_.state.velocity[node]) / 2;
        }
        return sum;
    }

    std::vector<Point> side_loads() const {
        std::vector<Point> sums(before_.size());
        for (std::size_t node = 0; free_field_ && node < sums.size(); ++node)
            sums[node] = free_field_->traction[node] + free_field_->drag[node];
        return sums;
    }

    void update_equilibrium() {
        const bool moved = usable_ && last_step_ > 0;
        if (moved) engine_->store(true);
        analysis_.update_equilibrium(1);
        analysis_.progress = time_ / plan_.duration;
        const Equilibrium& forces = analysis_.equilibrium;
        analysis_.residual =
            forces.balance.residual_force /
            std::max({forces.load_size + forces.balance.reaction, context_.run.force_floor, tiny});
        const std::vector<Point> sides = side_loads();
        if (moved) {
            std::vector<Point> renewed = sides;
            for (std::size_t node = 0; node < renewed.size(); ++node) renewed[node] += rigid_.forces[node];
            synchronise_velocities(analysis_, problem_, renewed, last_step_, shaking_between(last_step_, 0));
        }
        if (moved && plan_.stiffness_damping > 0) {
            std::vector<Point> earlier(before_.size());
            (*engine_)->get(Nodal::residual_force, 0, earlier);
            add_viscous_reactions(analysis_, problem_, earlier,
                                  plan_.stiffness_damping / (lag() + last_step_));
        }
        const Point ground = plan_.shaking ? shaking() * plan_.shaking->direction : Point{};
        complete_reactions(analysis_, problem_, sides, ground);

        count_work();
        energy_.kinetic = kinetic_energy() - stored_.kinetic;
        if (impact_ && moved) impact_->update(analysis_, time_, loads_, -ground);
    }

    AnalysisState& analysis_;
    RunContext& context_;
    const Dynamics& plan_;
    Problem problem_;
    double elements_, start_;
    std::vector<Point> before_, loads_;  ///< the displacements and loads of the last row
    std::vector<Point> reached_;         ///< the displacements after the last burst, if they are needed
    ElementEnergy element_energy_;
    RigidMotion rigid_;
    std::optional<FreeField> free_field_;
    std::optional<ImpactWatch> impact_;
    std::optional<RunningEngine> engine_;
    Pulse<double> pulse_;
    Energy stored_{}, energy_{};
    double time_ = 0, last_step_ = 0, travel_ = 0, reshaped_ = 0;
    double renewed_ratio_ = 1;  ///< the least distortion ratio, when the sets were last renewed
    int burst_ = 2;
    bool usable_ = true, is_inverting_ = false;
};

}  // namespace

void release_boundaries(AnalysisState& analysis) {
    confine_bonds(analysis);
    const Stage& stage = analysis.stage();
    if (stage.released.empty() && stage.dashpots.empty()) return;
    analysis.update_equilibrium(0);
    std::vector<double> impedances;
    for (const NodalDashpot& dashpot : stage.dashpots)
        impedances.push_back(std::sqrt(analysis.snapshot().read(dashpot.solid).stiffness_scale));
    analysis.loading.release(analysis.equilibrium.reactions, std::move(impedances));
}

std::unique_ptr<StageSolver> time_integration(RunContext& context, const Dynamics& plan) {
    return std::make_unique<Integration>(context.run.analysis, context, plan);
}

}  // namespace jakago
