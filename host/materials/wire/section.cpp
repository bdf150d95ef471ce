#include "host/materials/wire/section.hpp"

namespace jakago {
namespace {

/// Without some hardening, the strain of a wire that has yielded right through would be indeterminate.
constexpr double least_hardening = 1e-4;

}  // namespace

// Shear stresses are kept times √3, and shear strains over it, so the yield surface is a sphere.
Section::Section(const Wire& wire, const Eigen::Vector2d& curvature) : yield_stress_(wire.yield_stress) {
    const double hardening = std::max(wire.hardening, least_hardening);
    const double shear = wire.young / (2 * (1 + Wire::poisson));
    plastic_modulus_ = wire.young * hardening / (1 - hardening);
    moduli_ = {wire.young, 3 * shear, 3 * shear};

    const double outer = std::sqrt(0.6);
    const std::array<double, rings> gauss_points{-outer, 0, outer};
    const std::array<double, rings> gauss_weights{5.0 / 9, 8.0 / 9, 5.0 / 9};
    for (int ring = 0; ring < rings; ++ring) {
        const double fraction = (1 + gauss_points[ring]) / 2;
        for (int spoke = 0; spoke < spokes; ++spoke) {
            const double angle = 2 * std::numbers::pi * (spoke + 0.5 * (ring % 2 == 0 ? 1 : 0)) / spokes;
            const double y = fraction * wire.diameter / 2 * std::cos(angle);
            const double z = fraction * wire.diameter / 2 * std::sin(angle);
            const double length = 1 + curvature[0] * z - curvature[1] * y;
            const double slide = std::numbers::inv_sqrt3 / length;
            Fibre& fibre = fibres_[ring * spokes + spoke];
            fibre.weight = length * wire.area() * gauss_weights[ring] * fraction / spokes;
            fibre.from_stretch = {1 / length, slide, slide};
            fibre.from_bending << 0, z / length, -y / length, -z * slide, 0, 0, y * slide, 0, 0;
        }
    }
}

Eigen::Vector3d Section::update(const Eigen::Vector3d& strain, Eigen::Vector3d& plastic,
                                Eigen::Matrix3d& tangent) const {
    const Eigen::Array3d trial = moduli_ * (strain - plastic).array() - plastic_modulus_ * plastic.array();
    tangent = moduli_.matrix().asDiagonal();
    if (trial.square().sum() > yield_stress_ * yield_stress_) {
        // Newton on 1 / |relative stress|, which is nearly linear in the multiplier.
        const Eigen::Array3d stiffness = moduli_ + plastic_modulus_;
        Eigen::Array3d scale = Eigen::Array3d::Ones();
        Eigen::Array3d relative = trial;
        double multiplier = 0;
        for (int iteration = 0; iteration < 20; ++iteration) {
            const double size = relative.square().sum();
            const double excess = std::sqrt(size) / yield_stress_ - 1;
            if (std::abs(excess) < 1e-10) break;
            multiplier += excess * size / (relative.square() * stiffness * scale).sum();
            scale = (1 + multiplier * stiffness).inverse();
            relative = trial * scale;
        }
        plastic += multiplier * relative.matrix();
        const Eigen::Vector3d normal = moduli_ * relative * scale;
        tangent = (moduli_ * scale * (1 + multiplier * plastic_modulus_)).matrix().asDiagonal();
        tangent -= normal * normal.transpose() / (relative.square() * stiffness * scale).sum();
    }
    return moduli_ * (strain - plastic).array();
}

Section::Response Section::respond(const Vector6& strain, const PlasticStrains& before,
                                   PlasticStrains& after) const {
    Response sum{Vector6::Zero(), Matrix6::Zero()};
    after = before;
    for (int i = 0; i < fibre_count; ++i) {
        const Fibre& fibre = fibres_[i];
        const auto stretch = fibre.from_stretch.asDiagonal();
        Eigen::Matrix3d tangent;
        const Eigen::Vector3d stress =
            fibre.weight *
            update(stretch * strain.head<3>() + fibre.from_bending * strain.tail<3>(), after[i], tangent);
        tangent *= fibre.weight;
        const Eigen::Matrix3d bending = tangent * fibre.from_bending;
        sum.resultants.head<3>() += stretch * stress;
        sum.resultants.tail<3>() += fibre.from_bending.transpose() * stress;
        sum.tangent.topLeftCorner<3, 3>() += stretch * tangent * stretch;
        sum.tangent.topRightCorner<3, 3>() += stretch * bending;
        sum.tangent.bottomRightCorner<3, 3>() += fibre.from_bending.transpose() * bending;
    }
    sum.tangent.bottomLeftCorner<3, 3>() = sum.tangent.topRightCorner<3, 3>().transpose();
    return sum;
}

}  // namespace jakago
