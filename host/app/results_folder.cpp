#include "host/app/results_folder.hpp"

#include <fmt/core.h>

#include <utility>

#include "host/app/checkpoint_pieces.hpp"
#include "host/io/files.hpp"
#include "host/io/input_error.hpp"
#include "host/page/plot.hpp"
#include "host/report/frames/frames.hpp"
#include "host/report/frames/vtu.hpp"
#include "host/report/report.hpp"
#include "host/report/summary.hpp"

namespace jakago {
namespace {

constexpr const char* refined_mark = "refined.txt";

constexpr const char* mechanism_stem = "mechanism";

std::string frame_stem(std::size_t number) {
    return fmt::format("results-{:04}", number);
}

std::string stem_of(const std::string& name) {
    return std::filesystem::path(name).stem().string();
}

/// A refined run is a command of its own, since a user's run may have been put in a folder of that name.
OutputFolder::Writer writer_of(const Scene& scene, const char* command, bool is_refined) {
    const bool is_dynamic = std::ranges::any_of(
        scene.stages, [](const StageSpec& stage) { return stage.plan.dynamics.has_value(); });
    const std::string names = fmt::format(
        R"(summary\.json|history\.csv|load-curve\.svg|(report|calculation)\.html|checkpoint\.bin|results\.pvd|)"
        R"((results-\d\d\d\d+|mechanism)\.p?vtu{}{})",
        is_dynamic ? R"(|energy\.csv)" : "", is_refined ? R"(|refined\.txt)" : "");
    return {is_refined ? "refine" : command,
            names,
            {is_refined ? OutputFolder::Sign{refined_mark, "--refine"}
                        : OutputFolder::Sign{"summary.json", OutputFolder::json_head},
             {checkpoint_name, "jakagocp", R"(checkpoint\.bin)"},
             {"results.pvd", "results-0001.vtu", R"(results\.pvd|(results-\d+|mechanism)\.p?vtu)"}}};
}

/// With their pieces.
void remove_files(OutputFolder& folder, const std::function<bool(const std::string&)>& chosen) {
    folder.remove([&](const std::string& name) {
        if (!chosen(name)) return false;
        if (name.ends_with(".vtu")) remove_pieces(folder.path(), stem_of(name));
        if (name == checkpoint_name) remove_checkpoint_pieces(folder.path());
        return true;
    });
}

/// Files that are not its own stay, and so does their folder. So does one that was left unfinished.
void remove_inner_run(const std::filesystem::path& path, OutputFolder::Writer writer, const Scene& scene) {
    if (std::filesystem::exists(path / checkpoint_name)) return;
    try {
        OutputFolder folder(path, std::move(writer), scene.inputs);
        remove_files(folder, [](const std::string& /*name*/) { return true; });
    } catch (const InputError&) {
        return;  // somebody has changed it, so it is theirs
    }
    remove_if_empty(path / shares_folder_name);
    remove_if_empty(path);
}

/// Those that an earlier run had, beyond the ones that are `kept`.
void remove_further_runs(const std::filesystem::path& path, const char* kind, std::size_t kept,
                         const Scene& scene) {  // NOLINT(misc-no-recursion): twice
    for (std::size_t number = kept + 2;; ++number) {
        const std::filesystem::path folder = path / fmt::format("{}-{}", kind, number);
        if (!std::filesystem::is_directory(folder)) return;
        remove_further_runs(folder, "section", 0, scene);
        remove_inner_run(folder, {further_command, writer_of(scene, "", false).names, {}}, scene);
    }
}

}  // namespace

ResultsFolder::ResultsFolder(std::filesystem::path path, const Scene& scene, const char* command, bool leads)
    : path_(std::move(path)) {
    if (!leads) return;
    ledger_.emplace(path_, writer_of(scene, command, scene.is_refined), scene.inputs);
    if (std::filesystem::is_directory(path_ / shares_folder_name)) remove_drafts(path_ / shares_folder_name);
}

std::optional<std::filesystem::path> ResultsFolder::set_unfinished_run_aside() {
    if (!ledger_ || !ledger_->owns(checkpoint_name)) return {};
    OutputFolder::Paths pieces;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator(path_ / shares_folder_name, absent)) {
        const std::string name = entry.path().filename().string();
        if ((name.starts_with("checkpoint-") && name.ends_with(".bin")) ||
            ledger_->owns(name.substr(0, name.rfind('-')) + ".vtu"))
            pieces.push_back(std::filesystem::path(shares_folder_name) / name);
    }
    return ledger_->set_aside(pieces);
}

