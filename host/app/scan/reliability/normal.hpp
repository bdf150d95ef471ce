// The standard normal distribution. The standard library's distributions differ from one system to the next,
// so its generator is used bare.
#pragma once

#include <algorithm>
#include <boost/math/distributions/normal.hpp>
#include <cmath>
#include <numbers>
#include <random>

namespace jakago {

inline double normal_cdf(double variate) {
    return std::erfc(-variate / std::numbers::sqrt2) / 2;
}

/// The variate with this fraction below it.
inline double normal_quantile(double fraction) {
    return boost::math::quantile(boost::math::normal(), std::clamp(fraction, 1e-23, 1 - 0x1p-53));
}

/// Between 0 and 1, and never either.
inline double draw_uniform(std::mt19937_64& generator) {
    return (static_cast<double>(generator() >> 12) + 0.5) * 0x1p-52;
}

/// By Box and Muller's method.
inline double draw_normal(std::mt19937_64& generator) {
    const double radius = std::sqrt(-2 * std::log(draw_uniform(generator)));
    return radius * std::cos(2 * std::numbers::pi * draw_uniform(generator));
}

/// One fraction in each of `count` equally likely strata, in a random order.
inline std::vector<double> draw_latin_hypercube(std::size_t count, std::mt19937_64& generator) {
    std::vector<double> fractions;
    for (std::size_t i = 0; i < count; ++i) {
        fractions.push_back((static_cast<double>(i) + draw_uniform(generator)) / static_cast<double>(count));
        std::swap(fractions[i], fractions[generator() % (i + 1)]);
    }
    return fractions;
}

}  // namespace jakago
