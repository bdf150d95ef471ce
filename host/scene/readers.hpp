// The readers of the tables that every scene may have.
#pragma once

#include "host/materials/materials.hpp"
#include "host/scene/scene.hpp"

namespace jakago {

inline constexpr std::array<const char*, 6> tensor_names{"xx", "yy", "zz", "xy", "yz", "xz"};

/// Reads vectors, and notes what they imply: a model from a file may not show whether it is plane.
class Space {
public:
    Point vector(Table& table, std::string_view key);
    void note_depth(Table& table, std::string_view key) { deep_.push_back(table.place(key)); }

    /// Decides whether the scene is plane, and notes the keys that disagree.
    void settle(Scene& scene, Diagnostics& diagnostics) const;

private:
    std::vector<std::string> pairs_, deep_;  ///< the places of vectors with two entries, and of uses of z
    bool has_triples_ = false;
};

struct SituationSpec {
    std::string name;
    std::vector<std::string> changes;  ///< as `KEY=VALUE`
};

/// Takes them out of the scene. The first is the scene as it is, under the name of any that changes nothing.
std::vector<SituationSpec> take_situations(toml::table& root, const std::string& file);

/// A name that the table has in another letter case means that one.
std::string spelling_in(const toml::table& table, std::string_view word);
/// As it is, if it is TOML, and otherwise in quotes.
std::string value_as_toml(std::string_view text);
/// Sets a dotted key from `KEY=VALUE`. A value that is not TOML is taken as text.
void apply_override(toml::table& root, std::string_view assignment);

PartSpec read_part(Table& table, const Materials& materials, Space& space);
SectionSpec read_section(Table& part, std::string_view key = "section");
SectionSpec round_section(double diameter, double wall);
std::optional<BondSpec> read_bond(Table& part, double perimeter);

GroupSpec read_group(Table& table);
SupportSpec read_support(Table& table);
ContactSpec read_contact(Table& table);
StageSpec read_stage(Table& table, std::size_t index, Space& space);
ProbeSpec read_probe(Table& table, Space& space);
SolverSettings read_solver(Table table);

}  // namespace jakago
