#include "host/materials/wire/rod.hpp"

#include <Eigen/LU>

namespace jakago {
namespace {

using Eigen::Matrix3d;
using Eigen::Quaterniond;
using Eigen::Vector3d;

constexpr double tolerance = 1e-6;  // of the squash load
constexpr int most_iterations = 25;
constexpr int most_halvings = 10;

Quaterniond turn_by(const Vector3d& rotation) {
    const double angle = rotation.norm();
    return angle > 0 ? Quaterniond(Eigen::AngleAxisd(angle, rotation / angle)) : Quaterniond::Identity();
}

Matrix3d cross_matrix(const Vector3d& v) {
    return (Matrix3d() << 0, -v.z(), v.y(), v.z(), 0, -v.x(), -v.y(), v.x(), 0).finished();
}

/// A segment as seen from the frame at its middle.
struct Pose {
    Matrix3d frame;
    Vector3d chord;
    Vector6 measures;  ///< the chord in that frame, and the turn from end to end
};

Pose pose_between(const Rod::Node& a, const Rod::Node& b) {
    const Eigen::AngleAxisd relative(a.frame.conjugate() * b.frame);
    const Vector3d turn = relative.angle() * relative.axis();
    Pose pose{(a.frame * turn_by(turn / 2)).toRotationMatrix(), b.position - a.position, {}};
    pose.measures << pose.frame.transpose() * pose.chord, turn;
    return pose;
}

}  // namespace

Rod::Rod(const Wire& wire, std::vector<Node> nodes, const Holds& start, const Holds& end)
    : start_(start), end_(end), force_scale_(wire.squash_load()), lever_(wire.diameter) {
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
        const Pose pose = pose_between(nodes[i], nodes[i + 1]);
        const double half_turn = pose.measures.tail<3>().norm() / 2;
        const double length = pose.chord.norm() * (half_turn > 0 ? half_turn / std::sin(half_turn) : 1);
        segments_.push_back({Section(wire, pose.measures.tail<2>() / length), length, pose.measures});
    }
    Section::PlasticStrains virgin;
    virgin.fill(Vector3d::Zero());
    now_ = {std::move(nodes), std::vector(segments_.size(), virgin)};
    Configuration unchanged = now_;
    assemble(unchanged);
}

double Rod::elongation() const {
    double before = 0;
    double after = 0;
    for (std::size_t i = 0; i < segments_.size(); ++i) {
        before += segments_[i].unstressed.head<3>().norm();
        after += (now_.nodes[i + 1].position - now_.nodes[i].position).norm();
    }
    return after / before - 1;
}

bool Rod::move_end(const Vector3d& move) {
    return move_end(move, most_halvings);
}

bool Rod::move_end(const Vector3d& move, int halvings_left) {  // NOLINT(misc-no-recursion): bounded
    if (find_equilibrium(move)) return true;
    Configuration unchanged = now_;
    assemble(unchanged);
    return halvings_left > 0 && move_end(move / 2, halvings_left - 1) &&
           move_end(move / 2, halvings_left - 1);
}

/// Newton's method. The first correction carries the end's move, and later ones are cut back until they
/// bring the residual down.
bool Rod::find_equilibrium(const Vector3d& move) {
    Configuration trial = now_;
    double error = std::numeric_limits<double>::infinity();
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        const std::vector<Vector6> correction = solve(iteration == 0 ? move : Vector3d::Zero());
        const std::vector<Node> from = trial.nodes;
        const double before = error;
        for (const double fraction : {1.0, 0.5, 0.2, 0.05}) {
            for (std::size_t i = 0; i < from.size(); ++i) {
                trial.nodes[i] = {from[i].position + fraction * correction[i].head<3>(),
                                  (turn_by(fraction * correction[i].tail<3>()) * from[i].frame).normalized()};
            }
            error = assemble(trial);
            if (error < before) break;
        }
        if (!std::isfinite(error)) return false;
        if (error < tolerance) {
            now_ = std::move(trial);
            return true;
        }
    }
    return false;
}

