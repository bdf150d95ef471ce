// Interfaces and bonds join fixed pairs of nodes, so they hold only for slips shorter than an element. This
// watches for longer ones.
#pragma once

#include "host/fem/solve/snapshot.hpp"
#include "host/io/archive.hpp"

namespace jakago {

struct Slip {
    std::size_t part;
    Point at;
    double distance;
    double reach;  ///< the size of the largest solid beside it
};

class SlipWatch {
public:
    /// Comes at the start of each stage. A contact's slip counts from when it was made.
    void note_new_contacts(const Model& model, const State& state, std::size_t stage);

    /// The contact that has slipped furthest for its reach, if any has passed it.
    std::optional<Slip> worst_excess(const Snapshot& snapshot) const;

    /// Whether an interface would have passed its reach at these displacements, and sliding contact can take
    /// over from it.
    bool calls_for_sliding(const Snapshot& snapshot, std::span<const Point> displacement) const;

    void transfer(Archive& archive) {
        archive.each("origins", origins_, [&](std::vector<Point>& origins, std::size_t part) {
            archive.over_mesh("", origins, part);
        });
    }

private:
    /// On this rank. With no `reaches` at the nodes, each has the shortest edge.
    std::optional<Slip> worst_among(const Snapshot& snapshot, std::span<const Point> displacement,
                                    bool with_bonds, std::span<const float> reaches) const;
    double slip_of(const Part& part, std::size_t index, std::size_t link,
                   std::span<const Point> displacement) const;

    /// For each part, how far apart the nodes of each of its links had moved when it was placed.
    std::vector<std::vector<Point>> origins_;
};

}  // namespace jakago
