#include "host/app/design_jobs.hpp"

#include <fmt/core.h>

#include "host/design/situations.hpp"
#include "host/fem/model/groups.hpp"
#include "host/io/output_folder.hpp"

namespace jakago {
namespace {

/// What the command wrote there before goes, so that the folder never holds a wall that no longer passes.
void replace_files(OutputFolder& folder, const std::map<std::string, std::string>& files,
                   Listener& listener) {
    for (const std::string& remark : folder.remarks()) listener.warn(remark);
    folder.remove([&](const std::string& name) { return !files.contains(name) || name.ends_with(".html"); });
    for (const auto& [name, text] : files) folder.write(name, text);
}

/// A structure that knows its groups needs no mesh, unless the scene does more with them than to press on its
/// ground or its crest, and to watch them move.
bool needs_mesh(const Scene& scene) {
    const auto is_plain_load = [](const LoadSpec& load) {
        return std::holds_alternative<LoadSpec::Pressure>(load.action) &&
               (load.group.name == "surface" || load.group.name == "crest");
    };
    const auto is_plain_stage = [&](const StageSpec& stage) {
        return !stage.plan.dynamics && !stage.plan.consolidation && stage.add.empty() &&
               stage.remove.empty() && !stage.seepage && !stage.compaction &&
               stage.plan.initial_stress.index() == 0 && std::ranges::all_of(stage.loads, is_plain_load);
    };
    const auto is_plain_probe = [](const ProbeSpec& probe) {
        return !probe.at && probe.quantity.at_nodes() && !probe.quantity.turns();
    };
    return scene.structure->group_names().empty() ||
           scene.groups.size() + scene.parts.size() + scene.supports.size() + scene.contacts.size() > 0 ||
           !std::ranges::all_of(scene.stages, is_plain_stage) ||
           !std::ranges::all_of(scene.probes, is_plain_probe);
}

void check_group_names(const Scene& scene) {
    const std::vector<std::string> names = scene.structure->group_names();
    Diagnostics diagnostics;
    const auto look_up = [&](const Reference& group) {
        if (std::ranges::count(names, lower_case(group.name)) == 0)
            diagnostics.error(unknown_group(group, names));
    };
    for (const ProbeSpec& probe : scene.probes) look_up(probe.group);
    for (const StageSpec& stage : scene.stages) {
        for (const LoadSpec& load : stage.loads) look_up(load.group);
    }
    diagnostics.raise();
}

}  // namespace

Checked check_job(const Job& job, Listener& listener) {
    const ThreadLimit limit(job.thread_count());
    Checked checked{job.read({}, Needs::checks), {}, {}, {}, {}, {{"format", 1}, {"list", Json::array()}}};
    const Scene& scene = checked.scene;
    if (needs_mesh(scene)) {
        checked.warnings = checked.model.emplace(build_model(scene)).warnings;
    } else {
        check_group_names(scene);
        checked.warnings = scene.warnings;
        checked.too_big = why_too_big(scene);
    }
    if (scene.kind->has_checks()) checked.json.update(checked.checks.emplace(check_situations(scene)).json);
    checked.json["warnings"] = checked.warnings;
    if (!job.output) return checked;
    std::map<std::string, std::string> files{{"checks.json", text_of(checked.json)}};
    if (checked.checks) files["calculation.html"] = checked.checks->sheet(scene.title);
    const bool is_drawn = checked.checks && checked.checks->files;
    if (is_drawn) files.merge(checked.checks->files());
    OutputFolder folder(*job.output,
                        {"check",
                         std::string(R"(checks\.json|calculation\.html)") +
                             (is_drawn ? R"(|quantities\.csv|(section|elevation)\.dxf)" : ""),
                         {{"checks.json", OutputFolder::json_head}}},
                        checked.scene.inputs);
    replace_files(folder, files, listener);
    return checked;
}

SizedDesign size_job(const Job& job, Listener& listener) {
    const ThreadLimit limit(job.thread_count());
    const Scene scene = job.read({}, Needs::checks);
    if (scene.kind->size == nullptr)
        throw InputError(fmt::format("{}: a model of the kind \"{}\" cannot be sized.", job.scene.string(),
                                     scene.kind->name));
    for (const std::string& warning : scene.warnings) listener.warn(warning);
    std::optional<OutputFolder> folder;
    if (job.output) {
        const OutputFolder::Writer writer{
            "size",
            R"(sizing\.json|(stretch-\d+/)?(sized\.toml|quantities\.csv|(section|elevation)\.dxf|calculation\.html))",
            {{"sizing.json", OutputFolder::json_head}}};
        folder.emplace(*job.output, writer, scene.inputs);
    }
    SizedDesign sized = scene.kind->size(scene);
    if (folder) replace_files(*folder, sized.files, listener);
    return sized;
}

}  // namespace jakago
