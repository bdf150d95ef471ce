#include "host/design/wall/assessment.hpp"

#include <fmt/format.h>

#include "host/design/wall/newmark.hpp"
#include "host/design/wall/sheet/calculation.hpp"
#include "host/design/wall/sheet/works.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

using design::Check;

/// None of these can bring the wall down.
std::vector<std::string> left_unchecked(const WallSpec& wall, const std::vector<Check>& checks) {
    const auto made = [&](std::string_view name) {
        return std::ranges::any_of(checks, [&](const Check& check) { return check.name.starts_with(name); });
    };
    std::vector<std::string> names;
    const auto note = [&](bool missing, const char* name) {
        if (missing) names.emplace_back(name);
    };
    note(!wall.foundation.material && !made("bearing") && !made("allowable pressure"), "the rigid ground");
    note(wall.required.short_term, "the long term");
    note(wall.backfill && wall.backfill->compaction > 0, "the pressure of compaction on the rigid wall");
    for (const char* limit : {"sway", "bulge", "settlement"}) note(!made(limit), limit);
    note(wall.ties && made("mesh of") && !made("tie"), "the ties, which the face does not need");
    note(!wall.corrosion &&
             std::ranges::any_of(
                 wall.courses, [](const WallSpec::Course& course) { return course.parts.mesh.has_value(); }),
         "corrosion");
    note(wall.required.only_section && wall.whole && wall.whole->changes().size() > 2,
         "the wall's other stretches");
    return names;
}

std::string checks_in_words(const CheckedWall& wall, const std::optional<Newmark>& newmark) {
    const design::Design& design = wall.design;
    const Assessment found = assess(wall);
    const std::string verdict = fmt::format("{}\n", fmt::join(found.sentences, "\n"));
    if (found.checks.empty()) return '\n' + verdict;
    const design::Code& code = *wall.spec.required.code;
    std::string text =
        fmt::format("\nClassical checks, {}:\n\n",
                    wall.spec.one_bay ? "of one section"
                                      : "from " + chainages(design.from, design.to) + " along the wall");
    for (const design::Case& one : design.cases) text += aligned(force_table(one, nullptr));
    if (!design.overall.characteristic.empty()) text += aligned(design::slip_table(design.overall));
    if (const auto& sunk = design.settlement)
        text += fmt::format(
            "In one dimension it settles {}, of the ground down to {}.{}\n\n", with_unit(sunk->total, "m"),
            with_unit(sunk->depth, "m"),
            sunk->time_90 > 0 ? fmt::format(" 90% of that takes {:.3g} years.", sunk->time_90 / year) : "");
    if (newmark) text += aligned(newmark->table());
    if (!code.is_global())
        text += fmt::format("Those values are characteristic. These are to {}:\n\n", code.title);
    return text + aligned(found.table()) + verdict;
}

}  // namespace

Assessment conclude(const CheckedWall& wall, std::vector<Check> checks, std::vector<design::Gap> gaps,
                    std::string objection) {
    const design::Design& design = wall.design;
    if (!design.refusal.empty()) objection += (objection.empty() ? "" : " ") + design.refusal;
    std::vector<std::string> unchecked = left_unchecked(wall.spec, checks);
    Assessment found = design::conclude(std::move(checks), std::move(gaps), std::move(unchecked), objection,
                                        !wall.spec.required.code->is_global());
    if (std::ranges::any_of(design.workings, [](const design::WorkedCheck& worked) {
            return worked.body->thrust.wedge.fallback.has_value();
        })) {
        found.sentences.insert(
            found.sentences.begin(),
            "No wedge is in equilibrium, because the ground behind the wall cannot stand at its slope. "
            "The thrust is that of EN 1998-5, Annex E, with the square root left out. If the slope "
            "ends, give backfill.slope_length.");
    } else if (wall.spec.backfill && wall.spec.backfill->is_endless && !design.overall.checks.empty() &&
               design::governing(design.overall.checks).usage() > 1) {
        found.sentences.insert(found.sentences.begin(),
                               "The slope behind the wall is taken to go on without end. If it ends, give "
                               "backfill.slope_length.");
    }
    return found;
}

TextTable force_table(const design::Case& classical, const WallForces* simulated) {
    const auto column = [&](const design::Load& thrust, const auto& joints) {
        std::vector<std::pair<std::string, std::string>> rows{
            {"thrust", with_unit(thrust.size(), "N/m")},
            {"  its horizontal part", with_unit(-thrust.force.x, "N/m")},
            {"  its height above the heel",
             with_unit(thrust.height_above(classical.thrust.plane.heel), "m")}};
        for (const design::Joint& joint : joints) {
            const bool base = joint.course == joints.front().course;
            rows.insert(rows.end(), {{base ? "normal force on the base"
                                           : fmt::format("normal force under course {}", joint.course),
                                      with_unit(joint.normal_force, "N/m")},
                                     {"  shear force", with_unit(joint.shear_force, "N/m")},
                                     {"  eccentricity, toward the toe", with_unit(joint.eccentricity, "m")}});
            if (base) {
                rows.insert(rows.end(),
                            {{"  pressure at the toe", with_unit(joint.pressure_at(0), "Pa")},
                             {"  pressure at the heel", with_unit(joint.pressure_at(joint.width), "Pa")}});
            }
        }
        return rows;
    };
    TextTable table{{classical.shaken ? "in the earthquake" : "per length of wall", "classical"}};
    for (const auto& [name, value] : column(classical.thrust.load, classical.joints))
        table.push_back({name, value});
    if (simulated == nullptr) return table;
    table[0].emplace_back("simulated");
    std::size_t row = 0;
    for (const auto& [name, value] : column(simulated->thrust, simulated->joints))
        table[++row].push_back(value);
    return table;
}

ClassicalChecks classical_checks(CheckedWall wall, const Scene& scene) {
    std::vector<StagePlan> stages{
        {.name = "earthquake", .seismic = Point{-wall.spec.earthquake.value_or(Planar{}).x, 0, 0}}};
    for (const StageSpec& stage : scene.stages) stages.push_back(stage.plan);
    const std::optional<Newmark> newmark = newmark_of(wall, stages);
    Json json = checks_json(wall, {}, assess(wall));
    if (newmark) json["newmark"] = newmark->json();
    const auto kept = std::make_shared<const CheckedWall>(std::move(wall));
    const auto built =
        std::make_shared<const Works>(kept->spec.whole ? *kept->spec.whole : kept->spec, scene);
    return {std::move(json),
            [=] { return checks_in_words(*kept, newmark); },
            [kept](report::Page& page) { add_calculation(page, *kept); },
            assess(*kept),
            kept->spec.required.notation,
            [kept] { return sketch_of(*kept); },
            [kept](const Check& check, report::Page& page) { return explain(check, *kept, page); },
            [built](report::Page& page) { built->add_to(page); },
            [built] { return built->files(); }};
}

}  // namespace jakago
