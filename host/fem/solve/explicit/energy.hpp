#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Keeps count of the energy that elements store and lose in a dynamic stage. Solids and sliding contacts sum
/// their own work at every step. That of the other elements is summed here, from row to row.
class ElementEnergy {
public:
    explicit ElementEnergy(const AnalysisState& analysis);

    /// Fills in the terms that are the elements'. `before` holds the displacements of the last call.
    void update(const AnalysisState& analysis, std::span<const Point> before, Energy& energy);

    /// Since the run began.
    struct Sums {
        double strain = 0, plastic = 0, friction = 0, members = 0;
    };

    void transfer(Archive& archive) { archive("first", first_)("forces", forces_)("work", work_); }

private:
    Sums first_;
    std::vector<std::vector<Point>> forces_;  ///< of the members, and of the interfaces and bonds
    std::vector<double> work_{0, 0};
};

}  // namespace jakago
