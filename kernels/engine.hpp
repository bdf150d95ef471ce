// What a solver sees of a back end.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "kernels/dynamics.hpp"
#include "kernels/element_set.hpp"

namespace jakago {

/// All that changes during a run.
struct State {
    std::vector<Point> displacement;
    std::vector<std::vector<double>> history;  ///< for each set of the model, its elements' records in turn
    std::vector<Point> velocity = {};          ///< empty while it is at rest
};

/// The supports and loads of one node during a stage.
struct NodeDrive {
    Point load{};
    Point change{};  ///< of the load, or of the displacement where it is held
    std::array<bool, 3> held{};
};

struct NodeInertia {
    double mass = 0;
    Point dashpot{};  ///< to the ground, along each axis
};

/// One stage, as a back end needs it. It refers to a model, which must outlive it.
struct Problem {
    struct Member {
        const ElementSet* set;
        std::size_t history;  ///< its place in `State::history`; unused if the element has none
    };

    std::span<const Point> coordinates;
    std::span<const Index> leader;  ///< the node that each node moves with, which is usually itself
    std::vector<Member> members;
    std::vector<NodeDrive> drives;          ///< of each node; those of followers are ignored
    double speed_limit = 0;                 ///< metres in one step
    double progress = 0;                    ///< how much of the stage the state has already had
    std::vector<NodeInertia> inertia = {};  ///< of each node, if the stage is dynamic
    /// Whether every step returns from the histories as they were at `begin`, rather than from the last
    /// step's.
    bool frozen = false;

    bool is_dynamic() const { return !inertia.empty(); }
    double drag(Index node, int axis) const {
        return inertia[node].dashpot[axis] / max(inertia[node].mass, tiny);
    }

    Drive<double> drive(Index node, int axis) const {
        const NodeDrive& d = drives[node];
        const double mobility = is_dynamic() ? 1 / max(inertia[node].mass, tiny) : 1;
        return {d.held[axis] ? 0 : mobility, d.load[axis], d.change[axis]};
    }
};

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

    /// Writes the displacements of the leaders in use, and the members' histories. For a dynamic problem it
    /// also writes their last increments, as the velocities.
    virtual void store(State& state) const = 0;
};

enum class Precision { mixed, full };

struct Backend {
    std::string name;    ///< as `--backend` spells it
    std::string detail;  ///< instruction set and threads, or the device
    std::function<std::unique_ptr<Engine>(const Problem&, const State&, Precision)> start;
};

}  // namespace jakago
