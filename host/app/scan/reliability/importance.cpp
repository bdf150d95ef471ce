#include "host/app/scan/reliability/importance.hpp"

#include <numeric>

#include "host/app/scan/reliability/normal.hpp"
#include "host/app/scan/reliability/response_surface.hpp"

namespace jakago {
namespace {

constexpr double exploring_spread = 2.5;  // standard deviations, so that some of the first samples fail
constexpr double blur = 0.15;             // of the surface's boundary, in standard deviations of the inputs
constexpr double caution = 1.5;           // the surface is taken to be this many times less sure than it says
constexpr double collapse_slope = 0.2;    // of the surface, over one standard deviation from a collapse
constexpr Eigen::Index learning_batch = 8, pool_size = 8000, centre_count = 48;

class ImportanceSampler {
public:
    ImportanceSampler(Eigen::Index inputs, std::uint64_t seed, const Margins& margins)
        : inputs_(inputs), generator_(seed), evaluate_(margins), points_(inputs, 0), centres_(inputs, 0) {}

    Eigen::Index evaluated() const { return points_.cols(); }

    /// These return false if the work is to stop.
    bool explore(Eigen::Index count) {
        Eigen::MatrixXd points(inputs_, count - 1);
        for (Eigen::Index k = 0; k < inputs_; ++k) {
            const std::vector<double> shares = draw_latin_hypercube(count - 1, generator_);
            for (Eigen::Index i = 0; i < count - 1; ++i)
                points(k, i) = exploring_spread * normal_quantile(shares[i]);
        }
        return add(Eigen::MatrixXd::Zero(inputs_, 1)) && add(points);
    }

    /// Evaluates where a mistake of the surface would cost the most probability.
    bool learn(Eigen::Index count) {
        const Pool pool = draw_pool(pool_size);
        const Eigen::VectorXd objection =
            pool.chance.cwiseMin((1 - pool.chance.array()).matrix()).cwiseSqrt();
        return add(pool.points(Eigen::all, pick(pool.weight.cwiseProduct(objection), count)));
    }

    std::optional<FailureEstimate> estimate(Eigen::Index count) {
        const Pool pool = draw_pool(std::max(4 * pool_size, 4 * count));
        const Eigen::VectorXd appeal = pool.appeal();
        const std::vector<Eigen::Index> picked = pick(appeal, count);
        const auto first = static_cast<std::size_t>(evaluated());
        if (!add(pool.points(Eigen::all, picked))) return {};

        FailureEstimate found{.weights = std::vector<double>(margins_.size()), .samples = picked.size()};
        Eigen::ArrayXd failed = Eigen::ArrayXd::Zero(count);
        Eigen::ArrayXd open = failed;
        for (Eigen::Index i = 0; i < count; ++i) {
            const double margin = margins_[first + i];
            const double weight = appeal.mean() / std::sqrt(pool.chance[picked[i]]);
            if (margin < 0) failed[i] = weight;
            if (std::isnan(margin)) open[i] = weight;
            found.weights[first + i] = failed[i] / static_cast<double>(count);
            found.failures += margin < 0 ? 1 : 0;
            found.unanswered += std::isnan(margin) ? 1 : 0;
        }
        found.probability = std::min(failed.mean(), 1.0);
        // The error is that of the samples and that of the pool. It is skewed, so it is taken in the
        // logarithm.
        const auto reach = [&](const Eigen::ArrayXd& terms) {
            return std::exp(1.96 * std::sqrt(relative_variance(terms) + relative_variance(appeal.array())));
        };
        if (found.failures > 0)
            found.interval = {found.probability / reach(failed),
                              std::min((failed + open).mean() * reach(failed + open), 1.0)};
        return found;
    }

private:
    /// Cheap points that stand for the whole distribution.
    struct Pool {
        Eigen::MatrixXd points;
        Eigen::VectorXd weight;  ///< the true density over the one that they were drawn from
        Eigen::VectorXd chance;  ///< of failing, by the surface

        /// Sampling in proportion to this gives the least variance that the surface can foresee.
        Eigen::VectorXd appeal() const { return weight.cwiseProduct(chance.cwiseSqrt()); }
    };

    /// Of the mean of the terms.
    static double relative_variance(const Eigen::ArrayXd& terms) {
        const auto count = static_cast<double>(terms.size());
        return (terms / terms.mean() - 1).square().sum() / (count * (count - 1));
    }

    bool add(const Eigen::MatrixXd& points) {
        const std::optional<std::vector<double>> found = evaluate_(points);
        if (!found) return false;
        points_.conservativeResize(inputs_, evaluated() + points.cols());
        points_.rightCols(points.cols()) = points;
        margins_.insert(margins_.end(), found->begin(), found->end());
        return true;
    }

    std::vector<Eigen::Index> pick(const Eigen::VectorXd& odds, Eigen::Index count) {
        std::vector<double> sums(odds.size());
        std::partial_sum(odds.begin(), odds.end(), sums.begin());
        std::vector<Eigen::Index> picked(count);
        for (Eigen::Index& one : picked)
            one = std::lower_bound(sums.begin(), sums.end() - 1, draw_uniform(generator_) * sums.back()) -
                  sums.begin();
        return picked;
    }

