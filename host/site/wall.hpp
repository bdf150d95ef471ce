// What a scene says of a wall. In its section, x runs from the toe toward the backfill, and y is up.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "host/site/baskets.hpp"
#include "host/site/corrosion.hpp"
#include "host/site/requirements.hpp"
#include "host/site/river.hpp"
#include "host/site/strata.hpp"

namespace jakago {

struct WallSpec {
    /// The reinforcement that is laid back from a course. Stiffness and strength are per width.
    struct Tail {
        double length = 0, stiffness = 0;
        double strength = 0;                    ///< long-term
        double friction = 0;                    ///< the scene's, or else from the soil round it
        std::optional<double> connection = {};  ///< its strength; with none, the baskets hold it
        int count = 1;                          ///< of layers, evenly up the course from its bottom
        double reduction = 1;                   ///< by which its ultimate strength was divided
        double elongation = unlimited;          ///< at which it tears
        std::optional<Material> material = {};
        bool has_friction = false, has_strength = true,
             has_stiffness = false;  ///< whether the scene gave them

        /// Takes what the scene did not give from its `material`.
        void follow_material();
    };
    struct Course {
        int number = 0;                ///< from 1, at the bottom of the whole wall
        int tier = 0;                  ///< from 0
        Planar toe{};                  ///< of its tier
        double batter = 0;             ///< the same
        double front = 0, bottom = 0;  ///< from that toe, along the tilted base and face
        double width = 0, height = 0;
        double from = 0, to = 0;  ///< chainages
        BasketParts parts;
        double lacing = 0;  ///< strength per length of edge
        std::optional<Tail> tail;
        std::optional<double> setback;  ///< with none, its back is flush with that below

        double back() const { return front + width; }
        double top() const { return bottom + height; }
        /// The point so far along its tier's tilted base, and up the tilted face.
        Planar at(double across, double up) const {
            return toe + turned(Planar{across, up}, {std::cos(batter), -std::sin(batter)});
        }
        Planar heel() const { return at(back(), bottom); }
        design::Polygon outline() const {
            return {at(front, bottom), heel(), at(back(), top()), at(front, top())};
        }
        void stand_on(const Course& below) {
            front = setback ? below.front + *setback : below.back() - width;
            bottom = below.top();
        }
        bool rests_on(const Course& below) const {
            return !(std::min(back(), below.back()) - std::max(front, below.front) < 1e-3 * width);
        }
    };
    /// One layer of a course's tail.
    struct TailLayer {
        std::size_t course;  ///< its index
        int index;           ///< from 0, which lies in the joint
        double up;           ///< the face
        Planar root, tip;
    };
    struct Ties {
        BarSpec bar;
        int levels = 0;
        double spacing = 0;

        /// How many equal parts they cut a cell of this length into.
        double parts_of(double length) const { return std::max(2.0, std::round(length / spacing)); }
    };
    using Layer = Strata::Layer;
    /// Between two distances behind the top of the fill.
    struct Strip {
        double from = 0, to = 0, pressure = 0;
        design::Action action = design::Action::permanent;
        double shear = 0;         ///< outward
        bool has_mass = true;     ///< or else it has had its inertia already
        bool is_of_tier = false;  ///< it stands for a tier above, or for its fill
    };
    /// A horizontal load, outward and per length, at a height above the crest.
    struct Barrier {
        double force = 0, height = 0;
        design::Action action = design::Action::variable;
    };
    /// The ground behind a wall.
    struct Retained {
        double below_crest = 0;  ///< negative where soil lies on the lid
        /// From the top of the fill at the wall, which is (0, 0). Any points before that are over the lid.
        design::Polyline surface{{0, 0}};

        double rise_at(double distance) const { return design::height_at(surface, distance); }
    };
    struct Backfill : Retained {
        std::vector<Layer> layers;  ///< from the top, unless there is a `ground`. The last has no base
        std::optional<Material> reinforced;  ///< round the tails
        std::vector<std::size_t> zones;      ///< of the strata, that are within reach of an active wedge
        double wall_friction = 0, surcharge = 0, extent = 0;
        double most_extent = 0;  ///< that a safety stage may have
        design::Action surcharge_action = design::Action::permanent;
        double lift = 0;          ///< the thickest; 0 if it is placed a course at a time
        double compaction = 0;    ///< the roller's line load
        int passes = 0;           ///< of the roller, over each lift
        bool is_endless = false;  ///< its slope has no stated end, so `surface` ends at an arbitrary one
        bool has_wall_friction = false;
        std::vector<Strip> strips;
        double strips_from = 0;  ///< with a `ground`, the x that they count from

