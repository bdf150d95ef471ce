#include "host/models/basket/skin.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/fem/model/parts.hpp"
#include "host/fem/model/spacing.hpp"

namespace jakago {

/// The skin is two stones deep. Layers thicker than a quarter of the span would wedge between the supports,
/// and hide up to half of the bulge, so there it is cut into more of them.
Skin skin_for(const Material& infill, double span) {
    const double depth = 2 * stone_size_of(infill);
    const double layers = std::max(2.0, parts_in(depth, std::max(span / elements_in_a_span, thinnest_stone)));
    return {depth / layers, static_cast<int>(layers)};
}

/// Loose stone slumps into its mesh as its weight comes on, and whatever pushes on the basket shears it while
/// it does. If the weight comes on too quickly, the stone falls freely instead, and the sway is wrong. With
/// fictitious masses a fall takes steps in proportion to √(modulus / unit weight) / thickness, whatever the
/// size of the rest of the model.
double slumping_steps(const Material& infill, double thickness) {
    constexpr double usual_stone = 1540;   // modulus over unit weight, in metres, for 20 MPa and 17.5 kN/m³
    constexpr double metre_steps = 137.5;  // which is 1,100 steps for the usual skin
    if (!soil_of(infill) || infill.unit_weight == 0) return 0;
    const double stiffness = stiffness_of(infill) / infill.unit_weight / usual_stone;
    return metre_steps * std::sqrt(std::clamp(stiffness, 1.0, 9.0)) / thickness;
}

void GridLines::require_between(double from, double to, const std::vector<double>& positions) {
    std::ranges::copy_if(positions, std::back_inserter(required_),
                         [=](double at) { return from < at && at < to; });
}

void GridLines::add_skin(double position, double opposite, const Skin& skin) {
    const double step = std::copysign(skin.thickness, opposite - position);
    double end = position;
    for (int layer = 1; layer <= skin.layers; ++layer) {
        if (layer * skin.thickness > 0.501 * std::abs(opposite - position)) break;
        end = position + layer * step;
        preferred_.push_back({layer, end, 0.45 * skin.thickness});
    }
    if (end != position) skins_.push_back({std::min(position, end), std::max(position, end)});
}

void GridLines::add_span(double from, double to, const Skin& skin) {
    required_.insert(required_.end(), {from, to});
    add_skin(from, to, skin);
    add_skin(to, from, skin);
}

std::vector<double> GridLines::lines(double size) const {
    std::vector<Preferred> wanted = preferred_;
    std::ranges::stable_sort(wanted, {}, &Preferred::rank);
    std::set<double> placed(required_.begin(), required_.end());
    for (const auto& [rank, position, least_gap] : wanted) {
        const auto next = placed.lower_bound(position - least_gap);
        if (next != placed.end() && *next > position + least_gap) placed.insert(position);
    }
    // In the order of their starts, each with the furthest end so far.
    auto reaches = skins_;
    std::ranges::sort(reaches);
    for (std::size_t i = 1; i < reaches.size(); ++i)
        reaches[i][1] = std::max(reaches[i][1], reaches[i - 1][1]);
    return lines_through({placed.begin(), placed.end()}, size, [&](double middle) {
        const auto next =
            std::ranges::partition_point(reaches, [=](const auto& skin) { return skin[0] < middle; });
        return next != reaches.begin() && middle < next[-1][1];
    });
}

}  // namespace jakago
