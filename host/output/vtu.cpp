#include "host/output/vtu.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include "host/support/bytes.hpp"

namespace jakago {
namespace {

/// VTK's block format: the number of blocks, their plain sizes, their compressed sizes, and then the blocks.
void write_compressed(std::ostream& out, std::string_view bytes) {
    constexpr std::size_t block_size = 1 << 18;
    std::vector<std::string> blocks((bytes.size() + block_size - 1) / block_size);
    for (std::string& block : blocks) block.resize(compressBound(std::min(block_size, bytes.size())));
    int faults = 0;
#pragma omp parallel for schedule(dynamic) reduction(+ : faults) if (blocks.size() > 1)
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const std::string_view plain = bytes.substr(i * block_size, block_size);
        uLongf size = blocks[i].size();
        const int status =
            compress2(reinterpret_cast<Bytef*>(blocks[i].data()), &size,
                      reinterpret_cast<const Bytef*>(plain.data()), plain.size(), Z_BEST_SPEED);
        faults += status == Z_OK ? 0 : 1;
        blocks[i].resize(size);
    }
    if (faults > 0) throw std::bad_alloc();

    std::vector<std::uint64_t> header{blocks.size(), block_size, bytes.size() % block_size};
    std::string joined;
    for (const std::string& block : blocks) {
        header.push_back(block.size());
        joined += block;
    }
    out << base64(bytes_of(header)) << base64(joined);
}

template <class T>
void write_array(std::ostream& out, const char* name, const std::vector<T>& values, int components = 1) {
    using Number = std::conditional_t<std::is_same_v<T, Point>, double, T>;
    components *= static_cast<int>(field_count<T, Number>);
    const char* kind = std::is_floating_point_v<Number> ? "Float" : std::is_signed_v<Number> ? "Int" : "UInt";
    out << fmt::format(R"(<DataArray type="{}{}" Name="{}" format="binary")", kind, 8 * sizeof(Number), name);
    if (components > 1) out << fmt::format(R"( NumberOfComponents="{}")", components);
    out << '>';
    write_compressed(out, bytes_of(values));
    out << "</DataArray>\n";
}

struct Cells {
    std::vector<Index> connectivity, offsets, part;
    std::vector<std::uint8_t> types, broken;
    std::vector<float> stress, membrane_force, plastic_strain, axial_force, bending_moment, utilisation;

    void add(Cell cell, std::span<const Index> nodes, std::size_t part_index, const Reading& reading) {
        constexpr std::array<std::uint8_t, 3> vtk_types{12, 5, 3};
        connectivity.insert(connectivity.end(), nodes.begin(), nodes.end());
        offsets.push_back(static_cast<Index>(connectivity.size()));
        constexpr std::uint8_t vtk_quad = 9;
        types.push_back(nodes.size() == 4 ? vtk_quad : vtk_types[static_cast<int>(cell)]);
        part.push_back(static_cast<Index>(part_index));
        for (const double component : to_fields(reading.stress)) {
            stress.push_back(cell == Cell::membrane ? 0 : static_cast<float>(component));
            membrane_force.push_back(cell == Cell::membrane ? static_cast<float>(component) : 0);
        }
        plastic_strain.push_back(static_cast<float>(reading.plastic_strain));
        axial_force.push_back(static_cast<float>(reading.axial_force));
        bending_moment.push_back(static_cast<float>(reading.bending_moment));
        utilisation.push_back(static_cast<float>(reading.utilisation));
        broken.push_back(reading.broken ? 1 : 0);
    }
};

}  // namespace

void write_vtu(std::ostream& out, const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    Cells cells;
    for (const Cell cell : {Cell::solid, Cell::membrane, Cell::bar}) {
        snapshot.for_each_reading(cell, [&](const ElementAddress& element, const Reading& reading) {
            cells.add(cell, model.parts[element.part].set.places_of(element.index), element.part, reading);
        });
    }
    out << "<?xml version=\"1.0\"?>\n"
        << R"(<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" )"
        << "compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n"
        << fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n", model.node_count(),
                       cells.types.size());
    out << "<Points>\n";
    const auto write_nodal = [&](const char* name, const std::vector<Point>& field) {
        write_array(
            out, name,
            std::vector(field.begin(), field.begin() + static_cast<std::ptrdiff_t>(model.node_count())));
    };
    write_nodal("Points", model.coordinates);
    out << "</Points>\n<Cells>\n";
    write_array(out, "connectivity", cells.connectivity);
    write_array(out, "offsets", cells.offsets);
    write_array(out, "types", cells.types);
    out << "</Cells>\n<PointData Vectors=\"displacement\">\n";
    write_nodal("displacement", snapshot.state.displacement);
    write_nodal("reaction", snapshot.equilibrium.reactions);
    if (!snapshot.state.velocity.empty()) write_nodal("velocity", snapshot.state.velocity);
    if (!model.turning.empty()) {
        std::vector<Point> rotations(model.node_count());
        for (const auto& [node, turning] : model.turning)
            rotations[node] = (1 / model.lever) * snapshot.state.displacement[turning];
        write_nodal("rotation", rotations);
    }
    out << "</PointData>\n<CellData>\n";
    write_array(out, "part", cells.part);
    write_array(out, "stress", cells.stress, 6);
    write_array(out, "membrane_force", cells.membrane_force, 6);
    write_array(out, "plastic_strain", cells.plastic_strain);
    write_array(out, "axial_force", cells.axial_force);
    write_array(out, "bending_moment", cells.bending_moment);
    write_array(out, "utilisation", cells.utilisation);
    write_array(out, "broken", cells.broken);
    out << "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
}

void write_pvd(std::ostream& out, const std::vector<std::string>& files) {
    out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
    for (std::size_t i = 0; i < files.size(); ++i) {
        out << fmt::format("<DataSet timestep=\"{}\" file=\"{}\"/>\n", i + 1, files[i]);
    }
    out << "</Collection>\n</VTKFile>\n";
}

}  // namespace jakago
