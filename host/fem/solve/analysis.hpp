#pragma once

#include "host/fem/solve/flow/rezoning.hpp"
#include "host/fem/solve/outcome.hpp"

namespace jakago {

/// A model as it stands. A trial works on a copy.
struct AnalysisState {
    const Model* model;
    Workspace* workspace;
    Loading loading;
    State state;
    Equilibrium equilibrium = {};
    double progress = 0, residual = 0;
    double slight_change =
        0;  ///< the size of the stage's change, if it is slight beside the forces already there
    double ramp_scale = 1;  ///< of a solver that finds one of many equilibria in a stage
    Sliding sliding = {};
    Rezoning rezoning = {};

    /// To a model that is the same up to the present stage.
    void move_to(const Model& same, Workspace& other);

    const Stage& stage() const { return model->stages[loading.stage()]; }
    Problem problem() const;
    Snapshot snapshot() const { return {*model, state, equilibrium, loading.stage()}; }

    /// Float has too few digits to add a slight change to the stress that is there.
    Precision precision() const { return slight_change > 0 ? Precision::full : model->solver.precision; }

    /// Completes the state that an engine has stored, and weighs its forces.
    void update_equilibrium(double stage_progress);

    /// Of its state, under those loads.
    Equilibrium equilibrium_under(const Loading& loads, double stage_progress) const {
        return check_equilibrium(*workspace, *model, loads, state, stage_progress);
    }

    /// Whatever is out of balance now will come on gradually, with the stage's loads.
    void ramp_residual() {
        update_equilibrium(0);
        loading.ramp_residual(equilibrium.residual_force);
    }

    void transfer(Archive& archive);

    /// As `Sliding::travel`.
    double contact_travel(std::span<const Point> displacement) {
        return sliding.travel(*model, loading.stage(), displacement, !stage().dynamics);
    }
    /// As `Sliding::pair`.
    void pair_contacts(std::span<const Point> earlier = {}) {
        sliding.pair(*model, loading.stage(), state, search(), earlier);
    }
    /// Whether sliding contact could take over from interfaces in this stage, should they slip far.
    bool can_begin_sliding() const;
    void begin_sliding() { sliding.take_over(*model, loading.stage(), state, search()); }
    BoxSearch search() const { return std::bind_front(&Workspace::search, workspace); }

    /// Solids go back to the shapes that they were meshed with.
    void forget_shapes() {
        std::erase_if(state.sets, [](const auto& entry) { return entry.second.cell() == Cell::solid; });
    }

    void transfer_sets(Archive& archive);
};

/// One for each part. A checkpoint has them in double.
void transfer_histories(Archive& archive, std::string_view name, std::vector<Histories>& all);

struct StageSize {
    double nodes = 0, elements = 0;
};

/// Of the whole model, if the problem has a halo.
StageSize size_of(const Problem& problem);

}  // namespace jakago
