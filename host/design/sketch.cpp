#include "host/design/sketch.hpp"

namespace jakago::design {

Json points_json(const std::vector<Planar>& points) {
    Json list = Json::array();
    for (const Planar& at : points)
        list.push_back({std::round(1e4 * at.x) / 1e4, std::round(1e4 * at.y) / 1e4});
    return list;
}

Json sketch_of(const SlipSection& section, const std::array<Planar, 2>& box, const Notation& say) {
    Json sketch{{"box", points_json({box[0], box[1]})}, {"water", points_json(section.water)}};
    for (const char* list : {"soils", "baskets", "surfaces", "reinforcement", "loads"})
        sketch[list] = Json::array();
    std::multimap<double, const Region*, std::greater<>>
        by_area;  // what lies in a hole is then painted later
    for (const Region& region : section.regions) by_area.emplace(area_of(region.outline), &region);
    for (const auto& [area, region] : by_area) {
        const Material& soil = region->material;
        const std::string strength = soil_of(soil)
                                         ? fmt::format(", φ {:.3g}°, c {}", friction_of(soil) / degree,
                                                       with_unit(cohesion_of(soil), "Pa"))
                                         : "";
        if (area > 0)
            sketch[region->is_basket ? "baskets" : "soils"].push_back(
                {{"name", soil.name},
                 {"words", "γ " + with_unit(soil.unit_weight, "N/m³") + strength},
                 {"points", points_json(region->outline)}});
    }
    for (const Polyline& surface :
         section.surfaces.empty() ? std::vector(1, section.entries) : section.surfaces)
        sketch["surfaces"].push_back(points_json(surface));
    for (const Reinforcement& layer : section.reinforcement)
        sketch["reinforcement"].push_back(points_json({layer.from, layer.to}));
    sketch["unit"] = {say.name(Unit::length), say.size_of(Unit::length)};
    return sketch;
}

Json explain(const Check& check, const SlipSection& section, const OverallStability& overall,
             report::Page& page, const Notation& say, double sense) {
    for (std::size_t i = 0; i < overall.checks.size(); ++i) {
        if (!is_same(overall.checks[i], check)) continue;
        add_overall(page, say, section, {overall.characteristic, {overall.checks[i]}, {overall.cases[i]}},
                    sense < 0);
        return {{"slip", slip_json(overall.cases[i].slip, sense)["surface"]}};
    }
    return {};
}

void explain(const Check& check, const std::vector<ShortCheck>& checks, report::Page& page,
             const Notation& say) {
    for (const ShortCheck& one : checks) {
        if (is_same(one.check, check))
            add_short_checks(page, say, say(check.name.c_str(), check.japanese_name.c_str()), {one});
    }
}

}  // namespace jakago::design
