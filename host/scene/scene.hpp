// A scene, read and checked. Everything is in SI, with angles in radians.
#pragma once

#include <filesystem>
#include <map>

#include "host/io/records/record.hpp"
#include "host/io/reference.hpp"
#include "host/materials/material.hpp"
#include "host/scene/kind.hpp"
#include "host/scene/section.hpp"
#include "host/scene/tuning.hpp"
#include "kernels/engine.hpp"

namespace jakago {

/// A place or a vector in a section.
using Planar = Vec2<double>;

/// What lies within a box.
struct GroupSpec {
    Reference name;
    Point low = Point::all(-unlimited), high = Point::all(unlimited);
    bool is_loaded = false;            ///< by a pressure or a force
    bool needs_whole_elements = true;  ///< unless those are all that act on it

    /// Bounds are drawn wide of a loaded surface, so their thinnest way is not one that the load has.
    bool is_loaded_along(int axis) const {
        const Point size = high - low;
        return is_loaded && size[axis] > 1.001 * std::min({size.x, size.y, size.z});
    }

    bool contains(const Point& at, double margin) const {
        const Point below = low - at;
        const Point above = at - high;
        return std::max({below.x, below.y, below.z, above.x, above.y, above.z}) <= margin;
    }
};

struct BondSpec {
    double stiffness = 0, adhesion = 0, friction = 0;
    double perimeter = 0;             ///< of a bar or beam; a membrane has its two sides
    std::vector<Reference> anchored;  ///< where it cannot slip
};

struct PartSpec {
    enum class Kind { solid, membrane, bar, beam, shell };

    Reference group;
    Material material;
    Kind kind = Kind::solid;
    double thickness = 0;
    SectionSpec section = {};
    double per_width = 1;  ///< how many members it stands for
    bool tension_only = false;
    std::optional<Point> up = {}, wires = {};
    std::optional<BondSpec> bond = {};

    bool is_sheet() const { return kind == Kind::membrane || kind == Kind::shell; }
};

/// Degrees of freedom 3 to 5 are the rotations.
inline constexpr std::array<const char*, 6> dof_names{"x", "y", "z", "rx", "ry", "rz"};

struct SupportSpec {
    Reference group;
    std::array<bool, 6> fix{};
};

struct LoadSpec {
    struct Pressure {
        double value;
    };
    struct Force {
        Point total;
    };
    struct Moment {
        Point total;
    };
    /// Vertical, between two values of x. Only a structure has these, before the scene's own loads.
    struct Strip {
        double from, to, pressure, pressure_at_to;

        double at(double x) const { return std::lerp(pressure, pressure_at_to, (x - from) / (to - from)); }
    };
    using Displacement = std::array<std::optional<double>, 6>;

    Reference group;
    std::variant<Pressure, Force, Moment, Displacement, Strip> action;
};

/// Ground at rest: the overburden, and a fraction of it sideways.
struct AtRest {
    std::optional<double> k0;  ///< Jaky's 1 − sin φ, if none is given
    double surcharge = 0;
};

struct Seepage;

struct Water {
    std::vector<Vec2<double>> table;  ///< its height against x; empty for dry ground
    double unit_weight = 0;
    std::shared_ptr<const Seepage> seepage = {};  ///< without it, the pressure is hydrostatic
};

struct Shaking {
    Record record;
    Point direction{};  ///< and scale
};

struct Dynamics {
    double duration = 0;
    int outputs = 0;  ///< 0 for as many as the model's size allows
    int frames = 1;
    double mass_damping = 0, stiffness_damping = 0;  ///< Rayleigh's
    bool has_own_stiffness_damping = false;          ///< whether the scene gave that very term
    std::optional<Shaking> shaking = {};
};

struct Consolidation {
    double duration = 0;
    int steps = 0;
    bool is_even = false;  ///< or else they lengthen, as the flow slows
    // A structure's own stages may change these.
    double most_permeability = 1e3;  ///< of what is not taken to drain at once
    bool is_exact = true;            ///< or else a step's errors are mostly left for the next to mend
    bool ends_drained = false;       ///< whatever is left at its end then drains too

    double time_at(int step) const {
        return duration * std::pow(std::min(1.0 * step / steps, 1.0), is_even ? 1 : 3);
    }
};

/// All that a stage says which needs no mesh to be understood.
struct StagePlan {
    std::string name;
    int increments = 1;
    bool gravity = false;
    bool sets_datum = false;  ///< displacements and work are counted from its end
    std::variant<std::monostate, Sym3<double>, AtRest> initial_stress = {};
    std::optional<Water> water = {};
    std::optional<Point> seismic = {};  ///< force over weight
    std::optional<Dynamics> dynamics = {};
    bool finds_safety = false;
    bool arc_length = false;
    bool starts_unbalanced = false;  ///< the model starts out of balance
    std::optional<Consolidation> consolidation = {};
};

struct SeepageSpec {
    struct Opening {
        Reference group;
        double level;
    };

