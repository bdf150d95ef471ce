// The results of a stiffened plate, over the increments that reached equilibrium.
#include "host/io/json.hpp"
#include "host/models/displacement_control.hpp"
#include "host/models/plate/spec.hpp"
#include "host/report/headlines.hpp"
#include "host/report/tables.hpp"

namespace jakago {
namespace {

/// A rib with its width of plate. Ends that are shortened evenly are clamped, and cross ribs count as simple
/// supports.
double column_slenderness(const PlateSpec& plate) {
    const PlateSpec::Ribs& rib = plate.ribs[0];
    if (rib.count == 0) return 0;
    const double top = plate.thickness + rib.height;
    double area = 0;
    double first = 0;
    double second = 0;
    for (const auto& [width, low, high] : {Point{plate.panel_width(), 0, plate.thickness},
                                           {rib.thickness, plate.thickness, top},
                                           {rib.flange_width, top, top + rib.flange_thickness}}) {
        area += width * (high - low);
        first += width * (high * high - low * low) / 2;
        second += width * (high * high * high - low * low * low) / 3;
    }
    const double length = plate.span() * (plate.ribs[1].count == 0   ? 0.5
                                          : plate.ribs[1].count == 1 ? 0.7
                                                                     : 1);
    return length / (std::numbers::pi * std::sqrt(second / area - square(first / area))) *
           std::sqrt(plate.metal().yield_stress / plate.metal().elastic.young);
}

/// By the greatest of three movements: the ribs' own deflection, the plate's between them, and the ribs'
/// lean.
const char* mode_of(const PlateLayout& layout, const std::vector<Point>& moved) {
    std::vector<int> lines{0};
    lines.insert(lines.end(), layout.rib_lines.begin(), layout.rib_lines.end());
    lines.push_back(static_cast<int>(layout.nodes[0].size()) - 1);
    std::array<double, 4> sizes{layout.spec.thickness / 10, 0, 0, 0};
    for (const std::vector<Index>& across : layout.nodes) {
        for (std::size_t panel = 1; panel < lines.size(); ++panel) {
            const int from = lines[panel - 1];
            const int to = lines[panel];
            sizes[1] = std::max(sizes[1], std::abs(moved[across[to]].z));
            for (int j = from; j < to; ++j) {
                const double chord = std::lerp(moved[across[from]].z, moved[across[to]].z,
                                               static_cast<double>(j - from) / (to - from));
                sizes[2] = std::max(sizes[2], std::abs(moved[across[j]].z - chord));
            }
        }
    }
    for (const auto& [root, tip] : layout.webs)
        sizes[3] = std::max(sizes[3], std::abs(moved[tip].y - moved[root].y));
    constexpr std::array modes{"squashing", "overall buckling", "local buckling", "tripping of the ribs"};
    return modes[std::ranges::max_element(sizes) - sizes.begin()];
}

struct PlateStrength {
    std::vector<double> strain, stress;  ///< mean, and positive in compression
    double ultimate = 0, ratio = 0;      ///< the latter over the yield stress
    bool passed_peak = false;
    const char* mode = "";
    double plate_slenderness = 0, column_slenderness = 0;
    double faulkner = 0, paik = 0;  ///< the ratio by these design formulas
};

PlateStrength plate_strength(const Model& model, const PlateLayout& layout, const Outcome& outcome) {
    const PlateSpec& plate = layout.spec;
    PlateStrength found;
    for (const std::vector<double>& row : displacement_rows(model, outcome)) {
        found.stress.push_back(row[0] / layout.area);
        found.strain.push_back(-row[1] / plate.length + 0.0);
    }
    found.ultimate = std::ranges::max(found.stress);
    found.ratio = found.ultimate / plate.metal().yield_stress;
    found.passed_peak = found.stress.back() < found.ultimate;
    found.mode = mode_of(layout, outcome.state.displacement);
    const double beta = found.plate_slenderness = plate.slenderness();
    const double lambda = found.column_slenderness = column_slenderness(plate);
    found.faulkner = beta > 1 ? 2 / beta - 1 / (beta * beta) : 1;
    const double sum = 0.995 + 0.936 * square(lambda) + 0.170 * square(beta) + 0.188 * square(lambda * beta) -
                       0.067 * std::pow(lambda, 4);
    found.paik = 1 / std::max(std::sqrt(std::max(sum, 1.0)), square(lambda));  // never above Euler's load
    return found;
}

void add_plate(report::Page& page, const PlateSpec& plate, const PlateStrength& found) {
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

class Plate final : public Structure {
public:
    explicit Plate(PlateLayout layout) : plate_(std::move(layout)) {}

    void add_result_rows(TextTable& table, const Model& model, const Outcome& outcome) const override {
        const PlateStrength found = plate_strength(model, plate_, outcome);
        add_row(table,
                found.passed_peak ? "ultimate strength, over the squash load"
                                  : "strength so far, over the squash load",
                found.ratio, "");
        add_row(table, "  by Faulkner's formula, for the plate alone", found.faulkner, "");
        if (plate_.spec.ribs[0].count > 0)
            add_row(table, "  by Paik and Thayamballi's formula", found.paik, "");
        table.push_back({"mode", found.mode});
    }

    void add_headlines(std::vector<Headline>& all, const Model& model,
                       const Outcome& outcome) const override {
        const PlateStrength found = plate_strength(model, plate_, outcome);
        all.insert(all.end(), {{"plate.strength_ratio", "strength over the squash load", found.ratio, ""},
                               {"plate.ultimate_stress", "ultimate stress", found.ultimate, "Pa"}});
    }

    void add_to_summary(Json& json, const Model& model, const Outcome& outcome) const override {
        const PlateStrength found = plate_strength(model, plate_, outcome);
        json["plate"] = {{"strength_ratio", found.ratio},
                         {"ultimate_stress", found.ultimate},
                         {"squash_load", plate_.area * plate_.spec.metal().yield_stress},
                         {"passed_peak", found.passed_peak},
                         {"mode", found.mode},
                         {"plate_slenderness", found.plate_slenderness},
                         {"column_slenderness", found.column_slenderness},
                         {"faulkner", found.faulkner},
                         {"paik", found.paik},
                         {"strain", found.strain},
                         {"stress", found.stress},
                         {"misfit", plate_.misfit},
                         {"deflection", Json::array()}};
        for (const auto& [waves, cosine, amplitude] : plate_.spec.deflection)
            json["plate"]["deflection"].push_back(
                {{"m", waves[0]}, {"n", waves[1]}, {"amplitude", amplitude}});
    }

    void add_to_report(report::Page& page, ReportPlace place, const Model& model,
                       const Outcome& outcome) const override {
        if (place == ReportPlace::after_headlines)
            add_plate(page, plate_.spec, plate_strength(model, plate_, outcome));
    }

private:
    PlateLayout plate_;
};

}  // namespace

std::shared_ptr<const Structure> plate_structure(PlateLayout layout) {
    return std::make_shared<Plate>(std::move(layout));
}

}  // namespace jakago
