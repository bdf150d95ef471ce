// What a scene says of a wall. In its section, x runs from the toe toward the backfill, and y is up.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/site/baskets.hpp"
#include "host/site/corrosion.hpp"
#include "host/site/requirements.hpp"
#include "kernels/math/vector.hpp"

namespace jakago {

struct WallSpec {
    /// A geogrid, laid back from the bottom of a course. Stiffness and strength are per width.
    struct Tail {
        double length = 0, stiffness = 0, strength = 0, friction = 0;
        std::optional<double> connection = {};  ///< its strength; with none, the baskets clamp it
    };
    struct Course {
        int number = 0;                ///< from 1, at the bottom of the whole wall
        double front = 0, bottom = 0;  ///< from the toe, along the tilted base and face
        double width = 0, height = 0;
        double from = 0, to = 0;  ///< chainages
        BasketParts parts;
        double lacing = 0;  ///< strength per length of edge
        std::optional<Tail> tail;
        std::optional<double> setback;  ///< with none, its back is flush with that below

        double back() const { return front + width; }
        double top() const { return bottom + height; }
        void stand_on(const Course& below) {
            front = setback ? below.front + *setback : below.back() - width;
            bottom = below.top();
        }
        bool rests_on(const Course& below) const {
            return !(std::min(back(), below.back()) - std::max(front, below.front) < 1e-3 * width);
        }
    };
    struct Ties {
        BarSpec bar;
        int levels = 0;
        double spacing = 0;

        /// How many equal parts they cut a cell of this length into.
        double parts_of(double length) const { return std::max(2.0, std::round(length / spacing)); }
    };
    struct Layer {
        Material material;
        double base = 0;  ///< its height above the toe
    };
    /// Between two distances behind the top of the fill.
    struct Strip {
        double from = 0, to = 0, pressure = 0;
        design::Action action = design::Action::permanent;
    };
    /// A horizontal load, outward and per length, at a height above the crest.
    struct Barrier {
        double force = 0, height = 0;
        design::Action action = design::Action::variable;
    };
    struct Backfill {
        std::vector<Layer> layers;  ///< from the top; the last has no base
        double wall_friction = 0, surcharge = 0, extent = 0;
        double most_extent = 0;  ///< that a safety stage may have
        design::Action surcharge_action = design::Action::permanent;
        double below_crest = 0;
        double lift = 0;           ///< the thickest; 0 if it is placed a course at a time
        double compaction = 0;     ///< the roller's line load
        int passes = 0;            ///< of the roller, over each lift
        design::Polyline surface;  ///< from the top of the fill at the wall, starting at (0, 0)
        bool is_endless = false;   ///< its slope has no stated end, so `surface` ends at an arbitrary one
        std::vector<Strip> strips;

        double rise_at(double distance) const { return design::height_at(surface, distance); }
        const Material& material_at(double height) const;
        /// The strips, after the surcharge as one that has no end.
        std::vector<Strip> all_loads() const;
    };
    struct Foundation {
        std::optional<Material> material;  ///< none if it is rigid
        double base_friction = 0, depth = 0, extent = 0;
        double embedment = 0;  ///< what is left of it after any excavation
        std::optional<double> bearing_capacity = {}, allowable_pressure = {};
        double adhesion = 0;
        double most_extent = 0;            ///< that a safety stage may have
        std::vector<Layer> layers = {};    ///< from the top, over `material`
        design::Polyline surface{{0, 0}};  ///< how the ground falls, against the distance ahead of the toe
        bool has_base_friction = false;
        bool has_firm_base = false;  ///< whether the scene gave its `depth`

