#include "host/fem/solve/convergence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jakago {
namespace {

/// The bursts over which motion is judged. Fewer could all fall at the turning point of a slow swing.
constexpr int motion_window = 3;
/// The residual has stalled if it has not fallen to this fraction of its least, in this many bursts.
constexpr double gain_fraction = 0.8;
constexpr int bursts_to_stall = 8;
/// A mechanism keeps this fraction of the residual that it had at half the divergence distance. A slack body
/// on its way to taut loses more. Beyond this many distances it has collapsed, whatever its residual does.
constexpr double residual_kept = 0.9, certain_divergence = 4;
/// A slight change's residual, over the tolerance times that change.
constexpr double change_allowance = 100;

// These only keep a slight change clear of round-off.
constexpr double round_off = 1e-13;       // the least residual that double can be asked for
constexpr double travel_fraction = 1e-6;  // of earlier displacements

}  // namespace

const char* name_of(Status status) {
    constexpr std::array names{"converged", "collapsed", "undecided", "interrupted"};
    return names[static_cast<int>(status)];
}

double ConvergenceMonitor::force_scale(const Balance<double>& balance) const {
    return std::max({criteria_.load_size + balance.reaction, criteria_.force_floor, tiny});
}

double ConvergenceMonitor::residual(const Balance<double>& balance) const {
    return balance.residual_force / force_scale(balance);
}

bool ConvergenceMonitor::is_balanced(const Balance<double>& balance) const {
    double allowed = criteria_.tolerance * force_scale(balance);
    if (slight_change_ > 0) {
        allowed = std::min(allowed, std::max(change_allowance * criteria_.tolerance * slight_change_,
                                             round_off * force_scale(balance)));
    }
    return balance.residual_force <= allowed &&
           balance.worst_residual_force <= tuning_.local_allowance * allowed / criteria_.nodes;
}

bool ConvergenceMonitor::has_stopped() const {
    if (std::ssize(recent_) < motion_window) return false;
    const Balance<double>& now = recent_.back();
    const double floor = (slight_change_ > 0 ? travel_fraction : 1) * criteria_.travel_floor;
    const double allowed = tuning_.creep_allowance * criteria_.tolerance * std::max(now.farthest, floor);
    return std::ranges::all_of(recent_, [&](const Balance<double>& then) {
        return std::abs(now.farthest - then.farthest) <= allowed &&
               std::abs(now.travel - then.travel) <= allowed * criteria_.nodes;
    });
}

bool ConvergenceMonitor::has_stalled() const {
    return bursts_without_gain_ >= bursts_to_stall && has_stopped();
}

void ConvergenceMonitor::move_origin() {
    if (recent_.empty()) return;
    criteria_.travel_floor = std::max(criteria_.travel_floor, recent_.back().farthest);
    farthest_on_ramp_ = 0;
}

std::optional<Verdict> ConvergenceMonitor::decide(const Balance<double>& balance) {
    if (!std::isfinite(balance.residual_force + balance.reaction + balance.travel)) {
        return Verdict{Status::undecided,
                       "The numbers overflowed. Check the units of the loads and the materials."};
    }
    const bool on_ramp = steps_ < ramp_steps_;
    steps_ += steps_per_burst;
    recent_.push_back(balance);
    if (std::ssize(recent_) > motion_window) recent_.pop_front();
    if (on_ramp) {
        farthest_on_ramp_ = balance.farthest;
    } else if (residual(balance) < gain_fraction * least_residual_) {
        least_residual_ = residual(balance);
        bursts_without_gain_ = 0;
    } else {
        ++bursts_without_gain_;
    }

    const bool moving = !has_stopped();
    const bool balanced = is_balanced(balance);
    if (balance.distortion_ratio < distortion_limit) {
        if (moving && !balanced) {
            return Verdict{
                Status::collapsed,
                fmt::format(
                    "It had moved {:.3g} m, and was still moving and out of balance, when an element was "
                    "too distorted to go on.",
                    balance.farthest)};
        }
        return Verdict{Status::undecided,
                       "An element became too distorted to go on while the model was still in balance."};
    }
    if (steps_ < ramp_steps_) return {};
    if (balanced && !moving) return Verdict{};
    // A slender body also travels far after the ramp, but its residual falls as it goes.
    const double run = balance.farthest - farthest_on_ramp_;
    const double distance = criteria_.divergence_distance;
    if (run < distance / 2) residual_half_way_ = residual(balance);
    const bool stays_up =
        residual(balance) > residual_kept * residual_half_way_ || run > certain_divergence * distance;
    if (!balanced && moving && run > distance && stays_up) {
        return Verdict{
            Status::collapsed,
            fmt::format("It moved {:.3g} m under a constant load, and was still moving and out of balance.",
                        run)};
    }
    return {};
}

}  // namespace jakago
