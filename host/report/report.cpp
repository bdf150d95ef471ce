#include "host/report/report.hpp"

#include <fmt/format.h>

#include "host/fem/model/seepage/seepage.hpp"
#include "host/io/memory.hpp"
#include "host/io/units.hpp"
#include "host/report/headlines.hpp"
#include "host/report/record_view.hpp"

namespace jakago::report {
namespace {

void add_verdict(Page& page, const Model& model, const Outcome& outcome) {
    using Result = Judgement::Result;
    const std::optional<Judgement> judged = structure_of(model).judgement(model, outcome);
    constexpr std::array statuses{"Converged", "Collapsed", "Undecided", "Interrupted"};
    const Status status = outcome.overall_verdict().status;
    const bool converged = status == Status::converged;
    std::string headline = statuses[static_cast<int>(status)];
    std::vector<std::string> sentences;
    if (!converged) sentences.push_back(what_stopped_it(model, outcome));
    if (judged) {
        if (converged) headline += judged->clause;
        sentences.insert(sentences.end(), judged->sentences.begin(), judged->sentences.end());
    } else if (converged) {
        sentences.emplace_back("Every stage reached equilibrium, its end in time, or its factor of safety.");
        if (outcome.has_slipped()) headline += ", but a contact slipped further than it holds for";
    }
    if (const std::size_t count = all_warnings(model, outcome).size(); count > 0)
        sentences.push_back(count == 1 ? "There is a warning at the end."
                                       : fmt::format("There are {} warnings at the end.", count));
    const bool bad = status == Status::collapsed || (judged && judged->result == Result::fails);
    const bool good = judged ? judged->result == Result::passes : converged && !outcome.has_slipped();
    page.verdict(bad ? Page::Tone::bad : good ? Page::Tone::good : Page::Tone::open, headline, sentences);
}

std::vector<Plot> load_curves(const Model& model, const Outcome& outcome) {
    constexpr std::size_t most_probes = 24;
    const bool timed = outcome.history.back().time > 0;
    const auto column = [&](const auto& pick) {
        std::vector<double> values(timed ? 0 : 1);
        for (const HistoryRow& row : outcome.history) values.push_back(pick(row));
        return values;
    };
    const double end = outcome.history.back().time;
    const Plot::Axis along = !timed           ? Plot::Axis{"stages completed"}
                             : end > 2 * year ? Plot::Axis{"time, years", 1 / year}
                             : end > 2 * day  ? Plot::Axis{"time, days", 1 / day}
                                              : Plot::Axis{"time, s"};
    const std::vector<double> when = column([=](const HistoryRow& row) {
        return timed ? row.time : static_cast<double>(row.stage) + row.progress;
    });
    const auto probe = [&](std::size_t i) {
        return column([=](const HistoryRow& row) { return row.probes[i]; });
    };
    const auto first_of = [&](Quantity::Field field) -> std::size_t {
        return std::ranges::find(model.probes, field, [](const Probe& one) { return one.quantity.field; }) -
               model.probes.begin();
    };
    const auto axis = [&](std::size_t i) {
        return axis_for(model.probes[i].name, model.probes[i].quantity.unit);
    };

    std::vector<Plot> plots;
    const std::size_t force = first_of(Quantity::Field::reaction);
    const std::size_t move = first_of(Quantity::Field::displacement);
    structure_of(model).add_load_curve(plots, outcome);
    if (plots.empty() && std::max(force, move) < model.probes.size()) {
        plots.push_back(
            {"load against displacement", axis(move), axis(force), {{"", probe(move), probe(force)}}});
    }
    if (const char* name = structure_of(model).tracked_name())
        plots.push_back({name, along, axis_for("", "m"), {{"", when, column([](const HistoryRow& row) {
                                                               return row.tracked;
                                                           })}}});
    for (std::size_t i = 0; i < std::min(model.probes.size(), most_probes); ++i)
        plots.push_back({model.probes[i].name, along, axis(i), {{"", when, probe(i)}}});
    if (std::ranges::any_of(outcome.history, [](const HistoryRow& row) { return row.energy.has_value(); })) {
        Plot& energy = plots.emplace_back(Plot{"energy", along, axis_for("", "J"), {}});
        for (const auto& [name, term] : {std::pair{"work", &Energy::work},
                                         {"kinetic", &Energy::kinetic},
                                         {"strain", &Energy::strain},
                                         {"damping", &Energy::damping},
                                         {"plastic", &Energy::plastic},
                                         {"friction", &Energy::friction},
                                         {"members", &Energy::members}})
            energy.series.push_back({name, when, column([term = term](const HistoryRow& row) {
                                         return row.energy.value_or(Energy{}).*term;
                                     })});
    }
    return plots;
}

void add_animation(Page& page, const Picture& animation, const Model& model, const Outcome& outcome) {
    page.heading("Motion");
    page.picture(animation, {{"The last dynamic stage. Press play, or move through its time."}});
    const char* name = structure_of(model).tracked_name();
    if (name == nullptr) return;
    Plot plot{fmt::format("{}, as it moves", name), {"time, s"}, axis_for("", "m"), {{"", {}, {}}}};
    for (const HistoryRow& row : outcome.history) {
        if (!row.energy || row.time < animation.times.front()) continue;
        plot.series[0].x.push_back(row.time);
        plot.series[0].y.push_back(row.tracked);
    }
    if (!plot.series[0].x.empty()) page.plots({plot});
}

void add_records(Page& page, const Model& model) {
    const auto stages = shaken_stages(model);
    if (!stages.empty()) page.heading("Earthquake records");
    for (const auto& [stage, shaking] : stages) {
        page.table(record_table(stage, *shaking));
        page.plots({record_plot(*shaking)});
    }
}

void add_seepage(Page& page, const Model& model) {
    for (const Stage& stage : model.stages) {
        if (!stage.water || !stage.water->seepage) continue;
        page.heading(fmt::format("Seepage in the stage \"{}\"", stage.name));
        page.paragraph(fmt::format("{:.3g} litres a second flow through {}.",
                                   1e3 * stage.water->seepage->discharge,
                                   model.plane ? "each metre of the model" : "the model, as it is meshed"));
        Plot plot{"water table", axis_for("x", "m", 1), axis_for("height", "m", 1), {{"", {}, {}}}};
        for (const auto& [x, level] : stage.water->table) {
            plot.series[0].x.push_back(x);
            plot.series[0].y.push_back(level);
        }
        page.plots({plot});
    }
}

void add_strength_reduction(Page& page, const StageOutcome& stage, const Bracket& bracket) {
    Plot plot{"factor against displacement",
              axis_for("greatest displacement", "m"),
              {.label = "factor of strength reduction", .from_zero = false},
              {{"at rest", {}, {}},
               {"", {}, {}, true, true},
               {"failed", {}, {}, true},
               {"undecided", {}, {}, true}}};
    const auto add = [&](std::size_t series, double travel, double factor) {
        plot.series[series].x.push_back(travel);
        plot.series[series].y.push_back(factor);
    };
    for (const auto& [factor, status, displacement, steps] : bracket.trials) {
        if (!std::isfinite(displacement)) continue;
        if (status == Status::converged) add(0, displacement, factor);
        add(status == Status::converged ? 1 : status == Status::collapsed ? 2 : 3, displacement, factor);
    }
    std::erase_if(plot.series, [](const Plot::Series& series) { return series.x.empty(); });
    if (plot.series.empty()) return;
    std::string rule = "The factor is the greatest at which the model comes to rest";
    if (bracket.limit) {
        const auto [low, high] = std::ranges::minmax(bracket.trials, {}, &Bracket::Trial::factor);
        plot.series.push_back({"limit", {*bracket.limit, *bracket.limit}, {low.factor, high.factor}});
        rule += fmt::format(" within {}", with_unit(*bracket.limit, "m"));
    }
    page.heading(fmt::format("Strength reduction in the stage \"{}\"", stage.name));
    page.paragraph(rule +
                   (bracket.is_limited() ? ". It gives way slowly, so that limit sets the factor." : "."));
    page.plots({plot});
}

void add_convergence(Page& page, const Model& model, const Outcome& outcome) {
    page.heading("Convergence");
    Plot plot{"out-of-balance force",
              {model.solver.newton ? "iterations" : "steps"},
              {"residual", 1, true},
              {{"residual", {}, {}}}};
    for (const auto& [steps, residual] : outcome.trace) {
        plot.series[0].x.push_back(steps);
        plot.series[0].y.push_back(residual);
    }
    plot.series.push_back({"tolerance",
                           {0, static_cast<double>(outcome.steps)},
                           {model.solver.tolerance, model.solver.tolerance}});
    if (!outcome.trace.empty()) page.plots({plot});
    page.table(stage_table(outcome));
    page.paragraph(
        fmt::format("{} nodes and {} elements took {:.1f} s on the {} back end. Hourglass control did {:.1f} "
                    "% of the work in the solids.",
                    model.whole_node_count(), model.element_count(), outcome.seconds, outcome.backend,
                    100 * outcome.results.hourglass_fraction));
}

std::vector<std::string> assumptions(const Scene& scene, const Model& model, const Outcome& outcome) {
    std::vector<std::string> all{
        fmt::format("Tension is positive, stresses are effective, and gravity is {} m/s². {}", gravity,
                    model.plane ? "The model is in plane strain, per metre." : "Up is z."),
        fmt::format(
            "Solids {}. Colours show means over the elements round each node; utilisation shows the "
            "greatest.",
            model.solver.large_deformation ? "follow their moving geometry" : "keep their first geometry")};
    if (accuracy_note(model, outcome).empty())
        all.emplace_back("One run does not show whether the elements are small enough. --refine does.");
    if (std::ranges::any_of(model.stages, &Stage::finds_safety))
        all.emplace_back(
            "Strength reduction divides the cohesion, tan φ and tension cut-off of solids, and the strength "
            "of "
            "interfaces and bonds. Wire, lacing and steel members keep their strength.");
    std::ranges::copy(structure_of(model).assumptions(scene), std::back_inserter(all));
    return all;
}

}  // namespace

void add_inputs(Page& page, const Scene& scene) {
    page.heading("Inputs");
    if (scene.is_refined)
        page.paragraph(
            "This is the refined run of the scene below: its elements are halved, and its ramp doubled.");
    if (!scene.overrides.empty()) {
        page.paragraph("These changes were made to the scene below:");
        page.listing(fmt::format("{}", fmt::join(scene.overrides, "\n")));
    }
    page.listing(scene.text);
}

std::string of_run(const Scene& scene, const Model& model, const Outcome& outcome,
                   const std::optional<Picture>& mechanism, const std::optional<Picture>& animation) {
    const Snapshot last = outcome.snapshot(model);
    Page page(model.title);
    add_verdict(page, model, outcome);
    page.table(headline_table(model, outcome));
    if (const TextTable accuracy = accuracy_table(model, outcome); !accuracy.empty()) page.table(accuracy);
    if (const std::string note = accuracy_note(model, outcome); !note.empty()) page.paragraph(note);
    structure_of(model).add_to_report(page, ReportPlace::after_headlines, model, outcome);

    page.heading("Deformed shape");
    structure_of(model).add_to_report(page, ReportPlace::before_shape, model, outcome);
    return_memory();
    page.picture(skin_of(last),
                 {{model.plane ? "At the end of the run."
                               : "At the end of the run. Drag to turn it, or with Shift to move it."}});
    if (animation) add_animation(page, *animation, model, outcome);
    for (const StageOutcome& stage : outcome.stages) {
        if (stage.safety) add_strength_reduction(page, stage, *stage.safety);
    }
    if (mechanism) {
        page.heading("Mechanism");
        page.picture(*mechanism, {{"How it moves at the least reduction of strength that fails. The size of "
                                   "the movement means nothing."}});
    }
    structure_of(model).add_to_report(page, ReportPlace::after_shape, model, outcome);
    if (const std::vector<Plot> curves = load_curves(model, outcome); !curves.empty()) {
        page.heading("Load curves");
        page.plots(curves);
    }
    add_records(page, model);
    add_seepage(page, model);
    add_convergence(page, model, outcome);
    add_inputs(page, scene);
    page.heading("Assumptions");
    page.list(assumptions(scene, model, outcome));
    page.heading("Warnings");
    const std::vector<std::string> warnings = all_warnings(model, outcome);
    page.list(warnings.empty() ? std::vector<std::string>{"None."} : warnings);
    return page.finish();
}

}  // namespace jakago::report
