// Cuts a problem into tiles that fit a core's cache. The cuts depend on the problem alone, never on the
// thread count, so every sum is taken in the same order however many threads run.
#pragma once

#include <vector>

#include "kernels/cpu/sweeps.hpp"
#include "kernels/engine.hpp"

namespace jakago::cpu {

/// A tile has its own copy of every node that its elements touch, in this order:
///
///     | inner | shared, counted here | shared, counted in another tile | spare |
///
/// Padding, whose node is `no_node`, keeps the runs aligned. Unused lanes act on the last spare node.
struct Tile {
    static constexpr Index no_node = -1;

    struct Batch {
        std::size_t member;
        std::vector<Index> elements;
        std::vector<Offset> corners;  ///< element by element
    };

    /// One of the shared nodes, and the places in the exchange buffer of all its copies.
    struct Shared {
        Offset offset;
        std::uint32_t own;          ///< this copy's place
        std::uint32_t first, last;  ///< all copies' places; `last` is one past
    };

    std::vector<Batch> batches;
    std::vector<Index> nodes;
    std::vector<Shared> shared;
    std::size_t counted = 0;  ///< how many of `nodes` enter sums over the model
};

struct Tiling {
    std::vector<Tile> tiles;
    std::size_t exchange_size = 0;  ///< in nodes
    std::vector<std::array<std::uint32_t, 2>>
        halo;  ///< the first and one past the last place of each of its nodes
};

Tiling cut_into_tiles(const Problem& problem);

/// The same cuts, into at least `wanted` tiles if there are so many elements. Their nodes are not yet in
/// order.
std::vector<Tile> cut_into_pieces(const Problem& problem, std::size_t wanted);

}  // namespace jakago::cpu
