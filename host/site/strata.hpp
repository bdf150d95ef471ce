// Which soil lies where, and which of it is under water. It fills the whole plane: the ground's surface and
// the baskets are for its users to leave out.
#pragma once

#include "host/site/ground.hpp"

namespace jakago {

class Strata {
public:
    struct Layer {
        Material material;
        double base = 0;  ///< its level
    };
    /// A trapezoid of one soil, all wet or all dry.
    struct Band {
        std::size_t zone;
        bool is_wet;
        double water_slope;
        double level, slope;  ///< of its top, the first at x = 0
        /// Sums over a column, of the dry weight, the wet voids and the wet volume, less any function of x.
        Point sums{}, sums_per_x{}, density{};

        double top(double x) const { return level + slope * x; }
    };

    Strata() = default;
    /// The zones of `added` are outlines that lie over all the others.
    Strata(const Ground& ground, const std::vector<Ground::Zone>& added, const design::Polyline& water);

    /// Of each zone, after that of the ground itself. Their strengths may be changed.
    std::vector<Material> soils;

    void move(const Planar& by);

    bool is_existing(std::size_t zone) const { return map_->existing[zone]; }
    /// The zones that have any area.
    std::vector<std::size_t> zones() const;
    /// A point on a boundary is in the soil above.
    std::size_t zone_at(const Planar& point) const;
    /// With the cohesion that it has there.
    Material at(const Planar& point) const { return soils[zone_at(point)].at_level(point.y); }
    /// From that point down, each with the cohesion of its top. The last has no base.
    std::vector<Layer> under(const Planar& point) const;

    /// Calls `visit(from, to, band, sums)` for each piece of a line, in no order. The sums are those of the
    /// piece's middle, so that times its run in x, they add up round a polygon to what that holds.
    template <class Visit>
    void along(const Planar& start, const Planar& end, const Visit& visit) const;
    void for_each_part(const design::Polygon& region,
                       const std::function<void(const design::Polygon&, const Band&)>& visit) const;

    std::vector<design::Region> regions(const design::Polygon& body) const;
    /// The sides between zones.
    std::vector<std::array<Planar, 2>> boundaries() const;

private:
    struct Map {
        std::vector<design::Polygons> pieces;  ///< of each zone
        std::vector<bool> existing;
        std::vector<double> breaks;            ///< the x between slabs. The first and the last have no end
        std::vector<std::vector<Band>> slabs;  ///< each from the top

        void add_tops(const design::Polygons& outlines, std::size_t zone, bool is_wet);
    };

    std::size_t slab_at(double x) const {
        return std::ranges::upper_bound(map_->breaks, x) - map_->breaks.begin();
    }

    std::shared_ptr<const Map> map_;
    Planar origin_{};
};

template <class Visit>
void Strata::along(const Planar& start, const Planar& end, const Visit& visit) const {
    const Planar from = start - origin_;
    const Planar span = end - start;
    const std::size_t first = slab_at(from.x + std::min(span.x, 0.0));
    const std::size_t last = slab_at(from.x + std::max(span.x, 0.0));
    double left = span.x < 0 ? 1 : 0;
    for (std::size_t slab = first; slab <= last; ++slab) {
        const double right = slab == last ? (span.x < 0 ? 0 : 1) : (map_->breaks[slab] - from.x) / span.x;
        Planar rest{std::min(left, right), std::max(left, right)};  // what is below the bands so far
        left = right;
        const std::vector<Band>& bands = map_->slabs[slab];
        for (auto band = bands.begin(); band != bands.end() && rest.x < rest.y; ++band) {
            Planar own = rest;
            if (band + 1 != bands.end()) {
                const double over = from.y - band[1].top(from.x) + 1e-9;
                const double gain = span.y - band[1].slope * span.x;
                const double crossing =
                    gain == 0 ? (over > 0 ? rest.x : rest.y) : std::clamp(-over / gain, rest.x, rest.y);
                (gain < 0 ? own.y : own.x) = (gain < 0 ? rest.x : rest.y) = crossing;
            }
            if (own.x >= own.y) continue;
            const Planar middle = from + ((own.x + own.y) / 2) * span;
            visit(start + own.x * span, start + own.y * span, *band,
                  band->sums + middle.x * band->sums_per_x - middle.y * band->density);
        }
    }
}

}  // namespace jakago
