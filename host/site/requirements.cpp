#include "host/site/requirements.hpp"

#include "host/io/table.hpp"

namespace jakago {
namespace {

using design::Combination;

}  // namespace

design::SlipSettings design::read_slip_settings(Table& checks) {
    std::optional<Table> table = checks.table("slip");
    if (!table) return {};
    SlipSettings settings{{}, table->quantity("ru"), table->place()};
    if (settings.pore_pressure_ratio > 0)
        table->warn("ru", "acts on the slices alone. The other checks and the simulation do not have it.");
    if (table->has("centre") || table->has("radius")) {
        const std::vector<double> centre = table->quantities("centre");
        const double radius = table->quantity("radius");
        if (centre.size() == 2) settings.circle = {{centre[0], centre[1]}, radius};
        if (centre.size() != 2 && !centre.empty())
            table->fail("centre", "needs two entries: its x and its level.");
    }
    if (table->has("surface")) settings.surface = table->points("surface");
    if (table->has("surface") && (settings.circle || settings.surface.size() < 2 ||
                                  std::ranges::adjacent_find(settings.surface, std::greater_equal(),
                                                             &Planar::x) != settings.surface.end()))
        table->fail("surface", "must have at least two points, with x growing, and no circle beside it.");
    for (const auto& [key, range] : {std::pair{"exit", &settings.exit}, {"entry", &settings.entry}}) {
        const std::vector<double> ends = table->has(key) ? table->quantities(key) : std::vector<double>();
        if (ends.size() == 2) *range = {std::min(ends[0], ends[1]), std::max(ends[0], ends[1])};
        if (ends.size() != 2 && !ends.empty()) table->fail(key, "needs two values of x.");
    }
    settings.least_depth = table->quantity("least_depth");
    return settings;
}

Requirements read_requirements(Table table, Scene& scene) {
    const auto code = std::make_shared<design::Code>(design::read_code(table, scene));
    design::read_global_factors(table, *code,
                                {"sliding", "overturning", "bearing", "overall", "eccentricity"});
    Requirements required{code};
    required.wire = table.quantity("wire");
    for (Combination& combination : code->combinations) {
        if (table.has("wire") && code->is_global()) combination.rupture = combination.mesh = required.wire;
    }
    required.passive = table.quantity("passive");
    required.joint_pressure = table.optional_quantity("joint_pressure");
    required.sway = table.optional_quantity("sway");
    required.bulge = table.optional_quantity("bulge");
    required.settlement = table.optional_quantity("settlement");
    required.short_term = table.flag("short_term");
    required.only_section = table.flag("only_section");
    required.slip = design::read_slip_settings(table);
    required.notation = design::read_notation(table);
    return required;
}

std::map<double, std::vector<double>> course_widths(const Stock& stock, double widest) {
    constexpr std::size_t most_widths = 200;
    std::map<double, std::vector<double>> made{{0, {}}};
    for (auto from = made.begin(); from != made.end() && made.size() <= most_widths; ++from) {
        for (const double basket : stock.widths) {
            const double width = std::round(1e6 * (from->first + basket)) / 1e6;
            std::vector<double> baskets = from->second;
            baskets.push_back(basket);
            if (width < widest + 1e-6 && (!made.contains(width) || baskets.size() < made[width].size()))
                made[width] = baskets;
        }
    }
    made.erase(0);
    return made;
}

Stock read_stock(Table table, bool in_feet) {
    constexpr double foot = 0.3048;
    Stock stock{table.quantities("widths"),    table.optional_quantity("widest"),
                table.quantities("strengths"), in_feet ? foot / 2 : 0.1,
                table.flag("tails"),           table.flag("wire")};
    if (in_feet && !table.has("widths")) stock.widths = {3 * foot, 4.5 * foot, 6 * foot};
    if (!table.is_sound()) return stock;
    std::ranges::sort(stock.strengths);
    if (stock.strengths.empty()) table.fail("strengths", "must list at least one.");
    if (stock.widths.empty() || stock.widths.size() > 12) {
        table.fail("widths", "must list from 1 to 12 widths of basket.");
    } else if (stock.widest && *stock.widest < std::ranges::min(stock.widths)) {
        table.fail("widest", "is less than the narrowest basket.");
    }
    return stock;
}

}  // namespace jakago
