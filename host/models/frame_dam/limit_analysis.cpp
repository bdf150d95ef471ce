#include "host/models/frame_dam/limit_analysis.hpp"

#include <ClpSimplex.hpp>
#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <map>
#include <numeric>

namespace jakago::design {
namespace {

using Eigen::Matrix3d;
using Eigen::MatrixXd;
using Eigen::Vector3d;
using Eigen::VectorXd;

/// The elastic frame, with its displacements eliminated. A mode is one face of one end's yield polygon, and
/// its level is 1 on that face.
class Influence {
public:
    struct Mode {
        int member, end;
        Vector3d normal;  ///< on the axial force and the two end moments
    };

    explicit Influence(const PlasticFrame& frame) {
        const auto size = static_cast<Eigen::Index>(3 * frame.nodes.size());
        MatrixXd stiffness = MatrixXd::Zero(size, size);
        for (const PlasticFrame::Member& member : frame.members) {
            const Link& link = links_.emplace_back(link_of(frame, member));
            stiffness(link.dofs, link.dofs) +=
                link.compatibility.transpose() * link.stiffness * link.compatibility;
            for (int end = 0; end < (member.bending_stiffness > 0 ? 2 : 1); ++end) {
                for (const auto [force, moment] : member.faces)
                    modes.push_back({static_cast<int>(links_.size()) - 1,
                                     end,
                                     {force, end == 0 ? moment : 0, end == 1 ? moment : 0}});
            }
        }
        loads_ = VectorXd::Zero(size);
        for (Eigen::Index i = 0; i < size; ++i) {
            if (!frame.nodes[i / 3].held[i % 3]) loads_[i] = frame.nodes[i / 3].load[i % 3];
            if (stiffness(i, i) == 0) stiffness(i, i) = 1;
        }
        factors_.compute(stiffness);
        const VectorXd moved = factors_.solve(loads_);
        compliance = loads_.dot(moved);
        by_load = levels_at(moved);
    }

    /// How the levels change with a unit of plastic flow in a mode.
    const VectorXd& by_flow(int index) {
        const auto [entry, is_new] = by_flow_.try_emplace(index);
        if (!is_new) return entry->second;
        const Mode& mode = modes[index];
        const Link& link = links_[mode.member];
        VectorXd forces = VectorXd::Zero(loads_.size());
        forces(link.dofs) = link.compatibility.transpose() * link.stiffness * mode.normal;
        entry->second = levels_at(factors_.solve(forces));
        for (std::size_t i = 0; i < modes.size(); ++i) {
            if (modes[i].member == mode.member)
                entry->second[static_cast<Eigen::Index>(i)] -=
                    modes[i].normal.dot(link.stiffness * mode.normal);
        }
        return entry->second;
    }

    /// The stiffness of a mode with all nodes held, which sets its scale.
    double scale_of(int index) const {
        return modes[index].normal.dot(links_[modes[index].member].stiffness * modes[index].normal);
    }

    std::vector<Mode> modes;
    double compliance;
    VectorXd by_load;  ///< by reciprocity, it is also the displacement for a unit of flow

private:
    struct Link {
        std::array<int, 6> dofs;
        Eigen::Matrix<double, 3, 6>
            compatibility;  ///< to the extension and the ends' rotations from the chord
        Matrix3d stiffness;
    };

    static Link link_of(const PlasticFrame& frame, const PlasticFrame::Member& member) {
        const Vec2<double> span = frame.nodes[member.ends[1]].at - frame.nodes[member.ends[0]].at;
        const double length = std::hypot(span.x, span.y);
        const auto [c, s] = (1 / length) * span;
        const double bending = 2 * member.bending_stiffness / length;
        Link link{};
        link.compatibility << -c, -s, 0, c, s, 0, -s / length, c / length, 1, s / length, -c / length, 0,
            -s / length, c / length, 0, s / length, -c / length, 1;
        link.stiffness << member.axial_stiffness / length, 0, 0, 0, 2 * bending, bending, 0, bending,
            2 * bending;
        for (int i = 0; i < 6; ++i) {
            link.dofs[i] = 3 * member.ends[i / 3] + i % 3;
            if (frame.nodes[member.ends[i / 3]].held[i % 3]) link.compatibility.col(i).setZero();
        }
        return link;
    }

