#include "kernels/cpu/tiling.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#include "kernels/cpu/bisection.hpp"

namespace jakago::cpu {
namespace {

// Tiles are halved while they are over the first size. Down to the next two, they are halved until there are
// enough for the threads to even out their work. Larger ones share fewer nodes, and so take less memory.
constexpr std::size_t largest_tile = 12000, usual_tile = 2000, smallest_tile = 500;
constexpr std::size_t plenty_of_tiles = 128, few_tiles = 16;

constexpr std::size_t node_alignment = 4;
constexpr std::size_t most_nodes = std::numeric_limits<Offset>::max() / node_stride - 3 * node_alignment;

int halvings_for(const Problem& problem, std::size_t wanted, std::size_t smallest) {
    std::size_t size = 0;
    for (const Problem::Member& member : problem.members) size += member.set->size();
    int halvings = 0;
    for (std::size_t count = 1; size > largest_tile || (count < plenty_of_tiles && size > usual_tile) ||
                                (count < wanted && size >= 2 * smallest);
         count *= 2, size -= size / 2)
        ++halvings;
    return halvings;
}

/// Makes tiles whose nodes are in the order of first use. Their corners count nodes in that order.
class Collector {
public:
    explicit Collector(const Problem& problem) : problem_(problem), numbers_(problem.coordinates.size()) {}

    /// It makes more than one only if the elements have very many nodes between them.
    std::vector<Tile> collect(std::span<const Item> items) {
        std::vector<Tile> tiles(1);
        for (auto item = items.begin(); item != items.end();) {
            const auto end = std::ranges::upper_bound(item, items.end(), item->member, {}, &Item::member);
            const ElementSet& set = *problem_.members[item->member].set;
            const std::size_t corners = set.corners();
            if (tiles.back().nodes.size() + corners > most_nodes) tiles.emplace_back();
            Tile& tile = tiles.back();
            Tile::Batch& batch =
                tile.batches.emplace_back(Tile::Batch{static_cast<std::size_t>(item->member), {}, {}});
            batch.elements.reserve(end - item);
            batch.corners.reserve(corners * (end - item));
            for (; item != end && tile.nodes.size() + corners <= most_nodes; ++item) {
                batch.elements.push_back(item->element);
                for (const Index corner : std::span(set.nodes).subspan(item->element * corners, corners))
                    batch.corners.push_back(number_in(tile, problem_.master[corner]));
            }
        }
        return tiles;
    }

private:
    Offset number_in(Tile& tile, Index node) {
        Offset& number = numbers_[node];
        if (number >= tile.nodes.size() || tile.nodes[number] != node) {
            number = static_cast<Offset>(tile.nodes.size());
            tile.nodes.push_back(node);
        }
        return number;
    }

    const Problem& problem_;
    std::vector<Offset> numbers_;  ///< of each node, in the last tile that had it
};

std::vector<Tile> cut(const Problem& problem, std::size_t wanted, std::size_t smallest) {
    std::vector<std::vector<Item>> groups = bisect(problem, halvings_for(problem, wanted, smallest));
    std::vector<std::vector<Tile>> made(groups.size());
#pragma omp parallel if (groups.size() > 2 * few_tiles)
    {
        Collector collector(problem);
#pragma omp for schedule(dynamic)
        for (std::size_t g = 0; g < groups.size(); ++g)
            made[g] = collector.collect(std::exchange(groups[g], {}));
    }
    std::vector<Tile> tiles;
    for (std::vector<Tile>& some : made) std::ranges::move(some, std::back_inserter(tiles));
    return tiles;
}

/// Where the copies of each shared node go in the exchange buffer.
class Exchange {
public:
    Exchange(const std::vector<Tile>& tiles, const Problem& problem)
        : problem_(problem), first_(problem.coordinates.size() + 1), taken_(problem.coordinates.size()) {
        for (const Tile& tile : tiles) {
            for (const Index node : tile.nodes) ++first_[node];
        }
        std::replace(first_.begin(), first_.end(), 1U, 0U);
        for (const Index node : problem.halo != nullptr ? problem.halo->nodes : std::vector<Index>{})
            first_[node] = std::max(first_[node], 1U);
        std::exclusive_scan(first_.begin(), first_.end(), first_.begin(), 0U);
    }

    std::size_t size() const { return first_.back(); }
    bool is_shared(Index node) const { return first_[node + 1] > first_[node]; }
    bool is_counted(Index node) const { return taken_[node] > 0 || !problem_.counts(node); }
    std::array<std::uint32_t, 2> places_of(Index node) const { return {first_[node], first_[node + 1]}; }

    Tile::Shared take_place(Index node, Offset offset) {
        return {offset, first_[node] + taken_[node]++, first_[node], first_[node + 1]};
    }

private:
    const Problem& problem_;
    std::vector<std::uint32_t> first_, taken_;
};

/// Puts the nodes in the order that `Tile` shows. Returns where each of them went.
std::vector<Offset> order_nodes(Tile& tile, Exchange& exchange) {
    std::array<std::vector<Offset>, 3> runs;
    for (std::size_t i = 0; i < tile.nodes.size(); ++i) {
        const Index node = tile.nodes[i];
        runs[!exchange.is_shared(node)   ? 0
             : exchange.is_counted(node) ? 2
                                         : 1]
            .push_back(static_cast<Offset>(i));
    }
    std::vector<Offset> offsets(tile.nodes.size());
    std::vector<Index> nodes;
    nodes.reserve(tile.nodes.size() + 2 * node_alignment);
    tile.shared.reserve(runs[1].size() + runs[2].size());
    for (std::size_t run = 0; run < runs.size(); ++run) {
        for (const Offset i : runs[run]) {
            offsets[i] = static_cast<Offset>(nodes.size() * node_stride);
            nodes.push_back(tile.nodes[i]);
            if (run > 0) tile.shared.push_back(exchange.take_place(tile.nodes[i], offsets[i]));
        }
        if (run == 2) nodes.push_back(Tile::no_node);
        while (run > 0 && nodes.size() % node_alignment != 0) nodes.push_back(Tile::no_node);
        if (run == 1) tile.counted = nodes.size();
    }
    tile.nodes = std::move(nodes);
    return offsets;
}

}  // namespace

std::vector<Tile> cut_into_pieces(const Problem& problem, std::size_t wanted) {
    return cut(problem, wanted, 1);
}

Tiling cut_into_tiles(const Problem& problem) {
    Tiling tiling{cut(problem, few_tiles, smallest_tile), 0, {}};
    Exchange exchange(tiling.tiles, problem);
    std::vector<std::vector<Offset>> offsets;
    for (Tile& tile : tiling.tiles) offsets.push_back(order_nodes(tile, exchange));
#pragma omp parallel for if (offsets.size() > 2 * few_tiles)
    for (std::size_t t = 0; t < offsets.size(); ++t) {
        for (Tile::Batch& batch : tiling.tiles[t].batches) {
            for (Offset& corner : batch.corners) corner = offsets[t][corner];
        }
    }
    tiling.exchange_size = exchange.size();
    for (const Index node : problem.halo != nullptr ? problem.halo->nodes : std::vector<Index>{})
        tiling.halo.push_back(exchange.places_of(node));
    return tiling;
}

}  // namespace jakago::cpu
