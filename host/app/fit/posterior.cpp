#include "host/app/fit/posterior.hpp"

#include <Eigen/Cholesky>

#include "host/app/scan/reliability/normal.hpp"

namespace jakago {
namespace {

/// Results grow without bound toward a collapse, so what is emulated is their inverse hyperbolic sine, on
/// this scale.
double scale_of(const Reading& reading) {
    return std::max(std::abs(reading.value.value) / 2, 3 * reading.error.value);
}

Eigen::MatrixXd normal_draws(Eigen::Index rows, Eigen::Index columns, std::mt19937_64& generator) {
    Eigen::MatrixXd draws(rows, columns);
    for (double& draw : draws.reshaped()) draw = draw_normal(generator);
    return draws;
}

Eigen::ArrayXd weights_for(const Eigen::ArrayXd& logs, double step) {
    const Eigen::ArrayXd weights = (step * (logs - logs.maxCoeff())).exp();
    return weights / weights.sum();
}

/// Systematic resampling.
std::vector<Eigen::Index> survivors(const Eigen::ArrayXd& weights, std::mt19937_64& generator) {
    std::vector<Eigen::Index> kept;
    double sum = draw_uniform(generator);
    for (Eigen::Index i = 0; i < weights.size(); ++i) {
        sum += weights[i] * static_cast<double>(weights.size());
        kept.resize(i + 1 == weights.size() ? weights.size()
                                            : std::min(static_cast<Eigen::Index>(sum), weights.size()),
                    i);
    }
    return kept;
}

}  // namespace

Posterior::Posterior(const std::vector<Distribution>& priors, const std::vector<Reading>& readings,
                     const std::vector<FitRun>& runs)
    : priors_(priors), readings_(readings) {
    Eigen::MatrixXd points(priors.size(), runs.size());
    Eigen::VectorXd standing(runs.size());
    std::vector<Eigen::Index> converged;
    for (Eigen::Index i = 0; i < points.cols(); ++i) {
        points.col(i) = runs[i].point;
        standing[i] = runs[i].predictions.empty() ? -1 : 1;
        if (standing[i] > 0) converged.push_back(i);
    }
    const Eigen::MatrixXd inputs = scaled(points);
    if (converged.size() < runs.size()) stands_.emplace(inputs, standing);
    for (std::size_t r = 0; r < readings.size(); ++r) {
        Eigen::VectorXd values(converged.size());
        for (Eigen::Index i = 0; i < values.size(); ++i)
            values[i] = std::asinh(runs[converged[i]].predictions[r] / scale_of(readings[r])) -
                        std::asinh(readings[r].value.value / scale_of(readings[r]));
        surfaces_.emplace_back(inputs(Eigen::all, converged), values);
    }
}

/// The parameters' own values, about their medians and over their spreads.
Eigen::MatrixXd Posterior::scaled(const Eigen::MatrixXd& points) const {
    Eigen::MatrixXd inputs = points;
    for (Eigen::Index k = 0; k < points.rows(); ++k) {
        const Distribution& prior = priors_[k];
        const double median = prior.quantile(0.5);
        const double spread = (prior.quantile(0.84) - prior.quantile(0.16)) / 2;
        for (double& input : inputs.row(k)) input = (prior.quantile(normal_cdf(input)) - median) / spread;
    }
    return inputs;
}

/// As its miss from the reading.
ResponseSurface::Prediction Posterior::predict(std::size_t reading, const Eigen::MatrixXd& inputs) const {
    const double scale = scale_of(readings_[reading]);
    const double value = readings_[reading].value.value;
    const auto [mean, deviation] = surfaces_[reading].at(inputs);
    const Eigen::ArrayXd angle = (mean.array() + std::asinh(value / scale)).cwiseMin(30).cwiseMax(-30);
    return {scale * angle.sinh() - value,
            scale * angle.cosh().cwiseMin(std::hypot(1, value / scale) * 2) * deviation.array()};
}

Eigen::ArrayXd Posterior::log_likelihood(const Eigen::MatrixXd& points) const {
    const Eigen::MatrixXd inputs = scaled(points);
    Eigen::ArrayXd logs = Eigen::ArrayXd::Zero(points.cols());
    for (std::size_t r = 0; r < readings_.size(); ++r) {
        const auto [miss, deviation] = predict(r, inputs);
        const Eigen::ArrayXd variance = deviation.array().square() + square(readings_[r].error.value);
        logs -= (miss.array().square() / variance + variance.log()) / 2;
    }
    if (!stands_) return logs;
    const auto [mean, deviation] = stands_->at(inputs);
    for (Eigen::Index i = 0; i < logs.size(); ++i)
        logs[i] += std::log(normal_cdf(mean[i] / (deviation[i] + 0.1)) + 1e-300);
    return logs;
}

double Posterior::doubt_at(const Eigen::MatrixXd& points) const {
    double most = 0;
    for (std::size_t r = 0; r < readings_.size(); ++r)
        most = std::max(most, predict(r, scaled(points)).deviation.mean() / readings_[r].error.value);
    return most;
}

/// Each step in the power leaves half of the particles effective. Metropolis's moves then spread them out
/// again.
Eigen::MatrixXd Posterior::sample(Eigen::Index count, double power, std::mt19937_64& generator) const {
    constexpr int most_steps = 60;
    const auto rank = static_cast<Eigen::Index>(priors_.size());
    Eigen::MatrixXd points = normal_draws(rank, count, generator);
    Eigen::ArrayXd logs = log_likelihood(points);
    double reached = 0;
    double stride = 2 / std::sqrt(rank);
    for (int steps = 1; reached < power; ++steps) {
        double step = power - reached;
        while (steps < most_steps && weights_for(logs, step).square().sum() * static_cast<double>(count) > 2)
            step *= 0.7;
        reached = step == power - reached ? power : reached + step;
        const std::vector<Eigen::Index> kept = survivors(weights_for(logs, step), generator);
        points = points(Eigen::all, kept).eval();
        logs = logs(kept).eval();
        const Eigen::MatrixXd centred = points.colwise() - points.rowwise().mean();
        const Eigen::MatrixXd spread =
            (centred * centred.transpose() / count + 1e-12 * Eigen::MatrixXd::Identity(rank, rank))
                .llt()
                .matrixL();
        for (int move = 0; move < (reached < power ? 3 : 6) + rank; ++move) {
            const Eigen::MatrixXd tried = points + stride * spread * normal_draws(rank, count, generator);
            const Eigen::ArrayXd theirs = log_likelihood(tried);
            double taken = 0;
            for (Eigen::Index i = 0; i < count; ++i) {
                if (std::log(draw_uniform(generator)) >
                    reached * (theirs[i] - logs[i]) +
                        (points.col(i).squaredNorm() - tried.col(i).squaredNorm()) / 2)
                    continue;
                points.col(i) = tried.col(i);
                logs[i] = theirs[i];
                ++taken;
            }
            stride *= std::exp(taken / static_cast<double>(count) - 0.3);
        }
    }
    return points;
}

}  // namespace jakago
