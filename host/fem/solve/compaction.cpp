// Ingold's (1979) theory. A roller's line load P leaves a horizontal stress of √(2 P γ / π), or σv / K0 near
// the surface, where the soil cannot hold so much. More fill adds nothing to that until K0 σv passes it.
#include "host/fem/solve/compaction.hpp"

#include "host/fem/model/groups.hpp"
#include "host/fem/solve/histories.hpp"

namespace jakago {
namespace {

/// Lets `change` set both principal pressures in the horizontal plane.
template <class Change>
Sym3<double> with_horizontal(Sym3<double> stress, bool plane, const Change& change) {
    double& second = plane ? stress.zz : stress.yy;
    double& shear = plane ? stress.xz : stress.xy;
    const double centre = (stress.xx + second) / 2;
    const double radius = std::hypot(stress.xx - centre, shear);
    const double high = -change(-centre - radius);
    const double low = -change(radius - centre);
    const double shrink = radius > 0 ? (high - low) / (2 * radius) : 0;
    const double half = shrink * (stress.xx - centre);
    stress.xx = (high + low) / 2 + half;
    second = (high + low) / 2 - half;
    shear *= shrink;
    return stress;
}

}  // namespace

bool compact(AnalysisState& analysis) {
    const std::optional<Compaction>& now = analysis.stage().compaction;
    if (!now) return false;
    const Model& model = *analysis.model;
    const int up = model.up();
    const std::vector<bool> in_lift = mask_of(model, now->nodes);
    const std::array<Point, 2> lift = bounds_of(model, now->nodes);
    const double bottom = model.partition.least(lift[0][up]);
    const double top = model.partition.greatest(lift[1][up]);
    std::vector<double> earlier(model.coordinates.size());  // the heaviest roller on each node so far
    for (const Stage& stage : std::span(model.stages).first(analysis.loading.stage())) {
        if (!stage.compaction) continue;
        for (const Index node : stage.compaction->nodes)
            earlier[node] = std::max(earlier[node], stage.compaction->line_load);
    }

    const bool is_first_pass =
        model.partition.any(std::ranges::any_of(now->nodes, [&](Index node) { return earlier[node] == 0; }));

    edit_histories(analysis, [&]<Solid E>(const E& element, const ElementAddress& address,
                                          typename E::History& history) {
        const Part& part = model.parts[address.part];
        const std::span<const Index> nodes = part.set.nodes_of(address.index);
        double rolled = unlimited;
        for (const Index node : nodes) rolled = std::min(rolled, earlier[node]);
        const bool is_new = all_in(in_lift, nodes);
        if ((!is_new && rolled == 0) || part.weight == 0) return;

        const auto locked = [&](double line_load) {
            return std::sqrt(2 * line_load * part.weight / std::numbers::pi);
        };
        const double k0 = std::clamp(element.law.at_rest_ratio(), 0.01, 1.0);
        const Sym3<double>& stress = history.point.stress;
        const double vertical = std::max(-(model.plane ? stress.yy : stress.zz), 0.0);
        const double critical_depth = k0 * locked(now->line_load) / part.weight;
        const bool reached = is_new || analysis.snapshot().centre(address)[up] > bottom - critical_depth;
        const double least =
            reached ? std::clamp(locked(now->line_load), k0 * vertical, vertical / k0) : -unlimited;
        const double held = locked(std::max(rolled, reached ? now->line_load : 0));
        const double from_lift = k0 * part.weight * (top - bottom);
        const bool holds = !is_new && is_first_pass && k0 * vertical - from_lift < held;
        element.law.start_from(history.point, with_horizontal(stress, model.plane, [&](double pressure) {
                                   return std::max(holds ? std::clamp(std::max(held, k0 * vertical),
                                                                      pressure - from_lift, pressure)
                                                         : pressure,
                                                   least);
                               }));
    });
    return true;
}

}  // namespace jakago
