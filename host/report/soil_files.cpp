#include "host/report/soil_files.hpp"

#include <fmt/core.h>

#include "host/io/csv.hpp"
#include "host/page/plot.hpp"

namespace jakago {
namespace {

Plot::Series series_of(std::string name, const TestCurve& curve, double TestPoint::*x, double TestPoint::*y) {
    Plot::Series series{std::move(name), {}, {}};
    for (const TestPoint& point : curve) {
        series.x.push_back(point.*x);
        series.y.push_back(point.*y);
    }
    return series;
}

/// Lines for the law, and dots of the same colour for the measurements.
void add_soil_plots(std::vector<Plot>& plots, const std::string& name, const SoilTests& own,
                    const SoilTests& measured) {
    const Plot::Axis strain{"axial strain, %", 100};
    Plot deviator{name + ": triaxial", strain, {"deviator, kPa", 1e-3}, {}};
    Plot volume{name + ": triaxial", strain, {"loss of volume, %", 100}, {}};
    Plot oedometer{name + ": oedometer", {"vertical stress, kPa", 1e-3}, strain, {}};
    const auto add = [](Plot& plot, const std::string& label, const TestCurve& line, const TestCurve& dots,
                        double TestPoint::*x, double TestPoint::*y) {
        plot.series.push_back(series_of(label, line, x, y));
        if (dots.empty()) return;
        Plot::Series& real = plot.series.emplace_back(series_of("", dots, x, y));
        real.dots = real.shares_colour = true;
    };
    for (std::size_t t = 0; t < own.triaxial.size(); ++t) {
        const SoilTests::Triaxial real =
            measured.triaxial.empty() ? SoilTests::Triaxial{} : measured.triaxial[t];
        const std::string label = fmt::format("{:g} kPa", own.triaxial[t].confinement / 1e3);
        add(deviator, label, own.triaxial[t].curve, real.curve, &TestPoint::strain, &TestPoint::stress);
        add(volume, label, own.triaxial[t].curve, real.has_volume ? real.curve : TestCurve{},
            &TestPoint::strain, &TestPoint::volume);
    }
    add(oedometer, "", own.oedometer, measured.oedometer, &TestPoint::stress, &TestPoint::strain);
    plots.insert(plots.end(), {deviator, volume, oedometer});
}

void add_soil_rows(Csv& csv, const std::string& name, const char* source, const SoilTests& tests) {
    for (const auto& [confinement, curve, has_volume] : tests.triaxial) {
        for (const TestPoint& point : curve) {
            csv.text(name)
                .text(source)
                .text("triaxial")
                .number(confinement)
                .number(point.strain)
                .number(point.stress);
            (has_volume ? csv.number(point.volume) : csv.text("")).end_row();
        }
    }
    for (const TestPoint& point : tests.oedometer) {
        csv.text(name).text(source).text("oedometer").text("");
        csv.number(point.strain).number(point.stress).number(point.strain).end_row();
    }
}

Json misfit_json(const Misfit& misfit) {
    Json json = Json::object();
    if (misfit.deviator) json["deviator"] = *misfit.deviator;
    if (misfit.volume) json["volume"] = *misfit.volume;
    if (misfit.oedometer) json["oedometer"] = *misfit.oedometer;
    return json;
}

std::string misfit_lines(const char* which, const Misfit& misfit) {
    std::string text;
    const auto line = [&](const std::optional<double>& miss, const char* what) {
        if (miss) text += fmt::format("  {}, it misses by up to {:5.1f} % {}\n", which, 100 * *miss, what);
    };
    line(misfit.deviator, "of the deviator, from 1 % strain on");
    line(misfit.volume, "of volumetric strain");
    line(misfit.oedometer, "of the oedometer's greatest strain");
    return text;
}

}  // namespace

Json write_soil_files(OutputFolder& folder, const SoilStudies& studies) {
    Json json = Json::object();
    Csv csv;
    for (const char* heading : {"material", "source", "test", "confinement", "strain", "stress", "volume"})
        csv.text(heading);
    csv.end_row();
    int number = 0;
    for (const auto& [name, study] : studies) {
        Json& own = json[name] = {{"picture", fmt::format("soil-{}.svg", ++number)}};
        std::vector<Plot> plots;
        add_soil_plots(plots, name, study.given.curves, study.measured);
        folder.write(own["picture"].get<std::string>(), svg(plots));
        add_soil_rows(csv, name, "given", study.given.curves);
        if (!study.fitted) continue;
        own["misfit"] = misfit_json(study.given.misfit);
        own["fitted"] = {{"picture", fmt::format("soil-{}-fitted.svg", number)},
                         {"keys", fitted_keys(study.fitted->material)},
                         {"misfit", misfit_json(study.fitted->misfit)}};
        plots.clear();
        add_soil_plots(plots, name + ", fitted", study.fitted->curves, study.measured);
        folder.write(own["fitted"]["picture"].get<std::string>(), svg(plots));
        add_soil_rows(csv, name, "fitted", study.fitted->curves);
        add_soil_rows(csv, name, "measured", study.measured);
    }
    if (!studies.empty()) folder.write("soil.csv", csv.str());
    return json;
}

std::string soil_table(const SoilStudies& studies) {
    std::string text;
    for (const auto& [name, study] : studies) {
        text += name + '\n';
        for (const auto& [confinement, curve, has_volume] : study.given.curves.triaxial) {
            text += fmt::format("  triaxial at {:5g} kPa {:8.1f} kPa of deviator at {:.3g} % strain\n",
                                confinement / 1e3, curve.back().stress / 1e3, 100 * curve.back().strain);
        }
        text += misfit_lines("as given", study.given.misfit);
        if (study.fitted) {
            text += misfit_lines("fitted", study.fitted->misfit) + "\nThe fitted keys are:\n" +
                    fitted_keys(study.fitted->material);
        }
        text += '\n';
    }
    return text;
}

}  // namespace jakago
