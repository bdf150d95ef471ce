// Contacts join fixed pairs of nodes, so they hold only for slips shorter than an element. This watches for
// longer ones.
#pragma once

#include "host/solve/snapshot.hpp"
#include "host/support/archive.hpp"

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

    void transfer(Archive& archive) {
        archive.each("origins", origins_, [&](std::vector<Point>& origins, std::size_t part) {
            archive.over_mesh("", origins, part);
        });
    }

private:
    /// For each part, how far apart the nodes of each of its links had moved when it was placed.
    std::vector<std::vector<Point>> origins_;
};

}  // namespace jakago
