// A model: the mesh, its materials and what is done to it. It never changes during a run.
#pragma once

#include <algorithm>
#include <limits>
#include <map>
#include <optional>

#include "host/fem/model/instruments.hpp"
#include "host/fem/ranks/partition.hpp"
#include "host/io/mesh/mesh.hpp"
#include "host/materials/wire/surrogate.hpp"
#include "host/scene/scene.hpp"

namespace jakago {

using Line = std::array<Index, 2>;
/// Anticlockwise as seen from outside. A triangle repeats its last corner. In plane strain a facet is
/// an edge (a, b, b, a), with the body on its left.
using Facet = std::array<Index, 4>;
/// In VTK's order.
using Brick = std::array<Index, 8>;
/// A solid in plane strain, anticlockwise.
using Quad = std::array<Index, 4>;

/// The end stage of what never ends.
inline constexpr std::size_t no_stage = std::numeric_limits<std::size_t>::max();

struct Group {
    std::vector<Index> nodes = {};  ///< in order, each once; it includes the corners of what follows
    std::vector<Line> lines = {};
    std::vector<Facet> facets = {};
    std::vector<Brick> bricks = {};
    std::vector<Quad> quads = {};
    bool has_sides =
        false;  ///< whether a file chose the way that its facets face, even where they lie on a solid

    std::optional<GroupSpec> bounds = {};  ///< if they cut through its elements' neighbours

    /// In plane strain an edge is both a line and a surface.
    void add_edge(const Line& edge) {
        lines.push_back(edge);
        facets.push_back({edge[0], edge[1], edge[1], edge[0]});
    }

    /// Brings `nodes` up to date.
    Group& complete();
};

/// What a part is to its structure.
struct PartRole {
    bool is_ground = false;    ///< a picture can hide it
    int kind = 0, number = 0;  ///< whatever the structure makes them mean
};

struct Part {
    std::string name;
    ElementSet set;
    double weight = 0;                 ///< per volume, area or length
    std::size_t first_stage = 0;       ///< it is absent before that
    std::size_t end_stage = no_stage;  ///< and from this one on
    std::optional<WireMeshSpec> mesh = {};
    std::optional<SectionSpec> section = {};  ///< of a beam
    std::vector<Index> panels =
        {};  ///< the first triangle of each; they are laced, and fold freely where they meet

    double porosity = 0;
    std::optional<double> permeability = {};  ///< of a sheet or a beam, it is over the thickness
    PartRole role = {};
    bool is_boulder = false;
    std::vector<double> initial = {};  ///< its elements' histories, unless they start as zeros
    std::vector<double> pretension =
        {};  ///< of each triangle of mesh that is pulled taut: 0, or the same force

    bool is_present(std::size_t stage) const { return first_stage <= stage && stage < end_stage; }

    /// Null unless its law needs a surrogate.
    const Weave* weave() const {
        const auto* woven = mesh ? std::get_if<ChainLinkSpec>(&*mesh) : nullptr;
        return woven != nullptr ? &woven->weave : nullptr;
    }
};

struct ElementAddress {
    std::size_t part, index;
};

struct NodalForce {
    Index node;
    Point force;
    std::size_t end_stage = no_stage;  ///< in which what it stands on is dug out
};

/// A load that has mass, and so takes part in an earthquake.
struct SurfaceWeight {
    Facet facet;
    std::array<double, 4> weights;  ///< at its corners
    std::size_t end_stage = no_stage;
};

struct NodalMove {
    Index node;
    int axis;
    double distance;
    std::size_t end_stage = no_stage;  ///< in which it lets go, because what it moved is dug out
};

struct SurfacePressure {
    std::vector<Facet> facets;
    double value;
    bool large_deformation;
    std::vector<std::size_t> end_stages;  ///< of each facet
};

struct NodalDashpot {
    Index node;
    Point coefficient;     ///< along each axis
    ElementAddress solid;  ///< whose waves it absorbs
    bool follows_free_field = false;
};

struct SolidSide {
    Facet facet;
    ElementAddress solid;
};

struct NodalVelocity {
    Index node;
    Point value;
};

/// Which surfaces may touch, and how. A side is in a group if all its nodes are.
struct ContactRule {
    std::string name;
    std::array<std::vector<bool>, 2> nodes = {};
    double friction = 0, adhesion = 0;
    bool is_tie = false;
    /// Interfaces between pairs of nodes stand in for it, until a stage is dynamic or one of them has slid
    /// far.
    bool replaces_links = false;
    bool skips_supported = false;  ///< it leaves out planes of symmetry and the other edges of the model

    bool has(int group, const Facet& side) const {
        return std::ranges::all_of(
            side, [&](Index node) { return node < std::ssize(nodes[group]) && nodes[group][node]; });
    }
};

/// A piece of the surface of rigid ground. A held node takes its forces.
struct RigidSide {
    Corners<double, 4> corners;
    Index node;
    double size;
};

struct NodalDof {
    Index node;
    int axis;
};

/// A roller, on the solids that lie wholly on these nodes.
struct Compaction {
    double line_load;
    std::vector<Index> nodes;
};

/// What a stage adds to what earlier ones left. Whatever a static stage uses must also be in digest.cpp.
struct Stage : StagePlan {
    Stage(StagePlan plan) : StagePlan(std::move(plan)) {}

