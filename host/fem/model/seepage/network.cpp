#include "host/fem/model/seepage/network.hpp"

#include <Eigen/SparseLU>
#include <numeric>

#include "host/io/input_error.hpp"

namespace jakago {
namespace {

/// Heights that are closer than this are the same.
constexpr double same_height = 1e-9;

/// The equations are piecewise linear, so Newton's method ends once it has found which conduits run.
class HeadSolver {
public:
    explicit HeadSolver(const FlowNetwork& network)
        : network_(network),
          size_(std::ssize(network.junctions)),
          scales_(size_),
          floors_(size_),
          is_fixed_(size_),
          conduits_at_(size_),
          from_the_top_(size_) {
        for (Index i = 0; i < size_; ++i) floors_[i] = height(i);
        for (const FlowNetwork::Conduit& conduit : network.conduits) {
            for (const Index end : {conduit.from, conduit.to}) {
                conduits_at_[end].push_back(&conduit);
                scales_[end] += std::abs(conduit.conductance);
                floors_[end] = std::min(floors_[end], sill_of(conduit));
            }
        }
        std::iota(from_the_top_.begin(), from_the_top_.end(), 0);
        std::ranges::stable_sort(from_the_top_, std::greater(), [&](Index i) { return height(i); });
        double highest = -unlimited;
        for (Index i = 0; i < size_; ++i) {
            if (is_submerged(i)) highest = std::max(highest, level(i));
            reach_ = std::max({reach_, std::abs(height(i)), std::abs(is_submerged(i) ? level(i) : 0)});
        }
        for (Index i = 0; i < size_ && highest > -unlimited; ++i) {
            is_fixed_[i] = is_open(i) && highest > height(i) - same_height;
            heads_.push_back(is_fixed_[i] ? std::max(level(i), height(i)) : std::max(highest, floors_[i]));
        }
    }

    bool is_fed() const { return !heads_.empty(); }

    /// Whole steps can go round in a cycle, so the later ones are now and then cut short.
    void solve() {
        constexpr int whole_passes = 25, most_passes = 200;
        for (int pass = 0; pass < most_passes; ++pass) {
            const bool has_changed = pass > 0 && find_seepage_faces();
            const Eigen::VectorXd errors = imbalance();
            if (!has_changed && errors.lpNorm<Eigen::Infinity>() < 1e-13 * reach_) return;
            const Eigen::VectorXd step = newton_step(errors);
            const double fraction = pass < whole_passes || pass % 3 == 0 ? 1 : 0.5;
            for (Index i = 0; i < size_; ++i) heads_[i] -= fraction * step[i];
            balance_from_the_top();
        }
        throw InputError("The seepage found no steady free surface. Use elements of a more even shape.");
    }

    NetworkFlow results() const {
        NetworkFlow flow;
        std::vector<Vec2<double>> trickles(size_);  // what gravity carries down, and the most that it could
        for (const FlowNetwork::Conduit& conduit : network_.conduits) {
            const Index upper = height(conduit.from) > height(conduit.to) ? conduit.from : conduit.to;
            const double sill = sill_of(conduit);
            trickles[upper] =
                trickles[upper] +
                conduit.conductance *
                    Vec2<double>{std::clamp(heads_[upper], sill, height(upper)) - sill, height(upper) - sill};
        }
        const std::vector<double> inflows = outflows();
        for (Index i = 0; i < size_; ++i) {
            const double head = heads_[i] - height(i);
            flow.pressure_heads.push_back(std::max(head, 0.0));
            flow.saturations.push_back(trickles[i].y > 0 ? trickles[i].x / trickles[i].y : 1);
            flow.is_wet.push_back(is_fixed_[i] || head > same_height);
            if (is_submerged(i)) flow.discharge += std::max(inflows[i], 0.0);
        }
        return flow;
    }

private:
    double height(Index i) const { return network_.junctions[i].height; }
    double level(Index i) const { return network_.junctions[i].level.value_or(-unlimited); }
    bool is_open(Index i) const { return network_.junctions[i].level.has_value(); }
    bool is_submerged(Index i) const { return level(i) > height(i) - same_height; }

    /// An upright conduit runs from its foot, and a nearly level one from its middle, so that on average as
    /// much runs as is under water. A negative one acts only under pressure, so that no junction's outflow
    /// falls as its head rises.
    double sill_of(const FlowNetwork::Conduit& conduit) const {
        const auto [low, high] = std::minmax({height(conduit.from), height(conduit.to)});
        const double sine = (high - low) / std::max(conduit.length, tiny);
        return conduit.conductance > 0 ? low + (high - low) * std::max(1 - square(sine), 0.0) / 2 : high;
    }

