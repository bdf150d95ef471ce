#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {
namespace {

using std::numbers::pi;

/// Two equal fibres at these places have the same first and second moments as what they stand for.
std::array<double, 2> pair_with(double mean, double mean_square) {
    const double spread = std::sqrt(std::max(mean_square - mean * mean, 0.0));
    return {mean - spread, mean + spread};
}

std::array<double, 2> pair_across(double from, double to) {
    return pair_with((from + to) / 2, (from * from + from * to + to * to) / 3);
}

SectionSpec rectangle(double width, double height) {
    const auto [b, a] = std::minmax(width, height);
    SectionSpec section{{},
                        a * b * b * b * (1.0 / 3 - 0.21 * b / a * (1 - std::pow(b / a, 4) / 12)),
                        b * b * (3 * a - b) / 6,
                        2 * (a + b),
                        "rectangle",
                        width,
                        height};
    for (int i = 0; i < 4; ++i)
        section.quadrant[i] = {pair_across(0, width / 2)[i % 2], pair_across(0, height / 2)[i / 2],
                               a * b / 16};
    return section;
}

SectionSpec read_i_section(Table& table) {
    const double width = table.quantity("width");
    const double height = table.quantity("height");
    const double web = table.quantity("web");
    const double flange = table.quantity("flange");
    if (web > width || 2 * flange >= height)
        table.fail("", "has a web or flanges too thick to fit within its width and height.");
    const double clear = height - 2 * flange;
    SectionSpec section{{},
                        (2 * width * std::pow(flange, 3) + clear * std::pow(web, 3)) / 3,
                        width * square(flange) + clear * square(web) / 2,
                        4 * width + 2 * height - 2 * web,
                        "i"};
    for (int i = 0; i < 2; ++i) {
        section.quadrant[i] = {pair_across(0, width / 2)[i], pair_across(clear / 2, height / 2)[i],
                               width * flange / 4};
        section.quadrant[2 + i] = {pair_across(0, web / 2)[i], pair_across(0, clear / 2)[i], web * clear / 8};
    }
    return section;
}

std::optional<Point> read_direction(Table& table, std::string_view key, Space& space) {
    if (!table.has(key)) return {};
    const Point direction = space.vector(table, key);
    if (norm(direction) == 0) table.fail(key, "has no length, and so no direction.");
    return unit(direction);
}

}  // namespace

SectionSpec round_section(double diameter, double wall) {
    const auto moment = [=](int power) {
        return 2 * pi * (std::pow(diameter / 2, power + 2) - std::pow(diameter / 2 - wall, power + 2)) /
               (power + 2);
    };
    const std::array<double, 2> radii = pair_with(moment(1) / moment(0), moment(2) / moment(0));
    const std::array<double, 2> sines = pair_with(2 / pi, 0.5);
    SectionSpec section{{}, moment(2), moment(1), pi * diameter, 2 * wall < diameter ? "tube" : "circle"};
    for (int i = 0; i < 4; ++i)
        section.quadrant[i] = {radii[i / 2] * sines[i % 2], radii[i / 2] * sines[1 - i % 2], moment(0) / 16};
    return section;
}

SectionSpec read_section(Table& part, std::string_view key) {
    std::optional<Table> table = part.table(key, true);
    if (!table) return {};
    const std::string shape = table->choice("shape");
    if (shape == "i") return read_i_section(*table);
    if (shape == "rectangle") return rectangle(table->quantity("width"), table->quantity("height"));
    if (shape.empty()) {
        table->abandon();
        return {};
    }
    const double diameter = table->quantity("diameter");
    const double wall = shape == "tube" ? table->quantity("thickness") : diameter / 2;
    if (wall > diameter / 2)
        table->fail("thickness", fmt::format("is {}, over half the diameter.", table->written("thickness")));
    return round_section(diameter, wall);
}

std::optional<BondSpec> read_bond(Table& part, double perimeter) {
    std::optional<Table> table = part.table("bond");
    if (!table) return {};
    if (!table->has("strength") && !table->has("friction"))
        table->fail("", "needs a strength, a friction angle, or both.");
    return BondSpec{table->quantity("stiffness"), table->quantity("strength"), table->quantity("friction"),
                    perimeter > 0 ? table->quantity("perimeter", perimeter) : 0,
                    table->references("anchored")};
}

PartSpec read_part(Table& table, const Materials& materials, Space& space) {
    using Use = Materials::Use;
    PartSpec part{table.reference("group"), {}};
    const std::string element = table.choice("element");
    if (element.empty()) {
        table.abandon();
    } else if (element == "solid") {
        part.material = materials.named(table, "material", Use::solid);
    } else if (element == "shell") {
        part.kind = PartSpec::Kind::shell;
        part.material = materials.named(table, "material", Use::bar);
        part.thickness = table.quantity("thickness");
    } else if (element == "membrane") {
        part.kind = PartSpec::Kind::membrane;
        part.material = materials.named(table, "material", Use::sheet);
        if (part.material.is_solid()) part.thickness = table.quantity("thickness");
        part.wires = read_direction(table, "wires", space);
        part.bond = read_bond(table, 0);
    } else {
        part.kind = element == "bar" ? PartSpec::Kind::bar : PartSpec::Kind::beam;
        part.material = materials.named(table, "material", Use::bar);
        part.section = read_section(table);
        part.per_width = 1 / table.quantity("spacing");
        if (element == "bar") part.tension_only = table.flag("tension_only");
        if (element == "beam") part.up = read_direction(table, "up", space);
        part.bond = read_bond(table, std::max(tiny, part.section.perimeter));
    }
    return part;
}

}  // namespace jakago