    std::vector<NodalForce> forces;
    std::size_t strip_forces = 0;  ///< how many of those, at their head, are of strips
    std::vector<SurfaceWeight> weights;
    std::vector<NodalMove> moves;
    std::vector<SurfacePressure> pressures;
    std::optional<Compaction> compaction;
    bool removes = false;     ///< any ground, or any shoring
    double least_ramp = 0;    ///< steps, where something slower than the model's own vibration has to keep up
    bool is_interim = false;  ///< the next stage carries its work on, so it need not come so close to rest
    std::vector<bool> drains;            ///< which nodes are on one; empty if the scene names none
    std::vector<NodalDashpot> dashpots;  ///< of absorbing boundaries
    std::vector<NodalDof> released;      ///< the supports that they stand in for
    std::vector<SolidSide> free_field;   ///< the sides that follow it
    std::vector<NodalVelocity> velocities;
};

struct Probe {
    std::string name;
    Quantity quantity;
    Reduction reduction;
    std::vector<Index> nodes = {};
    std::vector<ElementAddress> elements = {};
    double scale = 1;
};

struct Model {
    std::string title;
    bool plane = false;  ///< plane strain, with y up
    std::vector<Point> coordinates;
    /// For each node of a beam or a shell, the node that stands for its rotation. These come after all the
    /// others. Their displacement is the angle times `lever`, and their force the moment over it.
    std::map<Index, Index> turning;
    double lever = 1;
    std::vector<Index> master;  ///< the node that each moves with: itself, unless it is part of a rigid plate
    std::vector<std::array<bool, 3>> held;
    std::vector<Part> parts;
    std::vector<Part> unbuilt;  ///< what the first stage of a scene digs out, and so is never there
    std::vector<ContactRule> contacts;
    std::vector<RigidSide> rigid_sides;
    std::vector<Facet> geogrid_sides;  ///< of sheets whose elements are bars. Both their faces can touch
    /// Where a structure cuts the ground off, on rollers that hold along x. A dynamic stage lets it follow
    /// the free field.
    Group ground_sides;
    std::map<std::string, Group> groups;
    /// What a group's name stands for where nodes or a surface are needed, if a mesh file gives it a second
    /// meaning.
    std::map<std::string, Group> node_sets, surfaces;
    std::vector<Stage> stages;
    std::vector<Probe> probes;
    SolverSettings solver;
    double ramp_scale = 1;  ///< of the ramp that its depth in elements calls for
    double shortest_edge = 0;
    double span = 0;  ///< the length beside which its movement is large or small, such as a wall's height
    bool gains_from_coarse_space = false;  ///< when it is deep, although its solids flow
    bool surface_drains = false;           ///< in a consolidation that names no drains
    bool mirrors_hinges = false;           ///< whether wire mesh bends across its two planes of symmetry
    std::optional<double> patch_radius;    ///< over which the utilisation of wire mesh is averaged
    std::shared_ptr<const Instruments> instruments = std::make_shared<Instruments>();
    std::vector<std::string> warnings;

    std::string source;   ///< what a mesh file held
    Partition partition;  ///< if it is cut, all that is above is of this rank's stretch

    int up() const { return plane ? 1 : 2; }
    /// What goes on moving this far under a constant load has collapsed.
    double divergence_distance() const { return solver.tuning.divergence * span; }
    Point depth() const { return {0, 0, plane ? 1.0 : 0.0}; }
    double x_of(Index node) const { return instruments->section_x(node, coordinates[node]); }
    /// Without those that stand for rotations.
    std::size_t node_count() const { return coordinates.size() - turning.size(); }
    /// On all ranks together, as is `element_count`.
    std::size_t whole_node_count() const { return partition.all_nodes(node_count()); }
    /// Which nodes belong to an element in that stage.
    std::vector<bool> attached(std::size_t stage) const;
    /// The volume, area or length of each element of a part.
    std::vector<double> sizes(const Part& part) const;

    Index add_node(const Point& at);
    void hold(const std::vector<Index>& nodes, const std::array<bool, 3>& axes);
    std::size_t element_count() const;
    State initial_state() const;
};

/// Whether that stage puts anything on the model, or takes anything off.
bool brings_loads(const Model& model, std::size_t stage);

/// A part's elements, as the run has left them.
inline const ElementSet& set_of(const Model& model, const State& state, std::size_t part) {
    const auto own = state.sets.find(part);
    return own != state.sets.end() ? own->second : model.parts[part].set;
}

/// Meshes the scene and checks what it says of groups. Throws `InputError`. Chain-link laws are left blank,
/// so that every fault in the input is found before any time goes into `train_surrogates`.
Model build_model(const Scene& scene, const Partition& partition = {});

/// Why its model cannot be cut into that many stretches, as a clause. It is empty if it can be.
std::string why_not_cut(const Scene& scene, int ranks);

void train_surrogates(Model& model, const SurrogateCache& cache, const StopRequest& wants_stop = {});

/// Throws `InputError` if no machine could number its elements. Returns why this one has too little memory
/// for them, or nothing.
std::string why_too_big(const Scene& scene, const Communicator& communicator = {});

/// The peak memory of a run, roughly.
double estimate_memory(const Scene& scene);

}  // namespace jakago
