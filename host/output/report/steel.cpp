#include "host/output/report/report.hpp"
#include "host/solve/steel_findings.hpp"

namespace jakago::report {
namespace {

void add_dam(Page& page, const FrameDamLayout& dam, const DamCurves& simulated) {
    const DamCurves programmed = programmed_curves(dam);
    const std::string own = dam.spec.solids ? "solids, simulated" : "springs, simulated";
    const Plot::Axis moved{"top displacement, mm", 1e3};
    page.heading("Shear resistance");
    page.plots({{"of the fill: filled less empty",
                 moved,
                 {"kN/m", 1e-3},
                 {{"springs, by linear programming", programmed.displacement, programmed.resistance},
                  {own, simulated.displacement, simulated.resistance, true}}},
                {"of the frames",
                 moved,
                 {"kN/m", 1e-3},
                 {{"filled, by linear programming", programmed.displacement, programmed.filled},
                  {"empty", programmed.displacement, programmed.empty},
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

void add_plate(Page& page, const PlateSpec& plate, const PlateStrength& found) {
    const std::vector<double> ends{0, found.strain.back()};
    const double yield_stress = plate.metal().yield_stress;
    Plot plot{"mean stress against shortening",
              {"shortening, %", 100},
              {"mean stress over yield stress", 1 / yield_stress},
              {{"simulated", found.strain, found.stress},
               {"Faulkner", ends, std::vector(2, found.faulkner * yield_stress)}}};
    if (plate.ribs[0].count > 0)
        plot.series.push_back({"Paik and Thayamballi", ends, std::vector(2, found.paik * yield_stress)});
    page.heading("Strength");
    page.plots({plot});
    if (!found.passed_peak)
        page.paragraph("The stress was still rising at the end. Raise model.shortening to pass the peak.");
    TextTable terms{{"initial deflection: half waves along", "across", "amplitude"}};
    for (const auto& [waves, cosine, amplitude] : plate.deflection)
        terms.push_back({std::to_string(waves[0]), std::to_string(waves[1]), with_unit(amplitude, "m")});
    if (terms.size() > 1) page.table(terms);
}

}  // namespace

void add_steel_curves(Page& page, const Model& model, const Outcome& outcome) {
    if (model.dam) add_dam(page, *model.dam, simulated_curves(model, outcome));
    if (model.plate) add_plate(page, model.plate->spec, plate_strength(model, *model.plate, outcome));
}

}  // namespace jakago::report
