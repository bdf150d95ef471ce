#include <fmt/format.h>

#include "host/output/summary.hpp"
#include "host/solve/load_curve.hpp"

namespace jakago {
namespace {

/// Lengths in millimetres, and forces and stresses in thousands.
std::string with_unit(double value, std::string_view unit) {
    if (unit == "m") return fmt::format("{:10.2f} mm", 1e3 * value);
    if (unit == "N" || unit == "Pa" || unit == "N/m" || unit == "N m" || unit == "J")
        return fmt::format("{:10.2f} k{}", 1e-3 * value, unit);
    if (unit == "%") return fmt::format("{:10.1f} %", 100 * value);
    return fmt::format("{:10.4g} {}", value, unit);
}

std::string forces(const Point& total) {
    const auto kilo = [](double force) { return std::round(force / 10) / 100 + 0.0; };  // the sum clears a −0
    return fmt::format("{:10.2f} {:10.2f} {:10.2f} kN (x, y, z)", kilo(total.x), kilo(total.y),
                       kilo(total.z));
}

std::string what_stopped_it(const Model& model, const Outcome& outcome) {
    const HistoryRow& last = outcome.history.back();
    const Stage& stage = model.stages[last.stage];
    const std::string start = fmt::format("In stage \"{}\"", stage.name);
    if (stage.finds_safety)
        return fmt::format("{}, the factor of safety was not bracketed. {}\n", start, outcome.verdict.reason);
    if (stage.dynamics)
        return fmt::format("{}, after {:.0f}% of its duration. {}\n", start, 100 * last.progress,
                           outcome.verdict.reason);
    return fmt::format(
        "{}, with {:.0f}% of its load applied. {}\nThe figures below are not an equilibrium.\n", start,
        100 * last.progress, outcome.verdict.reason);
}

using Lines = std::vector<std::pair<std::string, std::string>>;

void add_analyses(const StageOutcome& stage, Lines& lines) {
    if (const auto& bracket = stage.safety; bracket && bracket->stands > 0) {
        const std::string above = bracket->fails ? fmt::format("stands at {:.3f}, fails at {:.3f}",
                                                               bracket->stands, *bracket->fails)
                                                 : "or more";
        lines.emplace_back("safety factor", fmt::format("{:10.3f} ({})", bracket->factor(), above));
    }
    if (const auto& energy = stage.energy) {
        lines.insert(lines.end(), {{"work done", with_unit(energy->work, "J")},
                                   {"  kinetic", with_unit(energy->kinetic, "J")},
                                   {"  strain", with_unit(energy->strain, "J")},
                                   {"  damping", with_unit(energy->damping, "J")},
                                   {"  dissipated", with_unit(energy->dissipated(), "J")}});
    }
}

}  // namespace

std::string closing_table(const Model& model, const Outcome& outcome) {
    std::string text = fmt::format("{}: {}\n", model.title, name_of(outcome.verdict.status));
    if (outcome.verdict.status != Status::converged) text += what_stopped_it(model, outcome);
    const auto line = [&](std::string_view name, std::string_view value) {
        text += fmt::format("  {:<22}{}\n", name, value);
    };

    text += '\n';
    line("stage", fmt::format("{:>10} {:>10}  {}", "steps", "residual", "status"));
    for (const StageOutcome& stage : outcome.stages) {
        line(stage.name,
             fmt::format("{:10} {:10.1e}  {}", stage.steps, stage.residual, name_of(stage.status)));
    }

    text += '\n';
    Lines analyses;
    for (const StageOutcome& stage : outcome.stages) add_analyses(stage, analyses);
    for (const auto& [name, value] : analyses) line(name, value);
    const Findings& findings = outcome.findings;
    if (const auto& wall = findings.wall) {
        line("sway", with_unit(wall->sway, "m"));
        line("bulge", with_unit(wall->bulge, "m"));
        line("settlement", with_unit(wall->settlement, "m"));
        line("frame utilisation", with_unit(wall->frame_utilisation, "%"));
        line("lacing utilisation", with_unit(wall->lacing_utilisation, "%"));
    }
    if (model.basket) {
        const LoadCurve curve = load_curve(*model.basket, outcome);
        line("peak stress", with_unit(curve.peak_stress, "Pa"));
        line("at a strain of", with_unit(curve.strain_at_peak, "%"));
        line("apparent cohesion", with_unit(curve.apparent_cohesion, "Pa"));
        line("apparent modulus", with_unit(curve.apparent_young, "Pa"));
    }
    if (findings.mesh) line("mesh utilisation", with_unit(findings.mesh->utilisation, "%"));
    for (std::size_t i = 0; i < model.probes.size(); ++i) {
        line(model.probes[i].name,
             with_unit(outcome.history.back().probes[i], model.probes[i].quantity.unit));
    }
    line("applied", forces(outcome.applied));
    line("reaction", forces(outcome.reaction));

    for (const double progress : outcome.limit_points)
        line("limit point at", with_unit(progress, "%") + " of the stage's load");
    if (model.solver.newton) {
        return text + fmt::format("\n{} elements, {} Newton iterations, {} cut-backs, {:.1f} s\n",
                                  model.element_count(), outcome.steps, outcome.cutbacks, outcome.seconds);
    }
    text += fmt::format(
        "\n{} elements, {} steps, {:.1f} s on the {} back end ({:.1f} million element updates a second)\n",
        model.element_count(), outcome.steps, outcome.seconds, outcome.backend,
        1e-6 * outcome.element_steps / std::max(outcome.seconds, tiny));
    return text;
}

}  // namespace jakago
