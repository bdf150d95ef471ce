#include "kernels/cpu/sweeps_for.hpp"

namespace jakago::cpu {

constinit const Sweeps<float> avx512_float = SweepsFor<Widest>::table("avx512");

}  // namespace jakago::cpu
