// The results of a frame dam, over the increments that reached equilibrium.
#include "host/models/frame_dam/results.hpp"

#include "host/io/json.hpp"
#include "host/models/displacement_control.hpp"
#include "host/report/headlines.hpp"
#include "host/report/tables.hpp"

namespace jakago {
namespace {

struct DamCurves {
    std::vector<double> displacement, filled, empty;
    std::vector<double> resistance;  ///< of the fill: filled less empty
};

DamCurves simulated_curves(const Model& model, const Outcome& outcome) {
    const std::vector<std::vector<double>> rows = displacement_rows(model, outcome);
    DamCurves curves;
    for (const std::vector<double>& row : rows) {
        curves.displacement.push_back(row[2] - rows[0][2]);
        curves.filled.push_back(row[0]);
        curves.empty.push_back(row[1]);
        curves.resistance.push_back(row[0] - row[1]);
    }
    return curves;
}

DamCurves limit_analysis_curves(const FrameDamLayout& layout) {
    DamCurves curves;
    std::ranges::set_union(layout.filled.displacement, layout.empty.displacement,
                           std::back_inserter(curves.displacement));
    for (const double moved : curves.displacement) {
        curves.filled.push_back(layout.filled.load_at(moved));
        curves.empty.push_back(layout.empty.load_at(moved));
        curves.resistance.push_back(curves.filled.back() - curves.empty.back());
    }
    return curves;
}

Json dam_json(const DamCurves& curves) {
    return {{"shear_resistance", curves.resistance.back()},
            {"displacement", curves.displacement},
            {"filled", curves.filled},
            {"empty", curves.empty},
            {"resistance", curves.resistance}};
}

void add_dam(report::Page& page, const FrameDamLayout& dam, const DamCurves& simulated) {
    const DamCurves by_limit_analysis = limit_analysis_curves(dam);
    const std::string own = dam.spec.solids ? "solids, simulated" : "springs, simulated";
    const Plot::Axis moved{"top displacement, mm", 1e3};
    page.heading("Shear resistance");
    page.plots(
        {{"of the fill: filled less empty",
          moved,
          {"kN/m", 1e-3},
          {{"springs, by linear programming", by_limit_analysis.displacement, by_limit_analysis.resistance},
           {own, simulated.displacement, simulated.resistance, true}}},
         {"of the frames",
          moved,
          {"kN/m", 1e-3},
          {{"filled, by linear programming", by_limit_analysis.displacement, by_limit_analysis.filled},
           {"empty", by_limit_analysis.displacement, by_limit_analysis.empty},
           {"filled, simulated", simulated.displacement, simulated.filled, true},
           {"empty, simulated", simulated.displacement, simulated.empty, true}}}});
    page.paragraph(
        "The linear programme has small deformation and no hardening. Braces do not buckle, and the steel is "
        "weightless.");
    page.heading("Yield events");
    TextTable events{{"place", "event", "load", "top displacement"}};
    for (const auto& [load, displacement, name, yields] : dam.filled.events)
        events.push_back(
            {name, yields ? "yields" : "unloads", with_unit(load, "N/m"), with_unit(displacement, "m")});
    page.table(events);
}

class FrameDam final : public Structure {
public:
    explicit FrameDam(FrameDamLayout layout) : dam_(std::move(layout)) {}

    void add_result_rows(TextTable& table, const Model& model, const Outcome& outcome) const override {
        add_row(table, "shear resistance of the fill", simulated_curves(model, outcome).resistance.back(),
                "N/m");
        add_row(table, "  with springs, by linear programming", limit_analysis_curves(dam_).resistance.back(),
                "N/m");
    }

    void add_headlines(std::vector<Headline>& all, const Model& model,
                       const Outcome& outcome) const override {
        all.push_back({"frame_dam.shear_resistance", "shear resistance of the fill",
                       simulated_curves(model, outcome).resistance.back(), "N/m"});
    }

    void add_to_summary(Json& json, const Model& model, const Outcome& outcome) const override {
        json["frame_dam"] = dam_json(simulated_curves(model, outcome));
        Json& linear_program = json["frame_dam"]["programme"] = dam_json(limit_analysis_curves(dam_));
        linear_program["events"] = Json::array();
        for (const auto& [load, displacement, name, yields] : dam_.filled.events)
            linear_program["events"].push_back({{"name", name},
                                                {"event", yields ? "yields" : "unloads"},
                                                {"load", load},
                                                {"displacement", displacement}});
    }

    void add_to_report(report::Page& page, ReportPlace place, const Model& model,
                       const Outcome& outcome) const override {
        if (place == ReportPlace::after_headlines) add_dam(page, dam_, simulated_curves(model, outcome));
    }

private:
    FrameDamLayout dam_;
};

}  // namespace

std::shared_ptr<const Structure> frame_dam_structure(FrameDamLayout layout) {
    return std::make_shared<FrameDam>(std::move(layout));
}

}  // namespace jakago