    /// From a point that collapsed to the nearest that did not, or the other way. A collapse gives no margin
    /// and may come with no warning, so this stands in for one, and keeps the surface free of cliffs.
    double distance_across_collapse(Eigen::Index from) const {
        double least = std::numeric_limits<double>::infinity();
        for (Eigen::Index i = 0; i < evaluated(); ++i) {
            if (!std::isnan(margins_[i]) && std::isinf(margins_[i]) != std::isinf(margins_[from]))
                least = std::min(least, (points_.col(i) - points_.col(from)).norm());
        }
        return least;
    }

    /// Fits the margins over their usual size, so that an extreme one cannot bend the whole surface. It also
    /// returns how much they change over one standard deviation of the inputs.
    std::pair<ResponseSurface, double> fit() const {
        std::vector<Eigen::Index> answered;
        std::vector<double> sizes;
        for (Eigen::Index i = 0; i < evaluated(); ++i) {
            if (!std::isnan(margins_[i])) answered.push_back(i);
            if (std::isfinite(margins_[i]) && margins_[i] != 0) sizes.push_back(std::abs(margins_[i]));
        }
        if (answered.empty()) return {{points_.leftCols(1), Eigen::VectorXd::Zero(1)}, 1};
        std::ranges::sort(sizes);
        const double scale = sizes.empty() ? 1 : sizes[sizes.size() * 3 / 4];
        Eigen::VectorXd values(answered.size());
        for (Eigen::Index i = 0; i < values.size(); ++i) {
            const double margin = margins_[answered[i]];
            const double reach = collapse_slope * distance_across_collapse(answered[i]);
            values[i] =
                std::isfinite(margin) ? std::min(std::asinh(margin / scale), reach) : -std::min(reach, 2.0);
        }
        const double spread = std::sqrt((values.array() - values.mean()).square().mean());
        return {{points_(Eigen::all, answered), values}, std::max(spread / exploring_spread, 1e-6)};
    }

    /// From the distribution itself, a wide copy of it, and copies round the centres.
    Pool draw_from_mixture(Eigen::Index size) {
        const double plain = centres_.cols() == 0 ? 0.5 : 0.125;  // the fraction of each of the first two
        Pool pool{Eigen::MatrixXd(inputs_, size), Eigen::VectorXd(size), {}};
        for (Eigen::Index i = 0; i < size; ++i) {
            auto point = pool.points.col(i);
            for (double& variate : point) variate = draw_normal(generator_);
            if (const double fraction = draw_uniform(generator_); fraction < plain) {
                point *= exploring_spread;
            } else if (fraction > 2 * plain) {
                point += centres_.col(static_cast<Eigen::Index>(generator_() % centres_.cols()));
            }
            const double wide = std::exp(point.squaredNorm() * (1 - 1 / square(exploring_spread)) / 2) /
                                std::pow(exploring_spread, inputs_);
            double near = 0;
            for (const auto& centre : centres_.colwise())
                near += std::exp(centre.dot(point) - centre.squaredNorm() / 2) / centre_count;
            pool.weight[i] = 1 / (plain * (1 + wide) + (1 - 2 * plain) * near);
        }
        return pool;
    }

    /// The centres move to where failure is likeliest, so that the pool is dense there.
    Pool draw_pool(Eigen::Index size) {
        const auto [surface, slope] = fit();
        Pool pool;
        for (const Eigen::Index count : {pool_size / 4, pool_size / 4, size}) {
            pool = draw_from_mixture(count);
            const auto [mean, deviation] = surface.at(pool.points);
            pool.chance.resize(count);
            for (Eigen::Index i = 0; i < count; ++i)
                pool.chance[i] =
                    std::clamp(normal_cdf(-mean[i] / std::hypot(caution * deviation[i], blur * slope)), 1e-60,
                               1 - 1e-15);
            centres_ = pool.points(Eigen::all, pick(pool.appeal(), centre_count));
        }
        return pool;
    }

    Eigen::Index inputs_;
    std::mt19937_64 generator_;
    const Margins& evaluate_;
    Eigen::MatrixXd points_, centres_;
    std::vector<double> margins_;
};

}  // namespace

std::size_t fewest_evaluations(std::size_t inputs) {
    return std::max<std::size_t>(60, 10 * inputs);
}

std::optional<FailureEstimate> estimate_failure(std::size_t inputs, std::size_t evaluations,
                                                std::uint64_t seed, const Margins& margins) {
    constexpr Eigen::Index most_learned = 200;
    const auto all = static_cast<Eigen::Index>(evaluations);
    const Eigen::Index learned = std::min(all * 2 / 5, most_learned);
    ImportanceSampler sampler(static_cast<Eigen::Index>(inputs), seed, margins);
    if (!sampler.explore(learned / 2)) return {};
    while (sampler.evaluated() < learned) {
        if (!sampler.learn(std::min(learning_batch, learned - sampler.evaluated()))) return {};
    }
    return sampler.estimate(all - learned);
}

}  // namespace jakago
