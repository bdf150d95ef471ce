#include "host/wire/training.hpp"

#include <Eigen/Cholesky>
#include <cstdio>
#include <utility>

namespace jakago {
namespace {
double env(const char* n, double d) {
    return getenv(n) ? atof(getenv(n)) : d;
}
using Network = LegNetwork<double>;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The parameters are, for each hidden unit, its two weights and bias; then, for each neuron, its two direct
// weights, its mix, and the logarithms of its limit, of its bowing force, and of its reach beyond that.
constexpr int hidden_count = Network::hidden_count;
constexpr int neuron_count = Network::neuron_count;
constexpr int shared_size = 3 * hidden_count;
constexpr int limits_start = 2 + hidden_count;
constexpr int neuron_size = limits_start + 3;
constexpr int parameter_count = shared_size + neuron_count * neuron_size;

const int iterations = env("IT", 70);
const double weight_decay = env("WD", 1e-5);
constexpr int groups = 8;  // of paths, summed in a fixed order

constexpr int neuron_start(int neuron) {
    return shared_size + neuron * neuron_size;
}

/// Training sees poses over `pose_unit`, and forces over `force_unit`.
Network network_from(const VectorXd& p, double pose_unit = 1, double force_unit = 1) {
    const double feature_unit = std::sqrt(pose_unit * force_unit);
    Network network{};
    for (Eigen::Index k = 0; k < hidden_count; ++k) {
        const double bias = p[3 * k + 2];
        network.hidden[k] = {
            {p[3 * k] / pose_unit, p[3 * k + 1] / pose_unit}, bias, std::sqrt(1 + bias * bias)};
    }
    for (int j = 0; j < neuron_count; ++j) {
        const auto own = p.segment<neuron_size>(neuron_start(j));
        Network::Neuron& neuron = network.neurons[j];
        neuron.direct = (feature_unit / pose_unit) * Vec2<double>{own[0], own[1]};
        for (int k = 0; k < hidden_count; ++k) neuron.mix[k] = feature_unit * own[2 + k];
        neuron.limit = feature_unit * std::exp(own[limits_start]);
        neuron.bowing = feature_unit * std::exp(own[limits_start + 1]);
        neuron.reach = neuron.bowing + feature_unit * std::exp(own[limits_start + 2]);
    }
    return network;
}

/// A start that is already a rough leg: kinks spread along the stretch and the turn, neurons that yield early
/// in bending, and neurons that take over as the leg straightens.
VectorXd first_guess(double ts) {
    VectorXd p = VectorXd::Zero(parameter_count);
    const int along = hidden_count - 3;
    for (Eigen::Index k = 0; k < hidden_count; ++k) {
        const auto rank = static_cast<double>(k);
        const double tilt = k % 2 == 0 ? 0.2 : -0.2;
        p.segment<3>(3 * k) = k < along ? Eigen::Vector3d(5, tilt * ts, -4.5 * rank / along)
                                        : Eigen::Vector3d(5 * tilt, 0.7 * ts, rank - along - 1);
    }
    for (int j = 0; j < neuron_count; ++j) {
        auto own = p.segment<neuron_size>(neuron_start(j));
        const double side = j % 2 == 0 ? 1 : -1;
        const double rank = static_cast<double>(j) / neuron_count;
        if (j < 2) {
            own.head<2>() << 0.3, 0.1 * side * ts;
            own.tail<3>() << 1, -1, 1;
        } else {
            own.head<2>() << 0.7, 0.3 * ts * side * std::cos(2.0 * j);
            const double limit = -5 + 2.5 * rank;
            own.tail<3>() << limit, std::min(limit, env("B0", -4.5)), limit - env("R0", 1);
        }
        const double gain = 0.02 + 0.05 * rank;
        own[2 + j % along] = gain;
        own[0] += gain * 5 * 0.8;
    }
    return p;
}

/// Walks the network along a path, and differentiates its force by its parameters. A neuron's set is its
/// feature at the moment when it last yielded, less its limit, so the set's derivative is kept from then.
class Sensitivity {
public:
    using Rows = Eigen::Matrix<double, parameter_count, 2>;

    explicit Sensitivity(const Network& network) : network_(network) { of_sets_.fill(Derivative::Zero()); }

