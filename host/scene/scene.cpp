#include "host/scene/scene.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>
#include <xxhash.h>

#include <sstream>

#include "host/io/text.hpp"
#include "host/io/words.hpp"
#include "host/scene/readers.hpp"

namespace jakago {
namespace {

constexpr std::int64_t newest_format = 1;
constexpr std::size_t largest_scene = 16 << 20;

void read_probes(Table& root, Space& space, Scene& scene) {
    std::set<std::string> columns{"stage", "increment", "progress", "time", "steps", "residual"};
    if (scene.kind != nullptr) columns.insert(scene.kind->own_probes.begin(), scene.kind->own_probes.end());
    for (const ProbeSpec& own : scene.probes) columns.insert(own.name);
    for (Table& table : root.tables("probes")) {
        const ProbeSpec& probe = scene.probes.emplace_back(read_probe(table, space));
        if (!probe.name.empty() && !columns.insert(probe.name).second) {
            table.fail("name",
                       fmt::format("is \"{}\", which already heads a column of history.csv.", probe.name));
        }
    }
}

void read_model(const KindInput& input) {
    const auto chosen = std::ranges::find(structure_kinds(), input.model.choice("kind"), &Kind::name);
    if (chosen == structure_kinds().end()) return input.model.abandon();
    input.scene.kind = &*chosen;
    input.scene.size_place = input.model.place(input.scene.kind->size_key);
    input.scene.kind->read(input);
    for (const auto& [name, material] : input.materials.all()) {
        if (material.cohesion_gain + material.undrained_gain > 0 && !input.scene.takes_cohesion_gain)
            input.model.fail("kind", fmt::format("is \"{}\", but only a slope, or a wall with a "
                                                 "model.ground, takes the cohesion_gain of \"{}\".",
                                                 chosen->name, name));
    }
}

void read_root(Table root, Needs needs, Scene& scene, Diagnostics& diagnostics) {
    if (const std::int64_t format = root.integer("format"); format > newest_format) {
        root.fail("format", fmt::format("is {}, but this version of jakago reads up to {}. Use a newer one.",
                                        format, newest_format));
        root.abandon();
        return;
    }
    scene.title = root.text("title", scene.name);
    Materials materials(root);
    if (scene.is_short_term) materials.take_undrained_strengths();
    scene.materials = materials.all();
    std::optional<Table> model = root.table("model", needs != Needs::materials);
    if (model) read_model({*model, root, materials, scene});
    model.reset();

    const Kind* kind = scene.kind;
    if (root.has("checks") && kind != nullptr && !kind->has_checks())
        root.fail("checks",
                  fmt::format("is given, but a model of the kind \"{}\" has no design checks.", kind->name));
    const bool needs_parts = kind != nullptr && kind->needs_parts;
    const bool has_stages = kind == nullptr || kind->brings_stages || !scene.stages.empty();
    Space space;
    for (Table& table : root.tables("groups")) scene.groups.push_back(read_group(table));
    for (Table& table : root.tables("parts", needs_parts))
        scene.parts.push_back(read_part(table, materials, space));
    for (Table& table : root.tables("supports")) scene.supports.push_back(read_support(table));
    // The scene's own come first, and so override those of a mesh file.
    auto next_contact = std::inserter(scene.contacts, scene.contacts.begin());
    for (Table& table : root.tables("contacts")) next_contact = read_contact(table);
    for (Table& table : root.tables("stages", !has_stages))
        scene.stages.push_back(read_stage(table, scene.stages.size(), space));
    read_probes(root, space, scene);
    if (scene.structure) space.settle(scene, diagnostics);
    scene.solver = read_solver(root.table_or_defaults("solver"));
    const bool slides = !std::ranges::all_of(scene.contacts, &ContactSpec::is_tie);
    for (const StageSpec& stage : scene.stages) {
        if (slides && (stage.plan.arc_length || (scene.solver.frozen && !stage.plan.dynamics)))
            diagnostics.error(stage.place +
                              " cannot follow sliding contact by arc-length or with frozen history.");
        if (stage.seepage && !scene.contacts.empty())
            diagnostics.error(stage.place + " has seepage, which does not cross the scene's contacts.");
        if (stage.plan.arc_length && !scene.solver.newton)
            diagnostics.error(stage.place +
                              " has arc-length control, which needs solver.method = \"newton\".");
    }
}

void note_uses(GroupSpec& group, const Scene& scene) {
    const auto is_it = [&](const Reference& name) {
        return lower_case(name.name) == lower_case(group.name.name);
    };
    bool has_other_use = std::ranges::any_of(scene.parts, is_it, &PartSpec::group) ||
                         std::ranges::any_of(scene.supports, is_it, &SupportSpec::group);
    for (const StageSpec& stage : scene.stages) {
        has_other_use = has_other_use || std::ranges::any_of(stage.add, is_it) ||
                        std::ranges::any_of(stage.remove, is_it) ||
                        (stage.seepage &&
                         std::ranges::any_of(stage.seepage->openings, is_it, &SeepageSpec::Opening::group));
        for (const LoadSpec& load : stage.loads) {
            const bool is_spread = std::holds_alternative<LoadSpec::Pressure>(load.action) ||
                                   std::holds_alternative<LoadSpec::Force>(load.action);
            if (is_it(load.group)) (is_spread ? group.is_loaded : has_other_use) = true;
        }
    }
    group.needs_whole_elements = has_other_use || !group.is_loaded;
}

void note_records(Scene& scene) {
    for (const StageSpec& stage : scene.stages) {
        if (!stage.plan.dynamics || !stage.plan.dynamics->shaking) continue;
        scene.note_contents(stage.plan.dynamics->shaking->record.times);
        scene.note_contents(stage.plan.dynamics->shaking->record.accelerations);
    }
}

/// `scene` says where it is from.
Scene parse_one(toml::table root, Scene scene, Needs needs) {  // NOLINT(misc-no-recursion): twice at most
    const std::filesystem::path path = scene.path;
    const Scene blank = scene;
    Diagnostics diagnostics;
    diagnostics.encoding = scene.encoding;
    scene.is_for_a_glance = needs == Needs::glance;
    if (needs == Needs::checks || scene.is_for_a_glance) diagnostics.missing_stiffness.emplace();
    read_root(Table(root, key_set("scene"), path.string(), diagnostics), needs, scene, diagnostics);
    scene.missing_stiffness = diagnostics.missing_stiffness.value_or(std::vector<std::string>());
    if (!scene.missing_stiffness.empty() && scene.kind != nullptr && !scene.kind->has_checks())
        return parse_one(std::move(root), blank, Needs::model);
    diagnostics.raise();
    scene.warnings = diagnostics.warnings();
    for (GroupSpec& group : scene.groups) note_uses(group, scene);
    scene.inputs = std::move(diagnostics.files);
    scene.inputs.push_back(path);
    scene.lacking_units = std::move(diagnostics.lacking_units);
    if (toml::table* solver = root["solver"].as_table()) solver->erase("max_steps");
    if (const toml::table* solver = root["solver"].as_table(); solver != nullptr && solver->empty())
        root.erase("solver");
    note_records(scene);
    scene.canonical_text = (std::ostringstream() << root).str();
    if (scene.kind != nullptr && scene.kind->complete != nullptr) scene.kind->complete(scene);
    return scene;
}

}  // namespace

void Scene::note_bytes(std::span<const std::byte> bytes) {
    file_sums.push_back(XXH3_64bits(bytes.data(), bytes.size()));
}

Scene parse_scene(std::string_view text, const std::filesystem::path& path,
                  const std::vector<std::string>& overrides, Needs needs, const Encoding& encoding) {
    std::vector<SituationSpec> situations;
    // A copy of a table would forget where its keys were written.
    const auto parsed = [&](const std::vector<std::string>& changes) {
        toml::table root = parse_toml(text, path.string());
        for (const std::string& assignment : overrides) apply_override(root, assignment);
        std::vector<SituationSpec> taken = take_situations(root, path.string());
        if (situations.empty()) situations = std::move(taken);
        for (const std::string& assignment : changes) apply_override(root, assignment);
        return root;
    };
    toml::table first = parsed({});
    Scene blank;
    blank.name = path.stem().string();
    blank.path = path;
    blank.text = text;
    blank.overrides = overrides;
    blank.encoding = encoding;

    std::vector<Scene> all;
    for (const SituationSpec& situation : situations) {
        try {
            blank.situation = situation.name;
            blank.is_short_term = false;
            const Scene& drained = all.emplace_back(
                parse_one(all.empty() ? std::exchange(first, {}) : parsed(situation.changes), blank, needs));
            const auto has_both = [](const auto& entry) {
                return entry.second.undrained_strength.has_value();
            };
            if (drained.kind == nullptr || !drained.kind->has_checks() ||
                std::ranges::none_of(drained.materials, has_both))
                continue;
            const std::string start = situations.size() > 1 ? situation.name + ", " : "";
            all.back().situation = start + "long term";
            blank.situation = start + "short term";
            blank.is_short_term = true;
            all.push_back(parse_one(parsed(situation.changes), blank, needs));
        } catch (const InputError& error) {
            if (all.empty()) throw;
            throw InputError(fmt::format("In the situation \"{}\":\n{}", blank.situation, error.what()));
        }
    }
    Scene scene = std::move(all[0]);
    if (all.size() > 1 && (scene.kind == nullptr || !scene.kind->has_checks()))
        throw InputError(path.string() + ": only a wall or a slope has situations. Use jakago scan.");
    for (Scene& other : std::span(all).subspan(1)) {
        if (other.kind != scene.kind)
            throw InputError(fmt::format("{}: the situation \"{}\" changes the kind of model.", path.string(),
                                         other.situation));
        scene.note_contents(other.canonical_text);
        scene.inputs.insert(scene.inputs.end(), other.inputs.begin(), other.inputs.end());
        for (const std::string& warning : other.warnings) {
            if (std::ranges::count(scene.warnings, warning) == 0) scene.warnings.push_back(warning);
        }
        scene.situations.push_back(std::move(other));
    }
    return scene;
}

Scene read_scene(const std::filesystem::path& path, const std::vector<std::string>& overrides, Needs needs,
                 const Encoding& encoding) {
    return parse_scene(encoding.read(path, largest_scene), path, overrides, needs, encoding);
}

}  // namespace jakago
