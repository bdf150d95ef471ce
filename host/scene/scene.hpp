// A scene, read and checked. Everything is in SI, with angles in radians.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "host/wire/wire.hpp"
#include "kernels/engine.hpp"

namespace jakago {

/// A name whose meaning is known only once the model is built, with the start of an error message about it.
struct Reference {
    std::string name;
    std::string place;
};

struct ElasticSpec {
    double young = 0, poisson = 0;
};

struct MohrCoulombSpec {
    ElasticSpec elastic;
    double cohesion = 0, friction = 0, dilation = 0, tension = 0;
};

struct VonMisesSpec {
    ElasticSpec elastic;
    double yield_stress = 0, hardening = 0;
};

struct Material {
    std::string name;
    std::variant<ElasticSpec, MohrCoulombSpec, VonMisesSpec, WireMeshSpec> law;
    double unit_weight = 0;

    bool is_wire_mesh() const { return std::holds_alternative<WireMeshSpec>(law); }
};

inline const ElasticSpec& elasticity_of(const Material& solid) {
    if (const auto* soil = std::get_if<MohrCoulombSpec>(&solid.law)) return soil->elastic;
    if (const auto* metal = std::get_if<VonMisesSpec>(&solid.law)) return metal->elastic;
    return std::get<ElasticSpec>(solid.law);
}

struct BarSpec {
    Material material;
    double area = 0;
};

/// The baskets of a wall, or a single one.
struct BasketParts {
    std::optional<Material> mesh;
    Material infill;
    std::optional<BarSpec> frame;
};

struct WallSpec {
    struct Course {
        double front = 0;  ///< from the toe
        double width = 0, height = 0;
        double back() const { return front + width; }
    };
    struct Ties {
        BarSpec bar;
        int levels = 0;
        double spacing = 0;
    };
    struct Backfill {
        Material material;
        double wall_friction = 0, surcharge = 0, extent = 0;
    };
    struct Foundation {
        std::optional<Material> material;  ///< none if it is rigid
        double base_friction = 0, depth = 0, extent = 0;
    };
    struct Lacing {
        double strength = 0, stiffness = 0;
    };

    double length = 0, batter = 0, element_size = 0, basket_length = 0, diaphragm_spacing = 0;
    std::vector<Course> courses;
    BasketParts baskets;
    std::optional<Ties> ties;
    std::optional<Backfill> backfill;
    Foundation foundation;
    double joint_friction = 0;
    Lacing lacing;

    double height() const {
        double sum = 0;
        for (const Course& course : courses) sum += course.height;
        return sum;
    }
};

/// A laboratory test on one filled basket.
struct BasketSpec {
    double width = 0, length = 0, height = 0, element_size = 0, diaphragm_spacing = 0;
    BasketParts parts;
    bool sheared = false;  ///< or else compressed
    bool rough = true;     ///< whether the platens grip
    double strain = 0, normal_stress = 0;
    int increments = 0;
};

struct PanelSpec {
    double width = 0, length = 0, element_size = 0, sag = 0;
    double plate = 0;      ///< 0 for none
    double thickness = 0;  ///< of an elastic sheet
    Material mesh;
    bool sliding_sides = false;
};

struct BoxSpec {
    Point size{};
    std::array<int, 3> divisions{};
};

struct PartSpec {
    enum class Kind { solid, membrane, bar };

    Reference group;
    Material material;
    Kind kind = Kind::solid;
    double thickness = 0, area = 0;
};

struct SupportSpec {
    Reference group;
    std::array<bool, 3> fix{};
};

struct LoadSpec {
    struct Pressure {
        double value;
    };
    struct Force {
        Point total;
    };
    using Displacement = std::array<std::optional<double>, 3>;

    Reference group;
    std::variant<Pressure, Force, Displacement> action;
};

struct StageSpec {
    std::string name;
    bool gravity = false;
    int increments = 1;
    std::optional<Sym3<double>> initial_stress = {};
    std::vector<LoadSpec> loads = {};
};

struct Quantity {
    enum class Field { displacement, velocity, reaction, stress, axial_force, plastic_strain, utilisation };

    Field field = Field::displacement;
    int component = 0;
    const char* unit = "m";

    bool at_nodes() const { return field <= Field::reaction; }
};

enum class Reduction { min, max, sum, mean };

struct ProbeSpec {
    std::string name;
    Quantity quantity;
    Reduction reduction = Reduction::mean;
    Reference group;  ///< without a name if `at` is given
    std::optional<Point> at;
};

struct SolverSettings {
    double tolerance = 1e-5;
    std::int64_t max_steps = 1'000'000;
    double ramp = 1;  ///< how many times more slowly than usual the loads rise
    Precision precision = Precision::mixed;
    bool large_deformation = true;
};

struct Scene {
    std::string name;  ///< of its file, without the ending
    std::string title;
    std::variant<WallSpec, PanelSpec, BoxSpec, BasketSpec> model;
    std::string size_place;  ///< of the key that sets the number of elements
    std::map<std::string, Material> materials;
    std::vector<PartSpec> parts;
    std::vector<SupportSpec> supports;
    std::vector<StageSpec> stages;
    std::vector<ProbeSpec> probes;
    SolverSettings solver;
    std::vector<std::string> warnings;
};

/// What a scene must have. Whatever else it has is checked all the same.
enum class Needs { model, materials };

/// `overrides` are `KEY=VALUE`, with a dotted key. Both throw `InputError`.
Scene read_scene(const std::filesystem::path& path, const std::vector<std::string>& overrides = {},
                 Needs needs = Needs::model);
Scene parse_scene(std::string_view text, const std::filesystem::path& path,
                  const std::vector<std::string>& overrides = {}, Needs needs = Needs::model);

}  // namespace jakago
