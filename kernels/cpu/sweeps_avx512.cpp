#include "kernels/cpu/sweeps_for.hpp"

namespace jakago::cpu {

constinit const Sweeps<float> avx512_float = SweepsFor<Widest>::table("avx512");
constinit const Sweeps<double> avx512_double = SweepsFor<WidestDouble>::table("avx512");

}  // namespace jakago::cpu
