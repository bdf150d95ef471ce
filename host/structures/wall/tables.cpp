#include <fmt/format.h>

#include "host/results/tables.hpp"
#include "host/structures/wall/newmark.hpp"
#include "host/structures/wall/structure.hpp"

namespace jakago {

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
    TextTable table{{classical.shaken ? "in the earthquake" : "per metre of wall", "classical"}};
    for (const auto& [name, value] : column(classical.thrust.load, classical.joints))
        table.push_back({name, value});
    if (simulated == nullptr) return table;
    table[0].emplace_back("simulated");
    std::size_t row = 0;
    for (const auto& [name, value] : column(simulated->thrust, simulated->joints))
        table[++row].push_back(value);
    return table;
}

std::string Wall::preview(const Model& model) const {
    const design::Design& design = layout_.design;
    const Assessment found = assess(layout_);
    const std::string verdict = fmt::format("{}\n", fmt::join(found.sentences, "\n"));
    if (found.checks.empty()) return '\n' + verdict;
    const design::Code& code = *layout_.spec.required.code;
    std::string text =
        fmt::format("\nClassical checks, from {:g} to {:g} m along the wall:\n\n", design.from, design.to);
    for (const design::Case& one : design.cases) text += aligned(force_table(one, nullptr));
    if (!design.overall.characteristic.empty()) text += aligned(design::slip_table(design.overall));
    if (const auto newmark = newmark_of(layout_, model, nullptr)) text += aligned(newmark->table());
    if (!code.is_global())
        text += fmt::format("Those values are characteristic. These are to {}:\n\n", code.title);
    return text + aligned(found.table()) + verdict;
}

void Wall::add_result_rows(TextTable& table, const Model& model, const Outcome& outcome) const {
    const WallResults& wall = WallMeasurements::of(outcome).found;
    add_row(table, "sway", wall.sway, "m");
    if (const auto newmark = newmark_of(layout_, model, &outcome)) {
        if (newmark->simulated) add_row(table, "  of which from the shaking", *newmark->simulated, "m");
        add_row(table, "  sliding by Newmark's method", newmark->displacement, "m");
    }
    add_row(table, "bulge", wall.bulge, "m");
    add_row(table, "settlement", wall.settlement, "m");
    add_row(table, "frame utilisation", wall.frame_utilisation, "%");
    add_row(table, "lacing utilisation", wall.lacing_utilisation, "%");
    if (wall.tail_utilisation > 0) add_row(table, "tail utilisation", wall.tail_utilisation, "%");
}

std::optional<Judgement> Wall::judgement(const Model& model, const Outcome& outcome) const {
    return assess(layout_, model, outcome).judgement("wall");
}

}  // namespace jakago
