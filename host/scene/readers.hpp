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
}  // namespace measure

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

WireMeshSpec read_wire_mesh(Table& table, const std::string& law);

void read_model(Table& model, const Materials& materials, Scene& scene);
WallSpec read_wall(Table& model, const Materials& materials);
BasketParts read_basket_parts(Table& model, const Materials& materials);

PartSpec read_part(Table& table, const Materials& materials);
SupportSpec read_support(Table& table);
StageSpec read_stage(Table& table, std::size_t index);
ProbeSpec read_probe(Table& table);
SolverSettings read_solver(Table& table);

}  // namespace jakago
