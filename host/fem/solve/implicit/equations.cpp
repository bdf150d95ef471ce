#include "host/fem/solve/implicit/equations.hpp"

namespace jakago {

Equations::Equations(AnalysisState& analysis)
    : analysis_(analysis), problem_(analysis.problem()), nodes_(size_of(problem_).nodes) {
    analysis.state.velocity.clear();
    number_dofs();
    renew_members();
}

void Equations::renew_members() {
    problem_.members = analysis_.problem().members;
    responders_.clear();
    for (const Problem::Member& member : problem_.members) responders_.emplace_back(*member.set);
    solver_ = std::make_unique<LinearSolver>();
    lay_out_matrix();
    restart();
}

std::vector<Point> Equations::displacements(const Step& step) const {
    std::vector<Point> found = analysis_.state.displacement;
    for (Index node = 0; node < std::ssize(found); ++node)
        found[node] += increment_at(problem_.master[node], step);
    return found;
}

void Equations::number_dofs() {
    const std::vector<bool> attached = analysis_.model->attached(analysis_.loading.stage());
    numbers_.assign(attached.size(), {held, held, held});
    for (Index node = 0; node < std::ssize(numbers_); ++node) {
        for (int axis = 0; axis < 3 && attached[node] && problem_.master[node] == node; ++axis) {
            if (!problem_.conditions[node].held[axis]) numbers_[node][axis] = static_cast<Index>(size_++);
        }
    }
}

void Equations::lay_out_matrix() {
    std::vector<std::vector<Index>> neighbours(numbers_.size());
    for (const Problem::Member& member : problem_.members) {
        for (std::size_t e = 0, count = member.set->size(); e < count; ++e) {
            for (const Index node : member.set->nodes_of(e)) {
                for (const Index other : member.set->nodes_of(e))
                    neighbours[problem_.master[node]].push_back(problem_.master[other]);
            }
        }
    }
    stiffness_.resize(size_, size_);
    for (std::size_t node = 0; node < numbers_.size(); ++node) {
        std::vector<Index> near = std::move(neighbours[node]);
        std::ranges::sort(near);
        near.erase(std::unique(near.begin(), near.end()), near.end());
        for (const Index column : numbers_[node]) {
            if (column == held) continue;
            stiffness_.startVec(column);
            for (const Index other : near) {
                for (const Index row : numbers_[other]) {
                    if (row != held) stiffness_.insertBack(row, column) = 0;
                }
            }
        }
    }
    stiffness_.finalize();
}

/// Taking the bounds also renews what some laws keep of them in their histories.
void Equations::restart() {
    State& state = analysis_.state;
    last_step_.reset();
    trial_.clear();
    for (const Histories& histories : state.history) trial_.push_back(histories.widened());
    bound_.setZero(size_);
    for (const Problem::Member& member : problem_.members) {
        const ElementSet& set = *member.set;
        set.visit([&]<class E>(const E& element) {
            for (std::size_t e = 0, count = set.size(); e < count; ++e) {
                double* fields = trial_[member.history].data() + e * field_count<typename E::History>;
                auto history = from_fields<typename E::History>(fields);
                const auto bound = element.bound(set.shape<E>(e, problem_.coordinates), history,
                                                 set.gather<E>(e, state.displacement));
                std::ranges::copy(to_fields(history), fields);
                for (int i = 0; i < 3 * E::corners; ++i) {
                    const Index number = numbers_[problem_.master[set.nodes_of(e)[i / 3]]][i % 3];
                    if (number != held) bound_[number] += stiffness_at<E>(bound, i / 3)[i % 3];
                }
            }
        });
    }
}

Point Equations::increment_at(Index master, const Step& step) const {
    Point increment{};
    for (int axis = 0; axis < 3; ++axis) {
        const NodeCondition& condition = problem_.conditions[master];
        if (numbers_[master][axis] != held) increment[axis] = step.move[numbers_[master][axis]];
        if (condition.held[axis])
            increment[axis] = (step.progress - analysis_.progress) * condition.change[axis];
    }
    return increment;
}

Kinematics Equations::kinematics_of(std::span<const Index> nodes, const Step& step) const {
    Kinematics kinematics{.progress = step.progress};
    for (std::size_t c = 0; c < nodes.size(); ++c) {
        const Index node = problem_.master[nodes[c]];
        kinematics.increment[c] = increment_at(node, step);
        kinematics.displacement[c] = analysis_.state.displacement[node] + kinematics.increment[c];
        for (int axis = 0; axis < 3; ++axis) {
            kinematics.free[3 * c + axis] = numbers_[node][axis] != held;
            kinematics.rate[3 * c + axis] =
                problem_.conditions[node].held[axis] ? problem_.conditions[node].change[axis] : 0;
        }
    }
    return kinematics;
}

void Equations::add_slopes(std::span<const Index> nodes, const Response& response) {
    const auto number = [&](int i) { return numbers_[problem_.master[nodes[i / 3]]][i % 3]; };
    const int dofs = 3 * static_cast<int>(nodes.size());
    for (int j = 0; j < dofs; ++j) {
        if (number(j) == held) continue;
        load_rate_[number(j)] += response.slopes(j, most_dofs);
        double* entry = nullptr;  // a node's rows lie together, so only its first is searched for
        for (int i = 0; i < dofs; ++i) {
            if (i % 3 == 0) entry = nullptr;
            if (number(i) == held) continue;
            entry = entry != nullptr ? entry + 1 : &stiffness_.coeffRef(number(i), number(j));
            *entry -= response.slopes(i, j);
        }
    }
}

Equations::Forces Equations::evaluate(const Step& step, bool with_slopes) {
    constexpr std::size_t batch = 1024;
    if (with_slopes) {
        stiffness_.coeffs().setZero();
        load_rate_.setZero(size_);
    }
    std::vector<Point> totals(numbers_.size());
    std::vector<Response> responses;
    for (std::size_t m = 0; m < responders_.size(); ++m) {
        const Problem::Member& member = problem_.members[m];
        const std::size_t fields = member.set->history_fields();
        const double* before = analysis_.state.history[member.history].edit().data();
        for (std::size_t first = 0, count = member.set->size(); first < count; first += batch) {
            const std::size_t end = std::min(first + batch, count);
            responses.resize(std::max(responses.size(), end - first));
#pragma omp parallel for schedule(dynamic, 16) if (end - first > 64)
            for (std::size_t e = first; e < end; ++e) {
                responders_[m].respond(e, problem_.coordinates, kinematics_of(member.set->nodes_of(e), step),
                                       before + e * fields, trial_[member.history].data() + e * fields,
                                       with_slopes, responses[e - first]);
            }
            for (std::size_t e = first; e < end; ++e) {
                const std::span<const Index> nodes = member.set->nodes_of(e);
                for (int i = 0; i < 3 * std::ssize(nodes); ++i)
                    totals[problem_.master[nodes[i / 3]]][i % 3] += responses[e - first].forces[i];
                if (with_slopes) add_slopes(nodes, responses[e - first]);
            }
        }
    }

    Forces found{Eigen::VectorXd(size_), {}};
    for (Index node = 0; node < std::ssize(numbers_); ++node) {
        for (int axis = 0; axis < 3; ++axis) {
            const DofLoad<double> condition = problem_.condition(node, axis);
            found.balance =
                found.balance + Balance<double>::of(condition, totals[node][axis], step.progress, 0);
            const Index number = numbers_[node][axis];
            if (number == held) continue;
            found.residual_force[number] = condition.residual_force(totals[node][axis], step.progress);
            if (with_slopes) load_rate_[number] += condition.change;
        }
    }
    return found;
}

const Equations::Forces& Equations::forces(const Step& step) {
    if (!last_step_ || last_step_->progress != step.progress || last_step_->move != step.move) {
        last_forces_ = evaluate(step, false);
        last_step_ = step;
    }
    return last_forces_;
}

bool Equations::factorise(double damping) {
    if (size_ == 0) return true;
    damped_ = stiffness_;
    for (Eigen::Index i = 0; i < size_; ++i) damped_.coeffRef(i, i) += damping * bound_[i];
    return solver_->factorise(damped_);
}

void Equations::commit(const Step& step) {
    forces(step);
    analysis_.state.history.assign(trial_.begin(), trial_.end());
    for (Index node = 0; node < std::ssize(numbers_); ++node)
        analysis_.state.displacement[node] += increment_at(node, step);
    analysis_.update_equilibrium(step.progress);
    restart();
}

}  // namespace jakago
