#include "host/design/wall/section_loads.hpp"

namespace jakago::design {

Polygon column_over(const Planar& at, double top) {
    const double high = std::max(top, at.y);
    return {at, {at.x + column_width, at.y}, {at.x + column_width, high}, {at.x, high}};
}

Polygon filled_back(const WallSpec& wall, std::size_t lowest) {
    const Planar top = wall.fill_top();
    const double reach = dot(top, wall.tilted(0, 1));
    Polygon back;
    if (wall.backfill && wall.backfill->below_crest < 0) {
        back = moved(part_of(wall.backfill->surface, wall.backfill->surface[0].x, 0), top);
        std::ranges::reverse(back);
    }
    for (std::size_t i = wall.courses.size(); i-- > lowest;) {
        const WallSpec::Course& course = wall.courses[i];
        if (course.bottom > reach - 1e-9) continue;
        back.insert(back.end(), {back.empty() ? top : course.at(course.back(), course.top()), course.heel()});
    }
    return back;
}

double ahead_of(const WallSpec& wall) {
    double least = 0;
    for (const WallSpec::Course& course : wall.courses)
        least = std::min(least, std::ranges::min(course.outline(), {}, &Planar::x).x);
    return least - 0.01;
}

SectionLoads::SectionLoads(const WallSpec& wall, const Loading& loading)
    : wall_(wall),
      loading_(loading),
      fill_top_(wall.fill_top()),
      water_weight_(wall.water ? wall.water->unit_weight : 0) {
    if (wall.backfill) strips_ = wall.backfill->all_loads();
}

SectionLoads SectionLoads::with_only(std::optional<std::size_t> strip) const {
    SectionLoads fewer = *this;
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        if (i != strip && !strips_[i].is_of_tier) fewer.strips_[i].pressure = 0;
    }
    return fewer;
}

SectionLoads SectionLoads::without_earthquake() const {
    SectionLoads still = *this;
    still.loading_.shake = {};
    return still;
}

SectionLoads SectionLoads::on_section(const WallSpec& wall) const {
    SectionLoads other(wall, loading_);
    other.strips_ = strips_;
    return other;
}

Load SectionLoads::of_water(const Polygon& region, std::optional<double> porosity) const {
    Load load;
    if (!wall_.water) return load;
    wall_.strata.for_each_part(region, [&](const Polygon& part, const Strata::Band& band) {
        if (band.is_wet)
            load = load +
                   spread_over(part, water_weight_ * (Planar{-band.water_slope, 1} +
                                                      porosity.value_or(band.density.y) * loading_.pull()));
    });
    return load;
}

Load SectionLoads::on(const Polygon& region, const Material& material) const {
    return spread_over(region, material.unit_weight * loading_.pull()) + of_water(region, material.porosity);
}

Load SectionLoads::on_soil(const Polygon& region) const {
    Load load = of_water(region);
    wall_.strata.for_each_part(region, [&](const Polygon& part, const Strata::Band& band) {
        load = load + spread_over(part, band.density.x * loading_.pull());
    });
    return load;
}

double SectionLoads::surface_at(double x) const {
    return fill_top_.y + (wall_.backfill ? wall_.backfill->rise_at(x - fill_top_.x) : 0);
}

Load SectionLoads::of_strip(const WallSpec::Strip& strip, double from, double to) const {
    const double start = std::max(fill_top_.x + strip.from, from);
    const double end = std::min(fill_top_.x + strip.to, to);
    if (end <= start) return {};
    const double x = (start + end) / 2;
    return Load::at({x, surface_at(x)},
                    (end - start) * (strip.pressure * (strip.has_mass ? loading_.pull() : Planar{0, -1}) -
                                     Planar{strip.shear, 0}));
}

Load SectionLoads::on_surface(double from, double to) const {
    Load load;
    for (const WallSpec::Strip& strip : strips_)
        load = load + loading_.factor_on(strip.action) * of_strip(strip, from, to);
    return load;
}

Load SectionLoads::on_crest() const {
    const WallSpec::Course& top = wall_.courses.back();
    return Load::at(wall_.tilted(top.front + top.width / 2, top.top()),
                    wall_.crest_load * top.width * std::cos(wall_.batter) * loading_.pull());
}

double SectionLoads::soil_over(const Planar& at, double top) const {
    return std::max(-on_soil(column_over(at, top)).force.y / column_width, 0.0);
}

double SectionLoads::overburden(const Planar& middle, double length) const {
    double stress = soil_over(middle, surface_at(middle.x));
    for (const WallSpec::Strip& strip : strips_) {
        if (strip.is_of_tier && strip.action == Action::permanent && length > 0)
            stress -= of_strip(strip, middle.x - length / 2, middle.x + length / 2).force.y / length;
    }
    return stress;
}

}  // namespace jakago::design