    VectorXd levels_at(const VectorXd& moved) const {
        std::vector<Vector3d> forces;
        for (const Link& link : links_)
            forces.emplace_back(link.stiffness * (link.compatibility * moved(link.dofs)));
        VectorXd levels(modes.size());
        for (std::size_t i = 0; i < modes.size(); ++i)
            levels[static_cast<Eigen::Index>(i)] = modes[i].normal.dot(forces[modes[i].member]);
        return levels;
    }

    std::vector<Link> links_;
    Eigen::LDLT<MatrixXd> factors_;
    VectorXd loads_;
    std::map<int, VectorXd> by_flow_;
};

/// The x ≥ 0 that makes ½ x·Ax − b·x least, by Lawson and Hanson's active sets. It starts from the set
/// `free`.
VectorXd least_with_no_negatives(const MatrixXd& a, const VectorXd& b, std::vector<int> free) {
    VectorXd x = VectorXd::Zero(b.size());
    for (Eigen::Index round = 0; round < 20 * b.size(); ++round) {
        const VectorXd wanted =
            free.empty() ? VectorXd() : VectorXd(MatrixXd(a(free, free)).ldlt().solve(VectorXd(b(free))));
        double fraction = 1;
        int blocking = -1;
        for (int i = 0; i < std::ssize(free); ++i) {
            const double reach = x[free[i]] / std::max(x[free[i]] - wanted[i], 1e-300);
            if (wanted[i] < 0 && reach <= fraction) std::tie(fraction, blocking) = std::pair(reach, i);
        }
        x(free) += fraction * (wanted - x(free));
        if (blocking >= 0) {
            x[free[blocking]] = 0;
            free.erase(free.begin() + blocking);
            continue;
        }
        VectorXd pull = b - a * x;
        pull(free).setZero();
        Eigen::Index strongest = 0;
        if (pull.maxCoeff(&strongest) <= 1e-9 * b.cwiseAbs().maxCoeff()) break;
        free.push_back(static_cast<int>(strongest));
    }
    return x;
}

class Stepper {
public:
    explicit Stepper(const PlasticFrame& frame)
        : frame_(frame),
          influence_(frame),
          levels_(VectorXd::Zero(influence_.by_load.size())),
          unit_(1 / influence_.by_load.maxCoeff()) {}

    PlasticPath follow(double target) {
        const std::size_t most_steps = 20 * influence_.modes.size();
        while (path_.displacement.back() < (1 - 1e-9) * target) {
            if (path_.load.size() > most_steps)
                throw std::runtime_error("the analysis of the frame's events does not end");
            choose_flowing();
            step(target - path_.displacement.back());
        }
        return path_;
    }

private:
    using Yielded =
        std::map<std::pair<int, int>, std::vector<int>>;  ///< the modes at yield, by member and end

    bool is_at_yield(Eigen::Index mode) const { return levels_[mode] > 1 - 1e-6; }

    /// A mode at yield either flows or unloads. The linear programme alone would let it do both at once, so
    /// that is settled first, from the rates for a unit of displacement.
    void choose_flowing() {
        std::vector<int> reached;
        std::vector<int> guess;
        for (int mode = 0; mode < levels_.size(); ++mode) {
            if (!is_at_yield(mode)) continue;
            if (std::ranges::binary_search(flowing_, mode)) guess.push_back(static_cast<int>(reached.size()));
            reached.push_back(mode);
        }
        const VectorXd g = influence_.by_load(reached);
        MatrixXd stiffness = g * g.transpose() / influence_.compliance;
        VectorXd scale(g.size());
        for (int j = 0; j < g.size(); ++j) {
            stiffness.col(j) -= influence_.by_flow(reached[j])(reached);
            scale[j] = 1 / std::sqrt(influence_.scale_of(reached[j]));
        }
        // A trace of hardening shares the flow among hinges that could stand in for each other.
        const VectorXd rates = least_with_no_negatives(scale.asDiagonal() * stiffness * scale.asDiagonal() +
                                                           1e-12 * MatrixXd::Identity(g.size(), g.size()),
                                                       scale.cwiseProduct(g), guess);
        flowing_.clear();
        for (int j = 0; j < g.size(); ++j) {
            if (rates[j] > 0) flowing_.push_back(reached[j]);
        }
    }

