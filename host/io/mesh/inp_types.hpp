// The names that Abaqus and CalculiX give to elements and keywords.
#pragma once

#include "host/io/mesh/cards.hpp"

namespace jakago::mesh {

/// It decides what the labels of an element's faces mean.
enum class Family : std::uint8_t { solid, plane, sheet, line };

struct InpType {
    std::string_view stem;  ///< letters for reduced, hybrid and other variants may follow it
    Form form;
    std::size_t nodes;
    Family family;

    bool is_plane_stress() const { return stem.starts_with("cps"); }
    bool is_rigid() const { return stem.starts_with('r'); }
};

/// In any letter case.
std::optional<InpType> type_named(std::string_view name);

/// Refuses the keywords that would make or move nodes. It returns warnings that name every other keyword
/// which could change an answer and is not read.
std::vector<std::string> screen_keywords(const Deck& deck, const std::string& file);

}  // namespace jakago::mesh
