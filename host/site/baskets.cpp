#include "host/site/baskets.hpp"

#include <fmt/core.h>

namespace jakago {
namespace {

/// Mesh is either slack or taut, so a course that gives one sets aside what the wall says of the other.
void read_tightness(Table& table, BasketParts& parts) {
    const auto slack = table.optional_quantity("slack");
    const auto pretension = table.optional_quantity("pretension");
    if (slack || pretension)
        std::tie(parts.slack, parts.pretension) = std::pair(slack.value_or(0), pretension.value_or(0));
    if (slack > 0 && pretension > 0)
        table.fail("slack", "is given as well as a pretension, but mesh that is pulled taut has no slack.");
    if (!parts.mesh) {
        if (slack > 0 || pretension > 0)
            table.fail(slack > 0 ? "slack" : "pretension", "is given, but there is no mesh.");
        parts.slack = parts.pretension = 0;
    } else if (const auto* mesh = std::get_if<WireMeshSpec>(&parts.mesh->law)) {
        if (const double most = nominal_strength(*mesh) / 4; parts.pretension > most) {
            table.fail(pretension ? "pretension" : "mesh",
                       fmt::format("asks for a pretension of {:g} kN/m, but the mesh \"{}\" can safely be "
                                   "pulled with no more than {:.3g} kN/m.",
                                   parts.pretension / 1e3, parts.mesh->name, most / 1e3));
        }
    }
    if (parts.pretension > 0 && parts.pretension < 50 && pretension)
        table.warn("pretension",
                   fmt::format("is only {0:g} N/m. Did you mean \"{0:g} kN/m\"?", parts.pretension));
}

void warn_of_odd_stone(Table& table, const BasketParts& parts) {
    const auto* mesh = parts.mesh ? std::get_if<WireMeshSpec>(&parts.mesh->law) : nullptr;
    if (const auto size = parts.infill.particle_size; mesh != nullptr && size && *size < opening_of(*mesh)) {
        table.warn("infill", fmt::format("has particles of {:g} mm, which would fall through the mesh's {:g} "
                                         "mm openings. They are taken to be held by a liner.",
                                         1e3 * *size, 1e3 * opening_of(*mesh)));
    }
}

}  // namespace

std::vector<double> cuts_between(double start, double end, double spacing) {
    std::vector<double> cuts;
    for (int i = 1; start + (i + 0.05) * spacing < end; ++i) cuts.push_back(start + i * spacing);
    return cuts;
}

BarSpec read_bar(Table& table, const Materials& materials) {
    const double diameter = table.quantity("diameter");
    if (diameter > 0.2) {
        table.fail("diameter",
                   fmt::format("is {0:g} m, too thick for a basket. Did you mean \"{0:g} mm\"?", diameter));
    }
    return {materials.named(table, "material", Materials::Use::bar),
            std::numbers::pi * diameter * diameter / 4};
}

BasketParts read_basket_parts(Table& table, const Materials& materials, const BasketParts* usual) {
    BasketParts parts = usual != nullptr ? *usual : BasketParts{};
    const auto gives = [&](const char* key) { return table.has(key) || usual == nullptr; };
    if (gives("mesh"))
        parts.mesh = table.is_text("mesh", "none")
                         ? std::nullopt
                         : std::optional(materials.named(table, "mesh", Materials::Use::wire_mesh));
    if (gives("infill")) parts.infill = materials.named(table, "infill", Materials::Use::solid);
    if (gives("frame")) parts.frame.reset();
    if (std::optional<Table> frame = table.table("frame")) parts.frame = read_bar(*frame, materials);
    read_tightness(table, parts);
    if (gives("mesh") || gives("infill")) warn_of_odd_stone(table, parts);
    return parts;
}

}  // namespace jakago
