// Two-level masses. A node's own mass suits vibrations the size of an element, so smooth ones are slow, and
// the steps grow as 1 / element size. Here smooth motion is made lighter:
//
//     M⁻¹ = own_fraction D⁻¹ + coarse_fraction P B Pᵀ
//
// P interpolates from a box grid laid over the model. B is a Chebyshev polynomial for the inverse of PᵀLP,
// where the Laplacian L ≥ K comes from the elements' own bounds. M is symmetric and positive, so the model
// still follows a true motion to the same equilibrium, and kinetic damping works as before.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "kernels/element_set.hpp"

namespace jakago {

struct Problem;

/// A vector that one memory transaction fetches.
template <class Real>
struct alignas(4 * sizeof(Real)) Padded {
    Vec3<Real> value;
    Real pad;
};

struct CoarseSpace {
    /// A node's place within its cell, in 255ths.
    using Seat = std::array<std::uint8_t, 3>;

    /// The two levels are stiffest in different modes, so their shares may add up to more than 1.
    static constexpr double own_fraction = 0.9, coarse_fraction = 0.55;

    int sweeps = 0;
    double depth = 0;  ///< the model now answers as quickly as a plain one that is so many elements deep

    std::vector<Index> cell_of;  ///< each of the model's nodes; −1 if it is not in use
    std::vector<Seat> seats;
    std::vector<std::array<Index, 8>>
        corners;  ///< of each cell; bit k of a corner's number is its place on axis k

    // PᵀLP by rows, for each axis at once. Each row is divided by the sum of its entries' sizes.
    std::vector<Index> first, columns;
    std::vector<Padded<float>> entries, per_size;
    std::vector<Point> load, change;  ///< Pᵀ of the loads and the prescribed displacements

    Index size() const { return static_cast<Index>(per_size.size()); }

    template <class Real>
    JAKAGO_KERNEL static Real weight(const Seat& seat, int corner) {
        Real product = 1;
        for (int axis = 0; axis < 3; ++axis) {
            const Real along = Real(1.0 / 255) * seat[axis];
            product *= (corner >> axis & 1) != 0 ? along : 1 - along;
        }
        return product;
    }
};

struct CoarsePlan {
    double elements_to_a_cell;
    double cells_deep;  ///< how slow the motions within a cell are taken to be
    double least_gain;  ///< in depth, for which it is worth its cost
};

/// Null if the model is too small or too uneven to gain from one. `depth` is the model's, in elements.
std::shared_ptr<const CoarseSpace> make_coarse_space(const Problem& problem, int depth,
                                                     const CoarsePlan& plan);

}  // namespace jakago
