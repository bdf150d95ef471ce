#include "host/fem/ranks/partition.hpp"

#include <algorithm>

namespace jakago {

void Partition::settle(std::size_t own_nodes, std::size_t held_nodes, std::size_t own_elements) {
    struct Counts {
        std::size_t own, held, elements;
    };
    const std::vector<Counts> all = from_all(std::vector{Counts{own_nodes, held_nodes, own_elements}});
    std::vector<std::size_t> firsts;
    for (const Counts& counts : all) {
        firsts.push_back(all_nodes_);
        all_nodes_ += counts.own;
        all_elements_ += counts.elements;
    }
    own_nodes_ = own_nodes;
    const std::size_t first = firsts[communicator_.rank];
    for (int other = 0; other < communicator_.size; ++other) {
        const std::size_t from = std::max(first, firsts[other]);
        const std::size_t to = std::min(first + held_nodes, firsts[other] + all[other].held);
        if (other != communicator_.rank && from < to) overlaps_.push_back({other, from - first, to - from});
    }
}

double Partition::sum(double own) const {
    communicator_.add({&own, 1});
    return own;
}

double Partition::greatest(double own) const {
    communicator_.take_greatest({&own, 1});
    return own;
}

std::vector<std::byte> Partition::swap_with_neighbours(std::span<const std::byte> own) const {
    const std::vector<std::size_t> sizes = from_all(std::vector{own.size()});
    const std::size_t before = communicator_.rank > 0 ? sizes[communicator_.rank - 1] : 0;
    std::vector<std::byte> theirs(
        before + (communicator_.rank + 1 < communicator_.size ? sizes[communicator_.rank + 1] : 0));
    std::vector<Communicator::Parcel> parcels;
    if (communicator_.rank > 0)
        parcels.push_back({communicator_.rank - 1, own, std::span(theirs).first(before)});
    if (communicator_.rank + 1 < communicator_.size)
        parcels.push_back({communicator_.rank + 1, own, std::span(theirs).subspan(before)});
    Communicator::swap(parcels);
    return theirs;
}

}  // namespace jakago
