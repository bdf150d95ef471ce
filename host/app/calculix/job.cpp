#include "host/app/calculix/job.hpp"

#include <fmt/format.h>

#include <chrono>

#include "host/app/backend_choice.hpp"
#include "host/app/calculix/calculix.hpp"
#include "host/app/calculix/run_calculix.hpp"
#include "host/io/files.hpp"
#include "host/io/json.hpp"
#include "host/report/comparison.hpp"
#include "host/report/structure.hpp"
#include "host/scene/refinement.hpp"

namespace jakago {
namespace {

class Relay final : public Observer {
public:
    explicit Relay(Listener& listener) : listener_(listener) {}

    bool after_burst(const Progress& /*progress*/) override { return !listener_.wants_stop(); }
    void after_stage(const Snapshot& snapshot, const StageOutcome& outcome, double /*time*/) override {
        listener_.end_stage(snapshot, outcome);
    }

private:
    Listener& listener_;
};

/// One result, as jakago and as CalculiX find it.
struct Paired {
    std::string name;
    double ours, theirs;
};

/// The structure's own displacement, the probes of displacement, and the horizontal and vertical force on
/// each kind of contact.
std::vector<Paired> results_of_both(const Model& model, const Outcome& outcome, const CalculixRun& run) {
    const Snapshot ours = outcome.snapshot(model);
    const State state{run.displacement, outcome.state.history};
    const Snapshot theirs{model, state, outcome.equilibrium, ours.stage};
    std::vector<Paired> results;
    if (const char* name = structure_of(model).tracked_name())
        results.push_back({name, outcome.measurements->track(ours), outcome.measurements->track(theirs)});
    for (const Probe& probe : model.probes) {
        if (probe.quantity.field == Quantity::Field::displacement && !probe.quantity.turns())
            results.push_back({probe.name, ours.value_of(probe), theirs.value_of(probe)});
    }
    std::map<std::string, std::array<Point, 2>> contacts;
    for (const auto& [index, force] : run.contact_forces) {
        std::array<Point, 2>& sums = contacts[model.parts.at(index).name];
        for (std::size_t e = 0; e < model.parts[index].set.size(); ++e)
            sums[0] += ours.link_force({index, e});
        sums[1] += force;
    }
    for (const auto& [name, sums] : contacts) {
        results.push_back({name + ", x", sums[0].x, sums[1].x});
        results.push_back({name + ", z", sums[0].z, sums[1].z});
    }
    return results;
}

/// A relative L2 norm, against CalculiX's.
double displacement_difference(const Model& model, const Outcome& outcome, const CalculixRun& run) {
    const std::vector<bool> attached = model.attached(model.stages.size() - 1);
    Planar sums{};
    for (std::size_t node = 0; node < model.node_count(); ++node) {
        const Point& theirs = run.displacement[node];
        if (attached[node])
            sums =
                sums + Planar{square(norm(outcome.state.displacement[node] - theirs)), dot(theirs, theirs)};
    }
    return std::sqrt(sums.x / std::max(sums.y, square(tiny)));
}

std::string write_calculix_comparison(OutputFolder& folder, const CommonModel& common, const Outcome& outcome,
                                      double seconds, const CalculixRun& run, const std::string& version) {
    const Model& model = common.model;
    const bool finished = run.stages == model.stages.size();
    const std::string_view status = finished ? "converged" : "undecided";
    Json json{{"format", 1},
              {"changes", common.changes},
              {"displacement_difference", nullptr},
              {"relax",
               {{"status", name_of(outcome.verdict.status)},
                {"seconds", seconds},
                {"elements", model.element_count()}}},
              {"calculix",
               {{"status", status}, {"seconds", run.seconds}, {"version", version}, {"stages", run.stages}}},
              {"results", Json::object()}};
    constexpr const char* row = "  {:<28}{:>14}{:>14}\n";
    std::string text = model.title + "\n\n" + fmt::format(row, "", "relax", "CalculiX " + version) +
                       fmt::format(row, "status", name_of(outcome.verdict.status), status) +
                       fmt::format("  {:<28}{:>14.3f}{:>14.3f}\n", "seconds", seconds, run.seconds);
    if (finished && outcome.verdict.status == Status::converged) {
        for (const auto& [name, ours, theirs] : results_of_both(model, outcome, run)) {
            json["results"][name] = {{"relax", ours}, {"calculix", theirs}};
            text += fmt::format("  {:<28}{:>14.5g}{:>14.5g}{}\n", name, ours, theirs,
                                theirs == 0 ? "" : fmt::format("{:>+9.1f} %", 100 * (ours / theirs - 1)));
        }
        const double difference = displacement_difference(model, outcome, run);
        json["displacement_difference"] = difference;
        text += fmt::format(
            "\nValues are in SI. The displacements differ by {:.3g}%, and CalculiX took {:.3g} times as "
            "long.\n",
            100 * difference, run.seconds / seconds);
    }
    if (!finished) {
        text += fmt::format(
            "\nCalculiX did not finish the stage \"{}\", so nothing is compared. Its own account is in "
            "calculix/calculix.log.\n",
            model.stages[run.stages].name);
    }
    if (!common.changes.empty())
        text += fmt::format("Both solved the scene with these changes:\n  {}\n",
                            fmt::join(common.changes, "\n  "));
    folder.write("compare.json", text_of(json));
    return text;
}

}  // namespace

CommonModel common_model(const Scene& scene) {
    Scene matched = scene;
    use_full_grid(matched);  // a deck has no way to say that an element stands for a row
    CommonModel common{build_model(matched), {}};
    common.changes = use_counterparts(common.model);
    Diagnostics diagnostics;
    for (const std::string& obstacle : beyond_calculix(common.model))
        diagnostics.error(fmt::format("{}: cannot export {}.", scene.path.string(), obstacle));
    diagnostics.raise();
    return common;
}

std::pair<std::string, Status> calculix_job(const Job& job, const std::string& program, Listener& listener) {
    if (job.communicator.size > 1 || job.resume)
        throw InputError("jakago compare: it runs on one rank, and from the beginning.");
    const ThreadLimit limit(job.thread_count());
    const Scene scene = job.read();
    const auto now = [] { return std::chrono::steady_clock::now(); };
    const auto start = now();
    const CommonModel common = common_model(scene);
    const Backend backend = backend_for(job, common.model, listener);
    const auto set_up = now() - start;

    OutputFolder folder(job.folder(), comparison_writer(), scene.inputs);
    for (const char* name : {"calculix/calculix.log", "calculix/spooles.out"}) folder.take(name);
    for (const char* ending : {"inp", "dat", "frd", "sta", "cvg", "12d"}) {
        for (const char* stem : {"model", "trial"}) folder.take(fmt::format("calculix/{}.{}", stem, ending));
    }
    const std::filesystem::path deck = folder.take("calculix/model.inp");
    const std::string version = calculix_version(program, common.model, deck.parent_path());
    write_whole(deck, [&](std::ostream& out) { write_calculix(out, common.model, "C3D8I"); });
    for (const std::string& warning : common.model.warnings) listener.warn(warning);
    listener.begin_solving();

    Relay relay(listener);
    const auto solving = now();
    const Outcome outcome = solve(common.model, backend, relay);
    const std::chrono::duration<double> taken = set_up + (now() - solving);
    if (listener.wants_stop()) return {"", Status::interrupted};
    listener.say("Running CalculiX");
    const CalculixRun run =
        run_calculix(program, deck, common.model, job.thread_count(), [&] { return listener.wants_stop(); });
    if (listener.wants_stop()) return {"", Status::interrupted};
    return {write_calculix_comparison(folder, common, outcome, taken.count(), run, version),
            outcome.verdict.status};
}

}  // namespace jakago
