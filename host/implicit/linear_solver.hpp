#pragma once

#include <Eigen/SparseCore>
#include <memory>

namespace jakago {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, long>;

/// Factorises matrices that all have one symmetric pattern: by Cholesky where it can, and otherwise by LU.
/// Each analyses the pattern only once. Hourglass limits and large deformation leave a tangent nearly
/// symmetric, and then a few iterations on the Cholesky factors of its symmetric part cost far less than LU.
class LinearSolver {
public:
    LinearSolver();
    LinearSolver(LinearSolver&&) noexcept;
    ~LinearSolver();

    /// Returns false if the matrix is singular. It must stay as it is until the last `solve`.
    bool factorise(const SparseMatrix& matrix);

    Eigen::VectorXd solve(const Eigen::VectorXd& right);

private:
    struct Factors;
    std::unique_ptr<Factors> factors_;
};

}  // namespace jakago
