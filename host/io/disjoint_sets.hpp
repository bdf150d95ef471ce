#pragma once

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace jakago {

/// Which of some numbered things have been joined to each other.
class DisjointSets {
public:
    using Member = std::int32_t;

    explicit DisjointSets(std::size_t count) : roots_(count) { std::iota(roots_.begin(), roots_.end(), 0); }
    /// Each starts joined to the one that it names.
    explicit DisjointSets(std::vector<Member> leaders) : roots_(std::move(leaders)) {}

    /// The member that stands for its whole set.
    Member root_of(Member member) {
        while (roots_[member] != member) member = roots_[member] = roots_[roots_[member]];
        return member;
    }
    void join(Member a, Member b) {
        const Member root = root_of(b);
        roots_[root_of(a)] = root;
    }
    void join(std::span<const Member> members) {
        for (const Member member : members) join(member, members[0]);
    }

private:
    std::vector<Member> roots_;
};

}  // namespace jakago
