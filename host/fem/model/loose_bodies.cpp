#include "host/fem/model/loose_bodies.hpp"

#include <Eigen/Eigenvalues>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/io/disjoint_sets.hpp"

namespace jakago {
namespace {

using Matrix6 = Eigen::Matrix<double, 6, 6>;
using Vector6 = Eigen::Matrix<double, 6, 1>;

/// Whether the part's elements let their nodes part, or slide without end.
bool lets_go(const Part& part) {
    if (std::holds_alternative<Contact<double>>(part.set.element)) return false;  // a tie
    return part.set.cell() == Cell::link &&
           (!std::holds_alternative<Bond<double>>(part.set.element) || is_roller(part.set));
}

/// The velocity along one axis that each component of a twist gives.
Vector6 levers_at(const LooseBody& body, const Point& at, int axis) {
    Point along{};
    along[axis] = 1;
    const Point turn = cross((1 / body.size) * (at - body.origin), along);
    return Vector6{{along.x, along.y, along.z, turn.x, turn.y, turn.z}};
}

/// Calls `visit` with each eigenvalue, each eigenvector, and whether that value is next to nothing.
template <class Visit>
void for_each_mode(const Matrix6& matrix, const Visit& visit) {
    const Eigen::SelfAdjointEigenSolver<Matrix6> modes(matrix);
    for (int m = 0; m < 6; ++m)
        visit(modes.eigenvalues()[m], Vector6(modes.eigenvectors().col(m)),
              !(modes.eigenvalues()[m] > 1e-12 * modes.eigenvalues()[5]));
}

std::vector<std::array<bool, 3>> holds_in(const Model& model, std::size_t index, const Stage& stage) {
    std::vector<std::array<bool, 3>> held = model.held;
    for (std::size_t i = 0; i <= index; ++i) {
        for (const NodalMove& move : (i < index ? model.stages[i] : stage).moves)
            held[move.node][move.axis] = held[move.node][move.axis] || index < move.end_stage;
    }
    for (const NodalDashpot& dashpot : stage.dashpots) held[dashpot.node] = {true, true, true};
    return held;
}

}  // namespace

Point LooseBody::velocity_of(const Twist& twist, const Point& at) const {
    return Point{twist[0], twist[1], twist[2]} +
           cross(Point{twist[3], twist[4], twist[5]}, (1 / size) * (at - origin));
}

Twist LooseBody::rigid_part(std::span<const double> masses, std::span<const Point> places,
                            std::span<const Point> velocities) const {
    Matrix6 inertia = Matrix6::Zero();
    Vector6 momentum = Vector6::Zero();
    for (const Index node : nodes) {
        for (int axis = 0; axis < 3; ++axis) {
            const Vector6 levers = levers_at(*this, places[node], axis);
            inertia.noalias() += masses[node] * levers * levers.transpose();
            momentum += masses[node] * velocities[node][axis] * levers;
        }
    }
    Matrix6 allowed = Matrix6::Zero();
    for (const Twist& mode : modes) allowed += Vector6(mode.data()) * Vector6(mode.data()).transpose();
    Twist twist{};
    for_each_mode(allowed * inertia * allowed, [&](double mass, const Vector6& mode, bool is_null) {
        if (!is_null) Eigen::Map<Vector6>(twist.data()) += mode.dot(momentum) / mass * mode;
    });
    return twist;
}

double LooseBody::thickness(const Model& model) const {
    const auto offset = [&](Index node) {
        const Point way = model.coordinates[node] - origin;
        return Eigen::Vector3d(way.x, way.y, way.z);
    };
    Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
    for (const Index node : nodes) spread += offset(node) * offset(node).transpose();
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes;
    axes.computeDirect(spread);
    const auto along = [&](Index node) {
        return offset(node).dot(axes.eigenvectors().col(model.plane ? 1 : 0));
    };
    const auto [low, high] = std::ranges::minmax(nodes, {}, along);
    return along(high) - along(low);
}

std::vector<LooseBody> loose_bodies(const Model& model, std::size_t index, const Stage& stage) {
    DisjointSets sets(model.master);
    std::vector<bool> is_used(model.node_count());
    for (const Part& part : model.parts) {
        for (std::size_t e = 0; part.is_present(index) && !lets_go(part) && e < part.set.size(); ++e) {
            sets.join(part.set.places_of(e));
            for (const Index node : part.set.places_of(e)) is_used[node] = true;
        }
    }
    std::map<Index, LooseBody> all;
    for (Index node = 0; node < std::ssize(is_used); ++node) {
        if (is_used[node]) all[sets.root_of(node)].nodes.push_back(node);
    }
    const std::vector<std::array<bool, 3>> held = holds_in(model, index, stage);
    std::vector<LooseBody> loose;
    for (auto& entry : all) {
        LooseBody& body = entry.second;
        const auto [low, high] = bounds_of(model, body.nodes);
        for (const Index node : body.nodes)
            body.origin += (1 / static_cast<double>(body.nodes.size())) * model.coordinates[node];
        body.size = std::max(norm(high - low), tiny);
        Matrix6 holds = Matrix6::Zero();
        for (const Index node : body.nodes) {
            for (int axis = 0; axis < 3; ++axis) {
                const Vector6 levers = levers_at(body, model.coordinates[node], axis);
                if (held[model.master[node]][axis]) holds += levers * levers.transpose();
            }
        }
        for_each_mode(holds, [&](double /*stiffness*/, const Vector6& mode, bool is_null) {
            if (is_null) Eigen::Map<Vector6>(body.modes.emplace_back().data()) = mode;
        });
        if (!body.modes.empty()) loose.push_back(std::move(body));
    }
    return loose;
}

}  // namespace jakago
