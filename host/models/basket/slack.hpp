// How tight a basket's mesh is while it is filled.
#pragma once

#include "host/fem/model/lattice.hpp"

namespace jakago {

/// One side of a basket or of a row of them, and where it is held.
struct SlackSide {
    Lattice lattice;
    int axis;                     ///< 0 or 1: the side lies across it
    bool high;                    ///< at which end
    int layers;                   ///< of stone behind it, which move with it
    std::vector<int> partitions;  ///< along the side, both ends included
    std::vector<int> tie_lines = {}, tie_rows = {};
    std::vector<Point> first_edge = {};  ///< its places from the bottom up, where the model may not hold them
};

/// Stone that is packed against slack mesh fills it out at no stress. So each side starts with a belly
/// between its supports, which for a span L and a slack of strain e is a parabola L √(3 e / 8) deep.
void fill_out(const std::vector<SlackSide>& sides, double slack, Model& model);

}  // namespace jakago
