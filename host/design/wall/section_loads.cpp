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
    for (std::size_t i = wall.courses.size(); i-- > lowest;) {
        const WallSpec::Course& course = wall.courses[i];
        if (course.bottom > reach - 1e-9) continue;
        back.insert(back.end(), {back.empty() ? top : wall.tilted(course.back(), course.top()),
                                 wall.tilted(course.back(), course.bottom)});
    }
    return back;
}

SectionLoads::SectionLoads(const WallSpec& wall, const Loading& loading)
    : wall_(wall), loading_(loading), fill_top_(wall.fill_top()), table_(wall.water_table()) {
    if (wall.backfill) strips_ = wall.backfill->all_loads();
}

SectionLoads SectionLoads::with_only(std::optional<std::size_t> strip) const {
    SectionLoads fewer = *this;
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        if (i != strip) fewer.strips_[i].pressure = 0;
    }
    return fewer;
}

SectionLoads SectionLoads::without_earthquake() const {
    SectionLoads filter_hourglassing = *this;
    filter_hourglassing.loading_.shake = {};
    return filter_hourglassing;
}

SectionLoads SectionLoads::on_section(const WallSpec& wall) const {
    SectionLoads other(wall, loading_);
    other.strips_ = strips_;
    return other;
}

Load SectionLoads::on(const Polygon& region, const Material& material) const {
    const Planar pull = loading_.pull();
    Load load = spread_over(region, material.unit_weight * pull);
    if (!wall_.water || region.empty()) return load;
    const Planar& toe = table_.front();
    const Planar& heel = table_.back();
    if (std::ranges::min(region, {}, &Planar::y).y >= std::max(toe.y, heel.y)) return load;
    const auto add_water = [&](const Polygon& zone, const Planar& through, double slope) {
        load = load + spread_over(left_of(zone, through, {-1, -slope}),
                                  wall_.water->unit_weight * (Planar{-slope, 1} + material.porosity * pull));
    };
    const double front = std::ranges::min(region, {}, &Planar::x).x;
    if (front >= heel.x || toe.y == heel.y) {
        add_water(region, heel, 0);
        return load;
    }
    if (front < toe.x) add_water(left_of(region, toe, {0, 1}), toe, 0);
    add_water(left_of(left_of(region, toe, {0, -1}), heel, {0, 1}), toe, (heel.y - toe.y) / (heel.x - toe.x));
    add_water(left_of(region, heel, {0, -1}), heel, 0);
    return load;
}

Load SectionLoads::on(const Polygon& region, const std::vector<WallSpec::Layer>& layers) const {
    if (layers.size() == 1) return on(region, layers.front().material);
    Load load;
    double top = unlimited;
    for (const WallSpec::Layer& layer : layers) {
        const double base = &layer == &layers.back() ? -unlimited : layer.base;
        load = load + on(between_heights(region, base, std::exchange(top, base)), layer.material);
    }
    return load;
}

Load SectionLoads::on_backfill(const Polygon& region) const {
    return wall_.backfill ? on(region, wall_.backfill->layers) : Load{};
}

double SectionLoads::surface_at(double x) const {
    return fill_top_.y + (wall_.backfill ? wall_.backfill->rise_at(x - fill_top_.x) : 0);
}

Load SectionLoads::of_strip(const WallSpec::Strip& strip, double from, double to) const {
    const double start = std::max(fill_top_.x + strip.from, from);
    const double end = std::min(fill_top_.x + strip.to, to);
    if (end <= start) return {};
    const double x = (start + end) / 2;
    return Load::at({x, surface_at(x)}, strip.pressure * (end - start) * loading_.pull());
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

double SectionLoads::overburden(const Planar& at) const {
    return std::max(-on_backfill(column_over(at, surface_at(at.x))).force.y / column_width, 0.0);
}

double SectionLoads::ground_over(const Planar& at, double top) const {
    return std::max(-on(column_over(at, top), wall_.foundation.strata()).force.y / column_width, 0.0);
}

}  // namespace jakago::design
