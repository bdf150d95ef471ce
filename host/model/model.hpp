// A model: the mesh, its materials and what is done to it. It never changes during a run.
#pragma once

#include <map>
#include <optional>

#include "host/scene/scene.hpp"
#include "host/wire/surrogate.hpp"

namespace jakago {

using Line = std::array<Index, 2>;
/// Anticlockwise as seen from outside. A triangle repeats its last corner.
using Facet = std::array<Index, 4>;
/// In VTK's order.
using Brick = std::array<Index, 8>;

struct Group {
    std::vector<Index> nodes = {};  ///< in order, each once; it includes the corners of what follows
    std::vector<Line> lines = {};
    std::vector<Facet> facets = {};
    std::vector<Brick> bricks = {};

    /// Brings `nodes` up to date.
    Group& complete();
};

struct Part {
    std::string name;
    ElementSet set;
    double weight = 0;            ///< per volume, area or length
    std::size_t first_stage = 0;  ///< it is absent before that
    std::optional<WireMeshSpec> mesh = {};
    std::vector<Index> panels =
        {};  ///< the first triangle of each; they are laced, and fold freely where they meet

    /// Null unless its law needs a surrogate.
    const Weave* weave() const {
        const auto* woven = mesh ? std::get_if<ChainLinkSpec>(&*mesh) : nullptr;
        return woven != nullptr ? &woven->weave : nullptr;
    }
};

struct NodalForce {
    Index node;
    Point force;
};

struct NodalMove {
    Index node;
    int axis;
    double distance;
};

struct SurfacePressure {
    std::vector<Facet> facets;
    double value;
    bool follows;
};

/// What a stage adds to what earlier ones left.
struct Stage {
    std::string name;
    int increments = 1;
    bool gravity = false;
    bool sets_datum = false;  ///< displacements and work are counted from its end
    std::optional<Sym3<double>> initial_stress = {};
    std::vector<NodalForce> forces = {};
    std::vector<NodalMove> moves = {};
    std::vector<SurfacePressure> pressures = {};
};

struct ElementAddress {
    std::size_t part, index;
};

struct Probe {
    std::string name;
    Quantity quantity;
    Reduction reduction;
    std::vector<Index> nodes = {};
    std::vector<ElementAddress> elements = {};
};

/// One panel of a wall's face, between diaphragms: rows from the bottom, each along the wall.
struct Bay {
    std::vector<std::vector<Index>> rows;
};

struct Lid {
    std::vector<Facet> facets;
    std::size_t first_stage = 0;
};

/// Where a wall's results are measured.
struct WallLayout {
    Point outward{};  ///< the face's normal
    std::vector<Bay> bays;
    std::vector<Lid> lids;  ///< of each course, from the bottom
};

struct Model {
    std::string title;
    std::vector<Point> coordinates;
    std::vector<Index> leader;  ///< the node that each moves with: itself, unless it is part of a rigid plate
    std::vector<std::array<bool, 3>> held;
    std::vector<Part> parts;
    std::map<std::string, Group> groups;
    std::vector<Stage> stages;
    std::vector<Probe> probes;
    SolverSettings solver;
    double shortest_edge = 0;
    double runaway = 0;  ///< what goes on moving this far under a constant load has collapsed
    std::optional<WallLayout> wall;
    std::optional<BasketSpec> basket;  ///< its test is the second stage, and its load the first probe
    std::vector<std::string> warnings;

    Index add_node(const Point& at);
    void hold(const std::vector<Index>& nodes, const std::array<bool, 3>& axes);
    std::size_t element_count() const;
    State initial_state() const;
};

/// Meshes the scene and checks what it says of groups. Throws `InputError`. Chain-link laws are left blank,
/// so that every fault in the input is found before any time goes into `train_surrogates`.
Model build_model(const Scene& scene);

void train_surrogates(Model& model, const SurrogateCache& cache);

/// The peak memory of a run, roughly.
double estimate_memory(const Scene& scene);

}  // namespace jakago
