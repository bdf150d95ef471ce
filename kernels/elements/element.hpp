// What elements have in common. An element type is a record that holds its material, with
//
//     corners           how many nodes it joins
//     places            optional: how many of those are places; the rest stand for rotations
//     cell              which family it belongs to
//     output_shape      how it is drawn
//     Shape, History    records of what is constant and what changes; history starts as zeros
//     shape(at, axis)   its Shape, from its corners' places and one vector of its own choosing
//     forces(...)       advances the history, and returns the forces that it exerts on its corners
//     bound(...)        a bound on its stiffness, from which the nodes get their masses
//     read(...)         what the results show of it
//     weakened(factor)  itself under strength reduction; wire and steel members keep their strength
//     rotary_inertia    if it has rotations; its mass is shared equally among its places
#pragma once

#include <array>

#include "kernels/math/tensor.hpp"

namespace jakago {

template <class Real, int count>
using Corners = std::array<Vec3<Real>, count>;

template <class Real, int count>
struct Motion {
    Corners<Real, count> displacement;  ///< total, at the end of the step
    Corners<Real, count> increment;     ///< since the history was last advanced
    Real progress;                      ///< how much of the stage's change applies, from 0 to 1
};

template <class Real>
struct Bound {
    Vec3<Real> stiffness;   ///< with this on each corner's diagonal, a matrix no softer than the element's
    Real distortion_ratio;  ///< 1 when undeformed, and 0 when about to turn inside out
    Real turning{};         ///< in place of `stiffness`, on the corners that stand for rotations
};

/// That of an element whose corners do not all take the same part in it.
template <class Real, int count>
struct SharedBound : Bound<Real> {
    std::array<Real, count> shares;
};

template <class E>
inline constexpr int places_of = E::corners;
template <class E>
requires(E::places > 0) inline constexpr int places_of<E> = E::places;

/// How many of the last fields of a history are no memory, but the law's own unknowns: a `slip`, which each
/// call of `forces` brings nearer to its equilibrium.
template <class E>
inline constexpr std::size_t inner_fields_of = 0;
template <class E>
requires(decltype(E::law)::inner_fields >
         0) inline constexpr std::size_t inner_fields_of<E> = decltype(E::law)::inner_fields;

template <class E, class Real>
JAKAGO_KERNEL Vec3<Real> stiffness_at(const Bound<Real>& bound, int corner) {
    return corner < places_of<E> ? bound.stiffness : Vec3<Real>::all(bound.turning);
}

template <class E, class Real, int count>
JAKAGO_KERNEL Vec3<Real> stiffness_at(const SharedBound<Real, count>& bound, int corner) {
    return bound.shares[corner] * bound.stiffness;
}

/// Hourglass springs are as stiff and as strong as the element is in bending, so a coarse mesh bends rightly.
/// Their strength falls with the law's yield margin, to this fraction of it once the element yields. So they
/// do not hold up what should fail.
inline constexpr double yielded_hourglass_strength = 0.02;

template <class Law, class Point>
JAKAGO_KERNEL auto hourglass_strength(const Law& law, const Point& point, typename Law::Number yield_margin) {
    return yield_margin + typename Law::Number(yielded_hourglass_strength) * law.shear_strength(point);
}

enum class Cell { solid, membrane, bar, link, hinge, load };

/// The values are VTK's numbers for these cells.
enum class OutputShape : unsigned char {
    none = 0,
    line = 3,
    triangle = 5,
    quadrilateral = 9,
    hexahedron = 12
};

/// At each place of an element that has rotations, as squared radii of gyration.
struct RotaryInertia {
    double of_section;  ///< times its own share of the element's mass
    /// Times the node's whole mass. A slender member's own rotary inertia is so small that it would set the
    /// time step, so a little is added that vanishes with the square of the element's length.
    double added;
};

/// Hinges and loads belong to other elements, and are not counted as elements themselves.
constexpr bool is_counted(Cell cell) {
    return cell < Cell::hinge;
}

struct ElementOutput {
    double size = 0;        ///< volume, area or length, undeformed
    Sym3<double> stress{};  ///< Cauchy; for a membrane, force per width
    double plastic_strain = 0;
    double axial_force = 0;
    double bending_moment = 0;
    double utilisation = 0;
    bool broken = false;
    bool extrapolated = false;
    double energy = 0;           ///< stored elastically
    double work = 0;             ///< done on a solid by its stress, or on a contact
    double hourglass_work = 0;   ///< done on it by its hourglass forces
    double stiffness_scale = 1;  ///< a solid's present elasticity, over that of its law
};

}  // namespace jakago
