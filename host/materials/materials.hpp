#pragma once

#include <map>

#include "host/io/table.hpp"
#include "host/materials/material.hpp"

namespace jakago {

/// The scene's materials, for tables that name one.
class Materials {
public:
    enum class Use { solid, sheet, reinforcement, wire_mesh, bar };

    explicit Materials(Table& scene);

    /// For the short term, in those that have one.
    void take_undrained_strengths();

    /// The material that `key` names. If it is missing or unfit, the fault is noted and a blank returned.
    Material named(Table& table, std::string_view key, Use use) const;

    const std::map<std::string, Material>& all() const { return materials_; }

private:
    std::map<std::string, Material> materials_;
    std::set<std::string> faulty_;
};

WireMeshSpec read_wire_mesh(Table& table, const std::string& law);

}  // namespace jakago
