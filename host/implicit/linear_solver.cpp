#include "host/implicit/linear_solver.hpp"

#include <omp.h>

#include <Eigen/CholmodSupport>
#include <Eigen/IterativeLinearSolvers>
#include <Eigen/UmfPackSupport>
#include <utility>

extern "C" void openblas_set_num_threads(int threads);

namespace jakago {
namespace {

using Cholesky = Eigen::CholmodSupernodalLLT<SparseMatrix>;

/// Lends a factorisation to one of Eigen's iterative solvers.
struct Preconditioner : Eigen::IdentityPreconditioner {
    const Cholesky* factors = nullptr;

    Eigen::VectorXd solve(const Eigen::VectorXd& right) const { return factors->solve(right); }
};

/// CHOLMOD starts four threads of its own whatever the machine, and they would crowd out those of OpenBLAS.
class BlasThreadsAlone {
public:
    explicit BlasThreadsAlone(Eigen::Index size) {
        constexpr Eigen::Index worth_sharing = 10'000;
        openblas_set_num_threads(size < worth_sharing ? 1 : omp_get_max_threads());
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
    const SparseMatrix* matrix = nullptr;
    Cholesky cholesky;
    Eigen::UmfPackLU<SparseMatrix> lu;
    bool cholesky_analysed = false, lu_analysed = false;
    bool by_cholesky = false, symmetric = false;
    bool far_from_symmetric = false;  ///< as an earlier matrix proved to be

    bool try_cholesky(const SparseMatrix& symmetric_part) {
        cholesky.cholmod().print = 0;
        if (!std::exchange(cholesky_analysed, true)) cholesky.analyzePattern(symmetric_part);
        if (cholesky.cholmod().status >= CHOLMOD_OK) cholesky.factorize(symmetric_part);
        if (cholesky.cholmod().status < CHOLMOD_OK) throw std::bad_alloc();
        return cholesky.info() == Eigen::Success;
    }

    bool try_lu() {
        if (!std::exchange(lu_analysed, true)) {
            auto& control = lu.umfpackControl();
            control[UMFPACK_STRATEGY] = UMFPACK_STRATEGY_SYMMETRIC;
            control[UMFPACK_ORDERING] = UMFPACK_ORDERING_CHOLMOD;
            control[UMFPACK_IRSTEP] = 0;
            lu.analyzePattern(*matrix);
            if (lu.info() != Eigen::Success) throw std::bad_alloc();
        }
        lu.factorize(*matrix);
        if (lu.umfpackFactorizeReturncode() == UMFPACK_ERROR_out_of_memory) throw std::bad_alloc();
        return lu.info() == Eigen::Success;
    }
};

LinearSolver::LinearSolver() : factors_(std::make_unique<Factors>()) {}
LinearSolver::LinearSolver(LinearSolver&&) noexcept = default;
LinearSolver::~LinearSolver() = default;

bool LinearSolver::factorise(const SparseMatrix& matrix) {
    const BlasThreadsAlone threads(matrix.rows());
    Factors& own = *factors_;
    own.matrix = &matrix;
    if (!matrix.coeffs().allFinite()) return false;
    SparseMatrix mean = matrix.transpose();
    own.symmetric =
        (matrix.coeffs() - mean.coeffs()).abs().maxCoeff() <= 1e-10 * matrix.coeffs().abs().maxCoeff();
    mean.coeffs() = (mean.coeffs() + matrix.coeffs()) / 2;
    own.by_cholesky = (own.symmetric || !own.far_from_symmetric) && own.try_cholesky(mean);
    return own.by_cholesky || own.try_lu();
}

Eigen::VectorXd LinearSolver::solve(const Eigen::VectorXd& right) {
    const BlasThreadsAlone threads(right.size());
    Factors& own = *factors_;
    if (own.by_cholesky && own.symmetric) return own.cholesky.solve(right);
    if (own.by_cholesky) {
        Eigen::BiCGSTAB<SparseMatrix, Preconditioner> iterations(*own.matrix);
        iterations.preconditioner().factors = &own.cholesky;
        iterations.setTolerance(1e-8).setMaxIterations(20);
        Eigen::VectorXd answer = iterations.solve(right);
        if (iterations.info() == Eigen::Success) return answer;
        own.far_from_symmetric = true;
        own.by_cholesky = false;
        if (!own.try_lu()) return Eigen::VectorXd::Zero(right.size());
    }
    return own.lu.solve(right);
}

}  // namespace jakago
