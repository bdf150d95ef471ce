// Overall stability by the methods of slices of Bishop and of Spencer. The ground rises toward +x, and slips
// toward −x.
#pragma once

#include "host/site/ground.hpp"
#include "host/site/requirements.hpp"

namespace jakago::design {

/// All that a slip surface can meet.
struct SlipSection {
    /// Spread evenly between two points of the surface, which may be one.
    struct SurfaceLoad {
        Planar from, to, force;
        Action action = Action::permanent;
        bool has_mass = true;
    };

    /// Under a course of baskets. A surface may follow it, and has its strength there.
    struct Joint {
        Planar toe, heel;
        double friction, cohesion;
        bool is_base;            ///< so that the soil under it may be the weaker
        bool is_facing = false;  ///< of reinforced soil

        double level_at(double x) const { return std::lerp(toe.y, heel.y, (x - toe.x) / (heel.x - toe.x)); }
    };

    std::vector<Region> regions;  ///< they do not overlap
    Polyline exits, entries;      ///< the ground's surface, where a slip surface may leave it and enter it
    double floor = 0;             ///< the height of a firm base
    Polyline bedrock = {};        ///< that base, where it is above `floor`
    Polyline water = {};
    Polyline water_before = {};  ///< a rapid drawdown
    double water_weight = 0;
    double pore_pressure_ratio = 0;  ///< ru, on top of any water table
    std::vector<SurfaceLoad> loads = {};
    std::vector<Reinforcement> reinforcement = {};
    Crack crack = {};
    double shortest = 0;  ///< the least length of a slip surface in plan
    SlipLimits limits = {};
    std::vector<Joint> joints = {};
    std::vector<Polyline> surfaces = {};  ///< in front of each wall, and behind the last

    double base_at(double x) const { return bedrock.empty() ? floor : height_at(bedrock, x); }
};

/// What one combination does to a section.
struct SlipFactors {
    double weight = 1, variable = 1, accidental = 0;
    double friction = 1, cohesion = 1, undrained = 1, rupture = 1, pull_out = 1;  ///< these divide
    double horizontal = 0, vertical = 0;  ///< the earthquake: toward −x, and upward

    bool operator==(const SlipFactors&) const = default;
};

/// Below this, a steep base takes a normal force that no soil could (Whitman and Bailey).
inline constexpr double least_divisor = 0.2;

/// Water enters as buoyancy and seepage force, so these forces are effective ones.
struct Slice {
    double x, width, sine, cosine;  ///< the last two are of the base's inclination
    double vertical, horizontal;    ///< downward, and toward −x
    double moment;                  ///< that drives, about the centre
    double cohesion, friction, pore_pressure;
    Planar arm;  ///< from the centre to the middle of its base