void ResultsFolder::add_checkpoint(const Scene& scene, const Model& model,
                                   const std::function<void(Archive&)>& write) {
    const std::filesystem::path path = ledger_ ? ledger_->take(checkpoint_name) : path_ / checkpoint_name;
    PieceSet pieces;
    if (model.partition.is_cut()) {
        pieces = write_in_pieces(path, scene, model, write);
    } else {
        write_checkpoint(path, scene, pieces, write);
    }
    if (ledger_) remove_checkpoint_pieces(path_, pieces);
    remove_earlier_run("checkpoint");
}

void ResultsFolder::transfer(Archive& archive) {
    archive("written", written_);
    if (!archive.reads() || !ledger_) return;
    cleared_ = true;
    remove_files(*ledger_, [&](const std::string& name) {
        return name == "summary.json" || (name.starts_with("results-") &&
                                          std::ranges::count(written_.frames, stem_of(name) + ".vtu") == 0);
    });
}

/// So that the folder never holds a mixture of two runs. `kept` is the stem of what this one has written.
void ResultsFolder::remove_earlier_run(std::string_view kept) {
    if (ledger_ && !std::exchange(cleared_, true))
        remove_files(*ledger_, [&](const std::string& name) { return stem_of(name) != kept; });
}

void ResultsFolder::add_frame(const Snapshot& snapshot, double time) {
    std::vector<std::string>& frames = written_.frames;
    std::vector<FrameTime>& times = written_.times;
    if (times.size() != frames.size()) times = planned_frame_times(snapshot.model, frames.size());
    const std::string stem = frame_stem(frames.size() + 1);
    frames.push_back(stem + ".vtu");
    times.push_back(snapshot.model.stages[snapshot.stage].dynamics ? FrameTime(time) : std::nullopt);
    write_frame(path_, ledger(), stem, snapshot);
    if (!ledger_) return;
    remove_earlier_run(stem);
    write_whole(ledger_->take("results.pvd"),
                [&](std::ostream& out) { write_pvd(out, frames, time_steps(times)); });
}

void ResultsFolder::add_moment(const Snapshot& snapshot, double time) {
    report::Picture now = report::skin_of(snapshot);
    std::optional<report::Picture>& animation = written_.animation;
    if (animation && std::exchange(written_.animated_stage, snapshot.stage) == snapshot.stage) {
        now.frames = std::move(animation->frames);
        now.times = std::move(animation->times);
    }
    written_.animated_stage = snapshot.stage;
    std::ranges::transform(now.moves, std::back_inserter(now.frames.emplace_back()),
                           [](const Point& move) { return converted<float>(move); });
    now.times.push_back(time);
    now.fields.resize(1);
    animation = std::move(now);
}

void ResultsFolder::add_mechanism(const Snapshot& snapshot) {
    write_frame(path_, ledger(), mechanism_stem, snapshot);
    written_.mechanism = report::section_of(snapshot);
    remove_earlier_run(mechanism_stem);
}

void ResultsFolder::write_tables(const Scene& scene, const Model& model, const Outcome& outcome) {
    OutputFolder& folder = ledger_.value();
    folder.write("history.csv", history_csv(model, outcome));
    if (std::ranges::any_of(outcome.stages,
                            [](const StageOutcome& stage) { return stage.energy.has_value(); })) {
        folder.write("energy.csv", energy_csv(outcome));
    }
    std::vector<Plot> curve;
    structure_of(model).add_load_curve(curve, outcome);
    if (!curve.empty()) {
        curve[0].title = model.title;
        folder.write("load-curve.svg", svg(curve));
    }
    if (scene.is_refined)
        folder.write(refined_mark, "These are the results of --refine, for the run in the folder above.\n");
    if (const std::string sheet = outcome.situations ? outcome.situations->sheet
                                                     : structure_of(model).calculation_sheet(scene, model);
        !sheet.empty())
        folder.write("calculation.html", sheet);
}

void ResultsFolder::finish(const Scene& scene, const Model& model, const Outcome& outcome) {
    const std::string page = report::of_run(scene, model, outcome, written_.mechanism, written_.animation);
    const std::string summary = summary_json(model, outcome);
    if (!ledger_) return;
    if (!outcome.refined && !outcome.can_resume &&
        std::filesystem::exists(path_ / refined_folder_name / refined_mark))
        remove_inner_run(path_ / refined_folder_name, writer_of(scene, "", true), scene);
    remove_further_runs(path_, "section", scene.sections.size(), scene);
    remove_further_runs(path_, "situation",
                        std::ranges::count(scene.situations, false, &Scene::is_short_term), scene);
    remove_earlier_run("");
    write_tables(scene, model, outcome);
    ledger_.value().write("report.html", page);
    ledger_.value().write("summary.json", summary);
    if (!outcome.can_resume)
        remove_files(ledger_.value(), [](const std::string& name) { return name == checkpoint_name; });
    remove_if_empty(path_ / shares_folder_name);
}

}  // namespace jakago
