// What each kind of `[model]` says.
#pragma once

#include <memory>
#include <optional>

#include "host/mesh/mesh.hpp"
#include "host/scene/material.hpp"

namespace jakago {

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
    std::array<int, 3> divisions{};  ///< the last is 0 in plane strain
};

struct FileSpec {
    std::shared_ptr<const mesh::Mesh> mesh;  ///< in metres
    int dimension = 0;                       ///< 0 to tell from the mesh and the scene
};

/// A quarter of a round tunnel, in a square of ground.
struct TunnelSpec {
    double radius = 0, extent = 0;
    int around = 0, outward = 0;             ///< elements
    double bolt_length = 0, bolt_angle = 0;  ///< from the level
};

/// The toe is at the origin, and the slope rises toward +x.
struct SlopeSpec {
    double height = 0, run = 0, element_size = 0;
    double crest = 0, toe = 0, depth = 0;  ///< how far the ground reaches behind, ahead and below
};

using ModelSpec = std::variant<WallSpec, PanelSpec, BoxSpec, BasketSpec, FileSpec, TunnelSpec, SlopeSpec>;

}  // namespace jakago
