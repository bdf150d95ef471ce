#include "host/solve/steel_findings.hpp"

namespace jakago {
namespace {

/// The probes before the model's driven stage, and then in each of its rows that reached equilibrium.
std::vector<std::vector<double>> driven_rows(const Model& model, const Outcome& outcome) {
    const std::size_t stage =
        std::ranges::find_if(model.stages, [](const Stage& one) { return !one.moves.empty(); }) -
        model.stages.begin();
    std::vector<std::vector<double>> rows{std::vector<double>(model.probes.size())};
    for (const HistoryRow& row :
         std::span(outcome.history)
             .first(outcome.history.size() - (outcome.verdict.status == Status::converged ? 0 : 1))) {
        if (row.stage < stage) rows[0] = row.probes;
        if (row.stage == stage) rows.push_back(row.probes);
    }
    return rows;
}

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

}  // namespace

DamCurves simulated_curves(const Model& model, const Outcome& outcome) {
    const std::vector<std::vector<double>> rows = driven_rows(model, outcome);
    DamCurves curves;
    for (const std::vector<double>& row : rows) {
        curves.displacement.push_back(row[2] - rows[0][2]);
        curves.filled.push_back(row[0]);
        curves.empty.push_back(row[1]);
        curves.resistance.push_back(row[0] - row[1]);
    }
    return curves;
}

DamCurves programmed_curves(const FrameDamLayout& layout) {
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

PlateStrength plate_strength(const Model& model, const PlateLayout& layout, const Outcome& outcome) {
    const PlateSpec& plate = layout.spec;
    PlateStrength found;
    for (const std::vector<double>& row : driven_rows(model, outcome)) {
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

}  // namespace jakago
