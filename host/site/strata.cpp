#include "host/site/strata.hpp"

namespace jakago {
namespace {

/// No ground is described so high or so far.
constexpr double beyond_all_ground = 2e7;

}  // namespace

Strata::Strata(const Ground& ground, const std::vector<Ground::Zone>& added, const design::Polyline& water) {
    constexpr double far = beyond_all_ground;
    const Ground open{{{ground.surface.front().x, far}, {ground.surface.back().x, far}},
                      ground.material,
                      ground.zones,
                      {{0, -far}}};
    const auto map = std::make_shared<Map>(Map{open.pieces({-far, far, -far}), {false}, {}, {}});
    soils = {ground.material};
    for (const auto* zones : {&ground.zones, &added}) {
        for (const Ground::Zone& zone : *zones) {
            soils.push_back(zone.material);
            map->existing.push_back(zone.is_existing);
        }
    }
    for (const Ground::Zone& zone : added) {
        for (design::Polygons& pieces : map->pieces) pieces = design::outside(pieces, zone.outline);
        map->pieces.push_back(design::within({zone.outline}, zone.outline));
    }
    std::vector<std::array<design::Polygons, 2>> dry_and_wet;
    const design::Polygon wet =
        water.empty() ? design::Polygon() : design::under_line(water, -far, far, -far);
    for (const design::Polygons& pieces : map->pieces) {
        dry_and_wet.push_back({wet.empty() ? pieces : design::outside(pieces, wet),
                               wet.empty() ? design::Polygons() : design::within(pieces, wet)});
        for (const design::Polygons& part : dry_and_wet.back()) {
            for (const design::Polygon& outline : part)
                std::ranges::transform(outline, std::back_inserter(map->breaks), &Planar::x);
        }
    }
    std::vector<double>& breaks = map->breaks;
    std::erase_if(breaks, [](double x) { return std::abs(x) > far - 1; });
    std::ranges::sort(breaks);
    breaks.erase(std::unique(breaks.begin(), breaks.end(), [](double a, double b) { return b - a < 3e-7; }),
                 breaks.end());
    map->slabs.resize(breaks.size() + 1);
    for (std::size_t zone = 0; zone < soils.size(); ++zone) {
        for (const bool is_wet : {false, true})
            map->add_tops(dry_and_wet[zone][is_wet ? 1 : 0], zone, is_wet);
    }
    for (std::size_t i = 0; i < map->slabs.size(); ++i) {
        std::vector<Band>& bands = map->slabs[i];
        const double left = i > 0 ? breaks[i - 1] : -far;
        const double right = i < breaks.size() ? breaks[i] : far;
        std::ranges::sort(bands, {}, [=](const Band& band) { return -band.top((left + right) / 2); });
        for (auto band = bands.begin(); band != bands.end(); ++band) {
            const Material& soil = soils[band->zone];
            band->density = {soil.unit_weight, band->is_wet ? soil.porosity : 0, band->is_wet ? 1.0 : 0.0};
            if (band->is_wet)
                band->water_slope =
                    (design::height_at(water, right) - design::height_at(water, left)) / (right - left);
            if (band == bands.begin()) continue;
            const Point jump = band->density - band[-1].density;
            band->sums = band[-1].sums + band->level * jump;
            band->sums_per_x = band[-1].sums_per_x + band->slope * jump;
        }
    }
    map_ = map;
}

/// A top runs toward −x.
void Strata::Map::add_tops(const design::Polygons& outlines, std::size_t zone, bool is_wet) {
    for (const design::Polygon& outline : outlines) {
        for (std::size_t i = 0; i < outline.size(); ++i) {
            const Planar& right = outline[i];
            const Planar& left = outline[(i + 1) % outline.size()];
            if (left.x >= right.x) continue;
            const double slope = (right.y - left.y) / (right.x - left.x);
            const auto slab_after = [&](double x) {
                return std::ranges::upper_bound(breaks, x) - breaks.begin();
            };
            const auto end = slab_after(right.x) + (right.x > beyond_all_ground - 1 ? 1 : 0);
            for (auto slab = slab_after(left.x); slab < end; ++slab)
                slabs[slab].push_back({zone, is_wet, 0, left.y - slope * left.x, slope});
        }
    }
}

void Strata::move(const Planar& by) {
    origin_ = origin_ + by;
    for (Material& soil : soils) soil.gain_from += by.y;
}

std::vector<std::size_t> Strata::zones() const {
    std::vector<std::size_t> found;
    for (std::size_t zone = 0; zone < soils.size(); ++zone) {
        if (!map_->pieces[zone].empty()) found.push_back(zone);
    }
    return found;
}

std::size_t Strata::zone_at(const Planar& point) const {
    const Planar at = point - origin_;
    const std::vector<Band>& bands = map_->slabs[slab_at(at.x)];
    return std::find_if(bands.begin() + 1, bands.end(),
                        [&](const Band& band) { return band.top(at.x) < at.y + 1e-9; })[-1]
        .zone;
}

std::vector<Strata::Layer> Strata::under(const Planar& point) const {
    const Planar from = point - origin_;
    std::size_t zone = zone_at(point);
    std::vector<Layer> layers{{at(point), -unlimited}};
    for (const Band& band : map_->slabs[slab_at(from.x)]) {
        if (band.top(from.x) >= from.y + 1e-9 || std::exchange(zone, band.zone) == band.zone) continue;
        const double level = layers.back().base = band.top(from.x) + origin_.y;
        layers.push_back({soils[zone].at_level(level), -unlimited});
    }
    return layers;
}

void Strata::for_each_part(const design::Polygon& region,
                           const std::function<void(const design::Polygon&, const Band&)>& visit) const {
    if (region.empty()) return;
    const auto [low, high] = std::ranges::minmax(region, {}, &Planar::x);
    const std::size_t last = slab_at(high.x - origin_.x);
    design::Polygon ahead = region;
    for (std::size_t slab = slab_at(low.x - origin_.x); slab <= last; ++slab) {
        design::Polygon rest = ahead;
        if (slab < last) {
            const Planar edge = origin_ + Planar{map_->breaks[slab], 0};
            rest = design::left_of(ahead, edge, {0, 1});
            ahead = design::left_of(ahead, edge, {0, -1});
        }
        const std::vector<Band>& bands = map_->slabs[slab];
        for (auto band = bands.begin(); band != bands.end() && rest.size() > 2; ++band) {
            if (band + 1 == bands.end()) {
                visit(rest, *band);
                break;
            }
            const Planar through =
                origin_ + Planar{rest[0].x - origin_.x, band[1].top(rest[0].x - origin_.x)};
            if (const design::Polygon own = design::left_of(rest, through, {1, band[1].slope});
                own.size() > 2)
                visit(own, *band);
            rest = design::left_of(rest, through, {-1, -band[1].slope});
        }
    }
}

std::vector<design::Region> Strata::regions(const design::Polygon& body) const {
    const design::Polygon outline = design::moved(body, -1 * origin_);
    std::vector<design::Region> found;
    for (std::size_t zone = 0; zone < soils.size(); ++zone) {
        for (design::Polygon& piece : design::within(map_->pieces[zone], outline))
            found.push_back({design::moved(std::move(piece), origin_), soils[zone]});
    }
    return found;
}

/// Each is a side of two zones, and is taken from the one that has it going up or toward −x.
std::vector<std::array<Planar, 2>> Strata::boundaries() const {
    std::vector<std::array<Planar, 2>> found;
    for (const design::Polygons& pieces : map_->pieces) {
        for (const design::Polygon& outline : pieces) {
            for (std::size_t i = 0; i < outline.size(); ++i) {
                const Planar& a = outline[i];
                const Planar& b = outline[(i + 1) % outline.size()];
                if (b.x < a.x || (b.x == a.x && b.y > a.y)) found.push_back({origin_ + a, origin_ + b});
            }
        }
    }
    return found;
}

}  // namespace jakago
