#include "host/implicit/linear_solver.hpp"

#include <omp.h>

#include <Eigen/CholmodSupport>
#include <Eigen/UmfPackSupport>
#include <optional>

extern "C" void openblas_set_num_threads(int threads);

namespace jakago {
namespace {

bool is_symmetric(const SparseMatrix& matrix) {
    const SparseMatrix turned = matrix.transpose();
    return (matrix.coeffs() - turned.coeffs()).abs().maxCoeff() <= 1e-10 * matrix.coeffs().abs().maxCoeff();
}

/// CHOLMOD starts four threads of its own whatever the machine, and they would crowd out those of OpenBLAS.
class BlasThreadsAlone {
public:
    BlasThreadsAlone() {
        openblas_set_num_threads(omp_get_max_threads());
        omp_set_max_active_levels(0);
    }
    BlasThreadsAlone(const BlasThreadsAlone&) = delete;
    BlasThreadsAlone& operator=(const BlasThreadsAlone&) = delete;
    ~BlasThreadsAlone() { omp_set_max_active_levels(levels_); }

private:
    int levels_ = omp_get_max_active_levels();
};

}  // namespace

struct LinearSolver::Factors {
    std::optional<Eigen::CholmodSupernodalLLT<SparseMatrix>> cholesky;
    std::optional<Eigen::UmfPackLU<SparseMatrix>> lu;
    bool by_cholesky = false;
};

LinearSolver::LinearSolver() : factors_(std::make_unique<Factors>()) {}
LinearSolver::LinearSolver(LinearSolver&&) noexcept = default;
LinearSolver::~LinearSolver() = default;

bool LinearSolver::factorise(const SparseMatrix& matrix) {
    const BlasThreadsAlone threads;
    auto& [cholesky, lu, by_cholesky] = *factors_;
    by_cholesky = false;
    if (!matrix.coeffs().allFinite()) return false;
    if (is_symmetric(matrix)) {
        if (!cholesky) {
            cholesky.emplace().cholmod().print = 0;
            cholesky->analyzePattern(matrix);
        }
        if (cholesky->cholmod().status >= CHOLMOD_OK) cholesky->factorize(matrix);
        if (cholesky->cholmod().status < CHOLMOD_OK) throw std::bad_alloc();
        by_cholesky = cholesky->info() == Eigen::Success;
        if (by_cholesky) return true;
    }
    if (!lu) {
        auto& control = lu.emplace().umfpackControl();
        control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
        control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD;
        control[UMFPACK_IRSTEP] = 0;
        lu->analyzePattern(matrix);
        if (lu->info() != Eigen::Success) throw std::bad_alloc();
    }
    lu->factorize(matrix);
    if (lu->umfpackFactorizeReturncode() == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
    return lu->info() == Eigen::Success;
}

Eigen::VectorXd LinearSolver::solve(const Eigen::VectorXd& right) const {
    const BlasThreadsAlone threads;
    const auto& [cholesky, lu, by_cholesky] = *factors_;
    if (by_cholesky && cholesky) return cholesky->solve(right);
    if (lu) return lu->solve(right);
    throw std::logic_error("nothing has been factorised");
}

}  // namespace jakago
