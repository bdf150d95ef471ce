// A design code, as data: its combinations of factors, and its conventions. The built-in ones are the TOML
// files in codes/.
#pragma once

#include <set>
#include <span>

#include "host/scene/scene.hpp"

namespace jakago::design {

/// How a load varies in time.
enum class Action { permanent, variable, accidental };

enum class Situation { persistent, seismic, accidental };

/// What each adds to the name of a check.
inline constexpr std::array situation_endings{"", ", in the earthquake", ", under accidental load"};
inline constexpr std::array japanese_situation_endings{"", "（地震時）", "（偶発時）"};

struct Combination {
    static constexpr const char* keys = "combination";

    std::string name, clause;
    Situation situation = Situation::persistent;
    std::set<std::string> changed = {};  ///< the keys that are not as the built-in code has them

    // On actions. Where a variable or an accidental one helps, it is left out.
    double weight = 0, weight_favourable = 0, earth = 0, earth_favourable = 0, water = 0;
    double variable = 0, variable_on_wall = 0, accidental = 0;
    // These divide tan φ, c, and the c of soil with no friction.
    double friction = 0, cohesion = 0, undrained = 0;
    // Each of these is not applied where it is 0.
    double wall_friction = 0;  ///< the most, as a fraction of φ
    double thrust_height = 0;  ///< of the whole thrust, as a fraction of the height
    double increment_height = 0;
    // On resistances, as the code writes them. A check whose factor is 0 is not made.
    double sliding = 0, block_sliding = 0, overturning = 0, bearing = 0, block_bearing = 0, passive = 0,
           overall = 0;
    double rupture = 0, pull_out = 0, mesh = 0;
    // Fractions of a width, and of the pressures that are allowed.
    double eccentricity = 0, allowable = 0, joint_pressure = 0;

    /// No code has this. The foundation has the friction that its own dilation allows, and its own inertia.
    bool guards_bearing = false;
    /// Nor this. Every strength is divided by most of what the code asks of strength reduction.
    bool guards_strength = false;

    /// With every key at its default.
    static Combination unfactored(std::string name, Situation situation = Situation::persistent);

    bool is_seismic() const { return situation == Situation::seismic; }
    double strength_of(double friction_angle) const { return friction_angle < 1e-3 ? undrained : cohesion; }
    double angle_of(double friction_angle) const { return std::atan(std::tan(friction_angle) / friction); }
    /// With its design strength.
    Material factored(Material soil) const;
};

/// Soil that dilates less than its friction angle fails in shear bands, where it has this angle (Davis).
inline double davis_friction(double friction, double dilation) {
    return std::atan(std::sin(friction) * std::cos(dilation) / (1 - std::sin(friction) * std::sin(dilation)));
}

/// The choices that a code, or its custom, makes for the designer. A flag is 0 or 1.
struct Conventions {
    static constexpr const char* keys = "conventions";

    double factors_multiply = 0, single_source = 0, horizontal_surcharge = 0, soil_on_steps = 0;
    double joint_cohesion = 0, joint_eccentricity = 0, edge_pressure = 0, factored_tails = 0;
    double block_thrust_along_slope = 0, overall_on_effects = 0;
    double wall_inertia = 0, vertical_earthquake = 0, overdig = 0, undrained_cap = 0;
    double least_pressure = 0, wet_crack = 0, gradient = 0;  ///< the first is an angle, in degrees
    double impact_length = 0, rankine_tails = 0, pull_out_scale = 0, seismic_pull_out = 0, tail_length = 0,
           tail_spacing = 0, embedded_block = 0;
    // These guard against what a rigid body on dilating soil cannot show. Each is listed only if it fails.
    double slenderness = 0, toe_spread = 0, least_bearing = 0, least_reduction = 0;
    std::set<std::string> changed = {};

    static Conventions usual();
    double on_grip(bool is_seismic) const { return pull_out_scale * (is_seismic ? seismic_pull_out : 1); }
};

/// A key of a combination or of the conventions, and its name on the sheet.
template <class Record>
struct Setting {
    const char* key;
    double Record::*value;
    const char *english, *japanese;
};

std::span<const Setting<Combination>> combination_settings();
std::span<const Setting<Conventions>> convention_settings();

struct Code {
    std::string name;  ///< of the built-in one that it starts from
    std::string title, clause;
    Conventions conventions = Conventions::usual();
    std::vector<Combination> combinations;

    bool is_global() const { return name == "global"; }
    /// The least ratio of resistance to effect that a resistance factor asks for.
    double required(double factor) const { return conventions.factors_multiply > 0 ? 1 / factor : factor; }
    /// The same, for a slip surface.
    double required_overall(const Combination& combination) const;
    /// What strength reduction must reach at characteristic values. It is 0 if no combination says.
    double required_reduction(bool seismic, bool undrained) const;
};

const Code& global_code();

/// Reads `code`, `combinations` and `conventions` from the table `[checks]`.
Code read_code(Table& checks, Scene& scene);

/// The short way to set a global factor: one of these keys, in `[checks]` or in `[checks.earthquake]`. A
/// design code has factors of its own, and a warning says so.
void read_global_factors(Table& checks, Code& code, const std::vector<std::string_view>& keys);

}  // namespace jakago::design
