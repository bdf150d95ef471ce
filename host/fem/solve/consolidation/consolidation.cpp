#include "host/fem/solve/consolidation/consolidation.hpp"

#include <Eigen/SparseCholesky>
#include <utility>

#include "host/fem/model/weights.hpp"
#include "host/fem/solve/consolidation/pores.hpp"
#include "host/fem/solve/explicit/relax.hpp"
#include "host/fem/solve/implicit/newton.hpp"

namespace jakago {
namespace {

using PoreField = Pores::Field;

/// Of the water in an undrained pass, over the skeleton's constrained modulus.
constexpr double water_stiffness = 20;
/// Of backward Euler, within a step in time. They cost little beside an equilibrium.
constexpr int flow_steps = 64;
/// A step is solved again if its pressures would change by this fraction of those that the stage began with.
constexpr double pressure_tolerance = 0.01;
constexpr int most_passes = 4;

class Consolidator final : public StageSolver {
public:
    explicit Consolidator(RunContext& context)
        : context_(context),
          run_(context.run),
          analysis_(run_.analysis),
          model_(*analysis_.model),
          plan_(analysis_.stage().consolidation.value()) {}

    void begin() override {
        pores_.emplace(analysis_, Pores::saturated_in(analysis_));
        compliance_ = pores_->volumes();
        for (Eigen::Index i = 0; i < compliance_.size(); ++i) {
            const ElementAddress& cell = pores_->cells()[i];
            const auto [lame, shear, young] = moduli_of(cell.part);
            const double bulk = lame + (model_.plane ? 1 : 2.0 / 3) * shear;
            compliance_[i] /=
                analysis_.snapshot().read(cell).stiffness_scale * std::min(lame + 2 * shear, 1.8 * bulk);
        }
        volumes_ = pores_->swelling(analysis_.state);
        pressures_ = missed_ = PoreField::Zero(compliance_.size());
        rows_ = run_.log.history.size();
        start_ = run_.time;
        start_pass();
    }

    void transfer(Archive& archive) override {
        std::vector<ElementAddress> cells = pores_ ? pores_->cells() : std::vector<ElementAddress>();
        archive.record("consolidation", 1, [&] {
            archive("cells", cells)("step", step_)("pass", pass_)("rows", rows_)("start", start_)("first",
                                                                                                  first_);
            archive("softness", softness_)("ramp_scale", analysis_.ramp_scale)("increment", run_.increment);
            for (const auto& [name, field] : {std::pair{"compliance", &compliance_},
                                              {"volumes", &volumes_},
                                              {"pressures", &pressures_},
                                              {"missed", &missed_},
                                              {"swollen", &swollen_}}) {
                std::vector<double> values(field->begin(), field->end());
                archive(name, values);
                *field = Eigen::Map<PoreField>(values.data(), std::ssize(values));
            }
        });
        if (archive.reads()) {
            pores_.emplace(analysis_, std::move(cells));
            if (is_undrained()) analysis_.loading.trap_water(water_sets());
            solver_ = static_solver();
        }
        solver_->transfer(archive);
    }

    Verdict solve() override {
        Verdict verdict;
        for (bool goes_on = true; goes_on;) {
            verdict = solver_->solve();
            solver_.reset();
            if (verdict.status != Status::converged) break;
            goes_on = step_ == 0 ? end_undrained_pass() : end_drained_pass();
            if (goes_on) start_pass();
        }
        if (verdict.status != Status::converged) run_.log.history.back().time = start_ + plan_.time_at(step_);
        analysis_.ramp_scale = 1;
        // Dynamic stages count their own time, which years would leave no digits for.
        if (std::ranges::any_of(model_.stages, [](const Stage& stage) { return stage.dynamics.has_value(); }))
            run_.time = start_;
        return verdict;
    }

private:
    const Pores& pores() const { return pores_.value(); }
    Elastic<double> moduli_of(std::size_t part) const { return elasticity_of(model_.parts[part]); }
    bool is_undrained() const { return step_ == 0 && brings_loads(model_, run_.stage); }
    double size_of(const PoreField& pressures) const {
        return std::sqrt(pressures.cwiseAbs2().dot(pores().volumes()) /
                         std::max(pores().volumes().sum(), tiny));
    }

    std::unique_ptr<StageSolver> static_solver() {
        return model_.solver.newton ? newton_increments(context_) : relaxed_increments(context_);
    }

    /// One for each part, in the order of the cells.
    std::vector<ElementSet> water_sets() const {
        std::vector<ElementSet> sets;
        std::size_t part = no_stage;
        for (const ElementAddress& cell : pores().cells()) {
            if (std::exchange(part, cell.part) != cell.part) {
                const auto [lame, shear, young] = moduli_of(part);
                const double bulk = water_stiffness * (lame + 2 * shear);
                const Elastic<double> water = ElasticSpec{3e-6 * bulk, 0.5 - 0.5e-6}.law();
                sets.push_back({model_.plane ? Element(Quadrilateral<Elastic<double>>{water, 0})
                                             : Element(Hexahedron<Elastic<double>>{water, 0})});
            }
            std::ranges::copy(model_.parts[part].set.nodes_of(cell.index),
                              std::back_inserter(sets.back().nodes));
        }
        return sets;
    }

    void start_pass() {
        run_.increment = 1;
        if (is_undrained()) {
            analysis_.loading.trap_water(water_sets());
            analysis_.state.history.resize(model_.parts.size() + 1);
            for (const ElementSet& set : analysis_.loading.trapped_water())
                analysis_.state.history.emplace_back(set.size() * set.history_fields());
            analysis_.ramp_scale = pass_ == 0 && !pores().cells().empty() ? 2 : 1;
        }
        solver_ = static_solver();
        solver_->begin();
    }

