// Moves numbers between memory and lanes.
#pragma once

#include <xsimd/xsimd.hpp>

#include "kernels/cpu/sweeps.hpp"

namespace jakago::cpu {

template <class Real>
inline constexpr std::size_t width_of = sizeof(Real) / sizeof(lane_of<Real>);

/// Views aligned memory as records over `Real`. Vector types may alias their lanes.
template <class Record, class Scalar>
JAKAGO_KERNEL auto* as(Scalar* memory) {
    using Viewed = std::conditional_t<std::is_const_v<Scalar>, const Record, Record>;
    return reinterpret_cast<Viewed*>(memory);
}

template <class Real>
JAKAGO_KERNEL lane_of<Real> lane(const Real& value, std::size_t index) {
    if constexpr (std::is_floating_point_v<Real>) {
        return value;
    } else {
        return value.get(index);
    }
}

/// One node for each lane.
template <class Real>
JAKAGO_KERNEL Vec3<Real> gather(const lane_of<Real>* field, const Offset* nodes) {
    Vec3<Real> result;
    for (std::size_t i = 0; i < width_of<Real>; ++i) {
        for (int axis = 0; axis < 3; ++axis) as<lane_of<Real>>(&result[axis])[i] = field[nodes[i] + axis];
    }
    return result;
}

/// Adds lane by lane, so lanes may share a node.
template <class Real>
JAKAGO_KERNEL void scatter_add(lane_of<Real>* field, const Offset* nodes, const Vec3<Real>& value) {
    for (std::size_t i = 0; i < width_of<Real>; ++i) {
        for (int axis = 0; axis < 3; ++axis) field[nodes[i] + axis] += lane(value[axis], i);
    }
}

/// One node's record, as a short vector of its own.
template <class Scalar>
struct QuartetOf {
    using type [[gnu::vector_size(node_stride * sizeof(Scalar))]] = Scalar;
};
template <class Scalar>
using Quartet = typename QuartetOf<Scalar>::type;

/// Works on as many nodes' records, side by side, as one register holds.
template <class Real>
struct Records {
    using Row = Quartet<lane_of<Real>>;

    JAKAGO_KERNEL static Row repeated(const Row& record) { return record; }
    JAKAGO_KERNEL static Row summed(const Row& row) { return row; }
};

// Whole records are loaded and transposed, which is several times as fast as gathering by component.
#if defined(__AVX512F__)
using Widest = xsimd::batch<float, xsimd::avx512f>;

template <>
struct Records<Widest> {
    using Row [[gnu::vector_size(64)]] = float;

    JAKAGO_KERNEL static Row repeated(const Quartet<float>& record) { return _mm512_broadcast_f32x4(record); }
    JAKAGO_KERNEL static Quartet<float> summed(const Row& row) {
        const __m256 pair = _mm512_castps512_ps256(row) + _mm512_extractf32x8_ps(row, 1);
        return _mm256_castps256_ps128(pair) + _mm256_extractf128_ps(pair, 1);
    }
};

template <>
JAKAGO_KERNEL Vec3<Widest> gather<Widest>(const float* field, const Offset* nodes) {
    const auto row = [=](int i) {
        __m512 records = _mm512_broadcast_f32x4(_mm_load_ps(field + nodes[i]));
        records = _mm512_mask_broadcast_f32x4(records, 0x00f0, _mm_load_ps(field + nodes[4 + i]));
        records = _mm512_mask_broadcast_f32x4(records, 0x0f00, _mm_load_ps(field + nodes[8 + i]));
        return _mm512_mask_broadcast_f32x4(records, 0xf000, _mm_load_ps(field + nodes[12 + i]));
    };
    const __m512 r0 = row(0);
    const __m512 r1 = row(1);
    const __m512 r2 = row(2);
    const __m512 r3 = row(3);
    const __m512 xy01 = _mm512_unpacklo_ps(r0, r1);
    const __m512 xy23 = _mm512_unpacklo_ps(r2, r3);
    return {_mm512_shuffle_ps(xy01, xy23, 0x44), _mm512_shuffle_ps(xy01, xy23, 0xee),
            _mm512_shuffle_ps(_mm512_unpackhi_ps(r0, r1), _mm512_unpackhi_ps(r2, r3), 0x44)};
}

template <>
JAKAGO_KERNEL void scatter_add<Widest>(float* field, const Offset* nodes, const Vec3<Widest>& value) {
    const auto add_row = [=](int i, __m512 records) {
        const auto add = [=](int at, __m128 record) {
            _mm_store_ps(field + nodes[at], _mm_load_ps(field + nodes[at]) + record);
        };
        add(i, _mm512_castps512_ps128(records));
        add(4 + i, _mm512_extractf32x4_ps(records, 1));
        add(8 + i, _mm512_extractf32x4_ps(records, 2));
        add(12 + i, _mm512_extractf32x4_ps(records, 3));
    };
    const __m512 xy01 = _mm512_unpacklo_ps(value.x, value.y);
    const __m512 xy23 = _mm512_unpackhi_ps(value.x, value.y);
    const __m512 z01 = _mm512_unpacklo_ps(value.z, _mm512_setzero_ps());
    const __m512 z23 = _mm512_unpackhi_ps(value.z, _mm512_setzero_ps());
    add_row(0, _mm512_shuffle_ps(xy01, z01, 0x44));
    add_row(1, _mm512_shuffle_ps(xy01, z01, 0xee));
    add_row(2, _mm512_shuffle_ps(xy23, z23, 0x44));
    add_row(3, _mm512_shuffle_ps(xy23, z23, 0xee));
}

using WidestDouble = xsimd::batch<double, xsimd::avx512f>;

/// In each half, the first two lanes of `a` and then those of `b`.
JAKAGO_KERNEL __m512d first_pairs(__m512d a, __m512d b) {
    return _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 1, 8, 9, 4, 5, 12, 13), b);
}

