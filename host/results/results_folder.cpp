#include "host/results/results_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "host/results/checkpoint_pieces.hpp"
#include "host/results/frames.hpp"
#include "host/results/plot.hpp"
#include "host/results/report/report.hpp"
#include "host/results/summary.hpp"
#include "host/results/vtu.hpp"
#include "host/scene/refinement.hpp"
#include "host/support/files.hpp"

namespace jakago {
namespace {

constexpr const char* refined_mark = "refined.txt";

constexpr const char* mechanism_stem = "mechanism";

std::string frame_stem(std::size_t number) {
    return fmt::format("results-{:04}", number);
}

void remove_frames_from(const std::filesystem::path& folder, std::size_t number) {
    while (remove_frame(folder, frame_stem(number))) ++number;
}

/// With its pieces.
void remove_checkpoint(const std::filesystem::path& folder) {
    std::filesystem::remove(folder / checkpoint_name);
    remove_checkpoint_pieces(folder);
}

void remove_if_empty(const std::filesystem::path& folder) {
    if (std::filesystem::is_directory(folder) && std::filesystem::is_empty(folder))
        std::filesystem::remove(folder);
}

/// All but the first frame and the list of frames, which the next run writes over.
void remove_results(const std::filesystem::path& folder, std::string_view kept) {
    for (const char* name : {"summary.json", "history.csv", "energy.csv", "load-curve.svg", "report.html",
                             "calculation.html", "checks.json"})
        std::filesystem::remove(folder / name);
    if (kept != mechanism_stem) remove_frame(folder, mechanism_stem);
    if (kept != checkpoint_name) remove_checkpoint(folder);
    remove_frames_from(folder, 2);
}

/// A user's own run may have been put in a folder of that name, so a refined one leaves a mark.
bool has_refined_run(const std::filesystem::path& folder) {
    return std::filesystem::exists(folder / refined_folder_name / refined_mark);
}

/// Files that are not a run's stay, and so does their folder.
void remove_whole_run(const std::filesystem::path& folder) {
    std::filesystem::remove(folder / refined_mark);
    remove_results(folder, "");
    remove_frame(folder, frame_stem(1));
    std::filesystem::remove(folder / "results.pvd");
    remove_if_empty(folder / shares_folder_name);
    remove_if_empty(folder);
}

}  // namespace

void prepare_folder(const std::filesystem::path& path) {
    std::error_code fault;
    std::filesystem::create_directories(path, fault);
    if (!fault && access(path.c_str(), W_OK | X_OK) != 0) fault = {errno, std::generic_category()};
    if (fault)
        throw std::runtime_error(
            fmt::format("cannot write to the folder {}: {}", path.string(), fault.message()));
}

ResultsFolder::ResultsFolder(std::filesystem::path path, bool leads) : path_(std::move(path)), leads_(leads) {
    prepare_folder(path_);
    if (!leads) return;
    remove_drafts(path_);
    if (std::filesystem::is_directory(path_ / shares_folder_name)) remove_drafts(path_ / shares_folder_name);
}

void ResultsFolder::add_checkpoint(const Scene& scene, const Model& model,
                                   const std::function<void(Archive&)>& write) {
    PieceSet pieces;
    if (model.share.is_cut()) {
        pieces = write_in_pieces(path_ / checkpoint_name, fingerprint(scene), model, write);
    } else {
        write_checkpoint(path_ / checkpoint_name, fingerprint(scene), has_even_mesh(scene), pieces, write);
    }
    if (!leads_) return;
    remove_checkpoint_pieces(path_, pieces);
    if (!cleared_) remove_frame(path_, frame_stem(1));
    remove_earlier_run(checkpoint_name);
}

void ResultsFolder::transfer(Archive& archive) {
    archive("written", written_);
    if (!archive.reads() || !leads_) return;
    cleared_ = true;
    std::filesystem::remove(path_ / "summary.json");
    remove_frames_from(path_, written_.frames.size() + 1);
}

/// So that the folder never holds a mixture of two runs.
void ResultsFolder::remove_earlier_run(std::string_view kept) {
    if (leads_ && !std::exchange(cleared_, true)) remove_results(path_, kept);
}

void ResultsFolder::add_frame(const Snapshot& snapshot, double time) {
    std::vector<std::string>& frames = written_.frames;
    std::vector<FrameTime>& times = written_.times;
    if (times.size() != frames.size()) times = planned_frame_times(snapshot.model, frames.size());
    const std::string stem = frame_stem(frames.size() + 1);
    frames.push_back(stem + ".vtu");
    times.push_back(snapshot.model.stages[snapshot.stage].dynamics ? FrameTime(time) : std::nullopt);
    write_frame(path_, stem, snapshot);
    if (!leads_) return;
    write_whole(path_ / "results.pvd", [&](std::ostream& out) { write_pvd(out, frames, time_steps(times)); });
    remove_earlier_run("");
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
    write_frame(path_, mechanism_stem, snapshot);
    written_.mechanism = report::section_of(snapshot);
    remove_earlier_run(mechanism_stem);
}

void ResultsFolder::write_tables(const Scene& scene, const Model& model, const Outcome& outcome) const {
    write_whole(path_ / "history.csv", history_csv(model, outcome));
    if (std::ranges::any_of(outcome.stages,
                            [](const StageOutcome& stage) { return stage.energy.has_value(); })) {
        write_whole(path_ / "energy.csv", energy_csv(outcome));
    }
    std::vector<Plot> curve;
    model.structure->add_load_curve(curve, outcome);
    if (!curve.empty()) {
        curve[0].title = model.title;
        write_whole(path_ / "load-curve.svg", svg(curve));
    }
    if (scene.is_refined)
        write_whole(path_ / refined_mark,
                    "These are the results of --refine, for the run in the folder above.\n");
    if (const std::string sheet = model.structure->calculation_sheet(model); !sheet.empty())
        write_whole(path_ / "calculation.html", sheet);
}

void ResultsFolder::finish(const Scene& scene, const Model& model, const Outcome& outcome) const {
    const std::string page = report::of_run(scene, model, outcome, written_.mechanism, written_.animation);
    const std::string summary = summary_json(model, outcome);
    if (!leads_) return;
    if (!outcome.refined && !outcome.can_resume && has_refined_run(path_))
        remove_whole_run(path_ / refined_folder_name);
    write_tables(scene, model, outcome);
    write_whole(path_ / "report.html", page);
    write_whole(path_ / "summary.json", summary);
    if (!outcome.can_resume) remove_checkpoint(path_);
    remove_if_empty(path_ / shares_folder_name);
}

}  // namespace jakago
