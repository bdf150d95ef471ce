// What structures share that are tested by moving a support along x.
#pragma once

#include <fmt/core.h>

#include "host/fem/solve/outcome.hpp"
#include "host/scene/readers.hpp"

namespace jakago {

/// A blank if the material is not of that law.
template <class Law>
Material with_law(Table& model, const Materials& materials, const char* key, const char* law) {
    Material material = materials.named(model, key, Materials::Use::solid);
    if (std::holds_alternative<Law>(material.law)) return material;
    if (!material.name.empty())
        model.fail(key,
                   fmt::format("is \"{}\", but must be a material whose law is {}.", material.name, law));
    return {"", Law{}};
}

/// A reaction is summed, and a displacement is averaged.
void add_probe(const KindInput& input, const char* name, Quantity::Field field, const char* unit,
               const char* group);

StageSpec displacement_stage(Table& model, const char* name, const char* group, double distance);

/// The probes before the model's driven stage, and then in each of its rows that reached equilibrium.
std::vector<std::vector<double>> displacement_rows(const Model& model, const Outcome& outcome);

}  // namespace jakago
