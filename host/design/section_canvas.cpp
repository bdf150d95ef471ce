#include "host/design/section_canvas.hpp"

namespace jakago::design {

Polygon SectionCanvas::clipped(const Polygon& region) const {
    return left_of(left_of(between_heights(region, low().y, high().y), low(), {0, -1}), high(), {0, 1});
}

void SectionCanvas::add_legend(const std::function<std::string(const Material&)>& words) {
    Planar at = Planar{high().x, low().y} + pixels(-22, 17.0 * static_cast<double>(in_view_.size()) - 4);
    for (const auto& [soil, tint] : in_view_) {
        path({at + pixels(0, -6), at + pixels(14, -6), at + pixels(14, 6), at + pixels(0, 6),
              at + pixels(0, -6)},
             tint, "#555");
        write(at - pixels(6, 0), words(*soil), "end");
        at = at - pixels(0, 17);
    }
}

void SectionCanvas::add_ground(const SlipSection& section) {
    constexpr std::array tints{"#f3e6c4", "#d9d2c3", "#e3d3a5", "#c9cdb4", "#e8d5c8",
                               "#cfc0a4", "#d8e0d0", "#dcc4b0", "#bfc6c9", "#efe0b0"};
    std::vector<std::string> soils;
    // What lies in a hole is smaller than what surrounds it, and so is painted later.
    std::multimap<double, std::pair<const Polygon*, const char*>, std::greater<>> fills;
    for (const Region& region : section.regions) {
        if (region.is_basket || area_of(region.outline) < 0) continue;
        const auto index = std::ranges::find(soils, region.material.name) - soils.begin();
        if (index == std::ssize(soils)) soils.push_back(region.material.name);
        if (std::ranges::none_of(
                in_view_, [&](const auto& seen) { return seen.first->name == region.material.name; }) &&
            area_of(clipped(region.outline)) > 20 / square(scale()))
            in_view_.emplace_back(&region.material, tints[index % tints.size()]);
        fills.emplace(area_of(region.outline), std::pair(&region.outline, tints[index % tints.size()]));
    }
    for (const auto& [area, fill] : fills)
        path(clipped(*fill.first), fill.second, fill.second, R"(stroke-width="0.5")");
    const auto in_view = [&](const Polyline& line, double from, double to) {
        return part_of(line, std::max(from, low().x), std::min(to, high().x));
    };
    for (const Polyline& surface :
         section.surfaces.empty() ? std::vector(1, section.entries) : section.surfaces)
        path(in_view(surface, surface.front().x, surface.back().x), "none", "#6b5a2e");
    for (const Region& region : section.regions) {
        if (region.is_basket) path(region.outline, "#c4c9cf", "#1c1c1c");
    }
    for (const Reinforcement& layer : section.reinforcement)
        path({layer.from, layer.to}, "none", "#00694d", R"(stroke-width="2")");
    if (!section.water.empty())
        path(in_view(section.water, low().x, high().x), "none", "#0072b2", R"(stroke-width="1.5")");
}

}  // namespace jakago::design
