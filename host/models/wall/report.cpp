#include <fmt/format.h>

#include "host/models/wall/structure.hpp"
#include "host/report/pictures.hpp"
#include "host/report/tables.hpp"

namespace jakago {
namespace {

std::vector<Plot> pressure_plots(const design::Case& classical, const WallForces* simulated) {
    const design::Diagram& back = classical.thrust.diagram;
    const design::Joint& base = classical.joints.front();
    const std::string when = classical.shaken ? ", in the earthquake" : "";
    std::vector<Plot> plots{{"horizontal pressure on the back" + when,
                             axis_for("", "Pa"),
                             axis_for("height above the toe", "m", 1),
                             {{"classical", back.pressure, back.at}}},
                            {"pressure on the base" + when,
                             axis_for("distance from the toe", "m", 1),
                             axis_for("", "Pa"),
                             {{"classical", {}, {}}}}};
    for (int i = 0; i <= 60 && base.mean_pressure() < unlimited; ++i) {
        plots[1].series[0].x.push_back(base.width * i / 60);
        plots[1].series[0].y.push_back(base.pressure_at(base.width * i / 60));
    }
    if (simulated != nullptr) {
        plots[0].series.push_back({"simulated", simulated->back.pressure, simulated->back.at});
        plots[1].series.push_back({"simulated", simulated->base.at, simulated->base.pressure});
    }
    if (back.at.empty()) plots.erase(plots.begin());
    return plots;
}

TextTable course_table(const WallSpec& wall) {
    TextTable table{{"course", "width × height", "chainage", "fill", "mesh", "tail"}};
    for (auto course = wall.courses.rbegin(); course != wall.courses.rend(); ++course) {
        table.push_back({std::to_string(course->number),
                         with_unit(course->width, "m") + " × " + with_unit(course->height, "m"),
                         chainages(course->from, course->to), course->parts.infill.name,
                         course->parts.mesh ? course->parts.mesh->name : "–",
                         course->tail ? with_unit(course->tail->length, "m") : "–"});
    }
    return table;
}

void add_wall_design(report::Page& page, const WallLayout& layout, const Assessment& found) {
    const design::Design& design = layout.design;
    page.heading("Section");
    page.drawing(
        section_drawing(design, {.us_units = layout.spec.required.notation.us_units}),
        fmt::format("From {} along the wall{}. Dimensions are in{}. The dashed line bounds the active wedge.",
                    chainages(design.from, design.to),
                    layout.spec.changes().size() > 2 ? ", the stretch that governs" : "",
                    unit_for(1, "m").name));
    page.table(course_table(layout.spec));
    page.heading("Checks");
    page.table(found.table());
    for (const design::Gap& gap : found.gaps) page.paragraph(design::in_words(gap));
    if (!found.unchecked.empty()) {
        page.paragraph(
            fmt::format("Not checked: {}. The table [checks] takes limits on sway, bulge and settlement.",
                        fmt::join(found.unchecked, ", ")));
    }
}

void add_wall_forces(report::Page& page, const WallLayout& layout, const Outcome& outcome) {
    const std::vector<WallForces>& forces = WallMeasurements::of(outcome).forces;
    if (!layout.design.refusal.empty()) return;
    page.heading("Forces, classical and simulated");
    if (layout.spec.staged.on_surface + layout.spec.staged.on_crest > 0 || layout.spec.staged.earthquake)
        page.paragraph(
            "The classical forces have the loads of the scene's own stages. The simulated ones are from "
            "before those stages.");
    for (std::size_t i = 0; i < layout.design.cases.size(); ++i) {
        const WallForces* simulated = i < forces.size() ? &forces[i] : nullptr;
        page.plots(pressure_plots(layout.design.cases[i], simulated));
        page.table(force_table(layout.design.cases[i], simulated));
    }
    page.paragraph(
        "The classical thrust is that of soil at failure. A wall that has moved less carries more. Simulated "
        "pressures at toe "
        "and heel are those of a straight line with the same force and moment.");
}

void add_along_the_wall(report::Page& page, const std::vector<WallResults::Section>& sections) {
    if (sections.size() < 2) return;
    std::vector<Plot> plots;
    for (const auto& [name, result] : {std::pair{"sway", &WallResults::Section::sway},
                                       {"bulge", &WallResults::Section::bulge},
                                       {"settlement", &WallResults::Section::settlement}}) {
        Plot& plot =
            plots.emplace_back(Plot{name, axis_for("chainage", "m", 1), axis_for("", "m"), {{"", {}, {}}}});
        plot.x.from_zero = false;
        for (const WallResults::Section& section : sections) {
            plot.series[0].x.insert(plot.series[0].x.end(), {section.from, section.to});
            plot.series[0].y.insert(plot.series[0].y.end(), 2, section.*result);
        }
    }
    page.heading("Along the wall");
    page.plots(plots);
}

void add_newmark(report::Page& page, const Newmark& newmark) {
    page.heading("Lasting displacement");
    page.table(newmark.table());
    page.paragraph(
        "Newmark's method slides the wall as a rigid block, under the record as it is given. The simulated "
        "sway also has the wall's tilt and shear, and the amplification by the ground.");
}

void add_wall_pictures(report::Page& page, const WallLayout& layout, const Snapshot& last) {
    page.picture(report::section_of(last),
                 {{"The section through a bay of the stretch that governs. Each part "
                   "counts its movement from when it was placed."}});
    page.picture(
        elevation_of(last, layout),
        {{"The face, by chainage. Each number is a panel's bulge from its four corners, in mm.", "bulge",
          true},
         {"The greatest force so far in each element of the mesh, over its breaking force.", "utilisation"}});
}

}  // namespace

void Wall::add_to_report(report::Page& page, ReportPlace place, const Model& model,
                         const Outcome& outcome) const {
    switch (place) {
        case ReportPlace::after_headlines:
            add_along_the_wall(page, results_of(layout_, outcome).sections);
            return add_wall_design(page, layout_, verdict(model, outcome).value());
        case ReportPlace::before_shape:
            return add_wall_pictures(page, layout_, outcome.snapshot(model));
        case ReportPlace::after_shape:
            if (const auto sliding = newmark(model, outcome)) add_newmark(page, *sliding);
            add_wall_forces(page, layout_, outcome);
            return page.folded("The calculation sheet, which is also in calculation.html",
                               [&] { add_calculation(page, layout_); });
    }
}

std::vector<std::string> Wall::assumptions(const Scene& scene) const {
    const WallSpec& wall = layout_.spec;
    std::vector<std::string> all;
    all.emplace_back(wall.one_bay ? "One bay is simulated, between planes of symmetry. It stands for the "
                                    "middle of a long, straight wall."
                                  : "Both ends of the wall are planes of symmetry.");
    all.emplace_back("Contacts slide and open, and find new partners once they have slid past an element.");
    all.emplace_back(
        "Thrust is that of the worst trial wedge, on a plane from the heel to the back of the crest. Soil in "
        "front of that plane counts with the wall. Cohesive soil cracks rather than pull.");
    all.emplace_back(
        "Sliding is resolved along the tilted base, and the weight's part along it counts as resistance. "
        "Overturning is about the toe. Horizontal forces give the overturning moment. Vertical forces, "
        "including the thrust's vertical component, resist it.");
    all.emplace_back(
        "Bearing and joint pressure are spread evenly over the width that is centred on the force.");
    const design::Code& code = *wall.required.code;
    if (code.conventions.joint_cohesion > 0)
        all.emplace_back(
            "A joint has friction, and the mesh's apparent cohesion up to the lacing's strength.");
    if (!code.is_global()) {
        all.push_back(fmt::format(
            "The classical checks are to {}. The simulation has every permanent and variable load "
            "at once, at characteristic values.",
            code.title));
    }
    if (wall.corrosion) {
        all.push_back(fmt::format(
            "All wire is as it will be after {:g} years, when it has lost {:.3g} mm on each side.",
            wall.corrosion->years, 1e3 * wall.corrosion->loss()));
    }
    all.push_back(
        fmt::format("{:.0f} % of the passive resistance in front is counted.", 100 * wall.required.passive));
    if (std::ranges::any_of(wall.courses, [](const WallSpec::Course& course) {
            return course.parts.mesh && course.parts.slack + course.parts.pretension == 0;
        }))
        all.emplace_back(
            "Mesh with no slack or pretension given is flat and unstressed when it is filled. Slack of 1 % "
            "alone bulges a 1 m panel by 61 mm.");
    if (wall.water && wall.water->given.empty()) {
        all.push_back(
            wall.water->found.empty()
                ? fmt::format(
                      "{} water table falls evenly from heel to toe, with hydrostatic pressure below it.",
                      wall.water->seeps ? "In the classical checks, the" : "The")
                : fmt::format("The simulation has the pore pressure of steady seepage, and the slip circles "
                              "its water table. The other classical checks have water {:.2f} m above the toe "
                              "behind the wall, which is {:.2f} m below its level at the far edge.",
                              wall.water->behind, wall.water->drawdown));
    }
    if (wall.backfill && wall.backfill->compaction > 0)
        all.emplace_back(
            "Each pass of the roller gives a lift the horizontal stress of Ingold's theory, and the wall "
            "then yields to "
            "it.");
    if (wall.earthquake)
        all.emplace_back(
            "The earthquake is a steady force on wall, soil and loads. The classical checks try both signs "
            "of its "
            "vertical part, and the simulation has the one that the scene gives.");
    if (wall.has_tails())
        all.emplace_back(
            "Classically, a tail holds with its strength or its grip behind the wedge, whichever is less. "
            "The reinforced soil is also checked as a rigid block.");
    if (std::ranges::any_of(scene.stages, [](const StageSpec& stage) { return !stage.plan.finds_safety; }))
        all.emplace_back("The simulated forces on the wall are from before the scene's own stages.");
    return all;
}

}  // namespace jakago
