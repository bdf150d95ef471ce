#include "host/report/frames/vtu.hpp"

#include <fmt/core.h>

#include "host/report/frames/vtu_writer.hpp"

namespace jakago {

std::string write_vtu(std::ostream& out, const Snapshot& snapshot) {
    VtuWriter writer(out, snapshot.model.node_count(), drawn_cell_count(snapshot));
    for_each_field(snapshot, [&](const FieldArray& array) {
        writer.begin(array, bytes_in(array).size());
        writer.append(bytes_in(array));
        writer.end();
    });
    return writer.finish();
}

void write_pvtu(std::ostream& out, const std::string& declarations, const std::vector<std::string>& files) {
    out << "<?xml version=\"1.0\"?>\n"
        << R"(<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">)"
        << "\n<PUnstructuredGrid GhostLevel=\"0\">\n"
        << declarations;
    for (const std::string& file : files) out << fmt::format("<Piece Source=\"{}\"/>\n", file);
    out << "</PUnstructuredGrid>\n</VTKFile>\n";
}

void write_pvd(std::ostream& out, const std::vector<std::string>& files, const std::vector<double>& times) {
    out << "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n";
    for (std::size_t i = 0; i < files.size(); ++i) {
        out << fmt::format("<DataSet timestep=\"{:.12g}\" file=\"{}\"/>\n", times[i], files[i]);
    }
    out << "</Collection>\n</VTKFile>\n";
}

}  // namespace jakago
