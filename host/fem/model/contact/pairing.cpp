#include "host/fem/model/contact/pairing.hpp"

#include "host/fem/model/contact/overlap.hpp"

namespace jakago {
namespace {

/// Each side looks this fraction of its size ahead, which is more than it can move before the next pairing.
constexpr double look_ahead = 3 * pairing_travel;

/// Sides face each other if their normals are over 120° apart. So the front of a sliding block does not catch
/// on the floor.
constexpr double facing_cosine = -0.5;

/// A side, where it is now. In plane strain it is drawn out one metre along z.
struct PlacedSide {
    Corners<double, 4> corners;
    Point normal;
    double sharpness = 0;  ///< 0 if the surface is flat all round it

    /// The least height of another's corners over its plane.
    double clearance_of(const PlacedSide& other) const {
        const Point centre = 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
        double least = unlimited;
        for (const Point& corner : other.corners) least = std::min(least, dot(normal, corner - centre));
        return least;
    }
};

class Pairing {
public:
    Pairing(const Model& model, std::span<const ContactSide> sides, std::span<const Point> places)
        : model_(model), sides_(sides) {
        std::vector<Point> normals(places.size());
        for (const ContactSide& side : sides) {
            Corners<double, 4> c{};
            for (int i = 0; i < 4; ++i) {
                c[i] = side.rigid != nullptr ? side.rigid->corners[i]
                                             : places[side.nodes[i]] + (i < 2 ? Point{} : model.depth());
            }
            if (side.is_grain) c.fill(c[0] + 0.5 * model.depth());
            placed_.push_back({c, side.is_grain ? Point{} : unit(cross(c[2] - c[0], c[3] - c[1]))});
            for (const Index node : side.nodes) normals[node] += placed_.back().normal;
            SearchBox& box = boxes_.emplace_back();
            for (int axis = 0; axis < 3; ++axis) {
                const auto [low, high] = std::minmax({c[0][axis], c[1][axis], c[2][axis], c[3][axis]});
                box.low[axis] = low - look_ahead * side.size;
                box.high[axis] = high + look_ahead * side.size;
            }
        }
        for (std::size_t i = 0; i < sides.size(); ++i) {
            if (sides[i].is_sheet || sides[i].is_grain || sides[i].rigid != nullptr) continue;
            for (const Index node : sides[i].nodes) {
                placed_[i].sharpness =
                    std::max(placed_[i].sharpness, 1 - dot(placed_[i].normal, unit(normals[node])));
            }
        }
    }

    std::vector<ContactPoint> find(const BoxSearch& search) {
        for (const auto [a, b] : search(boxes_)) {
            if (may_touch(a, b)) try_rules(a, b);
        }
        part_what_sheets_lie_between();
        merge_coincident();
        return std::move(points_);
    }

private:
    /// The folds of soil that flows are no surfaces to itself. Grains come last among the sides.
    bool may_touch(int a, int b) const {
        const ContactSide& first = sides_[a];
        const ContactSide& second = sides_[b];
        if (first.is_grain || (first.flows && second.flows && first.body == second.body)) return false;
        if (second.is_grain) return std::ranges::count(first.nodes, second.nodes[0]) == 0;
        const bool adjoin = std::ranges::find_first_of(first.nodes, second.nodes) != first.nodes.end();
        return !(adjoin && (first.is_sheet || second.is_sheet || first.body == second.body)) &&
               dot(placed_[a].normal, placed_[b].normal) <= facing_cosine;
    }

    /// The first rule that names both sides is theirs.
    void try_rules(int a, int b) {
        for (std::size_t rule = 0; rule < model_.contacts.size(); ++rule) {
            const auto in_order = [&](int first, int second) {
                return (sides_[first].groups[rule] & 1) != 0 && (sides_[second].groups[rule] & 2) != 0;
            };
            if (in_order(a, b)) return add_points(a, b, rule);
            if (in_order(b, a)) return add_points(b, a, rule);
        }
    }

    /// The flatter side gives the normal, so a corner slides smoothly over a floor. Of two that are alike, it
    /// is the one whose plane parts them better.
    static Point normal_between(const PlacedSide& first, const PlacedSide& second) {
        const bool is_first = std::abs(first.sharpness - second.sharpness) > 0.002
                                  ? first.sharpness < second.sharpness
                                  : first.clearance_of(second) > second.clearance_of(first);
        return is_first ? first.normal : -second.normal;
    }

    /// A grain has a small footprint, so that it passes smoothly from one side to the next.
    std::vector<OverlapPoint> overlap_between(const std::array<const ContactSide*, 2>& sides,
                                              std::array<Corners<double, 4>, 2> facets,
                                              const Point& normal) const {
        if (!sides[0]->is_grain && !sides[1]->is_grain) return overlap_of(facets, normal);
        const int grain = sides[0]->is_grain ? 0 : 1;
        const double size = sides[grain]->size;
        const double half = std::min(pairing_travel * size, model_.plane ? 0.5 : unlimited);
        const auto [across, along] = axes_across(normal);
        const Point at = facets[grain][0];
        facets[grain] = {at - half * (across + along), at + half * (across - along),
                         at + half * (across + along), at - half * (across - along)};
        OverlapPoint mean{};
        for (const auto& [weights, area] : overlap_of(facets, normal)) {
            mean.area += area;
            for (int c = 0; c < 4; ++c) mean.weights[1 - grain][c] += area * weights[1 - grain][c];
        }
        if (mean.area == 0) return {};
        for (double& weight : mean.weights[1 - grain]) weight /= mean.area;
        mean.weights[grain][0] = 1;
        mean.area *= (model_.plane ? size : square(size)) / square(2 * half) / 2;
        return {mean};
    }

