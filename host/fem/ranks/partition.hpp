// A long wall is cut across into stretches, and each rank holds only its own.
//
// The nodes of the whole are numbered along the wall. So a rank holds one run of those numbers: first the
// nodes that it owns, and then copies of a few that the next ranks own. Each element is on one rank alone.
#pragma once

#include <cstring>
#include <map>

#include "host/fem/ranks/communicator.hpp"
#include "kernels/element_set.hpp"

namespace jakago {

/// How much of a model this rank holds. Every rank must make the same calls in the same order. Where the
/// model is whole, they all give back what they are given.
class Partition {
public:
    /// Nodes that another rank holds too.
    struct Overlap {
        int rank;
        std::size_t first, count;
    };

    /// The whole.
    Partition() = default;
    /// One stretch for each rank. It knows its nodes once it has had `settle`.
    explicit Partition(const Communicator& communicator) : communicator_(communicator), is_cut_(true) {}
    void settle(std::size_t own_nodes, std::size_t held_nodes, std::size_t own_elements);

    bool is_cut() const { return is_cut_; }
    const Communicator& communicator() const { return communicator_; }
    const std::vector<Overlap>& overlaps() const { return overlaps_; }

    /// Of that many nodes, how many count here in sums over the model. They are the first.
    std::size_t owned(std::size_t held) const { return is_cut_ ? own_nodes_ : held; }
    /// Of the whole model.
    std::size_t all_nodes(std::size_t held) const { return is_cut_ ? all_nodes_ : held; }
    std::size_t all_elements(std::size_t held) const { return is_cut_ ? all_elements_ : held; }

    double sum(double own) const;
    double greatest(double own) const;
    double least(double own) const { return -greatest(-own); }
    bool any(bool own) const { return greatest(own ? 1 : 0) > 0; }

    /// Every rank's plain values, in the order of rank.
    template <class T>
    std::vector<T> from_all(const std::vector<T>& own) const {
        return values_in<T>(communicator_.concatenate(std::as_bytes(std::span(own))));
    }

    /// Of a plain record that has `+`.
    template <class Record>
    Record total(const Record& own) const {
        if (communicator_.size == 1) return own;
        const std::vector<Record> all = from_all(std::vector{own});
        Record found = all[0];
        for (std::size_t i = 1; i < all.size(); ++i) found = found + all[i];
        return found;
    }

    /// What the ranks to either side give.
    template <class T>
    std::vector<T> from_neighbours(const std::vector<T>& own) const {
        return values_in<T>(swap_with_neighbours(std::as_bytes(std::span(own))));
    }

    /// For each overlap, the other rank's values at its nodes.
    template <class T>
    std::vector<std::vector<T>> at_overlaps(std::span<const T> own) const {
        static_assert(std::is_trivially_copyable_v<T>);
        std::vector<std::vector<T>> theirs(overlaps_.size());
        std::vector<Communicator::Parcel> parcels;
        for (const auto& [rank, first, count] : overlaps_) {
            std::vector<T>& room = theirs[parcels.size()] = std::vector<T>(count);
            parcels.push_back(
                {rank, std::as_bytes(own.subspan(first, count)), std::as_writable_bytes(std::span(room))});
        }
        Communicator::swap(parcels);
        return theirs;
    }

    /// Folds the values that ranks have at the same node, in the order of rank. So all get the same bits.
    template <class T, class Fold>
    void fold_at_nodes(std::vector<T>& values, const Fold& fold) const {
        const std::vector<std::vector<T>> theirs = at_overlaps<T>(values);
        std::map<std::size_t, T> earlier;
        std::size_t o = 0;
        for (; o < overlaps_.size() && overlaps_[o].rank < communicator_.rank; ++o) {
            for (std::size_t i = 0; i < overlaps_[o].count; ++i) {
                const auto [entry, is_new] = earlier.try_emplace(overlaps_[o].first + i, theirs[o][i]);
                if (!is_new) entry->second = fold(entry->second, theirs[o][i]);
            }
        }
        for (const auto& [node, value] : earlier) values[node] = fold(value, values[node]);
        for (; o < overlaps_.size(); ++o) {
            for (std::size_t i = 0; i < overlaps_[o].count; ++i)
                values[overlaps_[o].first + i] = fold(values[overlaps_[o].first + i], theirs[o][i]);
        }
    }

    void add_at_nodes(std::vector<Point>& values) const { fold_at_nodes(values, std::plus()); }

private:
    template <class T>
    static std::vector<T> values_in(const std::vector<std::byte>& bytes) {
        static_assert(std::is_trivially_copyable_v<T>);
        std::vector<T> values(bytes.size() / sizeof(T));
        if (!bytes.empty()) std::memcpy(static_cast<void*>(values.data()), bytes.data(), bytes.size());
        return values;
    }

    std::vector<std::byte> swap_with_neighbours(std::span<const std::byte> own) const;

    Communicator communicator_;
    bool is_cut_ = false;
    std::size_t own_nodes_ = 0, all_nodes_ = 0, all_elements_ = 0;
    std::vector<Overlap> overlaps_;  ///< in the order of rank
};

}  // namespace jakago
