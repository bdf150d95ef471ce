// Sorts a problem's elements into compact groups of about equal size, by recursive coordinate bisection.
#pragma once

#include "kernels/engine.hpp"

namespace jakago::cpu {

struct Item {
    Index member, element;

    bool operator<(const Item& other) const {
        return member != other.member ? member < other.member : element < other.element;
    }
};

/// Halves them that many times. Each group is in the model's order.
std::vector<std::vector<Item>> bisect(const Problem& problem, int halvings);

}  // namespace jakago::cpu
