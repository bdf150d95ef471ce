#include "kernels/cpu/sweeps_for.hpp"

namespace jakago::cpu {

constinit const Sweeps<float> scalar_float = SweepsFor<float>::table("one lane");
constinit const Sweeps<double> scalar_double = SweepsFor<double>::table("one lane");

}  // namespace jakago::cpu
