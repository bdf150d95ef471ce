#include "host/report/tables.hpp"

#include <fmt/format.h>

#include "host/report/headlines.hpp"

namespace jakago {
namespace {

std::string forces(const Point& total) {
    const auto [per_si, name] = unit_for(1, "N");
    return fmt::format("({}, {}, {}){}", rounded(per_si * total.x, 1), rounded(per_si * total.y, 1),
                       rounded(per_si * total.z, 1), name);
}

void add_analysis_rows(const StageOutcome& stage, TextTable& table) {
    if (const auto& bracket = stage.safety; bracket && bracket->stable > 0) {
        table.push_back({bracket->fails ? fmt::format("safety factor (converges at {:.3f}, fails at {:.3f})",
                                                      bracket->stable, *bracket->fails)
                                        : "safety factor, at least",
                         fmt::format("{:.2f}", bracket->factor())});
        if (bracket->is_limited())
            table.push_back(
                {"  set by the limit on displacement", with_unit(bracket->limit.value_or(0), "m")});
    }
    if (const auto& energy = stage.energy) {
        table.insert(table.end(), {{"work done", with_unit(energy->work, "J")},
                                   {"  kinetic", with_unit(energy->kinetic, "J")},
                                   {"  strain", with_unit(energy->strain, "J")},
                                   {"  damping", with_unit(energy->damping, "J")},
                                   {"  plastic", with_unit(energy->plastic, "J")},
                                   {"  friction", with_unit(energy->friction, "J")},
                                   {"  wire and members", with_unit(energy->members, "J")},
                                   {"  rezoning", with_unit(energy->rezoning, "J")},
                                   {"  error", with_unit(energy->error(), "J")}});
    }
}

}  // namespace

TextTable stage_table(const Outcome& outcome) {
    TextTable table{{"stage", "steps", "residual", "status"}};
    for (const StageOutcome& stage : outcome.stages)
        table.push_back({stage.name, std::to_string(stage.steps), fmt::format("{:.1e}", stage.residual),
                         name_of(stage.status)});
    return table;
}

TextTable headline_table(const Model& model, const Outcome& outcome) {
    TextTable table{{"result", "value"}};
    for (const StageOutcome& stage : outcome.stages) add_analysis_rows(stage, table);
    for (const Impact& impact : outcome.impacts) {
        add_row(table, "boulder's peak force", impact.peak_force, "N");
        add_row(table, "  its penetration", impact.penetration, "m");
        add_row(table, "  lasting movement", impact.movement, "m");
        table.push_back({"  broken elements of mesh", std::to_string(impact.broken)});
    }
    if (outcome.rezoned > 0) add_row(table, "rezoned solids", outcome.rezoned, "%");
    if (outcome.reshaped > 0) add_row(table, "reshaped solids", outcome.reshaped, "%");
    structure_of(model).add_result_rows(table, model, outcome);
    if (const auto& mesh = outcome.results.mesh) {
        add_row(table, "mesh utilisation", mesh->utilisation, "%");
        if (mesh->peak_utilisation > mesh->utilisation)
            add_row(table, "  in its worst element", mesh->peak_utilisation, "%");
    }
    for (std::size_t i = 0; i < model.probes.size(); ++i)
        add_row(table, model.probes[i].name, outcome.history.back().probes[i], model.probes[i].quantity.unit);
    for (const double progress : outcome.limit_points)
        add_row(table, "limit point, of the stage's load", progress, "%");
    table.insert(table.end(), {{"applied", forces(outcome.applied)}, {"reaction", forces(outcome.reaction)}});
    return table;
}

TextTable accuracy_table(const Model& model, const Outcome& outcome) {
    TextTable table;
    for (const Headline& result : headlines_of(model, outcome)) {
        const auto shown = [&](double value) { return with_unit(value, result.unit); };
        if (const auto& finer = result.refined) {
            const double change = 100 * (*finer - result.value) / std::max(std::abs(result.value), tiny);
            table.push_back({result.name, shown(result.value), shown(*finer),
                             std::abs(change) < 1e4 ? fmt::format("{:+.1f} %", change) : "–"});
        } else if (const auto& error = result.error; error && *error < unlimited) {
            table.push_back({result.name, with_error(result.value, *error, result.unit)});
        }
    }
    if (table.empty()) return table;
    table.insert(table.begin(), {"accuracy", "value"});
    if (outcome.refined) table[0].insert(table[0].end(), {"refined", "change"});
    return table;
}

std::vector<std::string> all_warnings(const Model& model, const Outcome& outcome) {
    std::vector<std::string> all = model.warnings;
    all.insert(all.end(), outcome.results.warnings.begin(), outcome.results.warnings.end());
    if (const auto& finer = outcome.refined) {
        if (finer->model.element_count() <= model.element_count())
            all.emplace_back("The refined run has no more elements, so it tests the ramp and not the mesh.");
        for (const std::string& warning : finer->outcome.results.warnings)
            all.push_back("From the refined run: " + warning);
    }
    return all;
}

std::string what_stopped_it(const Model& model, const Outcome& outcome) {
    if (const auto& finer = outcome.refined) {
        const Outcome& stopped = finer->outcome;
        return fmt::format(
            "The run converged, but the refined run did not, in stage \"{}\". {}\nThe simulated figures "
            "below are the first run's, and are not confirmed.",
            stopped.stages.back().name, stopped.verdict.reason);
    }
    const HistoryRow& last = outcome.history.back();
    const Stage& stage = model.stages[last.stage];
    const std::string start = fmt::format("In stage \"{}\"", stage.name);
    if (stage.finds_safety)
        return fmt::format("{}, the factor of safety was not bracketed. {}", start, outcome.verdict.reason);
    if (stage.dynamics)
        return fmt::format("{}, after {:.0f}% of its duration. {}", start, 100 * last.progress,
                           outcome.verdict.reason);
    return fmt::format(
        "{}, with {:.0f}% of its load applied. {}\nThe simulated figures below are not an equilibrium.",
        start, 100 * last.progress, outcome.verdict.reason);
}

std::string closing_table(const Model& model, const Outcome& outcome) {
    const Status status = outcome.overall_verdict().status;
    std::string text = fmt::format("{}: {}\n", model.title, name_of(status));
    if (status != Status::converged) text += what_stopped_it(model, outcome) + '\n';
    text += '\n' + aligned(stage_table(outcome)) + aligned(headline_table(model, outcome));
    if (const TextTable accuracy = accuracy_table(model, outcome); !accuracy.empty())
        text += aligned(accuracy) + accuracy_note(model, outcome) + "\n\n";
    if (const std::optional<Judgement> found = structure_of(model).judgement(model, outcome)) {
        text += fmt::format("{}{}\n", aligned(found->checks), fmt::join(found->sentences, "\n"));
    } else if (outcome.has_slipped()) {
        text += "A contact slipped further than it holds for, so these results cannot be relied on.\n";
    }
    if (model.solver.newton) {
        return text + fmt::format("{} elements, {} Newton iterations, {} cut-backs, {:.1f} s\n",
                                  model.element_count(), outcome.steps, outcome.cutbacks, outcome.seconds);
    }
    return text + fmt::format(
                      "{} elements, {} steps, {:.1f} s on the {} back end ({:.1f} million element updates a "
                      "second)\n",
                      model.element_count(), outcome.steps, outcome.seconds, outcome.backend,
                      1e-6 * outcome.element_steps / std::max(outcome.seconds, tiny));
}

}  // namespace jakago