    /// Its term in Bishop's sum, at a factor of safety.
    double resistance(double factor) const {
        return (cohesion * width + std::max(vertical - pore_pressure * width, 0.0) * friction) /
               divisor(factor);
    }
    /// What drives it along its base, and what would resist that if it had no neighbours.
    double shear() const { return vertical * sine + horizontal * cosine; }
    double strength() const {
        return (cohesion - pore_pressure * friction) * width / cosine +
               (vertical * cosine - horizontal * sine) * friction;
    }
    /// Effective, on its base, with Spencer's solution.
    double normal_stress(double factor, double inclination) const {
        const double between = std::asin(sine) - inclination;
        return (vertical * cosine - horizontal * sine - net_force(factor, inclination) * std::sin(between)) *
                   cosine / width -
               pore_pressure;
    }
    /// Spencer's Q.
    double net_force(double factor, double inclination) const {
        const double between = std::asin(sine) - inclination;
        return (strength() / factor - shear()) / (std::cos(between) + std::sin(between) * friction / factor);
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

/// Spencer's solution.
struct Balanced {
    double factor = unlimited;
    double inclination = 0;  ///< of the forces between the slices
};

/// Spencer's equations have false roots. On a circle, one that is near Bishop's factor is not of them.
enum class Root { sound, near_guess, any };

/// Newton's method starts from `guess`, if that has a factor.
Balanced solve_spencer(const std::vector<Slice>& slices, const Balanced& guess, Root wanted);

/// A factor of `unlimited` means that the method has no solution on any surface that was tried.
struct Slip {
    double bishop = unlimited, spencer = unlimited;  ///< on circles
    Arc bishops_arc{}, spencers_arc{};
    double inclination = 0;  ///< of the forces between Spencer's slices
    Balanced any_shape = {};
    Polyline shape = {};
    std::optional<std::size_t> joint = {};  ///< by which that leaves the wall

    /// The box that holds the surfaces which come within a tenth of the least factor.
    Planar low = {unlimited, unlimited}, high = {-unlimited, -unlimited};

    double on_circles() const { return std::min(bishop, spencer); }
    double least() const { return std::min(on_circles(), any_shape.factor); }
    const Arc& critical_arc() const { return bishop <= spencer ? bishops_arc : spencers_arc; }
    /// That of the least factor. It is empty if there is none.
    Polyline critical() const;
    void hold(const Polyline& surface);
};

/// In so many equal pieces.
Polyline points_of(const Arc& arc, int pieces);

/// Cuts a section into slices, and solves for their factor of safety.
class Slicer {
public:
    /// `section` must outlive it.
    Slicer(const SlipSection& section, const SlipFactors& factors);

    /// They last until the next call. There are none for a surface that the section's limits leave out.
    const std::vector<Slice>& slice(const Arc& arc);
    const std::vector<Slice>& slice(const Polyline& surface);
    /// The corners of their bases. A tension crack rises from the last.
    const Polyline& bases() const { return bases_; }

    double bishop(const Arc& arc);
    Balanced spencer(const Arc& arc, Root wanted = Root::near_guess);

private:
    /// A side of a region. Its values count positive on a top and negative on an underside, so that the sum
    /// over all the edges above a point is the value there.
    struct Edge {
        double from, to, height, slope;
        double sign, weight, porosity, cohesion, friction;
        double gain, gain_from;

        double at(double x) const { return height + slope * (x - from); }
    };
    struct Column {
        double weight = 0, weight_moment = 0;  ///< with the water in the voids
        double submerged = 0, submerged_moment = 0;
        double cohesion = 0, friction = 0;
    };

    const std::vector<Edge>& edges_at(double x) const;
    Column column_over(const Planar& base) const;
    void cut(const Arc& arc);
    void cut(const Polyline& surface);
    void sort_cuts();
    bool end_at_crack();
    const std::vector<Slice>& load_slices(const Planar& centre);
    void weigh_slices();
    void draw_down();
    void apply(const Planar& at, const Planar& force, Slice& slice) const;
    void follow_joints(const Planar& base, Column& column) const;
    void add_surface_loads();
    void add_reinforcement();
    double grip_along(const Planar& from, const Planar& to, double friction) const;
    void add_water_in_crack();

    const SlipSection& section_;
    SlipFactors factors_;
    const Polyline* water_;
    std::vector<Edge> edges_;
    std::vector<double> corners_;            ///< the x of the edges' ends, in order
    std::vector<std::vector<Edge>> strips_;  ///< the edges before each of those, and after the last
    std::vector<double> cuts_;
    Polyline bases_;
    Planar centre_{};
    std::vector<Slice> slices_;
};

/// The least factors, or those of the section's one surface.
Slip find_slip(const SlipSection& section, const SlipFactors& factors);

/// Spencer's factor on the surface that is nearest to that shape, of those that the search allows.
double factor_near(const Slip& slip, const SlipSection& section, Slicer& slicer);

/// Where a circle cuts the ground, if it makes a slip surface that the section allows.
std::optional<Arc> arc_of(const SlipSection& section, const Circle& circle);

/// The arc between the same two values of x, and as deep, in another section.
std::optional<Arc> like(const Arc& arc, const SlipSection& section);

}  // namespace jakago::design
