// Laws, elements, shapes and histories are records: structs made of `Real` alone. That lets a back end
// change their number type and lay them out as it likes, knowing nothing of what they mean.
#pragma once

#include <array>
#include <cstddef>
#include <cstring>
#include <type_traits>

#include "kernels/math/real.hpp"

namespace jakago {

template <class Record, class Real>
struct Rebind;
template <class Real>
struct Rebind<double, Real> {
    using type = Real;
};
template <template <class> class Record, class Inner, class Real>
struct Rebind<Record<Inner>, Real> {
    using type = Record<typename Rebind<Inner, Real>::type>;
};

/// The same record over another number type: `rebind<Hexahedron<Elastic<double>>, float>` is
/// `Hexahedron<Elastic<float>>`.
template <class Record, class Real>
using rebind = typename Rebind<Record, Real>::type;

/// How many numbers a record over `Real` holds.
template <class Record, class Real = double>
inline constexpr std::size_t field_count = std::is_empty_v<Record> ? 0 : sizeof(Record) / sizeof(Real);

template <class Record, class Real = double>
using Fields = std::array<Real, field_count<Record, Real>>;

template <class Real = double, class Record>
JAKAGO_KERNEL Fields<Record, Real> to_fields(const Record& record) {
    static_assert(std::is_trivially_copyable_v<Record>);
    Fields<Record, Real> fields{};
    if constexpr (!std::is_empty_v<Record>) std::memcpy(fields.data(), &record, sizeof(Record));
    return fields;
}

template <class Record, class Real>
JAKAGO_KERNEL Record from_fields(const Real* fields) {
    static_assert(std::is_trivially_copyable_v<Record>);
    Record record{};
    if constexpr (!std::is_empty_v<Record>) std::memcpy(static_cast<void*>(&record), fields, sizeof(Record));
    return record;
}

/// A record of doubles, rounded to `Real`.
template <class Real, class Record>
rebind<Record, Real> converted(const Record& record) {
    const auto exact = to_fields(record);
    std::array<Real, exact.size()> rounded{};
    for (std::size_t i = 0; i < exact.size(); ++i) rounded[i] = static_cast<Real>(exact[i]);
    return from_fields<rebind<Record, Real>>(rounded.data());
}

}  // namespace jakago