        /// The strips, after the surcharge as one that has no end.
        std::vector<Strip> all_loads() const;
    };
    /// Between a tier and the next.
    struct Bench : Retained {
        double embedment = 0;  ///< of the upper one
    };
    struct Foundation {
        bool is_rigid = true;
        std::vector<Layer> layers = {};    ///< as the backfill's
        std::optional<Material> material;  ///< the weakest under the base; none if it is rigid
        double base_friction = 0, depth = 0, extent = 0;
        double embedment = 0, excavation = 0;  ///< the first is what the second leaves
        std::optional<double> bearing_capacity = {}, allowable_pressure = {};
        double adhesion = 0;
        double most_extent = 0;            ///< that a safety stage may have
        design::Polyline surface{{0, 0}};  ///< how the ground rises, against the distance ahead of the toe
        bool has_base_friction = false, has_adhesion = false;
        bool has_stiffness = true;     ///< a scene that is only checked may leave it out
        bool falls_by_scour = false;   ///< alone, and then a slide in front of the wall only fills the hole
        double scoured_embedment = 0;  ///< negative where the river undermines the toe
        bool has_firm_base = false;    ///< whether the scene gave its `depth`

        double greatest_fall() const;
    };
    /// A piece of the toe's line in plan. Turns toward the backfill are positive.
    struct Leg {
        double length = 0, curvature = 0;
        double corner = 0;  ///< the angle at its start
    };
    /// How a wall steps, to follow a survey. Each stretch has the top courses of the tallest section.
    struct Profile {
        struct Stretch {
            double from, to;
            std::size_t lowest;  ///< its course
            double base;         ///< its level
        };

        design::Polyline top, toe;
        std::vector<Stretch> stretches = {};

        const Stretch& at(double chainage) const {
            return *std::ranges::lower_bound(stretches.begin(), stretches.end() - 1, chainage, {},
                                             &Stretch::to);
        }
    };
    /// Heights above the toe.
    struct WaterLevels {
        double front = 0, behind = 0, unit_weight = 0;
        bool seeps = false;   ///< `behind` is then at the far edge of the backfill, until the flow is solved
        double drawdown = 0;  ///< by how much the flow has lowered `behind`
        design::Polyline found = {};   ///< the water table of the flow
        design::Polyline before = {};  ///< a rapid drawdown
        design::Polyline given = {};   ///< one of any shape, from which `front` and `behind` are read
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

    double batter = 0;  ///< of the lowest tier
    double element_size = 0, basket_length = 0, diaphragm_spacing = 0;
    Meshing meshing;
    std::vector<Leg> plan;
    std::vector<Course> courses;  ///< of each tier in turn
    std::vector<Bench> benches;
    std::shared_ptr<const Profile> profile;
    double start = 0;    ///< its first chainage
    double tallest = 0;  ///< of its sections, if its courses are those of a profile as they are laid
    double drain = 0;
    bool staggered = false;
    bool has_toe_cut_back = false;  ///< by the classical checks, which leave out what cannot carry load
    bool solves_each_section = false;
    bool one_bay = false;  ///< its far end is a diaphragm, unless the basket has none
    std::optional<Ties> ties;
    std::optional<Backfill> backfill;
    Foundation foundation;
    std::shared_ptr<const Ground> ground;  ///< as the scene gave it, unless that used the shorthand
    Strata strata;
    design::Polyline bedrock;
    std::optional<design::Crack> crack;  ///< with none, it has that of theory
    Planar origin{};                     ///< of its toe, in the scene
    bool keeps_surface = false;  ///< it is a stretch or a tier, which has its surface from the whole wall
    double joint_friction = 0, lacing_stiffness = 0, crest_load = 0;
    std::optional<WaterLevels> water;
    std::optional<Planar> earthquake;  ///< outward and upward, as fractions of the weight
    design::Action crest_action = design::Action::permanent;
    std::optional<Barrier> barrier;
    std::optional<Corrosion> corrosion;  ///< the wire and the lacing above have had it taken off already
    std::optional<River> river;          ///< the ground in front has been scoured already
    double pace = 0;                     ///< the time for each course, if the ground consolidates
    Staged staged;
    Requirements required;
    Stock stock;
    std::shared_ptr<const WallSpec> whole;  ///< if this is one bay of it
    std::shared_ptr<const WallSpec> above;  ///< if this is a tier, the next one

