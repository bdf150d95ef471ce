// What a run has found.
#pragma once

#include "host/fem/solve/results.hpp"
#include "host/fem/solve/safety/bracket.hpp"
#include "host/fem/solve/sliding.hpp"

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

/// What a run has found so far.
struct RunLog {
    Verdict verdict;
    std::optional<Mechanism> mechanism;  ///< if it collapsed under its loads
    std::int64_t steps = 0;
    double element_steps = 0;
    double seconds = 0;                ///< spent stepping
    std::vector<StageOutcome> stages;  ///< those that have ended
    std::vector<HistoryRow> history;
    std::vector<std::vector<double>> iterations;  ///< Newton's residuals, in each step that it tried
    int cutbacks = 0;
    std::vector<double> limit_points;  ///< the progress at each peak and trough that arc-length passed
    std::vector<Vec2<double>> trace;   ///< the residual against the steps, thinned as the run goes on
    std::vector<Impact> impacts;
};

struct Solution;
struct AllSituations;

struct Outcome : RunLog {
    bool can_resume = false;  ///< whether a signal or the limit on steps stopped it
    std::string backend;
    double residual = 0;
    Point applied{}, reaction{};
    std::shared_ptr<Measurements> measurements;  ///< the structure's own
    std::vector<ContactForce> contact_forces;
    double penetration = 0;            ///< see `Sliding`
    double rezoned = 0, reshaped = 0;  ///< fractions of the volume of the solids
    Results results;
    State state;
    Equilibrium equilibrium;
    std::shared_ptr<const Solution> refined;  ///< if it was asked for, and this run converged

    std::vector<std::shared_ptr<const Solution>> sections;  ///< those of the scene's that were solved
    std::shared_ptr<const AllSituations> situations;        ///< null if the scene has but one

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

}  // namespace jakago
