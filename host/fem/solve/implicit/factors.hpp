// A sparse direct solver, by MUMPS.
#pragma once

#include <Eigen/SparseCore>
#include <memory>

namespace jakago {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, long>;

/// The factors of matrices that all have one symmetric pattern, which is analysed once.
class Factors {
public:
    enum class Kind { cholesky, lu };

    explicit Factors(Kind kind);
    Factors(const Factors&) = delete;
    Factors& operator=(const Factors&) = delete;
    ~Factors();

    /// Returns false if the matrix is singular or, for Cholesky, not positive definite. Cholesky reads only
    /// the lower triangle.
    bool factorise(const SparseMatrix& matrix);

    /// Roughly how many solves take as long as the last factorisation did.
    double cost_in_solves() const;

    Eigen::VectorXd solve(Eigen::VectorXd right) const;

private:
    struct Instance;
    std::unique_ptr<Instance> instance_;
};

}  // namespace jakago
