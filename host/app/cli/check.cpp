#include <fmt/format.h>

#include "host/app/cli/commands.hpp"
#include "host/app/design_jobs.hpp"
#include "host/io/memory.hpp"
#include "host/report/record_view.hpp"

namespace jakago::cli {
namespace {

class Warner final : public Listener {
    void warn(const std::string& warning) override { print_warnings({warning}); }
};

void print_mesh(const Model& model) {
    std::map<Cell, std::size_t> counts;
    for (const Part& part : model.parts) counts[part.set.cell()] += part.set.size();
    std::vector<std::string> stages;
    for (const Stage& stage : model.stages) stages.push_back(stage.name);
    std::vector<std::string> groups;
    for (const auto& [name, group] : model.groups) groups.push_back(name);
    if (!model.source.empty()) fmt::print("  file       {}\n", model.source);
    fmt::print("  nodes      {}\n", model.node_count());
    fmt::print("  elements   {} ({} solids, {} membranes, {} bars and beams, {} links)\n",
               model.element_count(), counts[Cell::solid], counts[Cell::membrane], counts[Cell::bar],
               counts[Cell::link]);
    fmt::print("  stages     {}\n", fmt::join(stages, ", "));
    fmt::print("  groups     {}\n", fmt::join(groups, ", "));
}

void print_estimate(const StructureSpec& structure) {
    const ModelSize size = structure.size();
    fmt::print("  elements   {:.0f} solids and membranes, by estimate\n", size.solids + size.membranes);
    fmt::print("  groups     {}\n", fmt::join(structure.group_names(), ", "));
}

}  // namespace

int check(const Options& options) {
    Warner warner;
    const auto [scene, model, checks, warnings, too_big, json] = check_job(options, warner);
    print_warnings(warnings);
    const bool can_run = scene.missing_stiffness.empty() && too_big.empty();
    fmt::print("{}: {}\n\n", scene.title, can_run ? "ready to run" : "it can be checked, but not yet run");
    if (!scene.missing_stiffness.empty())
        fmt::print("  to run it  give {}\n", fmt::join(scene.missing_stiffness, ", "));
    if (!too_big.empty()) fmt::print("  too big    {}\n", too_big);
    fmt::print("  space      {}\n", scene.plane ? "plane strain, with y up" : "3-D, with z up");
    model ? print_mesh(*model) : print_estimate(*scene.structure);
    fmt::print("  memory     about {:.0f} MB, of {:.0f} MB\n", estimate_memory(scene) / 1e6,
               memory_limit() / 1e6);
    fmt::print("  warnings   {}\n", warnings.size());
    if (model) {
        for (const auto& [stage, shaking] : shaken_stages(*model))
            fmt::print("\n{}{}", aligned(record_table(stage, *shaking)), record_sketch(*shaking));
    }
    if (checks) fmt::print("{}", checks->in_words());
    if (options.output) fmt::print("Results are in {}\n", options.output->string());
    return options.strict && !json.value("passes", true) ? exit_code::check_failed : exit_code::success;
}

int size(const Options& options) {
    Warner warner;
    Job job = options;
    job.output = options.folder();
    const SizedDesign sized = size_job(job, warner);
    fmt::print("{}Results are in {}\n", sized.words, options.folder().string());
    return sized.passes ? exit_code::success : exit_code::check_failed;
}

}  // namespace jakago::cli
