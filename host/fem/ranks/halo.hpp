// How one rank's engine meets the others.
#pragma once

#include "host/fem/ranks/partition.hpp"
#include "kernels/engine.hpp"

namespace jakago {

class RankHalo : public Halo {
public:
    RankHalo(const Communicator& communicator, std::size_t node_count);
    RankHalo(const RankHalo&) = delete;
    RankHalo& operator=(const RankHalo&) = delete;

    /// Notes the ranks whose elements use a node, in order. The lowest counts it. All ranks must give the
    /// nodes that they have in common in the same order.
    void note_users(Index node, std::span<const int> ranks);

private:
    /// The nodes that it has in common with one rank.
    struct Link {
        std::vector<std::size_t> places;  ///< in `nodes`
        std::vector<Point> out, in;
    };

    void exchange(std::span<Point> values, const std::function<void()>& meanwhile);

    int rank_;
    std::map<int, Link> links_;  ///< with this rank too
};

/// That of a stretch in one stage. Which of its nodes are in use changes as a wall is built.
class StretchHalo : public RankHalo {
public:
    StretchHalo(const Partition& partition, const Problem& problem);

    /// An engine gives a field at the nodes that it counts. This fills in those that other ranks count.
    void complete(std::span<Point> field) const;

private:
    const Partition& partition_;
    std::vector<std::vector<char>> counted_there_;  ///< at the nodes of each overlap
};

}  // namespace jakago
