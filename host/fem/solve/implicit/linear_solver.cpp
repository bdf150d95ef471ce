#include "host/fem/solve/implicit/linear_solver.hpp"

#include <Eigen/IterativeLinearSolvers>

namespace jakago {
namespace {

/// Lends a factorisation to one of Eigen's iterative solvers.
struct Preconditioner : Eigen::IdentityPreconditioner {
    const Factors* factors = nullptr;

    Eigen::VectorXd solve(const Eigen::VectorXd& right) const { return factors->solve(right); }
};

}  // namespace

bool LinearSolver::has_dear_factors() const {
    constexpr double least_solves = 12;
    return method_ != Method::none && method_ != Method::lu && cholesky_.cost_in_solves() > least_solves;
}

bool LinearSolver::factorise(const SparseMatrix& matrix) {
    matrix_ = &matrix;
    if (!matrix.coeffs().allFinite()) return false;
    if (!has_dear_factors()) return renew_factors();
    method_ = Method::stale_iteration;
    return true;
}

bool LinearSolver::renew_factors() {
    const auto entries = matrix_->coeffs();
    SparseMatrix mean = matrix_->transpose();
    const bool symmetric = (entries - mean.coeffs()).abs().maxCoeff() <= 1e-10 * entries.abs().maxCoeff();
    mean.coeffs() = (mean.coeffs() + entries) / 2;
    if ((!symmetric && far_from_symmetric_) || !cholesky_.factorise(mean)) return use_lu();
    method_ = symmetric ? Method::cholesky : Method::iteration;
    return true;
}

bool LinearSolver::use_lu() {
    method_ = lu_.factorise(*matrix_) ? Method::lu : Method::none;
    return method_ == Method::lu;
}

/// Where factors are dear, one more Newton iteration costs less than the last digits of this one.
std::optional<Eigen::VectorXd> LinearSolver::iterate(const Eigen::VectorXd& right, double most_solves) const {
    Eigen::BiCGSTAB<SparseMatrix, Preconditioner> iterations(*matrix_);
    iterations.preconditioner().factors = &cholesky_;
    iterations.setTolerance(has_dear_factors() ? 1e-3 : 1e-8).setMaxIterations(std::lround(most_solves / 2));
    Eigen::VectorXd answer = iterations.solve(right);
    if (iterations.info() != Eigen::Success) return {};
    return answer;
}

Eigen::VectorXd LinearSolver::solve(const Eigen::VectorXd& right) {
    constexpr double most_solves_before_lu = 40;
    if (method_ == Method::stale_iteration) {
        if (auto answer = iterate(right, cholesky_.cost_in_solves())) return *answer;
        renew_factors();
    }
    if (method_ == Method::iteration) {
        if (auto answer = iterate(right, most_solves_before_lu)) return *answer;
        far_from_symmetric_ = true;
        use_lu();
    }
    if (method_ == Method::none) return Eigen::VectorXd::Zero(right.size());
    return (method_ == Method::lu ? lu_ : cholesky_).solve(right);
}

}  // namespace jakago
