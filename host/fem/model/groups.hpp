// Finding groups, and their elements and surfaces.
#pragma once

#include <set>

#include "host/fem/model/model.hpp"
#include "host/io/input_error.hpp"

namespace jakago {

/// What a name is wanted for: a part or an excavation, a support or a force, or a pressure.
enum class Use { elements, nodes, surface };

/// `name` is that of one of the model's groups.
const Group& meaning_of(const Model& model, const std::string& name, Use use);

/// The group that the reference names, in any letter case. If there is none, or it is empty, the fault is
/// noted and null is returned.
const Group* find_group(const Model& model, const Reference& group, Use use, Diagnostics& diagnostics);

/// Notes that the group "is …, which `clause`".
void object_to(const Reference& group, std::string_view clause, Diagnostics& diagnostics);

/// Which of the model's nodes are in the list.
std::vector<bool> mask_of(const Model& model, std::span<const Index> nodes);
bool all_in(const std::vector<bool>& mask, std::span<const Index> nodes);

/// The least and the greatest of their coordinates.
std::array<Point, 2> bounds_of(const Model& model, std::span<const Index> nodes);
/// The mean of their places.
Point centre_of(const Model& model, std::span<const Index> nodes);

/// "(4, 2.5) m"
std::string place_in_words(const Model& model, const Point& at);

/// Tells which elements a group stands for: its own cells or, if it has none, all that lie wholly on its
/// nodes.
class Members {
public:
    Members(const Model& model, const Group& group);

    bool has_own(Cell cell) const { return cells_.contains(cell); }
    bool contain(Cell cell, std::span<const Index> nodes) const;

private:
    std::vector<bool> inside_;
    std::map<Cell, std::set<mesh::Key>> cells_;
};

/// The outward sides of a solid, in space or in the plane.
std::vector<Facet> sides_of(std::span<const Index> solid);

/// The corner across the solid from one of those on its side.
Index corner_behind(std::span<const Index> solid, const Facet& side, int corner);

struct Face {
    Facet facet;
    const Part* solid;      ///< the part of the one solid behind it, or null
    std::size_t element;    ///< that solid
    bool is_inner = false;  ///< whether it has a solid on both sides
};

/// The group's facets, turned to face out of the solids that are present. For a group of nodes alone, it is
/// the free sides that they cover.
std::vector<Face> surface_of(const Model& model, const Group& group, std::size_t stage);

/// The message for a name that is none of those.
std::string unknown_group(const Reference& group, const std::vector<std::string>& names);

}  // namespace jakago
