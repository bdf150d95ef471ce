// The mesh and its fields as flat arrays, in VTK's layout.
#pragma once

#include "host/fem/solve/snapshot.hpp"

namespace jakago {

struct FieldArray {
    /// In the order in which they come.
    enum Kind { points, cells, point_data, cell_data };

    Kind kind;
    const char* name;
    int components;
    std::variant<std::span<const double>, std::span<const float>, std::span<const Index>,
                 std::span<const std::uint8_t>, std::span<const std::int64_t>>
        values;
};

using FieldVisitor = std::function<void(const FieldArray&)>;

/// The solids, membranes, shells, bars and beams that are present.
std::size_t drawn_cell_count(const Snapshot& snapshot);
/// Their parts' elements, in the order of the cells.
std::vector<const ElementSet*> drawn_sets(const Snapshot& snapshot);

/// Each array lasts only for its visit, so that a large model never holds them all.
void for_each_field(const Snapshot& snapshot, const FieldVisitor& visit);
/// The points, and the cells of all stages with their `part`.
void for_each_mesh_array(const Model& model, const FieldVisitor& visit);

}  // namespace jakago
