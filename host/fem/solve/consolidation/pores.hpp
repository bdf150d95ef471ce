// The water in a model's saturated solids, as a finite volume in each. Strains are taken as small here.
#pragma once

#include <Eigen/SparseCore>

#include "host/fem/solve/analysis.hpp"

namespace jakago {

class Pores {
public:
    using Field = Eigen::VectorXd;

    /// The solids that are saturated in the present stage.
    static std::vector<ElementAddress> saturated_in(const AnalysisState& analysis);

    Pores(const AnalysisState& analysis, std::vector<ElementAddress> cells);

    const std::vector<ElementAddress>& cells() const { return cells_; }
    const Field& volumes() const { return volumes_; }

    Field excess_pressure(const Loading& loading) const;
    /// By how much each has grown.
    Field swelling(const State& state) const;
    /// What each gives up to its neighbours and the drains in a second, for each of the pressures.
    const Eigen::SparseMatrix<double>& conductance() const { return conductance_; }
    /// The volume that empties or fills as the water table passes, for each unit of pressure.
    const Field& storage() const { return storage_; }

private:
    void connect(const AnalysisState& analysis);

    const Model* model_;
    std::vector<ElementAddress> cells_;
    Field volumes_, storage_;
    Eigen::SparseMatrix<double> conductance_;
};

}  // namespace jakago
