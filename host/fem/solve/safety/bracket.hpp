// The search for the factor of safety: what its trials have shown, and which to make next.
#pragma once

#include "host/fem/solve/convergence.hpp"
#include "host/fem/solve/mechanism.hpp"

namespace jakago {

/// The factors of strength reduction between which the model fails.
struct Bracket {
    struct Trial {
        double factor;
        Status status;
        /// The greatest, from where the model first came to rest. It is not a number if it is unknown.
        double displacement = 0;
        std::int64_t steps = 0;

        void transfer(Archive& archive) {
            archive("factor", factor)("status", status)("displacement", displacement)("steps", steps);
        }
    };

    static constexpr double least_factor = 0.1, greatest_factor = 50;
    static constexpr double width = 0.01;
    /// As a fraction of the factor, where trials creep. It is within the error of a wall's mesh.
    static constexpr double accepted_width = 0.03;

    double stable = 0;  ///< 0 if it never came to rest
    std::optional<double> fails = {};
    std::vector<Trial> trials = {};
    std::optional<double> limit = {};         ///< the displacement at which a trial has failed
    std::optional<Mechanism> mechanism = {};  ///< of the last trial that failed

    void add(const Trial& trial);
    /// None once it is closed, or no trial could narrow it. An undecided trial moves neither end.
    std::optional<double> next_factor(double first) const;

    bool is_closed() const { return stable > 0 && fails && *fails - stable < 1.0001 * width; }
    /// Whether the factor is known closely enough.
    bool has_answer() const;
    /// Whether it still stood after half the limit, so that it gave way slowly and the limit set its factor.
    bool is_limited() const;
    /// The middle of a closed bracket, and otherwise the lower bound.
    double factor() const { return is_closed() ? (stable + fails.value_or(0)) / 2 : stable; }
    std::string in_words() const;

    static constexpr int record_version = 2;
    void transfer(Archive& archive);
};

}  // namespace jakago
