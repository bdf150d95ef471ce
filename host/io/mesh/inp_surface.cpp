#include "host/io/mesh/inp_surface.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago::mesh {
namespace {

Cell face_of(const Cell& whole, std::size_t face) {
    const std::vector<int>& corners = whole.topology().faces[face];
    Cell cell{whole.id, static_cast<Form>(corners.size() - 1)};
    for (std::size_t c = 0; c < corners.size(); ++c) cell.nodes[c] = whole.nodes[corners[c]];
    return cell;
}

}  // namespace

void SurfaceMaker::add_face(Index cell, std::size_t face) {
    if (!faces_.emplace(cell, face).second) return;
    found_.cells.push_back(static_cast<Index>(mesh_.cells.size()));
    mesh_.cells.push_back(face_of(mesh_.cells[cell], face));
}

void SurfaceMaker::add_side(Index cell, bool reversed) {
    if (!sides_.emplace(cell, reversed).second) return;
    found_.cells.push_back(cell);
    if (reversed) found_.reversed.push_back(cell);
}

bool SurfaceMaker::names_both_sides() const {
    return std::ranges::adjacent_find(sides_, {}, &std::pair<Index, bool>::first) != sides_.end();
}

bool SurfaceMaker::add(Index cell, std::string_view label, const DataLine& line) {
    const Family family = families_[cell].value_or(Family::solid);
    const std::string name = lower_case(label);
    const Id count = std::ssize(mesh_.cells[cell].topology().faces);
    const Id number = name.size() == 2 ? to_whole(name.substr(1)).value_or(0) : 0;
    const auto is = [&](char letter, Id first, Id last) {
        return number >= first && number <= last && name[0] == letter;
    };
    // CalculiX numbers a shell's faces as those of the brick that it becomes: first its sides, then its
    // edges.
    const bool is_sheet = family == Family::sheet;
    const bool negative = name == "sneg" || name == "sn" || (is_sheet && name == "s1");
    const bool positive = name == "spos" || name == "sp" || (is_sheet && name == "s2");

    if (name.empty() && (family == Family::solid || family == Family::plane)) {
        unlabelled_.insert(cell);
    } else if (name.empty()) {
        add_side(cell, false);
    } else if ((negative || positive) && family != Family::solid) {
        // A line's positive side is on its left, and a pressure on an edge as we have it comes from the
        // right.
        add_side(cell, family == Family::line ? positive : negative);
        found_.has_sides = true;
    } else if (family == Family::line && (name == "end1" || name == "end2")) {
        found_.nodes.push_back(mesh_.cells[cell].nodes[name[3] - '1']);
    } else if (family == Family::line && is('s', 1, 6)) {
        return false;
    } else if (is_sheet && is('s', 3, count + 2)) {
        add_face(cell, number - 3);
    } else if (is('s', 1, count) || (family != Family::solid && is('e', 1, count))) {
        add_face(cell, number - 1);
    } else {
        line.fail(fmt::format("element {} has no face \"{}\"", mesh_.cells[cell].id, excerpt(label)));
    }
    return true;
}

Set SurfaceMaker::finish() && {
    std::map<Key, int> owners;
    const auto for_each_face = [&](Index cell, const auto& visit) {
        for (std::size_t face = 0; face < mesh_.cells[cell].topology().faces.size(); ++face)
            visit(face, key_of(face_of(mesh_.cells[cell], face).corners()));
    };
    for (const Index cell : unlabelled_)
        for_each_face(cell, [&](std::size_t, const Key& key) { owners[key] = 0; });
    for (Index cell = 0; !owners.empty() && cell < std::ssize(families_); ++cell) {
        if (families_[cell] != Family::solid && families_[cell] != Family::plane) continue;
        for_each_face(cell, [&](std::size_t, const Key& key) {
            if (const auto found = owners.find(key); found != owners.end()) ++found->second;
        });
    }
    for (const Index cell : unlabelled_) {
        for_each_face(cell, [&](std::size_t face, const Key& key) {
            if (owners[key] == 1) add_face(cell, face);
        });
    }
    return std::move(found_);
}

}  // namespace jakago::mesh