        /// There must be a `material`.
        const Material& material_at(double height) const;
        /// Its layers, and then its `material` with no base.
        std::vector<Layer> strata() const;
        double greatest_fall() const;
        /// Those strata below the toe that have soil in or under them. The rest is a firm base.
        std::vector<Layer> above_firm_base() const;
    };
    /// A piece of the toe's line in plan. Turns toward the backfill are positive.
    struct Leg {
        double length = 0, curvature = 0;
        double corner = 0;  ///< the angle at its start
    };
    /// Heights above the toe.
    struct WaterLevels {
        double front = 0, behind = 0, unit_weight = 0;
        bool seeps = false;   ///< `behind` is then at the far edge of the backfill, until the flow is solved
        double drawdown = 0;  ///< by how much the flow has lowered `behind`
        design::Polyline found = {};  ///< the water table of the flow
    };
    /// What the rest of the scene does to the wall. The simulation has it from there, and the checks from
    /// here.
    struct Staged {
        double on_surface = 0, on_crest = 0;  ///< the greatest pressures
        std::optional<Planar> earthquake = {};
        std::vector<design::Gap> gaps = {};
        double widest_element = 0;      ///< of the soil, if a safety stage needs more ground than usual
        bool has_short_ground = false;  ///< too short for a safety stage to find the critical surface
    };

    static double usual_element_size() { return default_of("kind.wall", "element_size"); }

    double batter = 0, element_size = 0, basket_length = 0, diaphragm_spacing = 0;
    Meshing meshing;
    std::vector<Leg> plan;
    std::vector<Course> courses;
    bool staggered = false;
    bool has_toe_cut_back = false;  ///< by the classical checks, which leave out what cannot carry load
    bool one_bay = false;           ///< its far end is a diaphragm, unless the basket has none
    std::optional<Ties> ties;
    std::optional<Backfill> backfill;
    Foundation foundation;
    double joint_friction = 0, lacing_stiffness = 0, crest_load = 0;
    std::optional<WaterLevels> water;
    std::optional<Planar> earthquake;  ///< outward and upward, as fractions of the weight
    design::Action crest_action = design::Action::permanent;
    std::optional<Barrier> barrier;
    std::optional<Corrosion> corrosion;  ///< the wire and the lacing above have had it taken off already
    Staged staged;
    Requirements required;
    Stock stock;
    std::shared_ptr<const WallSpec> whole;  ///< if this is one bay of it

    double length() const;
    double height() const { return courses.empty() ? 0 : courses.back().top(); }

    /// The point so far along the tilted base and up the tilted face.
    Planar tilted(double across, double up) const;
    /// The back of the top course's lid.
    Planar crest() const { return tilted(courses.back().back(), height()); }

    /// Where the backfill's surface meets the wall.
    Planar fill_top() const;
    design::Polygon outline(const Course& course) const;
    bool has_tails() const;

    /// The water table, which falls evenly from heel to toe. It is empty in dry ground.
    std::vector<Planar> water_table() const;

    /// How far from the toe's line the ground can reach, before it runs into itself at a bend.
    double room(bool behind) const;

    /// Where courses begin and end, in order.
    std::vector<double> changes() const;

    /// With the stages' loads as its own, which is how it is checked.
    WallSpec with_staged_loads() const;

    /// A straight wall with the courses that stand at that chainage, and its own toe at the origin.
    WallSpec section_at(double chainage) const;
};

/// Where the baskets of a course meet, and where their diaphragms are, as chainages.
struct Partitions {
    std::vector<double> ends, diaphragms;
};
Partitions partitions_of(const WallSpec& wall, const WallSpec::Course& course);

/// From the tables `[model]` and `[checks]`.
WallSpec read_wall(const KindInput& input);
/// `straight` if the plan is not to be meshed.
void read_wall_site(Table& model, const Materials& materials, WallSpec& wall, bool straight);
/// What the scene's own stages and parts mean for the checks.
WallSpec::Staged staged_in(const Scene& scene, const WallSpec& wall);

/// What a load is, if its table does not say: variable under a design code, and permanent without one.
design::Action usual_action(const WallSpec& wall);

}  // namespace jakago
