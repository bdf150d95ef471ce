#include "host/app/scan/scan.hpp"

#include <fmt/format.h>

#include "host/app/backend_choice.hpp"
#include "host/app/scan/folder.hpp"
#include "host/app/scan/reliability/event.hpp"
#include "host/app/scan/reliability/importance.hpp"
#include "host/app/scan/workers.hpp"
#include "host/design/check.hpp"
#include "host/io/input_error.hpp"
#include "host/io/memory.hpp"
#include "host/scene/refinement.hpp"

namespace jakago {
namespace {

class Scan {
public:
    Scan(Job job, const ScanPlan& plan, Listener& listener)
        : job_(std::move(job)),
          plan_(plan),
          listener_(listener),
          variants_(list_variants(plan, job_.encoding)) {
        if (plan.failure) read_event(*plan.failure);
        if (plan.checks_only && job_.refine)
            throw InputError(
                "--checks-only: the classical checks have no mesh to refine. Leave out --refine.");
        example_ = first_valid(job_, variants_, plan.checks_only ? Needs::checks : Needs::model);
        const Scene& scene = example_.scene;
        if (plan.checks_only && !scene.kind->has_checks())
            throw InputError(fmt::format("--checks-only: a model of the kind \"{}\" has no classical checks.",
                                         scene.kind->name));
        std::vector<std::string> materials;
        for (const auto& [name, material] : scene.materials) materials.push_back(name);
        variants_.respell(materials);
        job_.text = scene.text;  // so that editing the file does not change a scan that has begun
        if (!plan.checks_only && !plan.failure)
            stages_before_ = stages_before_keys(job_, variants_, example_.index, example_.model);
        folder_ = std::make_unique<ScanFolder>(job_, scene, plan_, variants_, listener_);
        job_.communicator.require_the_same(folder_->fingerprint(), "scene and variants");
    }

    ScanTable run() {
        try {
            prepare();
        } catch (const Interrupted&) {
            return folder_->table();
        }
        event_ ? aim_at(*event_) : solve_the_rest();
        folder_->finish();
        return folder_->table();
    }

private:
    void read_event(const std::string& text) {
        constexpr std::size_t usual_samples = 200;
        event_.emplace(text);
        const std::size_t fewest = fewest_evaluations(variants_.keys.size());
        if (plan_.samples == 0) plan_.samples = std::max(usual_samples, fewest);
        if (plan_.samples < fewest)
            throw InputError(fmt::format("--failure: it needs --samples {} or more.", fewest));
    }

    std::size_t total() const { return event_ ? plan_.samples : variants_.values.size(); }

    void prepare() {
        const std::size_t done = folder_->table().rows.size();
        shift_ = plan_.checks_only ? ScanWorkers::Shift{job_.thread_count(), 1, {}}
                                   : shift_for(job_, example_, total() - done, listener_);
        for (const std::string& warning : variants_.warnings) listener_.warn(warning);
        for (const std::string& warning :
             plan_.checks_only ? example_.scene.warnings : example_.model.warnings)
            listener_.warn(warning);
        if (shift_.backend) {
            listener_.say(fmt::format(
                "{} variants of about {} elements, {} done already; {} at a time on the {} back end", total(),
                example_.model.element_count(), done, shift_.workers * job_.communicator.size,
                shift_.backend->name));
            fit_surrogates(example_.model, listener_);
        } else {
            listener_.say(fmt::format("{} variants to check, {} done already", total(), done));
        }
        example_.model = {};
        listener_.begin_solving();
    }

    /// Ranks take the runs in turn.
    std::vector<VariantRun> own_runs() const {
        const Communicator& communicator = job_.communicator;
        std::vector<double> done(variants_.values.size() + 1);
        for (const auto& [variant, row] : folder_->table().rows) done[variant] = 1;
        done.back() = shift_.workers;
        communicator.add(done);
        std::vector<std::size_t> wanted;
        for (std::size_t variant = 0; variant < variants_.values.size(); ++variant) {
            if (done[variant] == 0) wanted.push_back(variant);
        }
        const std::vector<VariantRun> runs = group_variants(variants_, stages_before_, std::move(wanted),
                                                            static_cast<std::size_t>(done.back()));
        std::vector<VariantRun> own;
        for (std::size_t i = communicator.rank; i < runs.size(); i += communicator.size)
            own.push_back(runs[i]);
        return own;
    }

    void solve_the_rest() {
        const Communicator& communicator = job_.communicator;
        const auto add = [&](const std::string& row) {
            const std::size_t variant = folder_->add(row);
            listener_.say(fmt::format("[{}/{}] {}: {}", folder_->table().rows.size(), total(),
                                      fmt::join(variants_.overrides(variant), ", "),
                                      folder_->table().status_of(variant)));
            listener_.end_variant(folder_->table().rows.size(), total());
        };
        ScanWorkers workers(job_, variants_, own_runs(), shift_);
        std::vector<std::string> rows;
        for (int others = communicator.leads() ? communicator.size - 1 : 0;
             workers.take(rows) || others > 0;) {
            if (listener_.wants_stop()) workers.stop();
            for (const std::string& row : rows)
                communicator.leads() ? add(row) : Communicator::send_to_leader(row);
            for (std::optional<std::string> row; communicator.leads() && (row = communicator.receive());)
                row->empty() ? void(--others) : add(*row);
            if (others > 0 && rows.empty()) std::this_thread::sleep_for(std::chrono::milliseconds(5));
        }
        if (!communicator.leads()) Communicator::send_to_leader("");
    }

    /// Every rank gets the first rank's values.
    void broadcast(std::span<double> values) const {
        if (!job_.communicator.leads()) std::ranges::fill(values, 0);
        job_.communicator.add(values);
    }

    std::optional<std::vector<double>> margins_at(Eigen::MatrixXd points, const FailureEvent& event) {
        broadcast({points.data(), static_cast<std::size_t>(points.size())});
        const std::size_t first = variants_.values.size();
        for (const auto& point : points.colwise())
            folder_->add_variant(
                variants_.values.emplace_back(variants_.values_at({point.data(), variants_.keys.size()})));
        solve_the_rest();
        const ScanTable& table = folder_->table();
        std::vector<double> margins(points.cols() + 1);
        margins.back() = table.rows.size() < table.inputs.size() || listener_.wants_stop() ? 1 : 0;
        for (auto row = table.rows.lower_bound(first); row != table.rows.end(); ++row) {
            if (row->first == 0) event.require_in(row->second);
            margins[row->first - first] = event.margin_of(row->second);
        }
        broadcast(margins);
        if (margins.back() > 0) return {};
        margins.pop_back();
        return margins;
    }

    void aim_at(const FailureEvent& event) {
        const ThreadLimit limit(job_.thread_count());
        variants_.values.clear();
        auto estimate =
            estimate_failure(variants_.keys.size(), plan_.samples, plan_.seed,
                             [&](const Eigen::MatrixXd& points) { return margins_at(points, event); });
        if (estimate && job_.communicator.leads()) folder_->set_estimate(std::move(*estimate));
    }

    Job job_;
    ScanPlan plan_;
    Listener& listener_;
    Variants variants_;
    std::optional<FailureEvent> event_;
    ValidVariant example_{};
    std::vector<std::size_t> stages_before_;
    std::unique_ptr<ScanFolder> folder_;
    ScanWorkers::Shift shift_{};
};

}  // namespace

ScanTable scan_job(const Job& job, const ScanPlan& plan, Listener& listener) {
    return Scan(job, plan, listener).run();
}

}  // namespace jakago
