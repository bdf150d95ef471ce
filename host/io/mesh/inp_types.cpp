#include "host/io/mesh/inp_types.hpp"

#include <fmt/format.h>

#include <set>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago::mesh {
namespace {

struct Shape {
    Form form;
    std::size_t nodes;
    Family family;
    std::vector<std::string_view> stems;
};

const std::vector<Shape>& inp_shapes() {
    using enum Form;
    static const std::vector<Shape> shapes{
        {tetrahedron, 4, Family::solid, {"c3d4", "dc3d4"}},
        {tetrahedron, 10, Family::solid, {"c3d10", "dc3d10"}},
        {wedge, 6, Family::solid, {"c3d6", "dc3d6", "sc6"}},
        {wedge, 15, Family::solid, {"c3d15", "dc3d15"}},
        {wedge, 18, Family::solid, {"c3d18", "c3d15v"}},
        {hexahedron, 8, Family::solid, {"c3d8", "dc3d8", "sc8", "css8"}},
        {hexahedron, 20, Family::solid, {"c3d20", "dc3d20"}},
        {hexahedron, 27, Family::solid, {"c3d27"}},
        {triangle, 3, Family::plane, {"cpe3", "cps3", "dc2d3"}},
        {triangle, 6, Family::plane, {"cpe6", "cps6", "dc2d6"}},
        {quadrilateral, 4, Family::plane, {"cpe4", "cps4", "dc2d4"}},
        {quadrilateral, 8, Family::plane, {"cpe8", "cps8", "dc2d8"}},
        {triangle, 3, Family::sheet, {"s3", "stri3", "us3", "ds3", "m3d3", "sfm3d3", "r3d3"}},
        {triangle, 6, Family::sheet, {"s6", "stri65", "ds6", "m3d6", "sfm3d6"}},
        {quadrilateral, 4, Family::sheet, {"s4", "s4r5", "s4rsw", "ds4", "m3d4", "sfm3d4", "r3d4"}},
        {quadrilateral, 8, Family::sheet, {"s8", "s8r5", "ds8", "m3d8", "sfm3d8"}},
        {quadrilateral, 9, Family::sheet, {"s9", "s9r5", "m3d9"}},
        {line,
         2,
         Family::line,
         {"t2d2", "t3d2", "b21", "b23", "b31", "b33", "b31os", "pipe21", "pipe31", "elbow31", "frame2d",
          "frame3d", "r2d2", "rb2d2", "rb3d2"}},
        {line, 3, Family::line, {"t2d3", "t3d3", "b22", "b32", "b32os", "pipe22", "pipe32", "elbow32"}}};
    return shapes;
}

using Keywords = std::set<std::string_view>;

/// What is read, and what only labels, steers or reports an analysis.
bool is_read_or_harmless(const std::string& keyword) {
    static const Keywords all{
        "node",        "element",         "nset",     "elset",       "surface",
        "part",        "endpart",         "assembly", "endassembly", "instance",
        "endinstance", "heading",         "preprint", "restart",     "controls",
        "monitor",     "timepoints",      "step",     "endstep",     "static",
        "noanalysis",  "sectioncontrols", "tie",      "contactpair", "surfaceinteraction",
        "friction"};
    return all.contains(keyword) || keyword.ends_with("output") || keyword.ends_with("print") ||
           keyword.ends_with("file");
}

}  // namespace

std::optional<InpType> type_named(std::string_view name) {
    const std::string lower = lower_case(name);
    for (const Shape& shape : inp_shapes()) {
        for (const std::string_view stem : shape.stems) {
            if (lower.starts_with(stem) && lower.find_first_not_of("rihmtps", stem.size()) == lower.npos)
                return InpType{stem, shape.form, shape.nodes, shape.family};
        }
    }
    return {};
}

std::vector<std::string> screen_keywords(const Deck& deck, const std::string& file) {
    constexpr std::size_t most_named = 40;
    static const Keywords generators{"ngen", "nfill", "ncopy", "nmap", "elgen", "elcopy", "system"};
    static const Keywords joints{"equation",
                                 "mpc",
                                 "contact",
                                 "rigidbody",
                                 "coupling",
                                 "kinematiccoupling",
                                 "distributingcoupling",
                                 "shelltosolidcoupling",
                                 "embeddedelement",
                                 "fastener"};
    std::vector<std::string> warnings;
    std::vector<std::string> others;
    std::set<std::string> seen;
    for (const Card& card : deck.cards()) {
        const std::string written = excerpt(card.heading.words()[0]);
        if (generators.contains(card.keyword) && !card.lines.empty())
            card.heading.fail(fmt::format(
                "{} is not supported. Export the mesh with every node and element listed", written));
        if (card.keyword.ends_with("section") && card.option("offset") &&
            to_real(card.option("offset").value_or("")) != 0.0 && seen.insert("offset").second) {
            warnings.push_back(fmt::format(
                "{}: the OFFSET of {} is not read, so the nodes are taken to lie in the section's middle.",
                file, written));
        }
        if (is_read_or_harmless(card.keyword) || generators.contains(card.keyword) ||
            !seen.insert(card.keyword).second)
            continue;
        if (joints.contains(card.keyword)) {
            warnings.push_back(
                fmt::format("{}: {} is not read, so what it joins is left apart.", file, written));
        } else if (others.size() <= most_named) {
            others.push_back(others.size() < most_named ? written : "and more");
        }
    }
    if (!others.empty()) {
        warnings.push_back(fmt::format(
            "{}: only its mesh is read, and the scene must give the rest. These keywords are left out: {}.",
            file, fmt::join(others, ", ")));
    }
    return warnings;
}

}  // namespace jakago::mesh
