#include "host/report/cell_files.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "host/io/csv.hpp"
#include "host/page/plot.hpp"

namespace jakago {
namespace {

/// One of the three tables, with the plot that shows it.
struct CsvTable {
    const char* file;
    std::array<const char*, 3> columns;
    Plot plot;
    std::vector<Curve> (*curves)(const CellStudy&);
};

std::vector<Curve> error_curves(const CellStudy& study) {
    std::vector<Curve> curves;
    for (const SurrogateError& error : study.errors) curves.push_back(error.by_path);
    return curves;
}

const std::array<CsvTable, 3>& sheets() {
    static const std::array<CsvTable, 3> all{{
        {"leg.csv",
         {"curve", "extension", "force"},
         {"one leg", {"extension, mm", 1e3}, {"force, kN", 1e-3}, {}},
         [](const CellStudy& study) { return study.legs; }},
        {"mesh.csv",
         {"pull", "strain", "force_per_width"},
         {"pulled to rupture", {"strain, %", 100}, {"force per width, kN/m", 1e-3}, {}},
         [](const CellStudy& study) { return std::vector(study.pulls.begin(), study.pulls.end()); }},
        {"surrogate.csv",
         {"path", "peak_force", "error"},
         {"surrogate on unseen paths",
          {"peak force of the path, kN", 1e-3},
          {"greatest error, % of that", 100},
          {}},
         &error_curves},
    }};
    return all;
}

std::string table_of(const CsvTable& sheet, const CellStudies& studies) {
    Csv csv;
    csv.text("material").text(sheet.columns[0]).text(sheet.columns[1]).text(sheet.columns[2]).end_row();
    for (const auto& [name, study] : studies) {
        for (const Curve& curve : sheet.curves(study)) {
            for (std::size_t i = 0; i < curve.x.size(); ++i)
                csv.text(name).text(curve.name).number(curve.x[i]).number(curve.y[i]).end_row();
        }
    }
    return csv.str();
}

std::string picture_of(const std::string& name, const CellStudy& study) {
    std::vector<Plot> plots;
    for (const CsvTable& sheet : sheets()) {
        Plot plot = sheet.plot;
        plot.title = name + ": " + plot.title;
        for (const Curve& curve : sheet.curves(study))
            plot.series.push_back({curve.name, curve.x, curve.y, sheet.curves == &error_curves});
        if (!plot.series.empty()) plots.push_back(std::move(plot));
    }
    return svg(plots);
}

nlohmann::ordered_json json_of(const CellStudy& study) {
    nlohmann::ordered_json json{
        {"strength", {{"along", study.pulls[0].peak()}, {"across", study.pulls[1].peak()}}},
        {"free_strength", {{"along", study.pulls[2].peak()}, {"across", study.pulls[3].peak()}}}};
    json["extrapolated"] = nlohmann::ordered_json::array();
    for (const Curve& pull : study.pulls) {
        if (pull.extrapolated) json["extrapolated"].push_back(pull.name);
    }
    if (study.edge_strength) json["edge_strength"] = *study.edge_strength;
    for (const SurrogateError& error : study.errors)
        json["surrogate_error"][error.by_path.name] = {
            {"overall", error.overall}, {"worst", error.worst}, {"mean", error.mean}};
    return json;
}

}  // namespace

OutputFolder::Writer cell_writer(bool has_mesh, bool has_soil) {
    return {"cell",
            fmt::format(R"(cell\.json{}{})", has_mesh ? R"(|(leg|mesh|surrogate)\.csv|cell-\d+\.svg)" : "",
                        has_soil ? R"(|soil\.csv|soil-\d+(-fitted)?\.svg)" : ""),
            {{"cell.json", OutputFolder::json_head}}};
}

void write_cell_files(OutputFolder& folder, const CellStudies& studies, const SoilStudies& soils) {
    for (const CsvTable& sheet : sheets()) {
        if (!studies.empty()) folder.write(sheet.file, table_of(sheet, studies));
    }
    Json json{{"format", 1}, {"meshes", Json::object()}, {"soils", write_soil_files(folder, soils)}};
    int number = 0;
    for (const auto& [name, study] : studies) {
        const std::string picture =
            fmt::format("cell-{}.svg", ++number);  // a material's name may not suit a file
        folder.write(picture, picture_of(name, study));
        json["meshes"][name] = json_of(study);
        json["meshes"][name]["picture"] = picture;
    }
    folder.write("cell.json", json.dump(2) + '\n');
}

std::string cell_table(const CellStudies& studies) {
    std::string text;
    for (const auto& [name, study] : studies) {
        text += name + '\n';
        for (const Curve& pull : study.pulls) {
            text += fmt::format("  strength {:<20}{:8.1f} kN/m, breaking at {:.1f} % strain{}\n", pull.name,
                                pull.peak() / 1e3, 100 * pull.x.back(),
                                pull.extrapolated ? " (beyond the trained range)" : "");
        }
        if (study.edge_strength)
            text += fmt::format("  strength {:<20}{:8.1f} kN/m\n", "of an edge's welds",
                                *study.edge_strength / 1e3);
        for (const SurrogateError& error : study.errors) {
            text += fmt::format(
                "  surrogate, {:<18}{:8.1f} % of the peak force; of each path's own, {:.1f} % at worst and "
                "{:.1f} % on average\n",
                error.by_path.name, 100 * error.overall, 100 * error.worst, 100 * error.mean);
        }
        text += '\n';
    }
    return text;
}

}  // namespace jakago