    /// Takes the water out of the elements, and leaves its pressure as a load. Returns that.
    PoreField release_water() {
        PoreField pressures = PoreField::Zero(compliance_.size());
        Eigen::Index cell = 0;
        std::size_t place = model_.parts.size();
        for (const ElementSet& set : analysis_.loading.trapped_water()) {
            const std::vector<double> fields = analysis_.state.history[++place].widened();
            for (std::size_t e = 0; e < set.size(); ++e)
                pressures[cell++] = -trace(from_fields<Sym3<double>>(&fields[e * set.history_fields()])) / 3;
        }
        analysis_.loading.trap_water({});
        analysis_.state.history.resize(model_.parts.size() +
                                       (analysis_.state.sets.contains(model_.parts.size()) ? 1 : 0));
        change_pressures(pressures);
        analysis_.loading.carry_over();
        return pressures;
    }

    void change_pressures(const PoreField& by) {
        analysis_.loading.carry_over();
        analysis_.loading.add_excess_pressure(pores().cells(),
                                              {by.data(), static_cast<std::size_t>(by.size())});
    }

    /// Each of these returns whether another pass follows.
    bool end_undrained_pass() {
        const PoreField held = release_water();
        if (pass_ == 0 && plan_.is_exact && size_of(held) > 0) {
            change_pressures(held);
            ++pass_;
            return true;
        }
        pressures_ = pores().excess_pressure(analysis_.loading);
        first_ = size_of(pressures_);
        missed_ = pores().swelling(analysis_.state) - volumes_;
        return next_step();
    }

    bool end_drained_pass() {
        const PoreField applied = pores().excess_pressure(analysis_.loading);
        const PoreField change = applied - pressures_;
        const PoreField grown = pores().swelling(analysis_.state) - volumes_;
        // Soil that yields is softer than its elasticity, and the split diverges if it is twice as soft as
        // the guess.
        if (pass_ == 0 && size_of(change) > pressure_tolerance * first_)
            softness_ = std::clamp(grown.dot(change) / compliance_.dot(change.cwiseAbs2()), 1.0, 30.0);
        const PoreField unexplained = missed_ + grown - softness_ * compliance_.cwiseProduct(change);
        if (++pass_ < most_passes && step_ <= plan_.steps) {
            const PoreField better = flow(unexplained);
            if (size_of(better - applied) > (plan_.is_exact ? 0.3 : 3) * pressure_tolerance * first_) {
                apply(better - applied);
                return true;
            }
            // The flow that is kept is the better one, which the next step's pressures will follow.
            missed_ = softness_ * compliance_.cwiseProduct(applied - better) +
                      pores().storage().cwiseProduct(applied - better);
        } else {
            missed_ += grown - swollen_;
        }
        pressures_ = applied;
        return next_step();
    }

    /// The pressures at the end of the step. The solids are to lose the volume `extra` as well, evenly over
    /// it.
    PoreField flow(const PoreField& extra) {
        const double interval = (plan_.time_at(step_) - plan_.time_at(step_ - 1)) / flow_steps;
        const PoreField capacity = softness_ * compliance_ + pores().storage();
        Eigen::SparseMatrix<double> matrix = interval * pores().conductance();
        matrix += Eigen::SparseMatrix<double>(capacity.asDiagonal());
        const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(matrix);
        PoreField pressures = pressures_;
        for (int i = 0; i < flow_steps; ++i)
            pressures = factors.solve(PoreField(capacity.cwiseProduct(pressures) - extra / flow_steps));
        swollen_ = softness_ * compliance_.cwiseProduct(pressures - pressures_) + extra - missed_;
        return pressures;
    }

    /// A smaller change takes a shorter ramp, which leaves it the same forces of inertia.
    void apply(const PoreField& change) {
        change_pressures(change);
        analysis_.ramp_scale = std::clamp(std::sqrt(size_of(change) / std::max(first_, tiny)), 0.1, 1.0);
    }

    void record() {
        run_.log.history.resize(rows_++);
        run_.time = start_ + plan_.time_at(step_);
        analysis_.update_equilibrium(1);
        context_.record();
        run_.log.history.back().increment = step_;
        run_.log.history.back().progress = std::min(1.0 * step_ / plan_.steps, 1.0);
    }

    /// Steps in which next to nothing flows need no equilibrium.
    bool next_step() {
        volumes_ = pores().swelling(analysis_.state);
        pass_ = 0;
        for (record(); ++step_ <= plan_.steps + (plan_.ends_drained ? 1 : 0); record()) {
            const PoreField change =
                (step_ > plan_.steps || pores().cells().empty() ? PoreField(0 * pressures_) : flow(missed_)) -
                pressures_;
            if (size_of(change) <= 1e-6 * first_) continue;
            apply(change);
            return true;
        }
        return false;
    }

    RunContext& context_;
    RunState& run_;
    AnalysisState& analysis_;
    const Model& model_;
    const Consolidation& plan_;
    std::optional<Pores> pores_;
    std::unique_ptr<StageSolver> solver_;
    int step_ = 0, pass_ = 0;  ///< step 0 is undrained
    std::size_t rows_ = 0;     ///< of the history, before this step's
    double start_ = 0;
    double first_ = 0;     ///< the size of the pressures once the loads were on
    double softness_ = 1;  ///< by which the compliance is multiplied
    PoreField compliance_;
    PoreField volumes_, pressures_;  ///< at the start of the step
    PoreField missed_;               ///< by how much the volumes were then larger than the flow had left them
    PoreField swollen_;              ///< what the last flow expects of this step
};

}  // namespace

std::unique_ptr<StageSolver> consolidation(RunContext& context) {
    return std::make_unique<Consolidator>(context);
}

}  // namespace jakago
