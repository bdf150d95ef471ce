#include <fmt/core.h>

#include "host/app/cli/commands.hpp"
#include "host/io/input_error.hpp"
#include "host/report/cell_files.hpp"

namespace jakago::cli {

int cell(const Options& options) {
    const Scene scene = options.read({}, Needs::materials);
    const bool has_mesh =
        std::ranges::any_of(scene.materials, [](const auto& entry) { return entry.second.is_wire_mesh(); });
    const bool has_soil = std::ranges::any_of(
        scene.materials, [](const auto& entry) { return entry.second.is_solid() && soil_of(entry.second); });
    if (!has_mesh && !has_soil) {
        throw InputError(options.scene.string() +
                         ": no material is wire mesh or soil. Add one whose law is chain-link, welded, "
                         "double-twist, mohr-coulomb or hardening-soil.");
    }
    OutputFolder folder(options.folder(), cell_writer(has_mesh, has_soil), scene.inputs);
    print_warnings(scene.warnings);

    CellStudies studies;
    SoilStudies soils;
    for (const auto& [name, material] : scene.materials) {
        if (!material.is_wire_mesh() && !(material.is_solid() && soil_of(material))) continue;
        if (!options.quiet) fmt::print(stderr, "Analysing {}\n", name);
        if (material.is_wire_mesh()) {
            studies[name] = study_cell(std::get<WireMeshSpec>(material.law), SurrogateCache());
        } else {
            soils[name] = study_soil(material);
        }
    }
    write_cell_files(folder, studies, soils);
    fmt::print("{}{}Results are in {}\n", cell_table(studies), soil_table(soils), folder.path().string());
    return exit_code::success;
}

}  // namespace jakago::cli
