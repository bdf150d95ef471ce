#include "kernels/math/spectrum.hpp"

#include "kernels/math/record.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

template <class Real>
void check_principal_values(double gap, double tolerance) {
    const double middle = between(-1, 1);
    const bool upper_pair = *rc::gen::arbitrary<bool>();
    const Point values{middle + (upper_pair ? gap : 1), middle, middle - (upper_pair ? 1 : gap)};
    const Sym3<Real> tensor = converted<Real>(along(any_rotation(), values));
    const Sym3<Real> deviator = shifted(tensor, -mean(tensor));
    const Spectrum<Real> spectrum(mean(tensor), deviator, std::sqrt(contract(deviator, deviator) / 2));

    RC_ASSERT(std::abs(spectrum.values().major - values.x) < tolerance);
    RC_ASSERT(std::abs(spectrum.values().middle - values.y) < tolerance);
    RC_ASSERT(std::abs(spectrum.values().minor - values.z) < tolerance);
    const Sym3<Real> miss = spectrum.with_values(spectrum.values()) - tensor;
    RC_ASSERT(std::sqrt(contract(miss, miss)) < tolerance);
}

RC_GTEST_PROP(Spectrum, FindsPrincipalValuesToRoundOffHoweverCloseTwoAre, ()) {
    for (const double gap : {0.0, 1e-7, 1e-4, 0.01, between(0, 1)}) {
        check_principal_values<double>(gap, 1e-12);
        check_principal_values<float>(gap, 3e-6);
    }
}

}  // namespace
}  // namespace jakago::test
