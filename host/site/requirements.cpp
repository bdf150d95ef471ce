#include "host/site/requirements.hpp"

#include "host/io/measures.hpp"

namespace jakago {
namespace {

using design::Combination;

constexpr Measure required_factor{dimension::none, Range::above(0, 100)};

}  // namespace

design::SlipSettings design::read_slip_settings(Table& checks) {
    std::optional<Table> table = checks.table_or_none("slip");
    if (!table) return {};
    SlipSettings settings{
        {}, table->quantity("ru", {dimension::none, Range::below(0, 1)}, 0), table->place()};
    if (settings.pore_pressure_ratio > 0)
        table->warn("ru",
                    "acts on the slip circles alone. The other checks and the simulation do not have it.");
    if (table->has("centre") || table->has("radius")) {
        const std::vector<double> centre = table->quantities("centre", measure::offset);
        const double radius = table->quantity("radius", measure::size);
        if (centre.size() == 2) settings.circle = {{centre[0], centre[1]}, radius};
        if (centre.size() != 2 && !centre.empty())
            table->fail("centre", "needs two entries: the distance behind the toe, and the height above it.");
    }
    return settings;
}

Requirements read_requirements(Table& table, Scene& scene) {
    const auto code = std::make_shared<design::Code>(design::read_code(table, scene));
    design::read_global_factors(table, *code,
                                {"sliding", "overturning", "bearing", "overall", "eccentricity"});
    Requirements required{code};
    required.wire = table.quantity("wire", required_factor, required.wire);
    for (Combination& combination : code->combinations) {
        if (table.has("wire") && code->is_global()) combination.rupture = combination.mesh = required.wire;
    }
    required.passive = table.quantity("passive", {dimension::none, Range::from(0, 1)}, 0);
    required.joint_pressure = table.optional_quantity("joint_pressure", measure::modulus);
    required.sway = table.optional_quantity("sway", measure::size);
    required.bulge = table.optional_quantity("bulge", measure::size);
    required.settlement = table.optional_quantity("settlement", measure::size);
    required.short_term = table.flag("short_term", false);
    required.only_section = table.flag("only_section", false);
    required.slip = design::read_slip_settings(table);
    required.notation = design::read_notation(table);
    return required;
}

Stock read_stock(Table& table) {
    Stock stock;
    if (table.has("widths"))
        stock.widths = table.quantities("widths", {dimension::length, Range::from(0.1, 20)});
    stock.widest = table.optional_quantity("widest", {dimension::length, Range::from(0.1, 100)});
    if (!table.is_sound()) return stock;
    if (stock.widths.empty() || stock.widths.size() > 12) {
        table.fail("widths", "must list from 1 to 12 widths of basket.");
    } else if (stock.widest && *stock.widest < std::ranges::min(stock.widths)) {
        table.fail("widest", "is less than the narrowest basket.");
    }
    return stock;
}

}  // namespace jakago
