#include "host/fem/solve/safety/bracket.hpp"

#include <fmt/core.h>

namespace jakago {
namespace {

/// Strides double from this one, which halves down to the bracket's width exactly.
constexpr double first_stride = 16 * Bracket::width;

/// So that sums of strides compare equal.
double rounded_factor(double factor) {
    return std::round(factor * 1e8) / 1e8;
}

}  // namespace

void Bracket::add(const Trial& trial) {
    trials.push_back(trial);
    if (trial.status == Status::converged) stable = trial.factor;
    if (trial.status == Status::collapsed) fails = trial.factor;
}

std::optional<double> Bracket::next_factor(double first) const {
    if (trials.empty()) return first;
    double unproven = unlimited;  // the least factor above `stable` that has been tried
    for (const Trial& trial : trials) {
        if (trial.factor > stable) unproven = std::min(unproven, trial.factor);
    }
    if (stable == 0) {
        if (unproven <= least_factor) return {};
        return rounded_factor(std::max(2 * unproven - first - first_stride, least_factor));
    }
    if (unproven == unlimited) {
        if (stable >= greatest_factor) return {};
        return rounded_factor(
            std::min(stable + std::max(stable - first, 0.0) + first_stride, greatest_factor));
    }
    if (unproven - stable > 1.0001 * width) return rounded_factor((stable + unproven) / 2);

    // The trial just above has crept. Of those whose failure would give an answer, this one fails soonest.
    const double last =
        rounded_factor(std::max(stable + width, std::floor(stable * (1 + accepted_width) * 1e4) / 1e4));
    if (has_answer() || std::ranges::count(trials, last, &Trial::factor) > 0) return {};
    return last;
}

bool Bracket::has_answer() const {
    return is_closed() || (stable > 0 && fails && *fails - stable <= 1.0001 * accepted_width * stable);
}

bool Bracket::is_limited() const {
    const auto last = std::ranges::find(trials, stable, &Trial::factor);
    return fails && limit && last != trials.end() && 2 * last->displacement > *limit;
}

std::string Bracket::in_words() const {
    const std::string low =
        stable > 0 ? fmt::format("It converges at a factor of {:.3f}", stable) : "It converged in no trial";
    return low + (fails ? fmt::format(", and fails at {:.3f}.", *fails) : ", and failed in no trial.");
}

void Bracket::transfer(Archive& archive) {
    archive("stable", stable)("fails", fails);
    if (archive.version() == 1) {
        struct Bare {
            double factor;
            Status status;
        };
        std::vector<Bare> bare;
        archive("trials", bare);
        for (const auto [factor, status] : bare) trials.push_back({factor, status, std::nan("")});
    } else {
        archive("trials", trials);
    }
    archive.added("limit", limit).added("mechanism", mechanism);
}

}  // namespace jakago
