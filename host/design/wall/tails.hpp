// What a wall's tails carry, and what the codes ask of their layout.
#pragma once

#include "host/design/wall/free_body.hpp"

namespace jakago::design {

/// A tail takes all the horizontal load on the wall from half way to the tail below, to half way to that
/// above.
struct TailLoad {
    double from, to;      ///< heights
    double earth, other;  ///< factored: the thrust, and the wall's inertia and any barrier
    Anchorage anchorage;
    double rankine = 0;  ///< factored. A wall's friction lessens its thrust, but not the pull within the fill

    double tension() const { return std::max(earth, rankine) + other; }
};

/// Of one of the wall's `tail_layers`.
TailLoad tail_load(const FreeBody& base, std::size_t layer);

/// Its course's number, and after a point its own if the course has several.
std::string name_of_tail(const WallSpec& section, std::size_t layer);

/// Of the shortest tail, against the least that the code allows.
Ratio tail_length_of(const WallSpec& section);

/// The same of the embedment, which is deeper where the ground falls away in front.
Ratio embedment_of(const WallSpec& section);

/// The greatest distance from a tail to the next, or to the top of the fill.
double tail_spacing_of(const WallSpec& section);

/// Whether the tails are so close and so long that the soil bears as a block, and the baskets are its facing.
bool is_reinforced_soil(const WallSpec& section);

}  // namespace jakago::design
