#include <fmt/core.h>

#include "host/scene/readers.hpp"

namespace jakago {

Point Space::vector(Table& table, std::string_view key) {
    const std::vector<double> values = table.quantities(key);
    if (values.size() == 2) {
        pairs_.push_back(table.place(key));
        return {values[0], values[1], 0};
    }
    if (values.size() == 3) {
        has_triples_ = true;
        if (std::abs(values[2]) > 0) note_depth(table, key);
        return {values[0], values[1], values[2]};
    }
    if (!values.empty())
        table.fail(key, fmt::format("has {} entries, but needs x, y and z, or x and y in plane strain.",
                                    values.size()));
    return {};
}

void Space::settle(Scene& scene, Diagnostics& diagnostics) const {
    scene.structure->settle_space(scene, {!pairs_.empty(), has_triples_ || !deep_.empty()});
    for (const std::string& place : scene.plane ? deep_ : pairs_) {
        diagnostics.error(place + (scene.plane
                                       ? " leaves the x-y plane, but the model is in plane strain, with y up."
                                       : " has 2 entries, but the model is 3-D and needs x, y and z."));
    }
}

}  // namespace jakago
