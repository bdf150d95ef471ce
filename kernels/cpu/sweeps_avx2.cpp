#include "kernels/cpu/sweeps_for.hpp"

namespace jakago::cpu {

using Avx2 = xsimd::fma3<xsimd::avx2>;

constinit const Sweeps<float> avx2_float = SweepsFor<xsimd::batch<float, Avx2>>::table("avx2");
constinit const Sweeps<double> avx2_double = SweepsFor<xsimd::batch<double, Avx2>>::table("avx2");

}  // namespace jakago::cpu
