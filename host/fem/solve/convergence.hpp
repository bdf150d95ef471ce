#pragma once

#include <deque>
#include <optional>
#include <string>

#include "host/io/archive.hpp"
#include "host/scene/tuning.hpp"
#include "kernels/relaxation.hpp"

namespace jakago {

/// The distortion ratio below which an element's stress means nothing.
inline constexpr double distortion_limit = 0.1;

enum class Status { converged, collapsed, undecided, interrupted };

const char* name_of(Status status);

struct Verdict {
    Status status = Status::converged;
    std::string reason = {};  ///< the evidence, unless it converged
};

inline void transfer(Archive& archive, Balance<double>& balance) {
    archive("residual_force", balance.residual_force)("worst_residual_force", balance.worst_residual_force)(
        "reaction", balance.reaction);
    archive("travel", balance.travel)("farthest", balance.farthest)("distortion_ratio",
                                                                    balance.distortion_ratio);
}

/// Decides, burst by burst, how one increment ends. It never takes slowness for collapse.
class ConvergenceMonitor {
public:
    struct Criteria {
        double tolerance;
        double load_size;    ///< the sum of the sizes of the loads' components, at the increment's end
        double force_floor;  ///< the largest loads and reactions that the run has had, so that unloading ends
        double travel_floor;         ///< the largest displacement that the run has had
        double nodes;                ///< how many are in use
        double divergence_distance;  ///< see `Model`

        void transfer(Archive& archive) {
            archive("tolerance", tolerance)("load_size", load_size)("force_floor", force_floor);
            archive("travel_floor", travel_floor)("nodes", nodes)("divergence_distance", divergence_distance);
        }
    };

    /// With a `slight_change`, the residual and the motion must also be small beside that change.
    ConvergenceMonitor(const Criteria& criteria, int ramp_steps, double slight_change = 0,
                       const Tuning& tuning = {})
        : tuning_(tuning), criteria_(criteria), ramp_steps_(ramp_steps), slight_change_(slight_change) {}

    /// The out-of-balance forces over the loads and reactions, each summed by size.
    double residual(const Balance<double>& balance) const;

    /// Whether the forces balance, both overall and at the worst node.
    bool is_balanced(const Balance<double>& balance) const;

    /// Takes the balance after each burst in turn.
    std::optional<Verdict> decide(const Balance<double>& balance);

    /// Whether it has stopped moving, and yet the residual has stopped falling. Round-off does that.
    bool has_stalled() const;

    /// Travel is about to be measured from here, which must not make it any harder to stop.
    void move_origin();

    void transfer(Archive& archive) {
        archive("criteria", criteria_)("ramp_steps", ramp_steps_)("steps", steps_)("recent", recent_);
        archive("farthest_on_ramp", farthest_on_ramp_)("residual_half_way", residual_half_way_);
        archive("least_residual", least_residual_)("bursts_without_gain", bursts_without_gain_);
        archive.added("slight_change", slight_change_);
    }

private:
    double force_scale(const Balance<double>& balance) const;
    bool has_stopped() const;

    Tuning tuning_;
    Criteria criteria_;
    int ramp_steps_;
    double slight_change_;
    long steps_ = 0;
    std::deque<Balance<double>> recent_;
    double farthest_on_ramp_ = 0, residual_half_way_ = 0;
    double least_residual_ = unlimited;
    int bursts_without_gain_ = 0;
};

}  // namespace jakago
