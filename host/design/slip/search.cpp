#include "host/design/slip/search.hpp"

namespace jakago::design {
namespace {

/// The range of x that the walls take up, or else the ground that is not level. Its size is their width, or
/// its height.
std::pair<Planar, double> steep_ground(const SlipSection& section) {
    Planar steep{unlimited, -unlimited};
    Planar heights = steep;
    for (const Region& region : section.regions) {
        for (const Planar& corner : region.is_basket ? region.outline : Polygon{})
            steep = {std::min(steep.x, corner.x), std::max(steep.y, corner.x)};
    }
    if (steep.x < steep.y) return {steep, steep.y - steep.x};
    const Polyline& surface = section.entries;
    for (std::size_t i = 0; i < surface.size(); ++i) {
        heights = {std::min(heights.x, surface[i].y), std::max(heights.y, surface[i].y)};
        if (i > 0 && surface[i].y != surface[i - 1].y)
            steep = {std::min(steep.x, surface[i - 1].x), surface[i].x};
    }
    if (steep.x < steep.y) return {steep, heights.y - heights.x};
    for (const SlipSection::SurfaceLoad& load : section.loads)
        steep = {std::min(steep.x, load.from.x), std::max(steep.y, load.to.x)};
    if (steep.x > steep.y) steep = {surface.front().x, surface.back().x};
    return {steep, std::max(steep.y - steep.x, 1.0)};
}

double turn_at(const Polyline& line, std::size_t i) {
    if (i == 0 || i + 1 == line.size()) return 0;
    return std::atan2(cross(line[i] - line[i - 1], line[i + 1] - line[i]),
                      dot(line[i] - line[i - 1], line[i + 1] - line[i]));
}

}  // namespace

Track::Track(const SlipSection& section, const Polyline& line, const Planar& range) {
    constexpr std::size_t most_corners = 8;
    const auto [steep, size] = steep_ground(section);
    const auto within = [&](double x) { return std::clamp(x, line.front().x, line.back().x); };
    Polyline part = part_of(line, within(range.x), within(range.y));
    if (part.size() == 1) part.push_back(part[0]);
    const int pieces = part.size() < 50 ? 8 : 1;
    std::vector<std::pair<double, double>> turns;
    points_ = {part[0]};
    fractions_ = {0};
    for (std::size_t i = 1; i < part.size(); ++i) {
        const Planar step = (1.0 / pieces) * (part[i] - part[i - 1]);
        for (int piece = 1; piece <= pieces; ++piece) {
            const Planar& at =
                points_.emplace_back(piece == pieces ? part[i] : part[i - 1] + (1.0 * piece) * step);
            const double away = std::max({steep.x - at.x + step.x / 2, at.x - step.x / 2 - steep.y, 0.0});
            fractions_.push_back(fractions_.back() + std::hypot(step.x, step.y) / (size + 2 * away));
        }
        if (const double turn = std::abs(turn_at(part, i)); turn > 0.01)
            turns.emplace_back(-turn, fractions_.back());
    }
    const double whole = std::max(fractions_.back(), tiny);
    for (double& fraction : fractions_) fraction /= whole;
    std::ranges::sort(turns);
    for (std::size_t i = 0; i < std::min(turns.size(), most_corners); ++i)
        corners_.push_back(turns[i].second / whole);
}

Planar Track::at(double fraction) const {
    const auto after =
        std::upper_bound(fractions_.begin() + 1, fractions_.end() - 1, fraction) - fractions_.begin();
    const double part =
        (fraction - fractions_[after - 1]) / std::max(fractions_[after] - fractions_[after - 1], tiny);
    return points_[after - 1] + part * (points_[after] - points_[after - 1]);
}

std::vector<double> Track::stops(int count) const {
    std::vector<double> all = corners_;
    for (int i = 0; i <= count; ++i) all.push_back(1.0 * i / count);
    return all;
}

Polyline hollows_of(const SlipSection& section) {
    Polyline points;
    const auto add = [&](const Polyline& line) {
        for (std::size_t i = 0; i < line.size(); ++i) {
            if (turn_at(line, i) >= 0) points.push_back(line[i]);
        }
    };
    add(section.exits);
    add(section.entries);
    for (const Polyline& surface : section.surfaces) {
        if (surface[0].x >= section.exits.back().x && surface.back().x < section.entries[0].x) add(surface);
    }
    for (const Region& region : section.regions) {
        if (region.is_basket) points.insert(points.end(), region.outline.begin(), region.outline.end());
    }
    std::ranges::sort(points, {}, &Planar::x);
    return points;
}

Polyline points_of(const Arc& arc, int pieces) {
    const auto angle_of = [&](const Planar& at) {
        return std::atan2(at.x - arc.circle.centre.x, arc.circle.centre.y - at.y);
    };
    Polyline points{arc.exit};
    for (int i = 1; i < pieces; ++i) {
        const double angle = std::lerp(angle_of(arc.exit), angle_of(arc.entry), 1.0 * i / pieces);
        points.push_back(arc.circle.centre + arc.circle.radius * Planar{std::sin(angle), -std::cos(angle)});
    }
    points.push_back(arc.entry);
    return points;
}

Polyline Slip::critical() const {
    if (least() >= unlimited) return {};
    return any_shape.factor < on_circles() ? shape : points_of(critical_arc(), 32);
}

void Slip::hold(const Polyline& surface) {
    for (const Planar& at : surface) {
        low = {std::min(low.x, at.x), std::min(low.y, at.y)};
        high = {std::max(high.x, at.x), std::max(high.y, at.y)};
    }
}

}  // namespace jakago::design
