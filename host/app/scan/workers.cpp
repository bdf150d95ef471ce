#include "host/app/scan/workers.hpp"

#include <omp.h>

#include <utility>

#include "host/app/backend_choice.hpp"
#include "host/app/further_runs.hpp"
#include "host/app/scan/solved_stages.hpp"
#include "host/design/situations.hpp"
#include "host/io/input_error.hpp"
#include "host/io/memory.hpp"
#include "host/report/scan_table.hpp"
#include "host/report/summary.hpp"
#include "host/scene/refinement.hpp"

namespace jakago {
namespace {

/// Solves scenes one after another, each from the stages that it shares with the last.
class VariantSolver final : private Observer {
public:
    VariantSolver(const ScanWorkers::Shift& shift, const std::atomic<bool>& stopping, double bytes_for_stages)
        : shift_(shift), stopping_(stopping), stages_(bytes_for_stages), refined_stages_(bytes_for_stages) {}

    /// Throws `Interrupted`.
    std::string row_of(std::size_t variant, const Scene& scene, bool refine) {
        Solution solution = solve_scene(scene, stages_);
        auto& [model, outcome] = solution;
        if (refine && outcome.verdict.status == Status::converged)
            outcome.refined = std::make_shared<const Solution>(solve_scene(refined(scene), refined_stages_));
        add_further_runs(scene, solution, [&](const Scene& other, const Completion& complete) {
            SolvedStages none(0);
            Solution further = solve_scene(other, none);
            complete(further);
            return further;
        });
        if (outcome.overall_verdict().status == Status::interrupted) throw Interrupted();
        return shift_.row_of ? shift_.row_of(variant, solution)
                             : scan_row(variant, summary_json(model, outcome));
    }

private:
    bool after_burst(const Progress& /*progress*/) override { return !stopping_; }

    Solution solve_scene(const Scene& scene, SolvedStages& stages) {
        Solution solution{build_model(scene), {}};
        if (shift_.add_probes) shift_.add_probes(solution.model);
        train_surrogates(solution.model, SurrogateCache(), [this] { return stopping_.load(); });
        solution.outcome = stages.solve(solution.model, shift_.backend.value(), *this);
        return solution;
    }

    const ScanWorkers::Shift& shift_;
    const std::atomic<bool>& stopping_;
    SolvedStages stages_, refined_stages_;
};

}  // namespace

ValidVariant first_valid(const Job& job, const Variants& variants, Needs needs) {
    constexpr std::size_t most_tried = 200;
    const std::size_t count = std::min(variants.values.size(), most_tried);
    std::optional<InputError> first;
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t index = i * variants.values.size() / count;
        try {
            Scene scene = job.read(variants.overrides(index), needs);
            Model model = needs == Needs::model ? build_model(scene) : Model();
            if (needs == Needs::checks && scene.kind->has_checks()) scene.kind->check(scene);
            return {index, std::move(scene), std::move(model)};
        } catch (const InputError& error) {
            if (!first) first = error;
        }
    }
    throw InputError(first ? first->what() : "");
}

ScanWorkers::Shift shift_for(const Job& job, const ValidVariant& example, std::size_t variants,
                             Listener& listener) {
    BackendChoice choice = choose_backend(job, 1, example.model, variants);
    if (!choice.remark.empty()) listener.say(choice.remark);
    const bool on_gpu = choice.backend.name == "cuda";
    const double wanted = on_gpu ? choice.models_at_once : job.thread_count();
    const double room = 0.7 * memory_limit() / job.communicator.local_size /
                        estimate_memory(job.refine ? refined(example.scene) : example.scene);
    const int workers = static_cast<int>(std::max(
        std::min({wanted, room, std::ceil(static_cast<double>(variants) / job.communicator.size)}), 1.0));
    const int threads_each = std::max(job.thread_count() / workers, 1);
    return {workers, threads_each,
            on_gpu ? std::move(choice.backend)
                   : choose_backend(job, threads_each, example.model, variants).backend};
}

ScanWorkers::ScanWorkers(const Job& job, const Variants& variants, std::vector<VariantRun> runs,
                         const Shift& shift)
    : job_(job), variants_(variants), runs_(std::move(runs)), shift_(shift), working_(shift.workers) {
    for (int i = 0; i < shift.workers; ++i) threads_.emplace_back([this] { work(); });
}

bool ScanWorkers::take(std::vector<std::string>& rows) {
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::milliseconds(20), [&] { return working_ == 0; });
    rows = std::exchange(rows_, {});
    if (fault_ && rows.empty()) std::rethrow_exception(fault_);
    return working_ > 0 || !rows.empty();
}

void ScanWorkers::take_run(const VariantRun& run) {
    constexpr double memory_fraction = 0.1;
    std::optional<VariantSolver> solver;
    if (shift_.backend)
        solver.emplace(shift_, stopping_,
                       run.size() > 1
                           ? memory_fraction * memory_limit() / job_.communicator.local_size / shift_.workers
                           : 0);
    for (const std::size_t variant : run) {
        if (stopping_) return;
        std::string row;
        try {
            const Scene scene =
                job_.read(variants_.overrides(variant), solver ? Needs::model : Needs::checks);
            row = solver ? solver->row_of(variant, scene, job_.refine)
                         : checked_scan_row(variant, check_situations(scene).json, scene.warnings);
        } catch (const InputError& error) {
            row = invalid_scan_row(variant, error.what());
        } catch (const Interrupted&) {
            return;
        }
        const std::lock_guard lock(mutex_);
        rows_.push_back(std::move(row));
    }
}

void ScanWorkers::work() {
    omp_set_num_threads(shift_.threads_each);
    std::exception_ptr fault;
    try {
        for (std::size_t i = next_++; i < runs_.size() && !stopping_; i = next_++) take_run(runs_[i]);
    } catch (...) {
        fault = std::current_exception();
    }
    const std::lock_guard lock(mutex_);
    if (fault) fault_ = fault;
    --working_;
    changed_.notify_one();
}

}  // namespace jakago
