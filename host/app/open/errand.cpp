#include "host/app/open/errand.hpp"

#include <fmt/format.h>

#include "host/app/design_jobs.hpp"
#include "host/app/scan/scan.hpp"
#include "host/report/headlines.hpp"
#include "host/report/pictures.hpp"
#include "host/report/tables.hpp"
#include "host/scene/rewrite.hpp"

namespace jakago {
namespace {

/// The section's `points`, each with its movement, and its `triangles` and `lines`.
Json shape_of(const Model& model, const Outcome& outcome) {
    const report::Picture picture = report::section_of(outcome.snapshot(model));
    if (!picture.flat) return {};
    Json shape{{"triangles", picture.triangles}, {"lines", picture.lines}, {"points", Json::array()}};
    for (std::size_t i = 0; i < picture.points.size(); ++i)
        shape["points"].push_back(
            {picture.points[i].x, picture.points[i].z, picture.moves[i].x, picture.moves[i].z});
    return shape;
}

Json result_of_run(const Model& model, const Outcome& outcome) {
    const Status status = outcome.overall_verdict().status;
    Json result{{"status", name_of(status)}, {"figures", Json::array()}, {"sentences", Json::array()}};
    if (status == Status::interrupted) return result;
    result["shape"] = shape_of(model, outcome);
    for (const Headline& one : headlines_of(model, outcome)) {
        if (one.error || one.value != 0)
            result["figures"].push_back({one.name, one.error ? with_error(one.value, *one.error, one.unit)
                                                             : with_unit(one.value, one.unit)});
    }
    if (status != Status::converged) result["sentences"].push_back(what_stopped_it(model, outcome));
    if (const std::optional<Judgement> judged = structure_of(model).judgement(model, outcome)) {
        result["verdict"] = design::name_of(judged->result);
        for (const std::string& sentence : judged->sentences) result["sentences"].push_back(sentence);
    }
    return result;
}

/// Those that people open, from the scene's folder.
Json files_in(const Job& job) {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(job.folder())) {
        const std::string name = entry.path().filename().string();
        if (name.ends_with(".html") || name.ends_with(".dxf") || name.ends_with(".svg") ||
            name == "quantities.csv" || name == "scan.csv")
            names.insert(entry.path().lexically_relative(job.scene.parent_path()).string());
    }
    return names;
}

}  // namespace

void Errand::start(Job job, const Json& request) {
    const std::string kind = request.at("job");
    if (kind != "check" && kind != "size" && kind != "run" && kind != "scan")
        throw InputError("There is no such job.");
    job.text = request.at("text").get<std::string>();
    job.output = job.scene.parent_path() / "results" / job.scene.stem() / ("page-" + kind);
    const auto is_link = [](const std::filesystem::directory_entry& entry) { return entry.is_symlink(); };
    std::error_code absent;
    if (!is_within(job.folder(), job.scene.parent_path()) ||
        std::ranges::any_of(std::filesystem::recursive_directory_iterator(job.folder(), absent), is_link))
        throw InputError(job.folder().string() +
                         ": this leads out of the scene's folder, so the page writes nothing there.");
    const std::lock_guard lock(mutex_);
    if (state_["is_running"] == true) throw InputError("Another job is under way. Stop it, or wait.");
    state_ = {{"is_running", true}, {"job", kind}, {"text", job.text.value()}};
    stopping_ = false;
    thread_ = std::jthread([this, job = std::move(job), request] {
        Json news{{"is_running", false}};
        try {
            news["result"] = work(job, request);
            news["result"]["files"] = files_in(job);
        } catch (const std::exception& error) {
            news["error"] = error.what();
        }
        update(news);
    });
}

Json Errand::work(const Job& job, const Json& request) {
    if (request["job"] == "check") {
        check_job(job, *this);
        return Json::object();
    }
    if (request["job"] == "size") {
        const SizedDesign sized = size_job(job, *this);
        return {{"passes", sized.passes},
                {"words", sized.words},
                {"text", with_changes(job.text.value(), job.scene.string(), sized.changes)}};
    }
    if (request["job"] == "scan") {
        const ScanPlan plan{
            .vary = request.at("vary"), .cases = {}, .checks_only = request.value("checks_only", true)};
        return {{"sentences", scan_verdict(scan_job(job, plan, *this))}};
    }
    const auto [model, outcome] = RunningJob(job, *this).finish();
    return result_of_run(model, outcome);
}

Json Errand::state() const {
    const std::lock_guard lock(mutex_);
    return state_;
}

void Errand::update(const Json& news) {
    const std::lock_guard lock(mutex_);
    state_.update(news);
}

void Errand::show(const Progress& progress, std::size_t stage_count) {
    update({{"progress", static_cast<double>(progress.stage_index) / static_cast<double>(stage_count)},
            {"doing", progress.stage.name}});
}

void Errand::end_variant(std::size_t done, std::size_t total) {
    update({{"progress", static_cast<double>(done) / static_cast<double>(total)},
            {"doing", fmt::format("{} / {}", done, total)}});
}

}  // namespace jakago
