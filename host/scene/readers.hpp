// The readers of a scene's tables, and the kinds of key that several of them have.
#pragma once

#include "host/scene/table.hpp"

namespace jakago {

// The outer limits are far beyond any real use. They keep every product of inputs within a float's range.
namespace measure {
inline constexpr Measure size{dimension::length, Range::from(1e-6, 1e6)};
inline constexpr Measure coordinate{dimension::length, Range::from(-1e9, 1e9)};
inline constexpr Measure offset{dimension::length, Range::from(-1e6, 1e6)};
inline constexpr Measure modulus{dimension::stress, Range::from(1e-3, 1e14)};
inline constexpr Measure strength{dimension::stress, Range::from(0, 1e14)};
inline constexpr Measure stress{dimension::stress, Range::from(-1e13, 1e13)};
inline constexpr Measure force{dimension::force, Range::from(-1e14, 1e14)};
inline constexpr Measure spring{dimension::line_load, Range::from(0, 1e13)};
inline constexpr Measure friction{dimension::angle, Range::from(0, 85)};
inline constexpr Measure hardening{dimension::none, Range::below(0, 1)};
inline constexpr Measure angle{dimension::angle, Range::from(-3600, 3600)};
inline constexpr Measure duration{dimension::time, Range::from(1e-9, 1e7)};
inline constexpr Measure water_weight{dimension::unit_weight, Range::from(100, 1e6)};
}  // namespace measure

inline constexpr std::array<const char*, 6> tensor_names{"xx", "yy", "zz", "xy", "yz", "xz"};

/// The scene's materials, for tables that name one.
class Materials {
public:
    enum class Use { solid, sheet, wire_mesh, bar };

    explicit Materials(Table& scene);

    /// The material that `key` names. If it is missing or unfit, the fault is noted and a blank returned.
    Material named(Table& table, std::string_view key, Use use) const;

    const std::map<std::string, Material>& all() const { return materials_; }

private:
    std::map<std::string, Material> materials_;
    std::set<std::string> faulty_;
};

/// Reads vectors, and notes what they imply: a model from a file may not show whether it is plane.
class Space {
public:
    Point vector(Table& table, std::string_view key, const Measure& measure);
    void note_depth(Table& table, std::string_view key) { deep_.push_back(table.place(key)); }

    /// Decides whether the scene is plane, and notes the keys that disagree.
    void settle(Scene& scene, Diagnostics& diagnostics) const;

private:
    bool is_plane(const FileSpec& file, const Scene& scene) const;

    std::vector<std::string> pairs_, deep_;  ///< the places of vectors with two entries, and of uses of z
    bool has_triples_ = false;
};

WireMeshSpec read_wire_mesh(Table& table, const std::string& law);

/// Returns false if a fault leaves it unclear what the model is.
bool read_model(Table& model, const Materials& materials, Scene& scene);
WallSpec read_wall(Table& model, const Materials& materials);
/// `straight` if the plan is not to be meshed.
void read_wall_site(Table& model, const Materials& materials, WallSpec& wall, bool straight);
Requirements read_requirements(Table& table);
/// What the table leaves out is as in `usual`, if there is one.
BasketParts read_basket_parts(Table& table, const Materials& materials, const BasketParts* usual = nullptr);

void read_tunnel(Table& model, const Materials& materials, Scene& scene);
void read_frame_dam(Table& model, const Materials& materials, Scene& scene);
void read_stiffened_plate(Table& model, const Materials& materials, Scene& scene);
void read_slope(Table& model, const Materials& materials, Scene& scene);

PartSpec read_part(Table& table, const Materials& materials, Space& space);
SectionSpec read_section(Table& part, std::string_view key = "section");
SectionSpec round_section(double diameter, double wall);
std::optional<BondSpec> read_bond(Table& part, double perimeter);

GroupSpec read_group(Table& table);
SupportSpec read_support(Table& table);
StageSpec read_stage(Table& table, std::size_t index, Space& space);
ProbeSpec read_probe(Table& table, Space& space);
SolverSettings read_solver(Table& table);

}  // namespace jakago
