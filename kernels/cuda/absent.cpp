#include "kernels/cuda/backend.hpp"

namespace jakago::cuda {

Search find_device(int /*rank*/) {
    return {{}, "this program was built without a CUDA toolkit"};
}

}  // namespace jakago::cuda
