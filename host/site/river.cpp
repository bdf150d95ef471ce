#include "host/site/river.hpp"

#include <fmt/core.h>

namespace jakago {
namespace {

void require_stone_size(Table& table, const Material& stone) {
    if (!stone.particle_size && table.is_sound())
        table.fail("", fmt::format("needs the particle_size of \"{}\", which is its D50.", stone.name));
}

River::Filter read_filter(Table& table) {
    const River::Filter filter{table.optional_quantity("opening"), table.optional_quantity("permeability"),
                               table.optional_quantity("d15")};
    if (filter.d15 ? filter.opening || filter.permeability : !filter.opening || !filter.permeability)
        table.fail(
            "",
            "needs the opening and the permeability of a geotextile, or else the d15 of a granular filter.");
    return filter;
}

}  // namespace

design::Polyline River::hole() const {
    const double fall = held_back();
    if (!apron || fall == 0) return {{0, 0}};
    const double berm = std::max(apron->length - fall / std::sin(launching_angle), 0.0);
    return {{berm, 0}, {berm + fall / std::tan(launching_angle), -fall}};
}

River read_river(Table& table, const Materials& materials, const BasketParts* baskets,
                 std::optional<double> depth) {
    River river{depth > 0 ? table.quantity("depth", *depth) : table.quantity("depth"),
                table.quantity("gradient"), table.quantity("scour")};
    if (baskets != nullptr) require_stone_size(table, baskets->infill);
    if (baskets == nullptr && river.scour > 0)
        table.fail("scour", "is for walls. Draw a slope's in its surface.");
    if (baskets == nullptr && table.has("apron")) {
        table.fail("apron", "is for walls. Give a slope a mattress.");
    } else if (std::optional<Table> apron = table.table("apron"); apron && baskets != nullptr) {
        BasketParts parts{baskets->mesh, baskets->infill, {}};
        if (apron->has("mesh")) parts.mesh = materials.named(*apron, "mesh", Materials::Use::wire_mesh);
        if (apron->has("infill")) parts.infill = materials.named(*apron, "infill", Materials::Use::solid);
        require_stone_size(*apron, parts.infill);
        river.apron = {apron->quantity("length"), apron->quantity("thickness"), parts};
    }
    if (std::optional<Table> mattress = table.table("mattress", baskets == nullptr)) {
        river.mattress = {mattress->quantity("thickness"),
                          materials.named(*mattress, "infill", Materials::Use::solid),
                          mattress->flag("restrained")};
        require_stone_size(*mattress, river.mattress->infill);
    }
    if (std::optional<Table> filter = table.table("filter")) river.filter = read_filter(*filter);
    return river;
}

}  // namespace jakago
