#include "host/report/comparison.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "host/page/plot.hpp"

namespace jakago {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::array solver_names{"relax", "newton"};

/// Relative L2 norms, against Newton's.
struct Differences {
    double displacement, stress;
};

Differences differences_of(const Model& model, const Contenders& both) {
    const Snapshot relax = both[0].outcome.snapshot(model);
    const Snapshot newton = both[1].outcome.snapshot(model);
    Vec2<double> moves{};
    for (std::size_t node = 0; node < model.node_count(); ++node) {
        const Point& own = newton.state.displacement[node];
        moves = moves + Vec2<double>{square(norm(relax.state.displacement[node] - own)), dot(own, own)};
    }
    // The kinds of element differ in their units, so each has its own ratio and the greatest is given.
    double stress = 0;
    for (const Cell cell : {Cell::solid, Cell::membrane, Cell::bar}) {
        Vec2<double> sums{};
        newton.for_each_output(cell, [&](const ElementAddress& element, const ElementOutput& own) {
            const Sym3<double> miss = relax.read(element).stress - own.stress;
            sums = sums + own.size * Vec2<double>{contract(miss, miss), contract(own.stress, own.stress)};
        });
        stress = std::max(stress, std::sqrt(sums.x / std::max(sums.y, tiny)));
    }
    return {std::sqrt(moves.x / std::max(moves.y, square(tiny))), stress};
}

std::string picture_of(const Model& model, const Contenders& both) {
    std::vector<Plot> plots{{"work done", {"stages completed"}, {"seconds"}, {}}};
    for (const Probe& probe : std::span(model.probes).first(std::min<std::size_t>(3, model.probes.size()))) {
        plots.push_back({probe.name, {"stages completed"}, {probe.quantity.unit}, {}});
    }
    for (int side = 0; side < 2; ++side) {
        const Outcome& outcome = both[side].outcome;
        for (std::size_t p = 0; p < plots.size(); ++p) {
            Plot::Series& series =
                plots[p].series.emplace_back(Plot::Series{solver_names[side], {0}, {0}, side == 1 && p > 0});
            for (const HistoryRow& row : outcome.history) {
                series.x.push_back(static_cast<double>(row.stage) + row.progress);
                series.y.push_back(p == 0 ? row.seconds : row.probes[p - 1]);
            }
        }
    }
    return svg(plots);
}

std::string table_of(const Model& model, const Contenders& both,
                     const std::optional<Differences>& differences) {
    std::string text =
        fmt::format("{}\n\n  {:<22}{:>14}{:>14}\n", model.title, "", solver_names[0], solver_names[1]);
    const auto line = [&](std::string_view name, const auto& value) {
        text += fmt::format("  {:<22}{:>14}{:>14}\n", name, value(both[0]), value(both[1]));
    };
    line("status", [](const Contender& side) { return name_of(side.outcome.verdict.status); });
    line("steps or iterations", [](const Contender& side) { return side.outcome.steps; });
    line("seconds", [](const Contender& side) { return fmt::format("{:.3f}", side.outcome.seconds); });
    line("peak memory, MB",
         [](const Contender& side) { return fmt::format("{:.0f}", side.peak_memory / 1e6); });
    for (std::size_t i = 0; i < model.probes.size(); ++i) {
        line(model.probes[i].name, [=](const Contender& side) {
            return fmt::format("{:.6g}", side.outcome.history.back().probes[i]);
        });
    }
    text += '\n';
    if (differences) {
        text += fmt::format("They differ by {:.3g}% in displacement and {:.3g}% in stress.\n",
                            100 * differences->displacement, 100 * differences->stress);
        if (!model.solver.frozen)
            text +=
                "With --set solver.history=frozen, relaxation solves the very equations that Newton does.\n";
    }
    for (int side = 0; side < 2; ++side) {
        const Outcome& outcome = both[side].outcome;
        if (outcome.verdict.status == Status::converged) continue;
        text += fmt::format("{} did not converge in stage \"{}\", so the fields are not compared. {}\n",
                            solver_names[side], outcome.stages.back().name, outcome.verdict.reason);
    }
    return text;
}

}  // namespace

OutputFolder::Writer comparison_writer() {
    return {
        "compare",
        R"(compare\.(json|svg)|calculix/(calculix\.log|spooles\.out|(model|trial)\.(inp|dat|frd|sta|cvg|12d)))",
        {{"compare.json", OutputFolder::json_head}}};
}

std::string write_comparison(OutputFolder& folder, const Model& model, const Contenders& both) {
    std::optional<Differences> differences;
    if (both[0].outcome.verdict.status == Status::converged &&
        both[1].outcome.verdict.status == Status::converged)
        differences = differences_of(model, both);
    Json json{{"format", 1},
              {"displacement_difference", differences ? Json(differences->displacement) : Json()},
              {"stress_difference", differences ? Json(differences->stress) : Json()}};
    for (int side = 0; side < 2; ++side) {
        json[solver_names[side]] = Json::parse(both[side].summary);
    }
    folder.write("compare.svg", picture_of(model, both));
    folder.write("compare.json", json.dump(2) + '\n');
    return table_of(model, both, differences);
}

}  // namespace jakago
