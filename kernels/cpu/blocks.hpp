// A tile's elements, laid out for the sweeps.
#pragma once

#include <algorithm>
#include <vector>
#include <xsimd/xsimd.hpp>

#include "kernels/cpu/tiling.hpp"

namespace jakago::cpu {

template <class Scalar>
using Buffer = std::vector<Scalar, xsimd::aligned_allocator<Scalar, 64>>;

/// An element's material, with every field repeated across the lanes.
template <class Scalar>
Buffer<Scalar> broadcast(const ElementSet& set, std::size_t width) {
    Buffer<Scalar> wide;
    set.visit([&](const auto& element) {
        for (const double field : to_fields(element))
            wide.insert(wide.end(), width, static_cast<Scalar>(field));
    });
    return wide;
}

/// A tile's elements of one set.
template <class Scalar>
class Blocks {
public:
    Blocks(const Problem& problem, Tile::Batch batch, Offset spare, std::size_t width, const Scalar* element)
        : elements_(std::move(batch.elements)),
          kind_(problem.members[batch.member].set->element.index()),
          member_(batch.member),
          history_fields_(problem.members[batch.member].set->history_fields()),
          remembered_(history_fields_ - problem.members[batch.member].set->inner_fields()),
          width_(width),
          count_((elements_.size() + width - 1) / width),
          element_(element) {
        const ElementSet& set = *problem.members[batch.member].set;
        set.visit([&]<class E>(const E&) {
            constexpr std::size_t shape_fields = field_count<typename E::Shape>;
            const std::size_t lanes = count_ * width;
            nodes_.assign(lanes * E::corners, spare);
            shapes_.resize(lanes * shape_fields);
            histories_.resize(std::max<std::size_t>(lanes * history_fields_, 1));
            for (std::size_t i = 0; i < lanes; ++i) {
                // Unused lanes get a sound shape, so that they compute nothing worse than zeros.
                const Index source = elements_[std::min(i, elements_.size() - 1)];
                const auto shape = to_fields(set.template shape<E>(source, problem.coordinates));
                Scalar* own = shapes_.data() + place(i, shape_fields);
                for (std::size_t f = 0; f != shape_fields; ++f)
                    own[f * width] = static_cast<Scalar>(shape[f]);
                if (i >= elements_.size()) continue;
                Offset* corners = nodes_.data() + place(i, E::corners);
                for (int c = 0; c < E::corners; ++c) corners[c * width] = batch.corners[i * E::corners + c];
            }
            fold_shapes(shape_fields);
        });
    }

    std::size_t member() const { return member_; }
    std::size_t kind() const { return kind_; }
    BlockView<Scalar> view() {
        return {element_,          nodes_.data(),  shapes_.data(),
                histories_.data(), count_,         usual_shape_.empty() ? nullptr : usual_shape_.data(),
                varying_.data(),   varying_.size()};
    }

    void freeze() { frozen_ = histories_; }

    /// Goes back to the histories that were frozen.
    void rewind() {
        for (std::size_t block = 0; block < count_; ++block) {
            const std::size_t start = block * history_fields_ * width_;
            std::copy_n(frozen_.data() + start, remembered_ * width_, histories_.data() + start);
        }
    }

    /// `values` holds the records of the set's elements from `first` on.
    template <class Number>
    void get(std::size_t first, std::span<Number> values) {
        for_each_field(first, values, [](Number& value, const Scalar& own) { value = own; });
    }

    template <class Number>
    void set(std::span<const Number> values) {
        for_each_field(0, values, [](Number value, Scalar& own) { own = static_cast<Scalar>(value); });
    }

    void shed() {
        shapes_ = Buffer<Scalar>();
        nodes_ = std::vector<Offset>();
    }

private:
    /// Where a mesh is drawn out along an axis, many fields of its shapes are the same. Those are kept once.
    void fold_shapes(std::size_t fields) {
        const auto field = [&](std::size_t block, std::size_t f) {
            return std::span(shapes_).subspan((block * fields + f) * width_, width_);
        };
        for (std::size_t f = 0; f < fields; ++f) {
            bool varies = false;
            for (std::size_t block = 1; block < count_ && !varies; ++block)
                varies = !std::ranges::equal(field(block, f), field(0, f));
            if (varies) varying_.push_back(static_cast<std::uint16_t>(f));
        }
        if (count_ < least_folded || 4 * varying_.size() >= 3 * fields) return;
        Buffer<Scalar> folded;
        folded.reserve(count_ * varying_.size() * width_);
        for (std::size_t block = 0; block < count_; ++block) {
            for (const std::size_t f : varying_)
                folded.insert(folded.end(), field(block, f).begin(), field(block, f).end());
        }
        usual_shape_.assign(shapes_.data(), shapes_.data() + fields * width_);
        shapes_ = std::move(folded);
    }

    template <class Value, class Visitor>
    void for_each_field(std::size_t first, std::span<Value> values, const Visitor& visit) {
        if (history_fields_ == 0) return;
        for (std::size_t i = 0; i < elements_.size(); ++i) {
            const auto element = static_cast<std::size_t>(elements_[i]);
            if (element < first || (element - first + 1) * history_fields_ > values.size()) continue;
            Value* record = values.data() + (element - first) * history_fields_;
            Scalar* own = histories_.data() + place(i, history_fields_);
            for (std::size_t f = 0; f < history_fields_; ++f) visit(record[f], own[f * width_]);
        }
    }

    /// Of a record's first field. The width is a power of two.
    std::size_t place(std::size_t element, std::size_t fields) const {
        const std::size_t lane = element & (width_ - 1);
        return (element - lane) * fields + lane;
    }

    static constexpr std::size_t least_folded = 32;  ///< blocks

    std::vector<Index> elements_;
    std::size_t kind_, member_, history_fields_, remembered_, width_, count_;
    const Scalar* element_;
    std::vector<Offset> nodes_;
    std::vector<std::uint16_t> varying_;
    Buffer<Scalar> shapes_, usual_shape_, histories_, frozen_;
};

}  // namespace jakago::cpu
