// What the stone asks of a basket's mesh, lacing, ties and frame.
#pragma once

#include "host/design/wall/free_body.hpp"

namespace jakago::design {

/// Forces in the mesh and the lacing are per length.
struct FaceLoad {
    double coefficient = 0;         ///< the mean of the stone's at rest and active ones
    double vertical = 0;            ///< the pressure on the joint below
    double relief = 0;              ///< by the fill's cohesion
    double height = 0, length = 0;  ///< of a span between edges and ties
    double cell = 0;                ///< the area of face between two diaphragms
    double stiffness = 0;           ///< of mesh whose wires are straight; any other sags freely
    double slenderness = 1;         ///< friction above and below holds the stone of a squat course
    double mesh_strength = 0, lacing_strength = 0;
    std::optional<double> tie_strength = {},
                          frame_strength = {};  ///< the first only if the spans rely on them
    double slip = 0;                            ///< the shear that the joint's friction leaves over
    double edges = 0;                           ///< the lacing in a metre of wall
    double perimeter = 0;

    double pressure() const { return std::max(coefficient * vertical - relief, 0.0); }
    /// Two meshes share a span's load.
    double on_an_edge() const { return pressure() * height * length / (height + length); }
    /// A flat sheet must stretch before it can carry a pressure, as a cable must.
    double as_a_cable() const { return std::cbrt(stiffness * square(on_an_edge()) / 24); }
    /// The two factors are calibrated on the simulation.
    double on_the_mesh() const {
        return std::max(on_an_edge(), slenderness * std::max(1.5 * on_an_edge(), 0.75 * as_a_cable()));
    }
    double on_the_lacing() const { return on_an_edge() + slip / edges; }

    Ratio mesh() const { return {mesh_strength, on_the_mesh()}; }
    Ratio lacing() const { return {lacing_strength, on_the_lacing()}; }
    Ratio ties() const { return {tie_strength.value(), pressure() * height * length}; }
    /// A cell's whole load, on the mesh round it and the two bars that it has of the frame.
    Ratio frame() const {
        return {2 * frame_strength.value() + mesh_strength * perimeter / 2, pressure() * cell};
    }
};

/// There is none if the fill is not granular. Ties shorten the spans only if they are strong enough, or if
/// the face is no better without them.
std::optional<FaceLoad> face_load(const FreeBody& body, const Resultant& resultant);

}  // namespace jakago::design