    Rows step(const Vec2<double>& pose) {
        const Network::Layer layer = network_.layer(pose);
        Rows rows = Rows::Zero();
        std::array<double, hidden_count> back{};
        for (int j = 0; j < neuron_count; ++j) {
            const Network::Neuron& neuron = network_.neurons[j];
            const Derivative of_feature = feature_derivative(neuron, layer, pose);
            const double trial = Network::feature(neuron, layer, pose) - sets_[j];
            const double elastic = std::clamp(trial, -neuron.reach, neuron.limit);
            const double stress = std::max(elastic, -neuron.bowing);
            if (elastic != trial) {
                sets_[j] += trial - elastic;
                of_sets_[j] = of_feature;
                of_sets_[j].tail<3>() = trial > 0
                                            ? Eigen::Vector3d(-neuron.limit, 0, 0)
                                            : Eigen::Vector3d(0, neuron.bowing, neuron.reach - neuron.bowing);
            }
            const Derivative of_stress =
                stress == elastic ? Derivative(of_feature - of_sets_[j])
                                  : Derivative(stress * Derivative::Unit(shared_size + limits_start + 1));
            const Eigen::RowVector2d gradient = row(network_.feature_gradient(neuron, layer));
            auto own = rows.middleRows<neuron_size>(neuron_start(j));
            rows.topRows<shared_size>() += of_stress.head<shared_size>() * gradient;
            own = of_stress.tail<neuron_size>() * gradient;
            own.topRows<2>().diagonal().array() += stress;
            for (int k = 0; k < hidden_count; ++k) {
                own.row(2 + k) += stress * layer.slope[k] * row(network_.hidden[k].weight);
                back[k] += stress * neuron.mix[k];
            }
        }
        for (Eigen::Index k = 0; k < hidden_count; ++k) {
            const double flatness = 1 - square(layer.slope[k]);
            const double curvature = flatness * std::sqrt(flatness);
            rows.middleRows<3>(3 * k) +=
                back[k] * curvature * Eigen::Vector3d(pose.x, pose.y, 1) * row(network_.hidden[k].weight);
            rows.middleRows<2>(3 * k).diagonal().array() += back[k] * layer.slope[k];
        }
        return rows;
    }

private:
    using Derivative = Eigen::Matrix<double, shared_size + neuron_size, 1>;

    static Eigen::RowVector2d row(const Vec2<double>& v) { return {v.x, v.y}; }

    Derivative feature_derivative(const Network::Neuron& neuron, const Network::Layer& layer,
                                  const Vec2<double>& pose) const {
        Derivative d;
        for (Eigen::Index k = 0; k < hidden_count; ++k) {
            const Network::Hidden& unit = network_.hidden[k];
            const double slope = layer.slope[k];
            d.segment<3>(3 * k) = neuron.mix[k] * Eigen::Vector3d(slope * pose.x, slope * pose.y,
                                                                  slope - unit.bias / unit.rest);
            d[shared_size + 2 + k] = layer.value[k];
        }
        d.segment<2>(shared_size) << pose.x, pose.y;
        d.tail<3>().setZero();
        return d;
    }

    const Network& network_;
    Network::Memory sets_{};
    std::array<Derivative, neuron_count> of_sets_;
};

/// Errors are weighed against the greatest force so far on their path, so small loads are fitted as well as
/// large ones.
class Objective {
public:
    struct Model {
        Eigen::MatrixXf curvature =
            Eigen::MatrixXf::Zero(parameter_count, parameter_count);  ///< its lower triangle
        VectorXd gradient = VectorXd::Zero(parameter_count);
    };

    Objective(const std::vector<LegPath>& paths, const LegLimits& limits) {
        for (const LegPath& path : paths) {
            std::vector<Target>& targets = paths_.emplace_back();
            double peak = limits.compression;
            for (const LegSample& sample : path) {
                peak = std::max(peak, std::hypot(sample.force.x, sample.force.y));
                targets.push_back({(1 / limits.breaking_strain) * sample.pose,
                                   (1 / limits.breaking_force) * sample.force,
                                   limits.breaking_force / peak * (targets.size() < 12 ? env("MW", 2) : 1)});
            }
        }
    }

