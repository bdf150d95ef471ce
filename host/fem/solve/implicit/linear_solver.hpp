#pragma once

#include <optional>

#include "host/fem/solve/implicit/factors.hpp"

namespace jakago {

/// Solves with matrices that all have one symmetric pattern: by Cholesky where it can, and otherwise by LU.
///
/// Two things save factorisations. Hourglass limits and large deformation leave a tangent nearly symmetric,
/// and then a few iterations on the Cholesky factors of its symmetric part cost less than LU. And where
/// factors are dear, as in a bulky solid, those of an earlier tangent serve for as long as they converge.
class LinearSolver {
public:
    /// Returns false if the matrix is found to be singular. It must stay as it is until the last `solve`.
    bool factorise(const SparseMatrix& matrix);

    /// It is zero if the matrix proves to be singular.
    Eigen::VectorXd solve(const Eigen::VectorXd& right);

private:
    enum class Method { none, cholesky, iteration, stale_iteration, lu };

    bool renew_factors();
    bool use_lu();
    bool has_dear_factors() const;
    std::optional<Eigen::VectorXd> iterate(const Eigen::VectorXd& right, double most_solves) const;

    const SparseMatrix* matrix_ = nullptr;
    Factors cholesky_{Factors::Kind::cholesky}, lu_{Factors::Kind::lu};
    Method method_ = Method::none;
    bool far_from_symmetric_ = false;  ///< as an earlier matrix proved to be
};

}  // namespace jakago