JAKAGO_KERNEL __m512d second_pairs(__m512d a, __m512d b) {
    return _mm512_permutex2var_pd(a, _mm512_setr_epi64(2, 3, 10, 11, 6, 7, 14, 15), b);
}

template <>
JAKAGO_KERNEL Vec3<WidestDouble> gather<WidestDouble>(const double* field, const Offset* nodes) {
    const auto row = [=](int i) {
        return _mm512_insertf64x4(_mm512_castpd256_pd512(_mm256_loadu_pd(field + nodes[i])),
                                  _mm256_loadu_pd(field + nodes[4 + i]), 1);
    };
    const __m512d r0 = row(0);
    const __m512d r1 = row(1);
    const __m512d r2 = row(2);
    const __m512d r3 = row(3);
    const __m512d xz01 = _mm512_unpacklo_pd(r0, r1);
    const __m512d xz23 = _mm512_unpacklo_pd(r2, r3);
    return {first_pairs(xz01, xz23), first_pairs(_mm512_unpackhi_pd(r0, r1), _mm512_unpackhi_pd(r2, r3)),
            second_pairs(xz01, xz23)};
}

template <>
JAKAGO_KERNEL void scatter_add<WidestDouble>(double* field, const Offset* nodes,
                                             const Vec3<WidestDouble>& value) {
    const auto add_row = [=](int i, __m512d records) {
        const auto add = [=](int at, __m256d record) {
            _mm256_storeu_pd(field + nodes[at], _mm256_loadu_pd(field + nodes[at]) + record);
        };
        add(i, _mm512_castpd512_pd256(records));
        add(4 + i, _mm512_extractf64x4_pd(records, 1));
    };
    const __m512d xz01 = first_pairs(value.x, value.z);
    const __m512d xz23 = second_pairs(value.x, value.z);
    const __m512d y01 = first_pairs(value.y, _mm512_setzero_pd());
    const __m512d y23 = second_pairs(value.y, _mm512_setzero_pd());
    add_row(0, _mm512_unpacklo_pd(xz01, y01));
    add_row(1, _mm512_unpackhi_pd(xz01, y01));
    add_row(2, _mm512_unpacklo_pd(xz23, y23));
    add_row(3, _mm512_unpackhi_pd(xz23, y23));
}
#elif defined(__AVX2__)
using Wide = xsimd::batch<float, xsimd::fma3<xsimd::avx2>>;

template <>
struct Records<Wide> {
    using Row [[gnu::vector_size(32)]] = float;

    JAKAGO_KERNEL static Row repeated(const Quartet<float>& record) {
        return _mm256_set_m128(record, record);
    }
    JAKAGO_KERNEL static Quartet<float> summed(const Row& row) {
        return _mm256_castps256_ps128(row) + _mm256_extractf128_ps(row, 1);
    }
};

template <>
JAKAGO_KERNEL Vec3<Wide> gather<Wide>(const float* field, const Offset* nodes) {
    const __m256 r0 = _mm256_loadu2_m128(field + nodes[4], field + nodes[0]);
    const __m256 r1 = _mm256_loadu2_m128(field + nodes[5], field + nodes[1]);
    const __m256 r2 = _mm256_loadu2_m128(field + nodes[6], field + nodes[2]);
    const __m256 r3 = _mm256_loadu2_m128(field + nodes[7], field + nodes[3]);
    const __m256 xy01 = _mm256_unpacklo_ps(r0, r1);
    const __m256 xy23 = _mm256_unpacklo_ps(r2, r3);
    return {_mm256_shuffle_ps(xy01, xy23, 0x44), _mm256_shuffle_ps(xy01, xy23, 0xee),
            _mm256_shuffle_ps(_mm256_unpackhi_ps(r0, r1), _mm256_unpackhi_ps(r2, r3), 0x44)};
}

JAKAGO_KERNEL void add_pair(float* low, float* high, __m256 records) {
    _mm_store_ps(low, _mm_load_ps(low) + _mm256_castps256_ps128(records));
    _mm_store_ps(high, _mm_load_ps(high) + _mm256_extractf128_ps(records, 1));
}

template <>
JAKAGO_KERNEL void scatter_add<Wide>(float* field, const Offset* nodes, const Vec3<Wide>& value) {
    const __m256 xy01 = _mm256_unpacklo_ps(value.x, value.y);
    const __m256 xy23 = _mm256_unpackhi_ps(value.x, value.y);
    const __m256 z01 = _mm256_unpacklo_ps(value.z, _mm256_setzero_ps());
    const __m256 z23 = _mm256_unpackhi_ps(value.z, _mm256_setzero_ps());
    add_pair(field + nodes[0], field + nodes[4], _mm256_shuffle_ps(xy01, z01, 0x44));
    add_pair(field + nodes[1], field + nodes[5], _mm256_shuffle_ps(xy01, z01, 0xee));
    add_pair(field + nodes[2], field + nodes[6], _mm256_shuffle_ps(xy23, z23, 0x44));
    add_pair(field + nodes[3], field + nodes[7], _mm256_shuffle_ps(xy23, z23, 0xee));
}
#endif

}  // namespace jakago::cpu
