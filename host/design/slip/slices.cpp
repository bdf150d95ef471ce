#include "host/design/slip/slip.hpp"

namespace jakago::design {
namespace {

constexpr int even_slices = 32;

double arc_height(const Circle& circle, double x) {
    return circle.centre.y - std::sqrt(std::max(square(circle.radius) - square(x - circle.centre.x), 0.0));
}

double driving_force(const std::vector<Slice>& slices, double radius) {
    double moment = 0;
    for (const Slice& slice : slices) moment += slice.moment;
    return moment / radius;
}

/// F = Σ (c b + (V − u b) tan φ) / (cos α + sin α tan φ / F) / (M / R)
double solve_bishop(const std::vector<Slice>& slices, double radius) {
    const double driving = driving_force(slices, radius);
    if (driving <= 0) return unlimited;
    double factor = 1;
    for (int round = 0; round < 200; ++round) {
        double resisting = 0;
        double least = 1;
        for (const Slice& slice : slices) {
            if (slice.sine < 0) least = std::min(least, slice.divisor(factor));
            resisting += slice.resistance(factor);
        }
        const double next = least > 0.01 ? resisting / driving : 2 * factor;
        if (next < 1e-6) return 0;
        if (next > 1e6) return unlimited;
        if (std::abs(next - factor) < 1e-6 * factor) return least < least_divisor ? unlimited : next;
        factor = next;
    }
    return unlimited;
}

}  // namespace

Slicer::Slicer(const SlipSection& section, const SlipFactors& factors)
    : section_(section), factors_(factors), water_(&section.water) {
    for (const Region& region : section.regions) {
        const Material& material = region.material;
        const SoilStrength soil{cohesion_of(material), friction_of(material)};
        const double on_cohesion = 1 / (soil.friction < 1e-3 ? factors.undrained : factors.cohesion);
        for (std::size_t i = 0; i < region.outline.size(); ++i) {
            const Planar& a = region.outline[i];
            const Planar& b = region.outline[(i + 1) % region.outline.size()];
            if (std::abs(a.x - b.x) < 1e-9 || std::max(a.y, b.y) <= section.floor) continue;
            const double sign = b.x < a.x ? 1 : -1;
            const Planar& left = b.x < a.x ? b : a;
            edges_.push_back({left.x, std::max(a.x, b.x), left.y, (b.y - a.y) / (b.x - a.x), sign,
                              sign * material.unit_weight, sign * material.porosity,
                              sign * on_cohesion * soil.cohesion,
                              sign * std::tan(soil.friction) / factors.friction,
                              sign * on_cohesion * material.cohesion_gain, material.gain_from});
            corners_.insert(corners_.end(), {a.x, b.x});
        }
    }
    std::ranges::sort(corners_);
    corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
    strips_.resize(corners_.size() + 1);
    for (const Edge& edge : edges_) {
        for (auto end = std::ranges::upper_bound(corners_, edge.from);
             end != corners_.end() && *end <= edge.to; ++end)
            strips_[end - corners_.begin()].push_back(edge);
    }
}

const std::vector<Slicer::Edge>& Slicer::edges_at(double x) const {
    return strips_[std::ranges::upper_bound(corners_, x) - corners_.begin()];
}

/// Moments are about the base. On a boundary it has the strength of the soil above, whatever rounding has
/// done to that.
Slicer::Column Slicer::column_over(const Planar& base) const {
    const double water = water_->empty() ? 0 : std::max(height_at(*water_, base.x) - base.y, 0.0);
    Column column;
    for (const Edge& edge : edges_at(base.x)) {
        const double depth = edge.at(base.x) - base.y;
        if (depth <= 2e-6) continue;
        const double wet = std::min(depth, water);
        const double in_voids = edge.porosity * section_.water_weight * wet;
        column.weight += edge.weight * depth + in_voids;
        column.weight_moment += (edge.weight * depth * depth + in_voids * wet) / 2;
        column.submerged += edge.sign * wet;
        column.submerged_moment += edge.sign * wet * wet / 2;
        column.cohesion += edge.cohesion + edge.gain * std::max(edge.gain_from - base.y, 0.0);
        column.friction += edge.friction;
    }
    return column;
}

/// At even angles, at every corner, and wherever the arc passes into another soil.
void Slicer::cut(const Arc& arc) {
    const Circle& circle = arc.circle;
    const auto angle_at = [&](double x) {
        return std::asin(std::clamp((x - circle.centre.x) / circle.radius, -1.0, 1.0));
    };
    const double first = angle_at(arc.exit.x);
    const double step = (angle_at(arc.entry.x) - first) / even_slices;
    cuts_ = {arc.exit.x, arc.entry.x};
    const auto add = [&](double x) {
        if (x > arc.exit.x && x < arc.entry.x) cuts_.push_back(x);
    };
    Planar radial{std::cos(first), std::sin(first)};
    const Planar turn{std::cos(step), std::sin(step)};
    for (int i = 1; i < even_slices; ++i)
        add(circle.centre.x + circle.radius * (radial = turned(radial, turn)).y);
    for (const Planar& corner : section_.water) add(corner.x);
    for (const Edge& edge : edges_) {
        if (edge.to < arc.exit.x || edge.from > arc.entry.x) continue;
        if (edge.sign > 0) add(edge.from);
        if (edge.sign > 0) add(edge.to);
        const double offset = edge.height + edge.slope * (circle.centre.x - edge.from) - circle.centre.y;
        const double steep = 1 + square(edge.slope);
        const double reach = square(circle.radius) * steep - square(offset);
        for (const double side : {-1.0, 1.0}) {
            if (reach <= 0 || edge.sign < 0) break;
            const double x = circle.centre.x + (side * std::sqrt(reach) - edge.slope * offset) / steep;
            if (x > edge.from && x < edge.to) add(x);
        }
    }
    sort_cuts();
    bases_.clear();
    for (const double x : cuts_) bases_.push_back({x, arc_height(circle, x)});
}

/// The same, at even lengths.
void Slicer::cut(const Polyline& surface) {
    const double from = surface.front().x;
    const double to = surface.back().x;
    const double longest = std::hypot(to - from, surface.back().y - surface.front().y) / (0.5 * even_slices);
    cuts_.assign(std::ranges::upper_bound(corners_, from), std::ranges::lower_bound(corners_, to));
    for (std::size_t i = 1; i < surface.size(); ++i) {
        const Planar span = surface[i] - surface[i - 1];
        const int pieces = static_cast<int>(std::ceil(std::sqrt(dot(span, span)) / longest));
        for (int piece = 0; piece < pieces; ++piece)
            cuts_.push_back(surface[i - 1].x + span.x * piece / pieces);
    }
    cuts_.push_back(to);
    for (const Planar& corner : section_.water) cuts_.push_back(std::clamp(corner.x, from, to));
    sort_cuts();
    bases_ = {surface.front()};
    for (const double x : std::span(cuts_).subspan(1)) {
        const Planar left = bases_.back();
        const Planar right{x, height_at(surface, x)};
        const auto first = std::ssize(bases_);
        for (const Edge& edge : edges_at((left.x + x) / 2)) {
            const double before = edge.at(left.x) - left.y;
            const double after = edge.at(x) - right.y;
            if (edge.sign > 0 && before * after < 0 && std::min(std::abs(before), std::abs(after)) > 1e-5)
                bases_.push_back(left + (before / (before - after)) * (right - left));
        }
        std::ranges::sort(bases_.begin() + first, bases_.end(), {}, &Planar::x);
        bases_.push_back(right);
    }
    bases_.erase(std::unique(bases_.begin(), bases_.end(),
                             [](const Planar& a, const Planar& b) { return b.x - a.x < 1e-9; }),
                 bases_.end());
}

void Slicer::sort_cuts() {
    std::ranges::sort(cuts_);
    const double thinnest = 1e-5 * (cuts_.back() - cuts_.front());
    cuts_.erase(std::unique(cuts_.begin(), cuts_.end(), [=](double a, double b) { return b - a < thinnest; }),
                cuts_.end());
}

/// Returns whether the surface is anywhere as deep as the crack.
bool Slicer::end_at_crack() {
    const auto below_crack = [&](const Planar& at) {
        return height_at(section_.entries, at.x) - at.y - section_.crack.depth;
    };
    std::size_t last = bases_.size() - 1;
    while (last > 0 && below_crack(bases_[last]) < 0) --last;
    if (last == 0) return false;
    if (last + 1 == bases_.size()) return true;
    const double deep = below_crack(bases_[last]);
    const Planar foot =
        bases_[last] + (deep / (deep - below_crack(bases_[last + 1]))) * (bases_[last + 1] - bases_[last]);
    bases_.resize(last + 1);
    if (foot.x > bases_.back().x + 1e-9) bases_.push_back(foot);
    return true;
}

/// The slices have the pressure of the water table already, so this is only what the crack's adds.
void Slicer::add_water_in_crack() {
    const Planar& foot = bases_.back();
    const double depth = section_.crack.water;
    const double table = water_->empty() ? 0 : std::clamp(height_at(*water_, foot.x) - foot.y, 0.0, depth);
    const double thrust = factors_.weight * section_.water_weight / 2;
    apply(foot + Planar{0, depth / 3}, {-thrust * square(depth), 0}, slices_.back());
    apply(foot + Planar{0, table / 3}, {thrust * square(table), 0}, slices_.back());
}

void Slicer::apply(const Planar& at, const Planar& force, Slice& slice) const {
    slice.vertical -= force.y;
    slice.horizontal -= force.x;
    slice.moment -= cross(at - centre_, force);
}

void Slicer::follow_joints(const Planar& base, Column& column) const {
    for (const SlipSection::Joint& joint : section_.joints) {
        if (base.x < joint.toe.x || base.x > joint.heel.x || std::abs(base.y - joint.level_at(base.x)) > 1e-3)
            continue;
        const double cohesion =
            joint.cohesion / (joint.friction < 1e-3 ? factors_.undrained : factors_.cohesion);
        const double friction = std::tan(joint.friction) / factors_.friction;
        const double soil = column.cohesion + column.weight * column.friction;
        if (!joint.is_base || soil < 1e-3 || cohesion + column.weight * friction < soil)
            std::tie(column.cohesion, column.friction) = std::pair(cohesion, friction);
    }
}

void Slicer::add_surface_loads() {
    for (const SlipSection::SurfaceLoad& load : section_.loads) {
        const double factor = load.action == Action::permanent  ? factors_.weight
                              : load.action == Action::variable ? factors_.variable
                                                                : factors_.accidental;
        Planar force = factor * load.force;
        if (load.has_mass) force = force + force.y * Planar{factors_.horizontal, -factors_.vertical};
        const Planar span = load.to - load.from;
        const auto first =
            std::ranges::lower_bound(bases_.begin() + 1, bases_.end(), load.from.x, {}, &Planar::x);
        for (std::size_t i = first - bases_.begin() - 1;
             i < slices_.size() && bases_[i].x <= load.to.x && factor > 0; ++i) {
            const double from = std::max(bases_[i].x, load.from.x);
            const double to = std::min(bases_[i + 1].x, load.to.x);
            if (to > from) {
                apply(load.from + (((from + to) / 2 - load.from.x) / span.x) * span,
                      ((to - from) / span.x) * force, slices_[i]);
            } else if (span.x == 0 && from == to && from < bases_[i + 1].x && load.from.y >= bases_[0].y) {
                apply(load.from + 0.5 * span, force, slices_[i]);
            }
        }
    }
}

double Slicer::grip_along(const Planar& from, const Planar& to, double friction) const {
    double stress = 0;
    for (const double fraction : {0.211, 0.789}) {
        const Column over = column_over(from + fraction * (to - from));
        stress += std::max((1 - section_.pore_pressure_ratio) * over.weight -
                               section_.water_weight * over.submerged,
                           0.0) /
                  2;
    }
    return 2 * std::tan(friction) / factors_.friction * stress * std::sqrt(dot(to - from, to - from));
}

/// A layer pulls along itself where it leaves the slide, with its strength or with its grip on either side,
/// whichever is least.
void Slicer::add_reinforcement() {
    for (const Reinforcement& layer : section_.reinforcement) {
        const Planar span = layer.to - layer.from;
        for (std::size_t i = slices_.size(); i-- > 0;) {
            const double before = cross(span, bases_[i] - layer.from);
            const double after = cross(span, bases_[i + 1] - layer.from);
            if (before >= 0 || after < 0) continue;
            const Planar at = bases_[i] + (before / (before - after)) * (bases_[i + 1] - bases_[i]);
            if (at.x < layer.from.x || at.x >= layer.to.x) break;
            double held = grip_along(at, layer.to, layer.friction);
            if (layer.connection < layer.strength)
                held = std::min(held, layer.connection + grip_along(layer.from, at, layer.friction));
            apply(at,
                  (std::min(layer.strength / factors_.rupture, held / factors_.pull_out) /
                   std::sqrt(dot(span, span))) *
                      span,
                  slices_[i]);
            break;
        }
    }
}

const std::vector<Slice>& Slicer::load_slices(const Planar& centre) {
    centre_ = centre;
    slices_.clear();
    const double least_depth = section_.limits.least_depth;
    if (least_depth > 0 && std::ranges::none_of(bases_, [&](const Planar& at) {
            return height_at(section_.entries, at.x) - at.y >= least_depth;
        }))
        return slices_;
    section_.water_before.empty() ? weigh_slices() : draw_down();
    return slices_;
}

void Slicer::weigh_slices() {
    slices_.clear();
    const bool is_cracked = section_.crack.depth > 0 && end_at_crack();
    for (std::size_t i = 1; i < bases_.size(); ++i) {
        const auto [width, rise] = bases_[i] - bases_[i - 1];
        const double length = std::sqrt(square(width) + square(rise));
        const Planar base = 0.5 * (bases_[i] + bases_[i - 1]);
        Column column = column_over(base);
        if (column.weight == 0) column = column_over(base - Planar{0, 1e-5});  // it skims the surface
        follow_joints(base, column);
        const double seepage =
            water_->empty() ? 0
                            : section_.water_weight *
                                  (height_at(*water_, bases_[i].x) - height_at(*water_, bases_[i - 1].x));
        const double scale = factors_.weight;
        Slice& slice =
            slices_.emplace_back(Slice{base.x, width, rise / length, width / length, 0, 0, 0,
                                       std::max(column.cohesion, 0.0), std::max(column.friction, 0.0),
                                       scale * section_.pore_pressure_ratio * column.weight, base - centre_});
        apply(base,
              -scale * Planar{factors_.horizontal * width * column.weight + seepage * column.submerged,
                              width * ((1 - factors_.vertical) * column.weight -
                                       section_.water_weight * column.submerged)},
              slice);
        slice.moment -=
            scale * (factors_.horizontal * width * column.weight_moment + seepage * column.submerged_moment);
    }
    add_surface_loads();
    add_reinforcement();
    if (is_cracked) add_water_in_crack();
}

/// Where the arc starts at a joint's heel, the facing slides on that joint. Only its shear has a moment, with
/// the joint's own distance from the centre as the arm.
const std::vector<Slice>& Slicer::slice(const Arc& arc) {
    cut(arc);
    const auto joint = std::ranges::find_if(section_.joints, [&](const SlipSection::Joint& one) {
        return one.is_facing && one.heel.x == arc.exit.x && std::abs(one.heel.y - arc.exit.y) < 1e-3;
    });
    const int pieces = joint == section_.joints.end() ? 0 : 4;
    for (int i = 1; i <= pieces; ++i)
        bases_.insert(bases_.begin(), arc.exit + (1.0 * i / pieces) * (joint->toe - joint->heel));
    load_slices(arc.circle.centre);
    for (Slice& slice : std::span(slices_).first(std::min<std::size_t>(pieces, slices_.size()))) {
        const double arm = cross(slice.arm, {slice.cosine, slice.sine});
        slice.moment = arm * slice.shear();
        slice.cohesion *= arm / arc.circle.radius;
        slice.friction *= arm / arc.circle.radius;
    }
    return slices_;
}

const std::vector<Slice>& Slicer::slice(const Polyline& surface) {
    cut(surface);
    return load_slices(surface.front());
}

double Slicer::bishop(const Arc& arc) {
    return solve_bishop(slice(arc), arc.circle.radius);
}

Balanced Slicer::spencer(const Arc& arc, Root wanted) {
    const double first = bishop(arc);
    return first >= unlimited || first <= 0 ? Balanced{first} : solve_spencer(slices_, {first}, wanted);
}

}  // namespace jakago::design
