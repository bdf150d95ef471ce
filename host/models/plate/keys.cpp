// The keys of a stiffened plate.
#include <fmt/core.h>

#include "host/io/csv_table.hpp"
#include "host/models/displacement_control.hpp"
#include "host/models/plate/spec.hpp"

namespace jakago {
namespace {

PlateSpec::Ribs read_ribs(Table& model, const char* key, double room) {
    std::optional<Table> table = model.table(key);
    if (!table) return {};
    PlateSpec::Ribs ribs{table->count("count"), table->quantity("height"), table->quantity("thickness")};
    if (table->has("flange_width") || table->has("flange_thickness")) {
        ribs.flange_width = table->quantity("flange_width");
        ribs.flange_thickness = table->quantity("flange_thickness");
    }
    if (std::max(ribs.flange_width, ribs.thickness) > 0.9 * room / (ribs.count + 1))
        table->fail("", "are too wide for their spacing.");
    if (ribs.thickness > ribs.height)
        table->fail("thickness", "is more than the height. Is a unit such as \"mm\" missing?");
    return ribs;
}

/// Three columns, in the order x, y, deflection unless their headings are those letters in another.
std::vector<Point> read_points(const std::filesystem::path& path, const std::string& unit,
                               const PlateSpec& plate, Table& table) {
    const CsvTable csv = read_csv_table(path, table.encoding());
    for (const std::string& warning : csv.warnings) table.warn("path", "needs a look: " + warning);
    if (csv.columns.size() < 3)
        throw InputError(path.string() + ": it needs three columns: x, y and the deflection.");
    std::array<std::size_t, 3> columns{0, 1, 2};
    for (std::size_t c = 0; c < csv.columns.size(); ++c) {
        const std::string name = lower_case(csv.columns[c].name);
        if (name == "x" || name == "y") columns[name[0] - 'x'] = c;
        if (name == "z" || name == "w" || name == "w0" || name == "deflection") columns[2] = c;
    }
    if (std::set(columns.begin(), columns.end()).size() < 3)
        throw InputError(path.string() + ": head its columns x, y and w.");
    std::vector<Point> points;
    for (const CsvTable::Row& row : csv.rows) {
        Point& point = points.emplace_back();
        for (int axis = 0; axis < 3; ++axis) {
            const std::string& cell = row.cells[columns[axis]];
            const std::string& own = csv.columns[columns[axis]].unit;
            try {
                const bool bare = parse_amount(cell).unit.empty();
                point[axis] =
                    parse_quantity(bare ? cell + " " + (own.empty() ? unit : own) : cell, dimension::length);
            } catch (const InputError& error) {
                throw InputError(
                    fmt::format("{}:{}: \"{}\" {}", path.string(), row.line, cell, error.what()));
            }
        }
        if (std::abs(point.x / plate.length - 0.5) > 0.52 || std::abs(point.y / plate.width - 0.5) > 0.52 ||
            std::abs(point.z) > plate.width / 10) {
            throw InputError(
                fmt::format("{}:{}: the point ({:g}, {:g}, {:g}) m lies off the plate. If the file is in "
                            "millimetres, give unit = \"mm\".",
                            path.string(), row.line, point.x, point.y, point.z));
        }
    }
    return points;
}

void read_measured(Table& table, PlateSpec& plate) {
    const std::string unit = table.choice("unit");
    const std::vector<int> waves = table.counts("waves");
    const std::filesystem::path path = table.path("path");
    if (!waves.empty() && (waves.size() != 2 || std::max(waves[0], waves[1]) > 30))
        table.fail("waves", "needs two numbers of half waves, along and across, each up to 30.");
    if (!table.is_sound()) return;
    plate.fitted_waves = {waves[0], waves[1]};
    try {
        plate.measured = read_points(path, unit, plate, table);
    } catch (const InputError& error) {
        return table.fail("path", fmt::format("cannot be used: {}", error.what()));
    }
    if (std::ssize(plate.measured) < waves[0] * waves[1])
        table.fail("waves", fmt::format("asks for {} terms, but there are only {} points.",
                                        waves[0] * waves[1], plate.measured.size()));
}

void read_deflection(Table& model, PlateSpec& plate) {
    if (model.is_text("deflection", "none")) return;
    if (model.is_list("deflection")) {
        for (Table& term : model.tables("deflection")) {
            const auto waves = [&](const char* key) { return term.count(key); };
            const auto cosine = [&](const char* key) { return term.choice(key) == "cosine"; };
            plate.deflection.push_back(
                {{waves("m"), waves("n")}, {cosine("along"), cosine("across")}, term.quantity("amplitude")});
            if (std::abs(plate.deflection.back().amplitude) > plate.width / 10)
                term.fail("amplitude", "is over a tenth of the width. Is a unit such as \"mm\" missing?");
        }
    } else if (std::optional<Table> table = model.table("deflection")) {
        read_measured(*table, plate);
    } else if (model.is_sound()) {
        const int spans = plate.ribs[1].count + 1;
        const int per_span =
            static_cast<int>(std::clamp(std::round(plate.span() / plate.panel_width()), 1.0, 1000.0));
        plate.deflection = {{{spans * per_span, plate.ribs[0].count + 1},
                             {},
                             0.1 * square(plate.slenderness()) * plate.thickness}};
        if (plate.ribs[0].count > 0) plate.deflection.push_back({{spans, 1}, {}, 0.0015 * plate.span()});
    }
}

void read_stiffened_plate(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    PlateSpec plate;
    plate.length = model.quantity("length");
    plate.width = model.quantity("width");
    plate.thickness = model.quantity("thickness");
    plate.steel = with_law<VonMisesSpec>(model, materials, "material", "von-mises");
    plate.ribs = {read_ribs(model, "ribs", plate.width), read_ribs(model, "cross_ribs", plate.length)};
    plate.element_size = model.quantity("element_size", std::min(plate.panel_width(), plate.span()) / 10);
    if (plate.thickness > std::min(plate.panel_width(), plate.span()) / 4)
        model.fail("thickness", fmt::format("is {}, too thick for a shell. Is a unit such as \"mm\" missing?",
                                            model.written("thickness")));
    if (std::optional<Table> welding = model.table("welding")) {
        plate.welding = {welding->quantity("along"), welding->quantity("across")};
    }
    read_deflection(model, plate);
    plate.shortening =
        model.quantity("shortening", 2.5 * plate.metal().yield_stress / plate.metal().elastic.young);
    scene.note_contents(plate.measured);
    scene.structure = specified(plate);

    const auto group = [&](const char* name) { return Reference{name, model.place()}; };
    const bool fixed_sides = model.choice("sides") == "fixed";
    scene.supports = {{group("edges"), {false, false, true}},
                      {group("xmin"), {true}},
                      {group("xmax"), {true}},
                      {group("rib_ends"), {false, true}},
                      {group(fixed_sides ? "sides" : "middles"), {false, true}}};
    if (plate.ribs[0].count == 0) scene.supports.erase(scene.supports.begin() + 3);
    if (plate.welding[0] + plate.welding[1] > 0)
        scene.stages.push_back({{.name = "welding", .starts_unbalanced = true}, model.place()});
    scene.stages.push_back(displacement_stage(model, "shortening", "xmax", -plate.shortening * plate.length));
    add_probe(input, "end_force", Quantity::Field::reaction, "N", "xmin");
    add_probe(input, "end_displacement", Quantity::Field::displacement, "m", "xmax");
}

}  // namespace

Kind plate_kind() {
    return {.name = "stiffened-plate", .read = &read_stiffened_plate, .can_be_dug = false};
}

}  // namespace jakago
