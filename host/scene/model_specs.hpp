// What each kind of `[model]` says.
#pragma once

#include <memory>
#include <optional>

#include "host/mesh/mesh.hpp"
#include "host/scene/steel_specs.hpp"
#include "host/scene/wall_spec.hpp"

namespace jakago {

/// A laboratory test on one filled basket.
struct BasketSpec {
    double width = 0, length = 0, height = 0, element_size = 0, diaphragm_spacing = 0;
    BasketParts parts;
    Meshing meshing;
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
    bool has_shells = false;
    bool halved = false;  ///< for a refined solution, every element is cut in two each way
    std::vector<std::string> beam_groups = {};  ///< whose lines are cut then; a bar would become a mechanism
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

using ModelSpec = std::variant<WallSpec, PanelSpec, BoxSpec, BasketSpec, FileSpec, TunnelSpec, SlopeSpec,
                               PlateSpec, FrameDamSpec>;

}  // namespace jakago