    double length() const;
    double height() const {
        return tallest > 0 || courses.empty() ? tallest : courses.back().toe.y + courses.back().top();
    }
    /// How much of the wall has that course.
    double length_of(const Course& course) const;

    /// The point so far along the lowest tier's tilted base, and up its tilted face.
    Planar tilted(double across, double up) const {
        return turned(Planar{across, up}, {std::cos(batter), -std::sin(batter)});
    }
    /// The back of the top course's lid.
    Planar crest() const { return courses.back().at(courses.back().back(), courses.back().top()); }
    /// Where the backfill's surface meets the wall, or passes over the crest.
    Planar fill_top() const;

    int tiers() const { return courses.back().tier + 1; }
    std::span<const Course> courses_of(int tier) const;
    /// As a wall by itself, with its own toe at the origin.
    WallSpec tier(int index) const;

    bool has_tails() const;
    /// From the bottom.
    std::vector<TailLayer> tail_layers() const;
    /// Whether the soil is more than one backfill and one foundation.
    bool is_zoned() const;
    /// Of the soils that it retains.
    double least_friction() const;

    /// The water table, which falls evenly from heel to toe unless it was given. It is empty in dry ground.
    std::vector<Planar> water_table() const;

    /// How far from the toe's line the ground can reach, before it runs into itself at a bend.
    double room(bool behind) const;

    /// Where courses begin and end, in order.
    std::vector<double> changes() const;

    /// The chainages between those.
    std::vector<Planar> stretches() const;
    /// With a profile, each run of each course at its own level, from the lowest.
    std::vector<Course> laid_courses() const;

    /// With the stages' loads as its own, which is how it is checked.
    WallSpec with_staged_loads() const;

    /// A straight wall with the courses that stand at that chainage, and its own toe at the origin.
    WallSpec section_at(double chainage) const;
};

/// One bay of the section at that chainage.
WallSpec bay_of(const std::shared_ptr<const WallSpec>& whole, double chainage);

/// Reads `model.profile`, and sets the wall's start. Its stretches are yet to be found.
WallSpec::Profile read_profile(Table& table, const KindInput& input, WallSpec& wall);
/// Steps the crest and the base, at the baskets' ends. It notes a fault in `model` if the courses are too
/// few.
void follow_profile(WallSpec::Profile profile, Table& model, WallSpec& wall);

/// Why a wall does not fit its ground.
struct Clash {
    std::string key, what;
};

/// Works out all that follows from the courses and the ground together, and so must follow a change in
/// either.
std::optional<Clash> settle(WallSpec& wall);
/// The last part of that, which finds the soils that touch it.
void read_off_the_strata(WallSpec& wall);
/// Puts the origin at that point.
void move_origin(WallSpec& wall, const Planar& to);
/// Finds the surfaces behind and in front of each tier.
std::optional<Clash> fit_to_surface(WallSpec& wall);
/// Lowers the ground in front by the river's scour.
void scour(WallSpec& wall);
/// With `tolerance`, outlines of many points are smoothed by so much.
Strata strata_of(const WallSpec& wall, double tolerance = 0);
/// Where the fill meets the back of a tier.
Planar fill_top_of(std::span<const WallSpec::Course> tier, double below_crest);

/// Where the baskets of a course meet, and where their diaphragms are, as chainages.
struct Partitions {
    std::vector<double> ends, diaphragms;
};
Partitions partitions_of(const WallSpec& wall, const WallSpec::Course& course);

/// From the tables `[model]` and `[checks]`.
WallSpec read_wall(const KindInput& input);
/// `straight` if the plan is not to be meshed.
void read_wall_site(const KindInput& input, WallSpec& wall, bool straight);
/// What the scene's own stages and parts mean for the checks.
WallSpec::Staged staged_in(const Scene& scene, const WallSpec& wall);

/// What a load is, if its table does not say: variable under a design code, and permanent without one.
design::Action usual_action(const WallSpec& wall);

}  // namespace jakago
