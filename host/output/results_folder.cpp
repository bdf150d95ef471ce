#include "host/output/results_folder.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

#include "host/output/checkpoint.hpp"
#include "host/output/plot.hpp"
#include "host/output/report/report.hpp"
#include "host/output/summary.hpp"
#include "host/output/vtu.hpp"
#include "host/solve/load_curve.hpp"
#include "host/support/files.hpp"

namespace jakago {
namespace {

std::string frame_name(std::size_t number) {
    return fmt::format("results-{:04}.vtu", number);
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

ResultsFolder::ResultsFolder(std::filesystem::path path) : path_(std::move(path)) {
    prepare_folder(path_);
    remove_drafts(path_);
}

void ResultsFolder::add_checkpoint(std::uint64_t scene, const std::function<void(Archive&)>& write) {
    write_checkpoint(path_ / checkpoint_name, scene, write);
    if (!cleared_) std::filesystem::remove(path_ / frame_name(1));
    remove_earlier_run(checkpoint_name);
}

void ResultsFolder::transfer(Archive& archive) {
    archive(frames_, mechanism_);
    if (!archive.reads()) return;
    cleared_ = true;
    std::filesystem::remove(path_ / "summary.json");
    for (std::size_t number = frames_.size() + 1; std::filesystem::remove(path_ / frame_name(number));)
        ++number;
}

/// So that the folder never holds a mixture of two runs.
void ResultsFolder::remove_earlier_run(std::string_view kept) {
    if (std::exchange(cleared_, true)) return;
    for (const char* name : {"summary.json", "history.csv", "energy.csv", "load-curve.svg", "mechanism.vtu",
                             "report.html", checkpoint_name}) {
        if (name != kept) std::filesystem::remove(path_ / name);
    }
    std::size_t number = 2;
    while (std::filesystem::remove(path_ / frame_name(number))) ++number;
}

void ResultsFolder::add_frame(const Snapshot& snapshot) {
    frames_.push_back(frame_name(frames_.size() + 1));
    write_whole(path_ / frames_.back(), [&](std::ostream& out) { write_vtu(out, snapshot); });
    write_whole(path_ / "results.pvd", [&](std::ostream& out) { write_pvd(out, frames_); });
    remove_earlier_run("");
}

void ResultsFolder::add_mechanism(const Snapshot& snapshot) {
    write_whole(path_ / "mechanism.vtu", [&](std::ostream& out) { write_vtu(out, snapshot); });
    mechanism_ = report::section_of(snapshot);
    remove_earlier_run("mechanism.vtu");
}

void ResultsFolder::finish(const Scene& scene, const Model& model, const Outcome& outcome) const {
    write_whole(path_ / "history.csv", history_csv(model, outcome));
    if (std::ranges::any_of(outcome.stages,
                            [](const StageOutcome& stage) { return stage.energy.has_value(); })) {
        write_whole(path_ / "energy.csv", energy_csv(outcome));
    }
    if (model.basket)
        write_whole(path_ / "load-curve.svg",
                    svg({report::plot_of(load_curve(*model.basket, outcome), model.title)}));
    write_whole(path_ / "report.html", report::of_run(scene, model, outcome, mechanism_));
    write_whole(path_ / "summary.json", summary_json(model, outcome));
    if (!outcome.can_resume) std::filesystem::remove(path_ / checkpoint_name);
}

}  // namespace jakago
