// Records are taken apart by structured bindings, so that a new field does not compile until it is dealt
// with.
#include "host/fem/model/digest.hpp"

#include <xxhash.h>

#include "host/fem/model/seepage/seepage.hpp"

namespace jakago {
namespace {

class Digest {
public:
    template <class... Values>
    void operator()(const Values&... values) {
        (add(values), ...);
    }

    std::uint64_t value() const { return sum_; }

private:
    void add_bytes(const void* bytes, std::size_t size) { sum_ = XXH3_64bits_withSeed(bytes, size, sum_); }

    /// Whole numbers and records of doubles, which have no padding.
    template <class T>
    void add(const T& value) {
        static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>);
        if constexpr (!std::is_empty_v<T>) add_bytes(&value, sizeof(T));
    }

    template <class T>
    void add(const std::vector<T>& values) {
        add(values.size());
        if constexpr (std::has_unique_object_representations_v<T> && !std::is_same_v<T, bool>) {
            add_bytes(values.data(), values.size() * sizeof(T));
        } else {
            for (auto value = values.begin(); value != values.end(); ++value) add(*value);
        }
    }

    template <class T>
    void add(const std::optional<T>& value) {
        add(value.has_value());
        if (value) add(*value);
    }

    template <class... Kinds>
    void add(const std::variant<Kinds...>& value) {
        add(value.index());
        std::visit([this](const auto& own) { this->add(own); }, value);
    }

    void add(const std::string& text) { add_bytes(text.data(), text.size()); }

    void add(const Part& part) {
        const auto& [name, set, weight, first_stage, end_stage, mesh, section, panels, porosity, permeability,
                     role, is_boulder, initial, pretension] = part;
        const auto& [element, nodes, axes, shapes] = set;
        (*this)(name, element, nodes, axes, shapes, weight, first_stage, end_stage, mesh,
                section ? section->area() : 0, panels);
        (*this)(porosity, permeability, role.is_ground, role.kind, role.number, is_boulder, initial,
                pretension);
    }

    void add(const ContactRule& rule) {
        const auto& [name, nodes, friction, adhesion, is_tie, replaces_links, skips_supported] = rule;
        (*this)(name, nodes[0], nodes[1], friction, adhesion, is_tie, replaces_links, skips_supported);
    }

    void add(const Probe& probe) {
        const auto& [name, quantity, reduction, nodes, elements, scale] = probe;
        (*this)(name, quantity.field, quantity.component, reduction, nodes, elements, scale);
    }

    void add(const SolverSettings& solver) {
        const auto& [tolerance, max_steps, ramp, precision, acceleration, large_deformation, newton, frozen,
                     tuning] = solver;
        (*this)(tolerance, max_steps, ramp, precision, acceleration, large_deformation, newton, frozen,
                tuning);
    }

    void add(const Water& water) {
        const auto& [table, unit_weight, seepage] = water;
        (*this)(table, unit_weight, seepage != nullptr);
        if (seepage) (*this)(seepage->at_nodes, seepage->on_seals);
    }

    void add(const AtRest& rest) { (*this)(rest.k0, rest.surcharge); }
    void add(const RigidSide& side) { (*this)(side.corners, side.node, side.size); }
    void add(const NodalForce& load) { (*this)(load.node, load.force, load.end_stage); }
    void add(const NodalMove& move) { (*this)(move.node, move.axis, move.distance, move.end_stage); }
    void add(const Compaction& roller) { (*this)(roller.line_load, roller.nodes); }
    void add(const SurfacePressure& load) {
        (*this)(load.facets, load.value, load.large_deformation, load.end_stages);
    }

    /// What only a dynamic stage has is left out.
    void add(const Stage& stage) {
        const auto& [name, increments, gravity, sets_datum, initial_stress, water, seismic, dynamics,
                     finds_safety, arc_length, starts_unbalanced, consolidation] =
            static_cast<const StagePlan&>(stage);
        (*this)(name, increments, gravity, sets_datum, initial_stress, water, seismic, finds_safety,
                arc_length, starts_unbalanced);
        (*this)(stage.forces, stage.weights, stage.moves, stage.pressures, stage.compaction, stage.removes,
                stage.least_ramp, stage.is_interim, stage.drains);
        if (const auto& plan = consolidation)
            (*this)(plan->duration, plan->steps, plan->is_even, plan->most_permeability, plan->is_exact,
                    plan->ends_drained);
    }

    std::uint64_t sum_ = 0;
};

}  // namespace

/// Names of groups and words for the reader are left out.
std::vector<std::uint64_t> stage_digests(const Model& model) {
    const auto& [title, plane, coordinates, turning, lever, master, held, parts, unbuilt, contacts,
                 rigid_sides, geogrid_sides, ground_sides, groups, node_sets, surfaces, stages, probes,
                 solver, ramp_scale, shortest_edge, span, gains_from_coarse_space, surface_drains,
                 mirrors_hinges, patch_radius, instruments, warnings, source, partition] = model;
    Digest digest;
    digest(plane, coordinates, lever, master, held, parts, contacts, rigid_sides, probes, solver, ramp_scale);
    digest(geogrid_sides, shortest_edge, span, gains_from_coarse_space, surface_drains);
    for (const auto& [node, rotation] : turning) digest(node, rotation);
    std::vector<std::uint64_t> digests;
    for (std::size_t i = 0; i < stages.size() && !stages[i].dynamics; ++i) {
        digest(stages[i]);
        digests.push_back(digest.value());
    }
    return digests;
}

}  // namespace jakago
