#include "host/io/mesh/mesh.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <optional>

#include "host/io/input_error.hpp"

namespace jakago::mesh {
namespace {

/// By the first line that starts with either format's mark, or else by the name. CalculiX's own mesher calls
/// its decks .msh.
std::optional<bool> is_deck(const std::filesystem::path& path) {
    std::string start(1 << 16, '\0');
    std::error_code ignored;
    if (std::filesystem::is_regular_file(path, ignored))
        std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    std::erase_if(start,
                  [](char byte) { return byte == ' ' || byte == '\t' || byte == 0 || (byte & 0x80) != 0; });
    for (std::size_t at = 0; at < start.size();
         at = std::min(start.find_first_of("\r\n", at), start.size()) + 1) {
        if (start[at] == '*' || start[at] == '$') return start[at] == '*';
    }
    const std::string ending = lower_case(path.extension().string());
    return ending == ".inp" || ending == ".msh" ? std::optional(ending == ".inp") : std::nullopt;
}

}  // namespace

void Set::append(const Set& other) {
    nodes.insert(nodes.end(), other.nodes.begin(), other.nodes.end());
    cells.insert(cells.end(), other.cells.begin(), other.cells.end());
    reversed.insert(reversed.end(), other.reversed.begin(), other.reversed.end());
    has_sides = has_sides || other.has_sides;
}

const Topology& topology_of(Form form) {
    static const std::array<Topology, 7> all{{
        {0, 1, {}, {}, {}, {0}},
        {1, 2, {{0, 1}}, {}, {}, {1, 0}},
        {2, 3, {{0, 1}, {1, 2}, {2, 0}}, {{0, 1}, {1, 2}, {2, 0}}, {{1, 2}, {2, 0}, {0, 1}}, {0, 2, 1}},
        {2,
         4,
         {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
         {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
         {{1, 3}, {2, 0}, {3, 1}, {0, 2}},
         {0, 3, 2, 1}},
        {3,
         4,
         {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
         {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}},
         {{1, 2, 3}, {2, 0, 3}, {0, 1, 3}, {0, 2, 1}},
         {0, 2, 1, 3}},
        {3,
         6,
         {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
         {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
         {{1, 2, 3}, {2, 0, 4}, {0, 1, 5}, {5, 4, 0}, {3, 5, 1}, {4, 3, 2}},
         {3, 4, 5, 0, 1, 2}},
        {3,
         8,
         {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7}},
         {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}},
         {{1, 3, 4}, {2, 0, 5}, {3, 1, 6}, {0, 2, 7}, {7, 5, 0}, {4, 6, 1}, {5, 7, 2}, {6, 4, 3}},
         {4, 5, 6, 7, 0, 1, 2, 3}},
    }};
    return all[static_cast<int>(form)];
}

Key key_of(std::span<const Index> nodes) {
    constexpr Index pad = std::numeric_limits<Index>::max();
    Key key;
    key.fill(pad);
    std::ranges::copy(nodes, key.begin());
    std::ranges::sort(key);
    std::fill(std::unique(key.begin(), key.end()), key.end(), pad);
    return key;
}

int Mesh::dimension() const {
    int highest = 0;
    for (const Cell& cell : cells) highest = std::max(highest, cell.topology().dimension);
    return highest;
}

double extent_of(std::span<const Point> points) {
    double extent = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const auto [low, high] = std::ranges::minmax(points, {}, [=](const Point& at) { return at[axis]; });
        extent = std::max(extent, high[axis] - low[axis]);
    }
    return extent;
}

Mesh read_mesh(const std::filesystem::path& path, const Encoding& encoding) {
    const std::optional<bool> deck = is_deck(path);
    if (!deck) {
        throw InputError(path.string() +
                         ": a mesh must be a Gmsh .msh file, or an Abaqus or CalculiX .inp file.");
    }
    Mesh mesh =
        *deck ? read_inp(path, encoding) : read_msh(read_bytes(path, largest_file), path.string(), encoding);
    if (mesh.dimension() == 0)
        throw InputError(path.string() + ": it has no elements. Was it meshed before it was saved?");
    return mesh;
}

}  // namespace jakago::mesh
