// Sums as ordinary jobs, so that they can be batched. Their order is fixed.
#pragma once

#include "kernels/cuda/launcher.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

template <class T>
struct Stored {
    const T* values;

    JAKAGO_KERNEL T operator()(Index index) const { return values[index]; }
};

/// Each thread takes every `stride`th term, so neighbours read neighbouring words.
template <class T, class Term>
struct AddEvery {
    Term term;
    Index count, stride;
    T* sums;

    JAKAGO_KERNEL void operator()(Index first) const {
        T sum{};
        for (Index i = first; i < count; i += stride) sum = sum + term(i);
        sums[first] = sum;
    }
};

template <class T>
class Sum {
public:
    explicit Sum(Index count)
        : count_(count),
          fan_(static_cast<Index>(std::ceil(std::cbrt(count + 1.0)))),
          sums_(fan_ * fan_ + fan_ + 1, T{}) {}

    template <class Term>
    void add_up(Program& program, const Term& term) {
        T* wide = raw(sums_) + 1 + fan_;
        program.for_each(fan_ * fan_, AddEvery<T, Term>{term, count_, fan_ * fan_, wide});
        program.for_each(fan_, AddEvery<T, Stored<T>>{{wide}, fan_ * fan_, fan_, total() + 1});
        program.for_each(1, AddEvery<T, Stored<T>>{{total() + 1}, fan_, 1, total()});
    }

    T* total() { return raw(sums_); }
    T read() const { return sums_[0]; }
    void write(const T& value) { sums_[0] = value; }

private:
    Index count_, fan_;
    Array<T> sums_;
};

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