/// Returns the size of the residual on the free degrees of freedom.
double Rod::assemble(Configuration& trial) {
    residual_.assign(trial.nodes.size(), Vector6::Zero());
    diagonal_.assign(trial.nodes.size(), Matrix6::Zero());
    upper_.resize(segments_.size());
    lower_.resize(segments_.size());
    for (std::size_t i = 0; i < segments_.size(); ++i) add_segment(i, trial);

    double sum = 0;
    for (std::size_t node = 0; node < residual_.size(); ++node) {
        for (int k = 0; k < 6; ++k) {
            if ((node == 0 && start_[k]) || (node == segments_.size() && end_[k])) continue;
            const double force = residual_[node][k] / (k < 3 ? 1 : lever_);
            sum += force * force;
        }
    }
    return std::sqrt(sum) / force_scale_;
}

/// With n and m the resultants in global axes and d the chord, the ends carry (∓n, ∓m − d × n / 2). That is
/// exact equilibrium. The tangent drops terms in the square of the segment's own small turn.
void Rod::add_segment(std::size_t index, Configuration& trial) {
    const Segment& segment = segments_[index];
    const Pose pose = pose_between(trial.nodes[index], trial.nodes[index + 1]);
    const Section::Response response = segment.section.respond(
        (pose.measures - segment.unstressed) / segment.length, now_.plastic[index], trial.plastic[index]);
    const Vector3d n = pose.frame * response.resultants.head<3>();
    const Vector3d m = pose.frame * response.resultants.tail<3>();
    Matrix6 frame = Matrix6::Zero();
    frame.topLeftCorner<3, 3>() = frame.bottomRightCorner<3, 3>() = pose.frame;
    const Matrix6 material = frame * response.tangent * frame.transpose() / segment.length;
    const Matrix3d arm = cross_matrix(pose.chord / 2);

    for (const int moved : {0, 1}) {
        const double sense = moved == 0 ? -1 : 1;
        Matrix6 resultants = sense * material;  // their change, as this end moves
        resultants.rightCols<3>() += material.leftCols<3>() * arm;
        resultants.topRightCorner<3, 3>() -= cross_matrix(n / 2);
        resultants.bottomRightCorner<3, 3>() -= cross_matrix(m / 2);
        Eigen::Matrix<double, 3, 6> couple = -arm * resultants.topRows<3>();
        couple.leftCols<3>() += sense * cross_matrix(n / 2);

        Matrix6 on_start = -resultants;
        Matrix6 on_end = resultants;
        on_start.bottomRows<3>() += couple;
        on_end.bottomRows<3>() += couple;
        diagonal_[index + moved] += moved == 0 ? on_start : on_end;
        (moved == 0 ? lower_ : upper_)[index] = moved == 0 ? on_end : on_start;
        residual_[index + moved].head<3>() += sense * n;
        residual_[index + moved].tail<3>() += sense * m - arm * n;
    }
}

/// Block Thomas algorithm.
std::vector<Vector6> Rod::solve(const Vector3d& move) const {
    const std::size_t last = segments_.size();
    std::vector<Matrix6> ahead(last + 1);
    std::vector<Vector6> x(last + 1);
    for (std::size_t i = 0; i <= last; ++i) {
        Matrix6 pivot = diagonal_[i];
        Matrix6 upper = i < last ? upper_[i] : Matrix6::Zero();
        Vector6 load = -residual_[i];
        if (i > 0) {
            pivot -= lower_[i - 1] * ahead[i - 1];
            load -= lower_[i - 1] * x[i - 1];
        }
        for (int k = 0; k < 6; ++k) {
            if (!(i == 0 && start_[k]) && !(i == last && end_[k])) continue;
            pivot.row(k) = Vector6::Unit(k);
            upper.row(k).setZero();
            load[k] = i == last && k < 3 ? move[k] : 0;
        }
        const Matrix6 inverse = pivot.inverse();
        ahead[i] = inverse * upper;
        x[i] = inverse * load;
    }
    for (std::size_t i = last; i-- > 0;) x[i] -= ahead[i] * x[i + 1];
    return x;
}

}  // namespace jakago