    /// The linear programme: the greatest increment that equilibrium and yield allow, with flow in the chosen
    /// modes alone. The load grows in step with the displacement until there is a mechanism, so it is the
    /// displacement that is sought.
    void step(double left) {
        const auto rows = static_cast<int>(levels_.size());
        const double reach = unit_ * influence_.compliance;
        MatrixXd matrix(rows + 1, flowing_.size() + 1);
        matrix.col(0) << unit_ * influence_.by_load, 1;
        for (int j = 0; j < std::ssize(flowing_); ++j) {
            matrix.col(j + 1) << influence_.by_flow(flowing_[j]), influence_.by_load[flowing_[j]] / reach;
            matrix.col(j + 1) /= influence_.scale_of(flowing_[j]);
        }
        ClpSimplex linear_program;
        linear_program.setLogLevel(0);
        linear_program.resize(rows + 1, 0);
        for (int row = 0; row < rows; ++row)
            linear_program.setRowBounds(row, -COIN_DBL_MAX,
                                        is_at_yield(row) ? COIN_DBL_MAX : 1 - levels_[row]);
        for (const int mode : flowing_) linear_program.setRowBounds(mode, 0, 0);
        linear_program.setRowBounds(rows, 0, left / reach);
        std::vector<int> every_row(rows + 1);
        std::iota(every_row.begin(), every_row.end(), 0);
        for (int j = 0; j < matrix.cols(); ++j)
            linear_program.addColumn(rows + 1, every_row.data(), &matrix(0, j), j == 0 ? -COIN_DBL_MAX : 0,
                                     COIN_DBL_MAX, -matrix(rows, j));
        linear_program.scaling(0);
        linear_program.primal();
        if (!linear_program.isProvenOptimal())
            throw std::runtime_error("Clp could not solve a step of the frame's analysis");

        const VectorXd solution =
            Eigen::Map<const VectorXd>(linear_program.primalColumnSolution(), matrix.cols());
        const VectorXd change = matrix * solution;
        levels_ += change.head(rows);
        path_.collapsed = std::abs(solution[0]) < 1e-6 * change[rows];
        path_.load.push_back(path_.load.back() + unit_ * solution[0]);
        path_.displacement.push_back(path_.displacement.back() + reach * change[rows]);
        list_events();
    }

    /// What has unloaded did so from the start of the step.
    void list_events() {
        Yielded now;
        for (int mode = 0; mode < levels_.size(); ++mode) {
            if (is_at_yield(mode))
                now[{influence_.modes[mode].member, influence_.modes[mode].end}].push_back(mode);
        }
        for (const bool yields : {false, true}) {
            const std::size_t point = path_.load.size() - (yields ? 1 : 2);
            Yielded other = yields ? yielded_ : now;
            for (const auto& [place, modes] : yields ? now : yielded_) {
                const std::string& name = frame_.members[place.first].names[place.second];
                if (std::ranges::find_first_of(modes, other[place]) == modes.end() && !name.empty())
                    path_.events.push_back({path_.load[point], path_.displacement[point], name, yields});
            }
        }
        yielded_ = std::move(now);
    }

    const PlasticFrame& frame_;
    Influence influence_;
    VectorXd levels_;
    double unit_;  ///< the load factor at first yield
    std::vector<int> flowing_;
    Yielded yielded_;
    PlasticPath path_;
};

}  // namespace

std::vector<Vec2<double>> yield_faces(const SectionSpec& section, double yield_stress) {
    std::map<double, double> strengths;  // at each height
    for (const auto& fibre : section.quadrant) {
        for (const double side : {-1, 1}) strengths[side * fibre.z] += 2 * fibre.area * yield_stress;
    }
    // While the neutral axis lies at one height, turning about it does the same work for any stress there.
    std::vector<Vec2<double>> faces;
    for (const auto& [axis, unused] : strengths) {
        double work = 0;
        for (const auto& [height, strength] : strengths) work += strength * std::abs(height - axis);
        for (const double sense : {-1, 1}) faces.push_back((sense / work) * Vec2<double>{-axis, 1});
    }
    return faces;
}

double PlasticPath::load_at(double moved) const {
    const auto after =
        std::upper_bound(displacement.begin() + 1, displacement.end() - 1, moved) - displacement.begin();
    return std::lerp(
        load[after - 1], load[after],
        (moved - displacement[after - 1]) / std::max(displacement[after] - displacement[after - 1], tiny));
}

PlasticPath follow_events(const PlasticFrame& frame, double displacement) {
    return Stepper(frame).follow(displacement);
}

}  // namespace jakago::design
