#pragma once

#include <map>

#include "host/model/lattice.hpp"
#include "host/model/wall_section.hpp"

namespace jakago {

/// The section, drawn out along y. Each course is a body with nodes of its own, and all the soil is one
/// more, so bodies meet at pairs of coincident nodes. Nodes are added to the model as they are asked for.
class WallGrid {
public:
    static constexpr int soil = -1;

    WallGrid(const WallSpec& wall, Model& model);

    const WallSection& section() const { return section_; }
    const std::vector<double>& stations() const { return stations_; }
    const std::vector<int>& basket_ends() const { return basket_ends_; }
    const std::vector<int>& diaphragms() const { return diaphragms_; }
    int last_station() const { return static_cast<int>(stations_.size()) - 1; }

    /// The basket ends and the diaphragms together, in order.
    std::vector<int> partitions() const;

    /// The length of wall that a station stands for.
    double share_of(int station) const;

    /// `place` is column, station and row.
    Index node(int body, const Lattice::Place& place);

    Lattice lattice(int body, const WallSection::Block& block);

private:
    Model* model_;
    WallSection section_;
    std::vector<double> stations_;
    std::vector<int> basket_ends_, diaphragms_;
    std::map<std::array<int, 3>, Index> first_nodes_;
};

/// Adds the interfaces between all bodies that touch, and the lacing between courses. Course `i` and its
/// backfill arrive in stage `first_stage + i`.
void add_wall_joints(const WallSpec& wall, WallGrid& grid, std::size_t first_stage, Model& model);

}  // namespace jakago
