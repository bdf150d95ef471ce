// Spencer's method (1967), on a surface of any shape. The net forces Q between the slices are all inclined at
// θ. With r = 1 / F, and N and T the loads across and along a base that slopes at α,
//
//     Q = (r (c l + N tan φ) − T) / (cos(α − θ) + r sin(α − θ) tan φ)
//
// The Q must sum to zero, and their moment must balance that of the loads about the slices' bases.
#include "host/design/slip/slip.hpp"

namespace jakago::design {
namespace {

class Spencer {
public:
    explicit Spencer(const std::vector<Slice>& slices) {
        const Planar middle = slices[slices.size() / 2].arm;
        const Planar chord = slices.back().arm - slices.front().arm;
        const double span = std::hypot(chord.x, chord.y) + slices[0].width;
        lean_ = std::atan2(chord.y, chord.x);
        terms_.reserve(slices.size());
        for (const Slice& s : slices) {
            const Term& term = terms_.emplace_back(
                Term{{s.cosine, s.sine}, (1 / span) * (s.arm - middle), s.friction, s.strength(), s.shear()});
            moment_ += (s.moment - cross(s.arm, Planar{s.horizontal, s.vertical})) / span;
            size_ += std::abs(s.vertical) + std::abs(s.horizontal);
            sums_ = sums_ + Planar{term.shear, term.strength};
        }
    }

    Balanced solve(const Balanced& guess, Root wanted) const {
        if (size_ == 0) return {};
        if (sums_.x > 0 && sums_.y <= 0) return {0};
        const double first = guess.factor < unlimited && guess.factor > 0 ? 1 / guess.factor
                                                                          : std::max(sums_.x / sums_.y, 1e-3);
        Balanced nearest;
        for (int i = 0; i < (wanted == Root::any ? 50 : 2); ++i) {
            const double usual = guess.inclination != 0 ? guess.inclination : 0.6 * lean_;
            const double swept = lean_ + (i % 2 == 0 ? 0.02 : -0.02) * i;
            const auto [found, is_sound] = newton({i % 4 < 2 ? first : first / 2, i == 0   ? usual
                                                                                  : i == 1 ? 0.1 * lean_
                                                                                           : swept});
            if (is_sound) return found;
            if (std::abs(found.factor * first - 1) < std::abs(nearest.factor * first - 1)) nearest = found;
        }
        return wanted == Root::any ||
                       (wanted == Root::near_guess && std::abs(nearest.factor * first - 1) < 0.05)
                   ? nearest
                   : Balanced{};
    }

private:
    struct Term {
        Planar along, arm;
        double friction, strength, shear;
    };
    /// By how much the forces and the moments miss, and how that changes with r and with θ.
    struct Miss {
        Planar value, by_ratio, by_angle;
        double least_divisor;
    };

    Miss miss_at(const Planar& unknown) const {
        const auto [ratio, inclination] = unknown;
        const Planar way{std::cos(inclination), std::sin(inclination)};
        Miss miss{{0, moment_}, {}, {}, 1};
        for (const Term& term : terms_) {
            const double cosine = dot(term.along, way);
            const double sine = cross(way, term.along);
            const double divisor = cosine + ratio * sine * term.friction;
            const double inverse = 1 / std::max(divisor, 1e-3);
            const double force = (ratio * term.strength - term.shear) * inverse;
            const Planar effect{1, -cross(term.arm, way)};
            miss.value = miss.value + force * effect;
            miss.by_ratio =
                miss.by_ratio + ((term.strength - force * sine * term.friction) * inverse) * effect;
            miss.by_angle = miss.by_angle +
                            (force * (ratio * cosine * term.friction - sine) * inverse) * effect -
                            Planar{0, force * dot(term.arm, way)};
            miss.least_divisor = std::min(miss.least_divisor, divisor);
        }
        return miss;
    }

    /// At a sound root the slices do not hang on their neighbours below, and the factor from the forces rises
    /// through that from the moments as θ grows.
    static bool is_sound(const Miss& miss, double inclination) {
        return miss.least_divisor >= least_divisor && inclination > -1 * degree &&
               cross(miss.by_ratio, miss.by_angle) > -1e-4 * dot(miss.by_ratio, miss.by_ratio);
    }

    /// A root, and whether it is sound. Each step is halved until it gains.
    std::pair<Balanced, bool> newton(Planar unknown) const {
        Miss miss = miss_at(unknown);
        for (int round = 0; round < 30 && miss.least_divisor > 0.01; ++round) {
            const double before = dot(miss.value, miss.value);
            if (before < square(1e-8 * size_)) return {{1 / unknown.x, unknown.y}, is_sound(miss, unknown.y)};
            // On a plane in sand no slice needs another, so the inclination does not matter.
            const double determinant = cross(miss.by_ratio, miss.by_angle);
            Planar step = std::abs(determinant) > 1e-9 * dot(miss.by_ratio, miss.by_ratio)
                              ? (-1 / determinant) *
                                    Planar{cross(miss.value, miss.by_angle), cross(miss.by_ratio, miss.value)}
                              : Planar{-miss.value.x / miss.by_ratio.x, 0};
            for (int halving = 0;; ++halving, step = 0.5 * step) {
                if (halving == 8) return {};
                const Planar next = unknown + step;
                if (!(next.x > 0 && std::abs(next.y) < 1.4)) continue;
                miss = miss_at(next);
                if (miss.least_divisor > 0.01 && dot(miss.value, miss.value) < before) break;
            }
            unknown = unknown + step;
        }
        return {};
    }

    std::vector<Term> terms_;
    double moment_ = 0, size_ = 0, lean_ = 0;
    Planar sums_{};  ///< of the shears and of the strengths
};

}  // namespace

Balanced solve_spencer(const std::vector<Slice>& slices, const Balanced& guess, Root wanted) {
    return slices.empty() ? Balanced{} : Spencer(slices).solve(guess, wanted);
}

}  // namespace jakago::design
