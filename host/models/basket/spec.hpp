#pragma once

#include "host/models/basket/made_of_baskets.hpp"
#include "host/report/structure.hpp"

namespace jakago {

/// A laboratory test on one filled basket.
struct BasketSpec {
    double width = 0, length = 0, height = 0, element_size = 0, diaphragm_spacing = 0;
    BasketParts parts;
    Meshing meshing;
    bool sheared = false;  ///< or else compressed
    bool rough = true;     ///< whether the platens grip
    double strain = 0, normal_stress = 0;
    int increments = 0;
};

ModelSize size_of(const BasketSpec& basket);
KeptLines lines_of_groups(const BasketSpec& basket, const std::vector<GroupSpec>& groups);
/// Its test is the second stage, and its load the first probe.
void generate(const BasketSpec& basket, Model& model);

std::shared_ptr<const Structure> tested_basket(const BasketSpec& basket);

}  // namespace jakago