    void add_points(int a, int b, std::size_t rule) {
        const std::array sides{&sides_[a], &sides_[b]};
        const std::array facets{placed_[a].corners, placed_[b].corners};
        const Point normal = sides[0]->is_grain   ? -placed_[b].normal
                             : sides[1]->is_grain ? placed_[a].normal
                                                  : normal_between(placed_[a], placed_[b]);
        const double reach = look_ahead * (sides[0]->size + sides[1]->size);
        // Sides that are further behind each other are back to back, on the two faces of something thin.
        const double deepest = std::min(reach, 0.4 * (sides[0]->thickness + sides[1]->thickness));
        for (auto [weights, area] : overlap_between(sides, facets, normal)) {
            ContactPoint point{sides, rule, weights, {}, normal, area};
            for (int i = 0; i < 8; ++i) point.at[i / 4] += weights[i / 4][i % 4] * facets[i / 4][i % 4];
            if (model_.plane) point.at[0].z = point.at[1].z = 0;
            if (point.gap() < reach && -point.gap() < deepest) points_.push_back(point);
        }
    }

    /// Two solids do not touch where a sheet lies between them. Each side knows only how much of it is
    /// covered, so their overlap is taken to be covered with the odds that both give.
    void part_what_sheets_lie_between() {
        std::vector<double> covered(sides_.size());
        const auto number = [&](const ContactSide* side) { return side - sides_.data(); };
        for (const ContactPoint& point : points_) {
            for (int side = 0; side < 2; ++side) {
                if (!point.sides[1 - side]->is_sheet) continue;
                const Corners<double, 4>& c = placed_[number(point.sides[side])].corners;
                covered[number(point.sides[side])] +=
                    2 * point.area / std::max(norm(cross(c[2] - c[0], c[3] - c[1])), tiny);
            }
        }
        for (ContactPoint& point : points_) {
            if (point.sides[0]->is_sheet || point.sides[1]->is_sheet) continue;
            // A side of rigid ground may reach far beyond the sheet, so its partner speaks for it.
            const double first =
                std::min(covered[number(point.sides[point.sides[0]->rigid != nullptr ? 1 : 0])], 1.0);
            const double second =
                std::min(covered[number(point.sides[point.sides[1]->rigid != nullptr ? 0 : 1])], 1.0);
            const double bare = (1 - first) * (1 - second);
            if (first * second > 0)
                point.area *= std::max(first, second) > 0.98 ? 0 : bare / (bare + first * second);
        }
        std::erase_if(points_, [](const ContactPoint& point) { return point.area == 0; });
    }

    /// Neighbouring overlaps share their corners.
    void merge_coincident() {
        const double grain = 1e-4 * model_.shortest_edge;
        const auto key_of = [&](const ContactPoint& point) {
            const Point at = (1 / grain) * point.at[0];
            return std::tuple(point.rule, point.node_on(0), point.node_on(1), std::round(at.x + 0.37),
                              std::round(at.y + 0.37), std::round(at.z + 0.37));
        };
        std::map<decltype(key_of(points_[0])), std::size_t> known;
        std::vector<ContactPoint> merged;
        for (const ContactPoint& point : points_) {
            const auto [entry, is_new] = known.try_emplace(key_of(point), merged.size());
            if (is_new || dot(merged[entry->second].normal, point.normal) < 0.995) {
                entry->second = merged.size();
                merged.push_back(point);
                continue;
            }
            ContactPoint& same = merged[entry->second];
            same.normal = unit(same.area * same.normal + point.area * point.normal);
            same.area += point.area;
        }
        points_ = std::move(merged);
    }

    const Model& model_;
    std::span<const ContactSide> sides_;
    std::vector<PlacedSide> placed_;
    std::vector<SearchBox> boxes_;
    std::vector<ContactPoint> points_;
};

}  // namespace

void ContactPoint::add_to(ElementSet& set, const ContactRule& by) const {
    Contact<double>::Shape shape{
        {normal, area},
        {std::min(sides[0]->stiffness, sides[1]->stiffness), by.friction, by.adhesion},
        {},
        by.is_tie ? 1.0 : 0.0};
    for (int c = 0; c < 8; ++c) {
        set.nodes.push_back(sides[c % 2]->nodes[c / 2]);
        shape.weights[c] = c % 2 == 0 ? -weights[0][c / 2] : weights[1][c / 2];
    }
    std::ranges::copy(to_fields(shape), std::back_inserter(set.shapes));
}

std::vector<ContactPoint> pair_sides(const Model& model, std::span<const ContactSide> sides,
                                     std::span<const Point> places, const BoxSearch& search) {
    if (sides.empty()) return {};
    return Pairing(model, sides, places).find(search);
}

}  // namespace jakago
