// The loads on plane regions of a wall's section, per metre of wall.
#pragma once

#include "host/design/overall.hpp"
#include "host/site/wall.hpp"

namespace jakago::design {

/// What acts beside the weights and the permanent loads.
struct Loading {
    Planar shake{};  ///< outward and upward, as fractions of the weight
    double variable = 1, accidental = 0;

    double factor_on(Action action) const {
        return action == Action::permanent ? 1 : action == Action::variable ? variable : accidental;
    }
    /// Force over weight.
    Planar pull() const { return {-shake.x, shake.y - 1}; }
};

/// Weight, inertia and water together. Water acts as −∇p, so what is left over is effective stress.
class SectionLoads {
public:
    /// `wall` must outlive it.
    SectionLoads(const WallSpec& wall, const Loading& loading);

    const WallSpec& wall() const { return wall_; }
    const Loading& loading() const { return loading_; }

    const std::vector<WallSpec::Strip>& strips() const { return strips_; }
    /// With one of those strips, or with none. Those of a tier stay.
    SectionLoads with_only(std::optional<std::size_t> strip) const;
    SectionLoads without_earthquake() const;
    /// On another section, which must outlive it.
    SectionLoads on_section(const WallSpec& wall) const;

    Load on(const Polygon& region, const Material& material) const;
    /// On whatever soils lie there.
    Load on_soil(const Polygon& region) const;
    /// What water adds to either. With no `porosity`, each soil has its own.
    Load of_water(const Polygon& region, std::optional<double> porosity = {}) const;
    /// On the soil over a line, less a function of x. So round a polygon it adds up to `on_soil`.
    Planar over(const Planar& from, const Planar& to, const Strata::Band& band, const Point& sums) const {
        return (to.x - from.x) * ((sums.x + water_weight_ * sums.y) * loading_.pull() +
                                  (water_weight_ * sums.z) * Planar{-band.water_slope, 1});
    }
    /// Between two values of x, with no factor.
    Load of_strip(const WallSpec::Strip& strip, double from, double to) const;
    /// All the strips and the surcharge, each with its factor.
    Load on_surface(double from, double to) const;
    /// With no factor.
    Load on_crest() const;

    double surface_at(double x) const;
    /// The effective weight of a column of soil, up to `top`.
    double soil_over(const Planar& at, double top) const;
    /// That of the fill over a length of tail, and of any tier on it.
    double overburden(const Planar& middle, double length) const;

private:
    const WallSpec& wall_;
    Loading loading_;
    Planar fill_top_;
    double water_weight_;
    std::vector<WallSpec::Strip> strips_;
};

/// A thin strip from a point up to a height.
Polygon column_over(const Planar& at, double top);
inline constexpr double column_width = 1e-4;

/// The wall's back, from the top of the fill down to the heel of the course `lowest`. It goes round any soil
/// on the lid. There must be one tier.
Polygon filled_back(const WallSpec& wall, std::size_t lowest);

/// An x that is just in front of all the baskets.
double ahead_of(const WallSpec& wall);

}  // namespace jakago::design
