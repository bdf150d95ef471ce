// Overall stability by the methods of slices of Bishop and of Spencer. The ground rises toward +x, and slips
// toward −x.
#pragma once

#include "host/codes/code.hpp"
#include "host/site/plane.hpp"

namespace jakago::design {

/// All that a slip circle can meet.
struct SlipSection {
    struct Region {
        Polygon outline;
        Material material;
        bool is_basket = false;  ///< a circle must pass under it
    };
    /// Spread evenly between two points of the surface, which may be one.
    struct SurfaceLoad {
        Planar from, to, force;
        Action action = Action::permanent;
        bool has_mass = true;
    };
    /// Horizontal, from `root` toward +x.
    struct Reinforcement {
        Planar root;
        double length, strength, friction;
    };

    std::vector<Region> regions;  ///< they do not overlap
    Polyline exits, entries;      ///< the ground's surface, where a circle may leave it and enter it
    double floor = 0;             ///< the height of a firm base
    Polyline water = {};
    double water_weight = 0;
    double pore_pressure_ratio = 0;  ///< ru, on top of any water table
    std::vector<SurfaceLoad> loads = {};
    std::vector<Reinforcement> reinforcement = {};
    double shortest = 0;                     ///< the least length of an arc in plan
    std::optional<Planar> under = {};        ///< a point that an arc must pass below, if it passes it
    std::optional<Circle> only_circle = {};  ///< in place of a search
};

/// What one combination does to a section.
struct SlipFactors {
    double weight = 1, variable = 1, accidental = 0;
    double friction = 1, cohesion = 1, undrained = 1, rupture = 1, pull_out = 1;  ///< these divide
    double horizontal = 0, vertical = 0;  ///< the earthquake: toward −x, and upward

    bool operator==(const SlipFactors&) const = default;
};

/// Water enters as buoyancy and seepage force, so these forces are effective ones.
struct Slice {
    double x, width, sine, cosine;  ///< the last two are of the base's inclination
    double vertical, horizontal;    ///< downward, and toward −x
    double moment;                  ///< that drives, about the centre
    double cohesion, friction, pore_pressure;

    /// Its term in Bishop's sum, at a factor of safety.
    double resistance(double factor) const {
        return (cohesion * width + std::max(vertical - pore_pressure * width, 0.0) * friction) /
               divisor(factor);
    }
    double divisor(double factor) const { return cosine + sine * friction / factor; }
};

/// A circle's arc below the ground.
struct Arc {
    Circle circle;
    Planar exit, entry;

    double lowest() const {
        return exit.x < circle.centre.x && circle.centre.x < entry.x ? circle.centre.y - circle.radius
                                                                     : std::min(exit.y, entry.y);
    }
};

/// A factor of `unlimited` means that the method has no solution on any circle that was tried.
struct Slip {
    double bishop = unlimited, spencer = unlimited;
    Arc bishops_arc{}, spencers_arc{};
    double inclination = 0;  ///< of the forces between Spencer's slices

    /// The box that holds the arcs which come within a tenth of Bishop's factor.
    Planar low = {unlimited, unlimited}, high = {-unlimited, -unlimited};

    double least() const { return std::min(bishop, spencer); }
    const Arc& critical() const { return bishop <= spencer ? bishops_arc : spencers_arc; }
};

/// Cuts a section into slices, and solves for their factor of safety.
class Slicer {
public:
    /// `section` must outlive it.
    Slicer(const SlipSection& section, const SlipFactors& factors);

    /// They last until the next call.
    const std::vector<Slice>& slice(const Arc& arc);
    double bishop(const Arc& arc);
    double spencer(const Arc& arc, double* inclination = nullptr);

private:
    /// A side of a region. Its values count positive on a top and negative on an underside, so that the sum
    /// over all the edges above a point is the value there.
    struct Edge {
        double from, to, height, slope;
        double sign, weight, porosity, cohesion, friction;
    };
    struct Column {
        double weight = 0, weight_moment = 0;  ///< with the water in the voids
        double submerged = 0, submerged_moment = 0;
        double cohesion = 0, friction = 0;
    };

    Column column_over(const Planar& base) const;
    void cut(const Arc& arc);
    void apply(const Planar& at, const Planar& force, const Planar& centre, Slice& slice) const;
    void add_surface_loads(const Arc& arc);
    void add_reinforcement(const Arc& arc);

    const SlipSection& section_;
    SlipFactors factors_;
    std::vector<Edge> edges_;
    std::vector<double> cuts_;
    std::vector<Slice> slices_;
};

/// The least factors, or those of the section's only circle.
Slip find_slip(const SlipSection& section, const SlipFactors& factors);

/// Where a circle cuts the ground, if it makes a slip surface that the section allows.
std::optional<Arc> arc_of(const SlipSection& section, const Circle& circle);

/// The arc between the same two values of x, and as deep, in another section.
std::optional<Arc> like(const Arc& arc, const SlipSection& section);

}  // namespace jakago::design
