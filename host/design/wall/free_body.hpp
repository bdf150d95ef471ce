// All that stands on one joint, or a block of reinforced soil, as a rigid body under one combination.
#pragma once

#include "host/design/wall/bearing.hpp"
#include "host/design/wall/wedge.hpp"

namespace jakago::design {

/// Forces of one group are unfavourable or favourable together.
enum class ForceGroup { weight, earth, variable_earth, crest, barrier, over_block };
inline constexpr std::size_t force_groups = 6;

/// For each group, the factors on the horizontal and on the vertical parts.
using Pattern = std::array<Planar, force_groups>;

struct BodyForce {
    enum class Source {
        course,
        soil,
        overlap,
        water,
        free_water,
        earth,
        variable_earth,
        crest,
        barrier,
        over_block,
        tier
    };

    Source source;
    ForceGroup group;
    Load load;
    int course = 0;
    double area = 0;  ///< of a weight
};

struct Ratio {
    double resisting = 0, driving = 0;

    double factor() const { return factor_of(resisting, driving); }
};

/// How a body stands under one pattern of factors.
struct Resultant {
    Pattern pattern{};
    Joint joint;
    Load thrust, rest;    ///< factored; the second is of all the other forces
    Load called_on;       ///< what the eccentricity has of the tails and the passive resistance
    double adhesion = 0;  ///< a force
    double grip = 0;      ///< of friction and adhesion together
    Ratio sliding, overturning;
    std::optional<Bearing> bearing;
    std::optional<double> capacity;  ///< of the ground: the scene's own, or else that of `bearing`
};

/// The section with the design strengths and the design ground level of a combination.
WallSpec design_section(const WallSpec& wall, const Combination& combination);

/// What the wire mesh adds to the grip of the joint under a course, as a force.
double cohesion_of_mesh(const WallSpec& wall, std::size_t index, double width);

/// The strength with which a layer of tail is held at its root.
struct Connection {
    double friction;
    double clamping;  ///< the weight of the baskets on it
    double lacing;    ///< of the joint's back edge, which is threaded through it, or of the back panel
    std::optional<double> stated;  ///< or its own strength, if the baskets' mesh runs on into it

    static Connection of(const WallSpec& wall, const WallSpec::TailLayer& layer, const Planar& shake);
    double strength() const { return stated.value_or(2 * std::tan(friction) * clamping + lacing); }
};

/// What a tail can hold, behind a slip plane and at the wall.
struct Anchorage {
    Planar root;
    double strength, length, overburden, friction;
    Connection connection;
    double scale;  ///< of its grip in the fill

    double grip() const { return 2 * scale * std::tan(friction) * length * overburden; }
};

class FreeBody {
public:
    /// `section` has its design strengths. With `as_block`, the body reaches to the tip of that course's
    /// tail.
    FreeBody(std::shared_ptr<const WallSpec> section, Combination combination, const Planar& shake,
             std::size_t index, bool as_block, ThrustFinder& finder);

    /// Every choice of unfavourable and favourable factors. The first has them all unfavourable.
    std::vector<Pattern> patterns() const;
    Resultant resolve(const Pattern& pattern) const;

    Anchorage anchorage(const WallSpec::TailLayer& layer) const;
    double factor_on(Action action, bool on_wall) const;

    const WallSpec& wall() const { return *section_; }
    const Conventions& conventions() const { return section_->required.code->conventions; }
    bool is_on_ground() const { return index == 0; }

    Combination combination;
    Planar shake;
    std::size_t index;
    bool is_block;
    Joint joint;
    double tilt = 0;
    Thrust permanent, thrust;  ///< the latter has the other loads too, times `load_scale`
    /// If there are tails: the thrust with no load on the ground, and with each by itself. A load steepens
    /// the worst wedge, but the flatter ones are still there.
    std::vector<Thrust> lesser_thrusts;
    double load_scale = 1;  ///< the factor on variable loads, over that on the earth
    Load soil;              ///< between the wall and the plane of thrust, whether or not it counts
    std::vector<BodyForce> forces;
    Load tails, passive;  ///< with their resistance factors
    double friction = 0;
    double adhesion = 0;              ///< of the ground, as a stress
    double mesh_cohesion = 0;         ///< of a joint, as a force
    std::optional<double> undrained;  ///< the strength of ground with no friction, which limits the grip
    double grip_cap = unlimited;      ///< over the normal force

private:
    ThrustPlane place(const SectionLoads& loads, Polygon& between);
    void add_weights(const ThrustPlane& plane, const Polygon& between);
    void add_free_water();
    void add_thrusts(const ThrustPlane& plane, ThrustFinder& finder);
    void add_loads(const SectionLoads& loads);
    void add_resistances(const SectionLoads& loads);
    Load call_on(const Load& unaided, const Planar& middle) const;

    std::shared_ptr<const WallSpec> section_;
    std::optional<Footing> footing_;
    std::vector<Load> reserves_;  ///< each tail and the passive resistance, from the lowest
};

}  // namespace jakago::design