    double loss(const VectorXd& p) const {
        const Network network = network_from(p);
        double sum = weight_decay * p.squaredNorm();
        for (const std::vector<Target>& path : paths_) {
            Network::Memory sets{};
            for (const Target& target : path) sum += target.error(network, sets).squaredNorm();
        }
        return sum;
    }

    Model linearise(const VectorXd& p) const {
        const Network network = network_from(p);
        std::array<Model, groups> parts;
#pragma omp parallel for schedule(dynamic)
        for (int group = 0; group < groups; ++group) {
            for (std::size_t i = group; i < paths_.size(); i += groups)
                add_path(network, paths_[i], parts[group]);
        }
        Model sum{float(weight_decay) * Eigen::MatrixXf::Identity(parameter_count, parameter_count),
                  weight_decay * p};
        for (const Model& part : parts) {
            sum.curvature += part.curvature;
            sum.gradient += part.gradient;
        }
        return sum;
    }

private:
    struct Target {
        Vec2<double> pose, force;
        double weight;

        Eigen::Vector2d error(const Network& network, Network::Memory& sets) const {
            const Vec2<double> miss = network.update(sets, pose) - force;
            return {weight * miss.x, weight * miss.y};
        }
    };

    static void add_path(const Network& network, const std::vector<Target>& path, Model& model) {
        Sensitivity sensitivity(network);
        Network::Memory sets{};
        Eigen::MatrixXf jacobian(parameter_count, 2 * path.size());
        Eigen::Index column = 0;
        for (const Target& target : path) {
            const Sensitivity::Rows rows = target.weight * sensitivity.step(target.pose);
            jacobian.middleCols<2>(std::exchange(column, column + 2)) = rows.cast<float>();
            model.gradient += rows * target.error(network, sets);
        }
        model.curvature.selfadjointView<Eigen::Lower>().rankUpdate(jacobian);
    }

    std::vector<std::vector<Target>> paths_;
};

}  // namespace

Network train(const std::vector<LegPath>& paths, const LegLimits& limits) {
    // Eigen blocks its products by cache size. Fixed sizes keep the order of sums the same on every machine.
    Eigen::setCpuCacheSizes(32 << 10, 512 << 10, 4 << 20);
    const Objective objective(paths, limits);
    VectorXd p = first_guess(env("TS", 1) * limits.breaking_strain / 0.177);
    double loss = objective.loss(p);
    VectorXd best = p;
    double least = loss;
    double damping = 100;
    for (int iteration = 0; iteration < iterations; ++iteration) {
        const Objective::Model model = objective.linearise(p);
        // Yielding puts kinks in the loss, and strict descent would stop at the first. So a step may go a
        // little uphill, less and less as training goes on.
        const double leeway = 1 + env("LW", 0.2) * square(1 - static_cast<double>(iteration) / iterations);
        for (int attempt = 0; attempt < 12; ++attempt) {
            MatrixXd matrix = model.curvature.cast<double>();
            matrix.diagonal() += damping * (env("MQ", 0.01) * matrix.diagonal().array() + 1).matrix();
            const VectorXd trial = p - matrix.llt().solve(model.gradient);
            const double trial_loss = objective.loss(trial);
            if (trial_loss < leeway * loss) {
                damping *= trial_loss < loss ? 0.5 : 1.3;
                p = trial;
                loss = trial_loss;
                break;
            }
            damping *= 3;
        }
        if (loss < least) std::tie(best, least) = std::pair(p, loss);
        if (getenv("V") && iteration % 8 == 0) printf("  it %d loss %g damp %g\n", iteration, loss, damping);
    }
    p = best;
    loss = least;
    if (getenv("IT")) printf("loss %.3f ", loss);
    return network_from(p, limits.breaking_strain, limits.breaking_force);
}

double path_error(const Network& network, const LegPath& path) {
    Network::Memory sets{};
    double error = 0;
    double peak = tiny;
    for (const LegSample& sample : path) {
        const Vec2<double> miss = network.update(sets, sample.pose) - sample.force;
        error = std::max(error, std::hypot(miss.x, miss.y));
        peak = std::max(peak, std::hypot(sample.force.x, sample.force.y));
    }
    return error / peak;
}

}  // namespace jakago
