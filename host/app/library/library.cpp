#include "host/app/design_jobs.hpp"
#include "host/app/scan/scan.hpp"
#include "host/report/frames/fields.hpp"
#include "host/report/summary.hpp"

namespace jakago {
namespace {

class Caller final : public Listener {
public:
    explicit Caller(const RunOptions& options) : options_(options) {}
    bool wants_stop() override { return options_.should_stop && options_.should_stop(); }

private:
    const RunOptions& options_;
};

Job job_for(const std::filesystem::path& scene, const RunOptions& options) {
    if (options.threads < 0 || options.threads > 1024)
        throw InputError("threads must be from 1 to 1024, or 0 for one on each core.");
    if (options.resume && !options.output) throw InputError("resume needs the output folder to resume from.");
    return {.scene = scene,
            .text = options.text,
            .overrides = options.set,
            .encoding = {},
            .output = options.output,
            .writes = options.output.has_value(),
            .backend = options.backend,
            .threads = options.threads,
            .resume = options.resume,
            .communicator = {},
            .refine = options.refine};
}

RunResult result_of(const Solution& solution) {
    const Model& model = solution.model;
    const Outcome& outcome = solution.outcome;
    RunResult result{name_of(outcome.overall_verdict().status), summary_json(model, outcome), {}, {}, {}};
    for (const HistoryRow& row : outcome.history) {
        for (const auto& [name, value] : {std::pair{"stage", static_cast<double>(row.stage)},
                                          {"progress", row.progress},
                                          {"time", row.time},
                                          {"steps", static_cast<double>(row.steps)}})
            result.history[name].push_back(value);
        for (std::size_t i = 0; i < row.probes.size(); ++i)
            result.history[model.probes[i].name].push_back(result.probes[model.probes[i].name] =
                                                               row.probes[i]);
    }
    for_each_field(outcome.snapshot(model), [&](const FieldArray& array) {
        ResultField& field = result.fields[array.kind == FieldArray::points ? "points" : array.name];
        field.columns = array.components;
        std::visit([&](auto values) { field.values.assign(values.begin(), values.end()); }, array.values);
    });
    return result;
}

}  // namespace

RunResult run(const std::filesystem::path& scene, const RunOptions& options) {
    Caller caller(options);
    try {
        return result_of(run_job(job_for(scene, options), caller));
    } catch (const Interrupted& stop) {
        return {name_of(Status::interrupted), interrupted_summary_json(stop.what()), {}, {}, {}};
    }
}

std::vector<ScanColumn> scan(const std::filesystem::path& scene, const ScanPlan& plan,
                             const RunOptions& options) {
    Caller caller(options);
    return scan_job(job_for(scene, options), plan, caller).columns();
}

std::string check(const std::filesystem::path& scene, const RunOptions& options) {
    Caller caller(options);
    return text_of(check_job(job_for(scene, options), caller).json);
}

std::string size(const std::filesystem::path& scene, const RunOptions& options) {
    Caller caller(options);
    return size_job(job_for(scene, options), caller).files.at("sizing.json");
}

const char* version() {
    return JAKAGO_VERSION;
}

}  // namespace jakago
