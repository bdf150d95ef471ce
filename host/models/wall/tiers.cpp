// Stretches a wall's grid so that the upper tiers are in their places. The movement of the other nodes is
// harmonic, which is the smoothest that there is.
#include <fmt/core.h>

#include <Eigen/SparseCholesky>

#include "host/models/wall/section.hpp"

namespace jakago {
namespace {

using Given = std::vector<std::optional<double>>;

Eigen::VectorXd harmonic(const WallSection& section, const Given& given) {
    std::vector<Eigen::Triplet<double>> entries;
    Eigen::VectorXd sums = Eigen::VectorXd::Zero(std::ssize(given));
    const auto tie = [&](int a, int b, double weight) {
        for (const auto& [node, other] : {std::pair(a, b), {b, a}}) {
            if (given[node]) continue;
            entries.emplace_back(node, node, weight);
            if (const std::optional<double>& value = given[other]) {
                sums[node] += weight * *value;
            } else {
                entries.emplace_back(node, other, -weight);
            }
        }
    };
    for (int row = 0; row < section.last_row(); ++row) {
        for (int column = 0; column < section.last_column(); ++column) {
            const double aspect = (section.up()[row + 1] - section.up()[row]) /
                                  (section.across()[column + 1] - section.across()[column]);
            for (const int far : {0, 1}) {
                tie(section.node_at(column, row + far), section.node_at(column + 1, row + far), aspect);
                tie(section.node_at(column + far, row), section.node_at(column + far, row + 1), 1 / aspect);
            }
        }
    }
    for (int node = 0; node < std::ssize(given); ++node) {
        if (given[node]) entries.emplace_back(node, node, 1);
        sums[node] = given[node].value_or(sums[node]);
    }
    Eigen::SparseMatrix<double> matrix(sums.size(), sums.size());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>(matrix).solve(sums);
}

[[noreturn]] void refuse_tier(const Planar& near) {
    throw InputError(
        fmt::format("The soil between the tiers at ({:.3g}, {:.3g}) is too thin to be meshed. Give a smaller "
                    "model.element_size, or move the upper tier.",
                    near.x, near.y));
}

}  // namespace

void WallSection::stretch_to_tiers(const WallSpec& wall) {
    std::array<Given, 2> moves{Given(positions_.size()), Given(positions_.size())};
    for (int row = 0; row <= last_row(); ++row) {
        for (int column = 0; column <= last_column(); ++column) {
            const bool is_ahead =
                column <= courses_[course_beside(0, row)].back && row <= courses_[tiers_[0].last_course].top;
            if (is_ahead || column == 0 || column == last_column()) moves[0][node_at(column, row)] = 0;
            if (is_ahead || row <= ground_row()) moves[1][node_at(column, row)] = 0;
        }
    }
    const auto put = [&](int axis, int column, int row, const Planar& at) {
        const Planar move = at - position(column, row);
        std::optional<double>& known = moves[axis][node_at(column, row)];
        if (known && std::abs(*known - (axis == 0 ? move.x : move.y)) > 1e-6) refuse_tier(at);
        known = axis == 0 ? move.x : move.y;
    };
    for (std::size_t i = tiers_[1].first_course; i < courses_.size(); ++i) {
        const WallSpec::Course& course = wall.courses[i];
        const Tier& tier = tiers_[course.tier];
        for (int row = courses_[i].bottom; row <= courses_[i].top; ++row) {
            for (int column = courses_[i].front; column <= courses_[i].back; ++column) {
                for (const int axis : {0, 1})
                    put(axis, column, row,
                        course.at(tier.across[column - tier.column], tier.up[row - tier.row]));
            }
        }
    }
    for (const WallSpec::TailLayer& layer : wall.tail_layers()) {
        const int tier = wall.courses[layer.course].tier;
        const int row = row_in(tier, layer.up);
        const int root = courses_[layer.course].back;
        for (int column = root + 1;
             column < last_column() &&
             position(column, row).x - position(root, row).x <= layer.tip.x - layer.root.x;
             ++column) {
            if (tier == 0 || !moves[1][node_at(column, row)])
                put(1, column, row, tier == 0 ? position(column, row) : layer.root);
        }
    }
    const std::array found{harmonic(*this, moves[0]), harmonic(*this, moves[1])};
    for (int node = 0; node < std::ssize(positions_); ++node)
        positions_[node] = positions_[node] + Planar{found[0][node], found[1][node]};
}

}  // namespace jakago
