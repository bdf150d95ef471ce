// What a solver sees of a back end.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "kernels/box_search.hpp"
#include "kernels/coarse/space.hpp"
#include "kernels/dynamics.hpp"
#include "kernels/element_set.hpp"
#include "kernels/histories.hpp"

namespace jakago {

/// All that changes during a run.
struct State {
    std::vector<Point> displacement;
    std::vector<Histories> history;    ///< for each set of the model; none while an engine holds them
    std::vector<Point> velocity = {};  ///< empty while it is at rest
    /// Sets that the run has made, by their place in `history`. One in the place of a set of the model stands
    /// in for it.
    std::map<std::size_t, ElementSet> sets = {};
};

/// The supports and loads of one node during a stage.
struct NodeCondition {
    Point load{};
    Point change{};  ///< of the load, or of the displacement where it is held
    std::array<bool, 3> held{};
};

struct NodeInertia {
    double mass = 0;
    Point dashpot{};  ///< to the ground, along each axis
};

/// Where a problem is one rank's share of a model, how it meets the others.
struct Halo {
    std::vector<Index> nodes;   ///< those that other ranks have too
    std::vector<bool> foreign;  ///< for each node of the model, whether another rank counts it in sums
    /// Each takes in the other ranks' values, and gives the same bits on every rank. The first calls
    /// `meanwhile`, unless that is empty, while its messages travel.
    std::function<void(std::span<Point>, const std::function<void()>& meanwhile)> add_at_nodes;
    std::function<void(std::span<double>)> add, take_greatest;
};

/// The elements that are present in one stage. It refers to a model, which must outlive it.
struct ActiveMesh {
    struct Member {
        const ElementSet* set;
        std::size_t history;  ///< its place in `State::history`; unused if the element has none
    };

    std::span<const Point> coordinates;
    std::span<const Index> master;  ///< the node that each node moves with, which is usually itself
    std::vector<Member> members = {};

    /// For each node, 1 if it is a corner of some element, or the master of one.
    std::vector<char> attached_nodes() const;
    /// The same, without the slaves.
    std::vector<char> used_nodes() const;
};

/// One stage, as a back end needs it.
struct Problem : ActiveMesh {
    PageVector<NodeCondition> conditions;   ///< of each node; those of slave nodes are ignored
    double speed_limit = 0;                 ///< metres in one step
    double progress = 0;                    ///< how much of the stage the state has already had
    std::vector<NodeInertia> inertia = {};  ///< of each node, if the stage is dynamic
    /// Whether every step returns from the histories as they were at `begin`, rather than from the last
    /// step's.
    bool frozen = false;
    std::shared_ptr<const CoarseSpace> coarse = {};
    const Halo* halo = nullptr;
    /// Told when a back end has copied a member's histories, so that a large model need not hold them twice.
    std::function<void(std::size_t history)> on_copied = {};
    /// Told when it has no more use for the conditions, or for the state's displacements.
    std::function<void()> on_nodes_copied = {};

    bool counts(Index node) const { return halo == nullptr || !halo->foreign[node]; }
    StepController controller() const {
        return {{progress, progress}, speed_limit, coarse ? CoarseSpace::own_fraction : 1};
    }

    bool is_dynamic() const { return !inertia.empty(); }
    double drag(Index node, int axis) const {
        return inertia[node].dashpot[axis] / max(inertia[node].mass, tiny);
    }

    DofLoad<double> condition(Index node, int axis) const {
        const NodeCondition& d = conditions[node];
        const double inverse_mass = is_dynamic() ? 1 / max(inertia[node].mass, tiny) : 1;
        return {d.held[axis] ? 0 : inverse_mass, d.load[axis], d.change[axis]};
    }
};

/// With the histories and the step controller, these are all that an engine carries from one burst to the
/// next. It has an origin once it has begun an increment.
enum class Nodal { displacement, velocity, residual_force, force, inverse_mass, load, origin };

/// Holds a copy of the state in its own layout and number type, and steps it.
class Engine {
public:
    Engine() = default;
    Engine(const Engine&) = delete;
    Engine& operator=(const Engine&) = delete;
    virtual ~Engine() = default;

    /// Starts an increment from rest. Travel is measured from here.
    virtual void begin(const Ramp& ramp) = 0;

    /// Takes `steps_per_burst` steps.
    virtual Balance<double> advance() = 0;

    /// For a dynamic problem, in place of the two above. Takes an even number of steps, up to a burst.
    virtual Pulse<double> integrate(std::span<const Tick<double>> ticks) = 0;

    /// Fills in the master nodes that it uses and counts, from node `first` on. A velocity is the last
    /// increment.
    virtual void get(Nodal field, std::size_t first, std::span<Point> values) = 0;
    virtual void set(Nodal field, std::span<const Point> values) = 0;
    /// Whole records, from the member's element `first` on.
    virtual void get_histories(std::size_t member, std::size_t first, std::span<double> values) = 0;
    virtual void set_histories(std::size_t member, std::span<const double> values) = 0;
    /// Those of every member, to their places in a state, and in the engine's own number type if it can.
    virtual void store_histories(std::vector<Histories>& all) = 0;
    virtual StepController get_controller() = 0;
    virtual void set_controller(const StepController& controller) = 0;

    /// Frees host memory as an engine is taken apart. It can still give its displacements and its histories.
    virtual void shed() {}
};

enum class Precision { mixed, full };

/// A back end at work on one run, for one thread. It keeps whatever one stage can leave to the next, and must
/// outlive its engines.
class Workspace {
public:
    Workspace() = default;
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;
    virtual ~Workspace() = default;

    virtual std::unique_ptr<Engine> start(const Problem& problem, const State& state,
                                          Precision precision) = 0;

    /// Adds the forces of the members that are not loads to the totals at their master nodes. It works them
    /// out afresh in double, shapes and all, with a step of zero, on copies of their histories.
    virtual void add_forces(const ActiveMesh& mesh, const State& state, std::span<Point> totals) = 0;

    /// In rising order.
    virtual std::vector<BoxPair> search(std::span<const SearchBox> boxes) = 0;
};

struct Backend {
    std::string name;    ///< as `--backend` spells it
    std::string detail;  ///< instruction set and threads, or the device
    std::function<std::unique_ptr<Workspace>()> open;
};

}  // namespace jakago
