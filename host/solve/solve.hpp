#pragma once

#include "host/solve/convergence.hpp"
#include "host/solve/mechanism.hpp"
#include "host/solve/results.hpp"
#include "host/solve/sliding.hpp"

namespace jakago {

/// Since a dynamic stage began.
struct Energy {
    double work;             ///< of the loads, the shaking and the supports
    double kinetic, strain;  ///< their gain
    double damping;          ///< lost to dashpots and absorbing boundaries
    double plastic = 0;      ///< lost in the solids
    double friction = 0;     ///< lost at contacts, interfaces and bonds
    double members = 0;      ///< lost in wire mesh, lacing, bars, beams and shells
    double rezoning = 0;     ///< lost as flowing soil is mixed between elements

    double dissipated() const { return work - kinetic - strain - damping; }
    /// Every term is found by itself, so what they leave over measures the error.
    double error() const { return dissipated() - plastic - friction - members - rezoning; }
    /// The largest term, by which to judge that.
    double size() const {
        return std::max(
            {std::abs(work), std::abs(kinetic), std::abs(strain), damping, plastic, friction, members});
    }

    void transfer(Archive& archive) {
        archive("work", work)("kinetic", kinetic)("strain", strain)("damping", damping);
        archive.added("plastic", plastic)
            .added("friction", friction)
            .added("members", members)
            .added("rezoning", rezoning);
    }
};

/// What a boulder did, in the stage that threw it.
struct Impact {
    std::size_t stage;
    double peak_force;
    double penetration;  ///< how far its centre went on, from where it first touched
    double movement;     ///< the furthest that any other node was from its first place, as the stage ended
    std::size_t broken;  ///< elements of mesh
    Point velocity;      ///< with which the boulder was left

    void transfer(Archive& archive) {
        archive("stage", stage)("peak_force", peak_force)("penetration", penetration)("movement", movement);
        archive("broken", broken)("velocity", velocity);
    }
};

/// The factors of strength reduction between which the model fails.
struct Bracket {
    struct Trial {
        double factor;
        Status status;
    };

    double stable = 0;  ///< 0 if it never did
    std::optional<double> fails = {};
    std::vector<Trial> trials = {};
    std::vector<double> suspects = {};  ///< factors whose trials were cut short, because they seemed to fail
    int false_suspicions = 0;           ///< those that converged when they were followed
    /// How far the stage's own loads moved the model, once they are on. That is no sign of failure.
    std::optional<double> travel_under_load = {};
    std::optional<Mechanism> mechanism = {};  ///< of the last trial that failed
    /// For each trial, the farthest that a node had moved beyond that. An earlier checkpoint's are unknown.
    std::vector<double> travels = {};
    std::optional<double> limit = {};  ///< past which a trial has failed, even if it could come to rest

    void transfer(Archive& archive) {
        archive("stable", stable)("fails", fails)("trials", trials).added("suspects", suspects);
        archive.added("false_suspicions", false_suspicions).added("travel_under_load", travel_under_load);
        archive.added("mechanism", mechanism).added("travels", travels).added("limit", limit);
    }

    static constexpr double width = 0.01;
    bool is_closed() const { return stable > 0 && fails && *fails - stable < 1.0001 * width; }

    /// Whether both ends are known, and are no further apart than this share of the factor.
    bool is_within(double share) const { return stable > 0 && fails && *fails - stable <= share * stable; }

    /// It is not a number if it is unknown.
    double travel_of(std::size_t trial) const {
        return trial < travels.size() ? travels[trial] : std::nan("");
    }

    /// Whether it still stood after half the limit, so that it gave way slowly and the limit set its factor.
    bool is_limited() const {
        const auto last = std::ranges::find(trials, stable, &Trial::factor);
        return fails && limit && 2 * travel_of(last - trials.begin()) > *limit;
    }

    /// The middle of a closed bracket, and otherwise the lower bound.
    double factor() const { return is_closed() ? (stable + fails.value_or(0)) / 2 : stable; }
};

/// The end of one increment, or one moment of a dynamic stage.
struct HistoryRow {
    std::size_t stage;
    int increment;       ///< from 1
    double progress;     ///< of the stage
    std::int64_t steps;  ///< since the run began
    double residual;
    std::vector<double> probes;
    double time;  ///< spent in dynamic stages
    std::optional<Energy> energy;
    double seconds;      ///< of solving, since the run began
    double tracked = 0;  ///< see `Measurements`

