#include "kernels/cpu/sweeps_for.hpp"

namespace jakago::cpu {

constinit const Sweeps<float> baseline_float =
    SweepsFor<xsimd::batch<float>>::table(xsimd::default_arch::name());

}  // namespace jakago::cpu
