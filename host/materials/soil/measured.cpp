#include "host/materials/soil/measured.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <regex>

#include "host/io/csv_table.hpp"
#include "host/io/table.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

struct Readings {
    std::vector<double> strain, stress, volume;
};

/// The one column whose heading fits, in SI. A unit is required, since 0.5 could as well be 0.5 %.
std::vector<double> column_of(const CsvTable& table, const char* what, const std::regex& fits,
                              const std::regex& other, const Dimension& dimension) {
    std::vector<std::size_t> found;
    for (std::size_t c = 0; c < table.columns.size(); ++c) {
        const std::string name = lower_case(table.columns[c].name);
        const auto is_blank = [&](const CsvTable::Row& row) { return row.cells[c].empty(); };
        if (!std::ranges::all_of(table.rows, is_blank) && std::regex_search(name, fits) &&
            !std::regex_search(name, other))
            found.push_back(c);
    }
    if (found.empty()) return {};
    const std::string& name = table.columns[found[0]].name;
    const std::string& unit = table.columns[found[0]].unit;
    if (found.size() > 1) {
        throw InputError(
            fmt::format(R"(both "{}" and "{}" could be the {}.)", name, table.columns[found[1]].name, what));
    }
    const bool has_units = std::ranges::any_of(table.rows, [&](const CsvTable::Row& row) {
        return !row.cells[found[0]].empty() && !to_real(row.cells[found[0]]);
    });
    if (unit.empty() && !has_units)
        throw InputError(fmt::format(R"text(the heading "{0}" needs a unit, as in "{0} ({1})".)text", name,
                                     dimension.example));
    std::vector<double> values;
    for (const CsvTable::Row& row : table.rows) {
        const std::string& cell = row.cells[found[0]];
        try {
            values.push_back(
                parse_quantity(to_real(cell) ? fmt::format("{} {}", cell, unit) : cell, dimension));
        } catch (const InputError& error) {
            throw InputError(fmt::format("in line {}, the {} {}", row.line, what, error.what()));
        }
    }
    return values;
}

Readings read_test_file(const std::filesystem::path& path, const Encoding& encoding, bool triaxial) {
    static const std::regex strain("strain|^(ε|eps|e_?[1a])");
    static const std::regex volume("vol|^(ε|eps|epsilon|e)[ _]?v");
    static const std::regex not_axial("vol|^(ε|eps|epsilon|e)[ _]?[v3r]|radial|lateral|shear");
    static const std::regex deviator("deviator|^q$");
    static const std::regex vertical("stress|pressure|^(σ|sigma)");
    static const std::regex not_vertical("strain|horizontal|radial|lateral|pore|ratio");
    const CsvTable table = read_csv_table(path, encoding);
    Readings readings{
        column_of(table, "axial strain", strain, not_axial, dimension::none),
        column_of(table, "stress", triaxial ? deviator : vertical, not_vertical, dimension::stress),
        triaxial ? column_of(table, "volumetric strain", volume, deviator, dimension::none)
                 : std::vector<double>()};
    if (readings.strain.empty() || readings.stress.empty()) {
        throw InputError(
            fmt::format(R"text(it needs rows under headings such as "strain (%)" and "{} (kPa)".)text",
                        triaxial ? "deviator" : "stress"));
    }
    return readings;
}

Readings read_readings(Table& table, bool triaxial) {
    if (!table.has("path")) {
        return {table.quantities("strain"), table.quantities(triaxial ? "deviator" : "stress"),
                triaxial && table.has("volume") ? table.quantities("volume") : std::vector<double>()};
    }
    try {
        if (const std::filesystem::path path = table.path("path"); !path.empty())
            return read_test_file(path, table.encoding(), triaxial);
    } catch (const InputError& error) {
        table.fail("path", fmt::format("cannot be used: {}", error.what()));
    }
    return {};
}

/// What is wrong with them, if anything.
const char* fault_in(const Readings& readings, bool triaxial) {
    const auto& [strain, stress, volume] = readings;
    if (stress.size() != strain.size() || (!volume.empty() && volume.size() != strain.size()))
        return "must have as many of each reading as it has strains.";
    if (strain.size() < 3) return "needs at least three readings.";
    if (std::ranges::min(strain) < 0 || std::ranges::min(stress) < 0 || std::ranges::max(stress) == 0 ||
        std::ranges::max(strain) == 0)
        return "must have strains and stresses that are positive in compression.";
    if (std::ranges::max(strain) > 0.5) return "has a strain of over 50 %. Is a \"%\" missing?";
    if (std::ranges::max(stress) < 2e3)
        return "has no stress above 2 kPa. Is a unit such as \"kPa\" missing?";
    if (triaxial && !std::ranges::is_sorted(strain))
        return "must have strains that rise. Leave out any unloading.";
    if (volume.empty()) return nullptr;
    if (std::max(std::ranges::max(volume), -std::ranges::min(volume)) > 2 * strain.back())
        return "has a change of volume that is over twice its last strain. Is a \"%\" missing?";
    // Soil contracts at first and may then dilate, but never the other way round.
    if (std::ranges::min(volume) < 0 && volume.back() > -2 * std::ranges::min(volume))
        return "dilates first and contracts later. Give a loss of volume as positive.";
    return nullptr;
}

SoilTests::Triaxial read_test(Table& table, bool triaxial) {
    const double confinement = triaxial ? table.quantity("confinement") : 0;
    const Readings readings = read_readings(table, triaxial);
    SoilTests::Triaxial test{confinement, {}, !readings.volume.empty()};
    if (!table.is_sound()) return test;
    if (const char* fault = fault_in(readings, triaxial)) {
        table.fail("", fault);
        return test;
    }
    for (std::size_t i = 0; i < readings.strain.size(); ++i)
        test.curve.push_back(
            {readings.strain[i], readings.stress[i], test.has_volume ? readings.volume[i] : 0});
    return test;
}

}  // namespace

SoilTests read_soil_tests(Table& material) {
    SoilTests tests;
    for (Table& table : material.tables("triaxial")) tests.triaxial.push_back(read_test(table, true));
    if (std::optional<Table> table = material.table("oedometer"))
        tests.oedometer = read_test(*table, false).curve;
    return tests;
}

}  // namespace jakago