    void transfer(Archive& archive) {
        archive("stage", stage)("increment", increment)("progress", progress)("steps", steps);
        archive("residual", residual)("probes", probes)("time", time)("energy", energy);
        archive("seconds", seconds)("tracked", tracked);
    }
};

struct StageOutcome {
    std::string name;
    Status status;
    std::int64_t steps;
    double residual;
    std::vector<double> probes;
    std::optional<Energy> energy;
    std::optional<Bracket> safety;

    void transfer(Archive& archive) {
        archive("name", name)("status", status)("steps", steps)("residual", residual)("probes", probes);
        archive("energy", energy)("safety", safety);
    }
};

class SolvedStages;
struct Solution;

struct Outcome {
    Verdict verdict;
    std::optional<Mechanism> mechanism;  ///< if it collapsed under its loads
    bool can_resume = false;             ///< whether a signal or the limit on steps stopped it
    std::string backend;
    std::int64_t steps = 0;
    double element_steps = 0;
    double seconds = 0;  ///< spent stepping
    double residual = 0;
    Point applied{}, reaction{};
    std::vector<StageOutcome> stages;  ///< those that were begun
    std::vector<HistoryRow> history;
    std::vector<std::vector<double>> iterations;  ///< Newton's residuals, in each step that it tried
    int cutbacks = 0;
    std::vector<double> limit_points;  ///< the progress at each peak and trough that arc-length passed
    std::vector<Vec2<double>> trace;   ///< the residual against the steps, thinned as the run goes on
    std::shared_ptr<Measurements> measurements;  ///< the structure's own
    std::vector<Impact> impacts;
    std::vector<ContactForce> contact_forces;
    double penetration = 0;            ///< see `Sliding`
    double rezoned = 0, reshaped = 0;  ///< shares of the volume of the solids
    Results results;
    State state;
    Equilibrium equilibrium;
    std::shared_ptr<const Solution> refined;  ///< if it was asked for, and this run converged

    /// That of the refined run, if there is one. Otherwise it is this run's own.
    Verdict overall_verdict() const;
    const std::optional<Mechanism>& overall_mechanism() const;
    /// Whether a contact went further than it holds for, in this run or in the refined one.
    bool has_slipped() const;

    /// Of the model as the run left it.
    Snapshot snapshot(const Model& model) const { return {model, state, equilibrium, stages.size() - 1}; }
};

struct Solution {
    Model model;
    Outcome outcome;
};

struct Progress {
    const Stage& stage;
    std::size_t stage_index;
    int increment;
    std::int64_t steps;
    double residual;
    double figure;  ///< the time in a dynamic stage, or the factor on trial in a safety stage
    double rate;    ///< element updates a second
};

/// Watches a run.
class Observer {
public:
    Observer() = default;
    Observer(const Observer&) = delete;
    Observer& operator=(const Observer&) = delete;
    virtual ~Observer() = default;

    /// Return false to interrupt the run.
    virtual bool after_burst(const Progress& /*progress*/) { return true; }
    /// The frames of a dynamic stage, but for the last. The time is that spent in dynamic stages so far.
    virtual void after_frame(const Snapshot& /*snapshot*/, double /*time*/) {}
    /// Some tens of moments in a dynamic stage, for an animation.
    virtual void after_moment(const Snapshot& /*snapshot*/, double /*time*/) {}
    /// The least reduction that failed. Its displacements count from the greatest that converged.
    virtual void after_failure(const Snapshot& /*mechanism*/) {}
    virtual void after_stage(const Snapshot& /*snapshot*/, const StageOutcome& /*outcome*/, double /*time*/) {
    }

    /// Asked between bursts. A run that is about to stop short offers a checkpoint without asking.
    virtual bool wants_checkpoint() { return false; }
    virtual void checkpoint(const std::function<void(Archive&)>& /*write*/) {}
    /// What the observer itself must have back, when a run is resumed.
    virtual void transfer(Archive& /*archive*/) {}
};

/// Runs the stages in order, and stops at the first that does not converge.
/// With a `checkpoint`, it carries on from there. With `solved`, it takes what stages it can from that, and
/// adds the rest.
Outcome solve(const Model& model, const Backend& backend, Observer& observer, Archive* checkpoint = nullptr,
              SolvedStages* solved = nullptr);

}  // namespace jakago
