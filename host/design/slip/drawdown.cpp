// Rapid drawdown, in the three stages of Duncan, Wright and Wong (1990). The stresses on a surface before the
// drawdown give the undrained strength after it, unless the drained strength is then lower.
#include "host/design/slip/slip.hpp"

namespace jakago::design {
namespace {

/// Between the envelope for even consolidation and the drained one, by the ratio of the principal stresses.
double consolidated_strength(const SoilStrength& envelope, const Slice& slice, double normal, double factor) {
    const double drained = slice.cohesion + normal * slice.friction;
    const double even = envelope.cohesion + normal * std::tan(envelope.friction);
    const double cosine = 1 / std::hypot(1, slice.friction);
    const double sine = slice.friction * cosine;
    const double shear = drained / std::max(factor, 1.0);
    const double least = normal + shear * (sine - 1) / cosine;
    const double least_at_failure = (normal - slice.cohesion * cosine) * (1 - sine);
    if (least <= 0 || least_at_failure <= 0) return std::min(drained, even);
    const double ratio = (normal + shear * (sine + 1) / cosine) / least;
    const double at_failure = (normal + slice.cohesion * cosine) * (1 + sine) / least_at_failure;
    return std::lerp(even, drained, std::clamp((ratio - 1) / (at_failure - 1), 0.0, 1.0));
}

}  // namespace

/// It leaves no slices if a stage has no solution.
void Slicer::draw_down() {
    const SlipFactors factors = factors_;
    water_ = &section_.water_before;
    factors_.horizontal = factors_.vertical = 0;
    weigh_slices();
    const std::vector<Slice> before = slices_;
    std::tie(water_, factors_) = std::pair(&section_.water, factors);
    weigh_slices();
    const std::vector<Slice> drained = slices_;
    const Balanced first = solve_spencer(before, {}, Root::any);
    if (first.factor >= unlimited || first.factor <= 0 || before.size() != slices_.size())
        return slices_.clear();
    for (std::size_t i = 0; i < slices_.size(); ++i) {
        const Region* region = region_at(section_.regions, centre_ + slices_[i].arm + Planar{0, 1e-5});
        if (region == nullptr || !region->material.drawdown) continue;
        const auto [intercept, angle, dilation] = *region->material.drawdown;
        const SoilStrength envelope{intercept / factors_.undrained,
                                    std::atan(std::tan(angle) / factors_.undrained)};
        const double normal = std::max(before[i].normal_stress(first.factor, first.inclination), 0.0);
        slices_[i].cohesion = consolidated_strength(envelope, before[i], normal, first.factor);
        slices_[i].friction = 0;
    }
    const Balanced second = solve_spencer(slices_, {unlimited, first.inclination}, Root::any);
    if (second.factor >= unlimited || second.factor <= 0) return;
    for (std::size_t i = 0; i < slices_.size(); ++i) {
        const double normal = std::max(slices_[i].normal_stress(second.factor, second.inclination), 0.0);
        if (drained[i].cohesion + normal * drained[i].friction < slices_[i].cohesion) slices_[i] = drained[i];
    }
}

}  // namespace jakago::design
