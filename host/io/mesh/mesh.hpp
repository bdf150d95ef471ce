// A mesh as a file gives it.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "host/io/encoding.hpp"
#include "kernels/math/vector.hpp"

namespace jakago::mesh {

using Index = std::int32_t;
using Id = std::int64_t;  ///< a number in the file

enum class Form : std::uint8_t { point, line, triangle, quadrilateral, tetrahedron, wedge, hexahedron };

/// How a form's corners are joined. Gmsh and Abaqus number corners alike.
struct Topology {
    int dimension, corners;
    std::vector<std::array<int, 2>> edges;   ///< in the order of Abaqus's mid-side nodes
    std::vector<std::vector<int>> faces;     ///< in Abaqus's order, and anticlockwise from outside
    std::vector<std::array<int, 3>> around;  ///< each corner's neighbours, as a right-handed set
    std::vector<int> mirrored;               ///< the corners, in the order that turns the cell inside out
};

const Topology& topology_of(Form form);

struct Cell {
    Id id;
    Form form;
    std::array<Index, 8> nodes{};

    const Topology& topology() const { return topology_of(form); }
    std::span<const Index> corners() const { return std::span(nodes).first(topology().corners); }
};

/// Names a cell, a face or an edge whatever the order of its corners: they are sorted, each once, and padded.
using Key = std::array<Index, 8>;
Key key_of(std::span<const Index> nodes);

struct Set {
    std::vector<Index> nodes = {}, cells = {};
    std::vector<Index> reversed = {};  ///< those of its cells that it sees from their other side
    bool has_sides = false;            ///< whether it names the sides of shells or beams

    void append(const Set& other);
};

using Sets = std::map<std::string, Set>;

struct ContactPair {
    std::array<std::string, 2> surfaces;
    double friction = 0;  ///< its coefficient
    bool is_tie = false;
};

struct Mesh {
    std::string file;
    std::vector<Point> points;
    std::vector<Cell> cells;
    std::map<std::array<Index, 2>, Index> middles;  ///< the mid-side node of an edge, by its ends in order
    /// One name may stand for something different in each. Gmsh has sets of elements alone.
    Sets node_sets, element_sets, surfaces;
    std::vector<ContactPair> contacts;
    std::size_t nodes_in_file = 0, cells_in_file = 0;
    bool has_plane_stress = false;
    std::vector<std::string> warnings;

    std::array<Sets*, 3> name_spaces() { return {&node_sets, &element_sets, &surfaces}; }
    int dimension() const;
};

/// The longest side of the box round the points.
double extent_of(std::span<const Point> points);

/// Reads Gmsh's MSH 2.2 or 4.1, or an Abaqus or CalculiX deck, whatever its name ends in. Throws
/// `InputError`.
Mesh read_mesh(const std::filesystem::path& path, const Encoding& encoding);
Mesh read_msh(std::string_view bytes, const std::string& file, const Encoding& encoding);
Mesh read_inp(const std::filesystem::path& path, const Encoding& encoding);

/// Turns the cells of one dimension the right way out. Throws `InputError`, naming those that are tangled.
void orient(Mesh& mesh, int dimension);

/// Whether the solids of that dimension are all plain quadrilaterals or hexahedra already.
bool suits_one_point_elements(const Mesh& mesh, int dimension);

/// Cuts every face into quadrilaterals and every volume into hexahedra, one for each corner. Triangles and
/// tetrahedra would lock in plastic flow, and these do not. Curved sides stay curved.
void subdivide(Mesh& mesh);

inline constexpr std::size_t largest_file = std::size_t{4} << 30;

}  // namespace jakago::mesh
