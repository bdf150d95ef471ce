// Whether a wall passes its checks. The terminal, the report and the summary all take their verdict from
// here.
#pragma once

#include "host/models/wall/results.hpp"

namespace jakago {

/// How far a wall's result may lie from that of a fine mesh and a slow ramp, by studies/mesh_study.py.
struct StudiedError {
    double fraction = 0;
    double least = 0;

    double of(double value) const { return std::max(fraction * std::abs(value), least); }
};

struct WallErrors {
    StudiedError sway, bulge, settlement, utilisation, safety;
    double widening = 1;  ///< of the study's own, for settings that are rougher than those it tried
};

WallErrors errors_of(const WallSpec& wall, const SolverSettings& solver);

/// By the classical checks, and by those of the simulation as far as it reached equilibrium.
Assessment assess(const WallLayout& wall, const Model& model, const Outcome& outcome);

}  // namespace jakago