    /// A junction's lowest conduits always count as running, so its head is determined even where it is dry.
    bool runs(Index end, double sill) const {
        return heads_[end] >= sill || sill < floors_[end] + same_height;
    }

    /// Each junction in turn takes the head that balances it. Its outflow is convex in its head, so Newton's
    /// method ends for it. This follows a trickle all the way down, which a step for the whole network does
    /// badly.
    void balance_from_the_top() {
        for (const Index i : from_the_top_) {
            for (int trial = 0; trial < 20 && !is_fixed_[i]; ++trial) {
                double outflow = 0;
                double slope = 0;
                for (const FlowNetwork::Conduit* conduit : conduits_at_[i]) {
                    outflow += conduit->from == i ? flow_in(*conduit) : -flow_in(*conduit);
                    slope += runs(i, sill_of(*conduit)) ? conduit->conductance : 0;
                }
                if (!(slope > 0) || std::abs(outflow) < 1e-14 * reach_ * slope) break;
                heads_[i] -= outflow / slope;
            }
        }
    }

    double flow_in(const FlowNetwork::Conduit& conduit) const {
        const double sill = sill_of(conduit);
        const auto head = [&](Index end) { return runs(end, sill) ? heads_[end] : sill; };
        return conduit.conductance * (head(conduit.from) - head(conduit.to));
    }

    /// From each junction into its conduits.
    std::vector<double> outflows() const {
        std::vector<double> sums(size_);
        for (const FlowNetwork::Conduit& conduit : network_.conduits) {
            const double flow = flow_in(conduit);
            sums[conduit.from] += flow;
            sums[conduit.to] -= flow;
        }
        return sums;
    }

    /// An open junction seeps once its head would rise above it, and until it would draw water in. Returns
    /// whether any has changed.
    bool find_seepage_faces() {
        const std::vector<double> inflows = outflows();
        bool has_changed = false;
        for (Index i = 0; i < size_; ++i) {
            if (!is_open(i) || is_submerged(i)) continue;
            const bool seeps = is_fixed_[i] ? inflows[i] <= 1e-13 * reach_ * scales_[i]
                                            : heads_[i] > height(i) + same_height;
            has_changed = has_changed || seeps != is_fixed_[i];
            is_fixed_[i] = seeps;
            if (seeps) heads_[i] = height(i);
        }
        return has_changed;
    }

    /// Each is over the junction's own conductance, so that clay counts as much as stone.
    Eigen::VectorXd imbalance() const {
        const std::vector<double> sums = outflows();
        Eigen::VectorXd errors(size_);
        for (Index i = 0; i < size_; ++i) errors[i] = is_fixed_[i] ? 0 : sums[i] / std::max(scales_[i], tiny);
        return errors;
    }

    Eigen::VectorXd newton_step(const Eigen::VectorXd& errors) const {
        std::vector<Eigen::Triplet<double>> entries;
        // The trace on the diagonal gives a step even in a pocket that no opening reaches.
        for (Index i = 0; i < size_; ++i) entries.emplace_back(i, i, is_fixed_[i] ? 1 : 1e-14);
        for (const FlowNetwork::Conduit& conduit : network_.conduits) {
            for (const auto& [end, other] :
                 {std::pair(conduit.from, conduit.to), {conduit.to, conduit.from}}) {
                if (is_fixed_[end] || !runs(end, sill_of(conduit))) continue;
                entries.emplace_back(end, end, conduit.conductance / scales_[end]);
                if (!is_fixed_[other])
                    entries.emplace_back(other, end, -conduit.conductance / scales_[other]);
            }
        }
        Eigen::SparseMatrix<double> slopes(size_, size_);
        slopes.setFromTriplets(entries.begin(), entries.end());
        const Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(slopes);
        if (factors.info() != Eigen::Success)
            throw InputError("The seepage cannot be solved. Check the permeabilities.");
        return factors.solve(errors);
    }

    const FlowNetwork& network_;
    std::ptrdiff_t size_;
    std::vector<double> scales_;  ///< the sum of the sizes of each junction's conductances
    std::vector<double> floors_;  ///< its lowest sill
    std::vector<bool> is_fixed_;  ///< whether it is under open water, or seeps
    std::vector<std::vector<const FlowNetwork::Conduit*>> conduits_at_;
    std::vector<Index> from_the_top_;
    std::vector<double> heads_;
    double reach_ = 1;  ///< the size of the heights, which sets their round-off
};

}  // namespace

std::optional<NetworkFlow> solve_flow(const FlowNetwork& network) {
    HeadSolver solver(network);
    if (!solver.is_fed()) return {};
    solver.solve();
    return solver.results();
}

}  // namespace jakago