    std::vector<Opening> openings;
    double unit_weight = 0;
};

struct CompactionSpec {
    Reference group;
    double line_load = 0;
};

struct ContactSpec {
    std::array<Reference, 2> groups;
    double friction = 0;  ///< tangent of the angle
    bool is_tie = false;
    bool is_from_file = false;  ///< it is then left out, with a warning, if it has nothing to join
};

struct BoulderSpec {
    double mass = 0, diameter = 0;
    double friction = 0;  ///< tangent of the angle
    Point centre{}, velocity{};
};

struct VelocitySpec {
    Reference group;
    Point value;
};

struct StageSpec {
    StagePlan plan;
    std::string place;
    std::vector<LoadSpec> loads = {};
    std::vector<Reference> add = {}, remove = {}, absorb = {}, drains = {};
    std::optional<SeepageSpec> seepage = {};
    std::optional<CompactionSpec> compaction = {};
    std::optional<std::vector<Reference>> free_field = {};  ///< if it is not given, the structure chooses
    std::vector<VelocitySpec> velocities = {};
    std::optional<BoulderSpec> boulder = {};
};

struct Quantity {
    enum class Field {
        displacement,
        velocity,
        reaction,
        stress,
        axial_force,
        bending_moment,
        plastic_strain,
        utilisation,
        excess_pressure
    };

    Field field = Field::displacement;
    int component = 0;
    const char* unit = "m";

    bool at_nodes() const { return field <= Field::reaction; }
    bool turns() const { return at_nodes() && component >= 3; }
};

enum class Reduction { min, max, sum, mean };

struct ProbeSpec {
    std::string name;
    Quantity quantity;
    Reduction reduction = Reduction::mean;
    Reference group;  ///< without a name if `at` is given
    std::optional<Point> at;
};

enum class Acceleration { automatic, coarse, none };

struct SolverSettings {
    double tolerance = default_of("solver", "tolerance");
    std::int64_t max_steps = std::llround(default_of("solver", "max_steps"));
    double ramp = default_of("solver", "ramp");
    Precision precision = Precision::mixed;
    Acceleration acceleration = Acceleration::automatic;
    bool large_deformation = true;
    bool newton = false;  ///< for static stages, in place of relaxation
    bool frozen = false;  ///< see `Problem`
    Tuning tuning = {};
};

struct Scene {
    std::string name;  ///< of its file, without the ending
    std::filesystem::path path;
    std::string title;
    std::string text;                    ///< as it was written
    std::vector<std::string> overrides;  ///< and how it was changed
    std::string canonical_text;  ///< what it says, without its comments, its layout and its limit on steps
    std::vector<std::uint64_t> file_sums;       ///< of what it took from other files
    std::vector<std::filesystem::path> inputs;  ///< its own file, and those others
    Encoding encoding;                          ///< of them all
    const Kind* kind = nullptr;
    std::shared_ptr<const StructureSpec> structure;  ///< what its `[model]` says
    std::string mesh_file;                           ///< if the model is read from one
    bool takes_cohesion_gain = false;                ///< whether its structure does
    bool plane = false;                              ///< plane strain, with y up
    std::string size_place;                          ///< of the key that sets the number of elements
    std::map<std::string, Material> materials;
    std::vector<GroupSpec> groups;
    std::vector<PartSpec> parts;
    std::vector<SupportSpec> supports;
    std::vector<ContactSpec> contacts;
    std::vector<StageSpec> stages;
    std::vector<ProbeSpec> probes;
    SolverSettings solver;
    bool is_refined = false;  ///< see `refined`
    std::vector<std::string> warnings;
    std::vector<std::string> lacking_units;  ///< see `Diagnostics`
    std::string situation;                   ///< its name, if the scene has several
    std::vector<Scene> sections;    ///< the other distinct ones of a long structure, if it is solved so
    bool has_us_units = false;      ///< in what is written for people
    std::vector<Scene> situations;  ///< the others
    bool is_short_term = false;     ///< its soils have their undrained strengths, so it is only checked
    bool is_for_a_glance = false;
    std::vector<std::string> missing_stiffness;  ///< the keys that it needs before it can be solved

    /// Adds to `file_sums`.
    template <class Values>
    void note_contents(const Values& values) {
        note_bytes(std::as_bytes(std::span(values)));
    }
    void note_bytes(std::span<const std::byte> bytes);
};

/// What its `[model]` says, if that is a `Spec`. Otherwise it is null.
template <class Spec>
const Spec* described_by(const Scene& scene) {
    const auto* described = dynamic_cast<const Described<Spec>*>(scene.structure.get());
    return described != nullptr ? &described->spec() : nullptr;
}

/// What a scene must have. Whatever else it has is checked all the same.
enum class Needs {
    model,
    materials,
    checks,  ///< a model, but no stiffness if its kind has classical checks
    glance   ///< the same, for those checks that search no slip surface
};

/// `overrides` are `KEY=VALUE`, with a dotted key. Both throw `InputError`.
Scene read_scene(const std::filesystem::path& path, const std::vector<std::string>& overrides = {},
                 Needs needs = Needs::model, const Encoding& encoding = {});
Scene parse_scene(std::string_view text, const std::filesystem::path& path,
                  const std::vector<std::string>& overrides = {}, Needs needs = Needs::model,
                  const Encoding& encoding = {});

}  // namespace jakago
