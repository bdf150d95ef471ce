#pragma once

#include <array>

#include "kernels/laws/steel.hpp"
#include "kernels/math/vector.hpp"

namespace jakago {

/// A doubly symmetric cross-section of steel fibres. Its axes are y, across its width, and z, up its height.
/// Strains are the stretch and the curvatures about y and z; resultants are the force and those two moments.
template <class Real>
struct FibreSection {
    static constexpr int per_quadrant = 4;
    using Fibres = std::array<Fibre<Real>, 4 * per_quadrant>;

    struct Place {
        Real y, z, area;
    };

    Steel<Real> steel;
    std::array<Place, per_quadrant> quadrant;

    JAKAGO_KERNEL Place place(int fibre) const {
        const Place& p = quadrant[fibre / 4];
        return {fibre % 2 == 0 ? p.y : -p.y, fibre % 4 < 2 ? p.z : -p.z, p.area};
    }

    JAKAGO_KERNEL Vec3<Real> update(Fibres& fibres, const Vec3<Real>& strain_increment) const {
        Vec3<Real> resultants = Vec3<Real>::all(Real(0));
        JAKAGO_UNROLL
        for (int i = 0; i < 4 * per_quadrant; ++i) {
            const Place p = place(i);
            const Vec3<Real> lever{Real(1), p.z, -p.y};
            resultants += (p.area * steel.update(fibres[i], dot(lever, strain_increment))) * lever;
        }
        return resultants;
    }

    /// E A, and E I about y and z.
    JAKAGO_KERNEL Vec3<Real> rigidity() const {
        Vec3<Real> sum = Vec3<Real>::all(Real(0));
        for (const Place& p : quadrant) sum += p.area * Vec3<Real>{Real(1), p.z * p.z, p.y * p.y};
        return (Real(4) * steel.young) * sum;
    }
};

}  // namespace jakago
