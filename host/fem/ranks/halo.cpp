#include "host/fem/ranks/halo.hpp"

#include <algorithm>

namespace jakago {

RankHalo::RankHalo(const Communicator& communicator, std::size_t node_count) : rank_(communicator.rank) {
    foreign.resize(node_count);
    add = [communicator](std::span<double> values) { communicator.add(values); };
    take_greatest = [communicator](std::span<double> values) { communicator.take_greatest(values); };
    add_at_nodes = [this](std::span<Point> values, const std::function<void()>& meanwhile) {
        exchange(values, meanwhile);
    };
}

void RankHalo::note_users(Index node, std::span<const int> ranks) {
    foreign[node] = ranks[0] != rank_;
    if (ranks.size() == 1 || std::ranges::count(ranks, rank_) == 0) return;
    for (const int rank : ranks) links_[rank].places.push_back(nodes.size());
    nodes.push_back(node);
}

/// It adds in the order of rank, so that all copies of a node get the same bits.
void RankHalo::exchange(std::span<Point> values, const std::function<void()>& meanwhile) {
    std::vector<Communicator::Parcel> parcels;
    for (auto& [rank, link] : links_) {
        link.out.clear();
        for (const std::size_t place : link.places) link.out.push_back(values[place]);
        link.in = link.out;
        if (rank != rank_)
            parcels.push_back(
                {rank, std::as_bytes(std::span(link.out)), std::as_writable_bytes(std::span(link.in))});
    }
    Communicator::swap(parcels, meanwhile);
    std::ranges::fill(values, Point{});
    for (const auto& [rank, link] : links_) {
        for (std::size_t i = 0; i < link.places.size(); ++i) values[link.places[i]] += link.in[i];
    }
}

StretchHalo::StretchHalo(const Partition& partition, const Problem& problem)
    : RankHalo(partition.communicator(), problem.coordinates.size()), partition_(partition) {
    std::vector<char> used = problem.used_nodes();
    const std::vector<std::vector<char>> used_there = partition.at_overlaps<char>(used);
    std::map<Index, std::vector<int>> users;
    for (std::size_t o = 0; o < used_there.size(); ++o) {
        const Partition::Overlap& overlap = partition.overlaps()[o];
        for (std::size_t i = 0; i < overlap.count; ++i) {
            if (used_there[o][i] != 0) users[static_cast<Index>(overlap.first + i)].push_back(overlap.rank);
        }
    }
    for (auto& [node, ranks] : users) {
        if (used[node] != 0) ranks.push_back(partition.communicator().rank);
        std::ranges::sort(ranks);
        note_users(node, ranks);
        if (foreign[node]) used[node] = 0;
    }
    counted_there_ = partition.at_overlaps<char>(used);
}

void StretchHalo::complete(std::span<Point> field) const {
    const std::vector<std::vector<Point>> theirs = partition_.at_overlaps<Point>(field);
    for (std::size_t o = 0; o < theirs.size(); ++o) {
        for (std::size_t i = 0; i < theirs[o].size(); ++i) {
            if (counted_there_[o][i] != 0) field[partition_.overlaps()[o].first + i] = theirs[o][i];
        }
    }
}

}  // namespace jakago
