#include "host/materials/soil/strength.hpp"

namespace jakago {

void check_angles(Table& table, const SoilStrength& soil) {
    if (soil.dilation > soil.friction) {
        table.fail("dilation",
                   fmt::format("is {:g} deg, more than the friction angle of {:g} deg. Soil like that would "
                               "create energy.",
                               soil.dilation / degree, soil.friction / degree));
    }
    if (soil.friction > 0 && soil.friction < 1.2 * degree) {
        table.warn("friction", fmt::format("is only {:g} deg. If it is in radians, add \"rad\".",
                                           soil.friction / degree));
    }
}

std::optional<double> read_dilation_limit(Table& table) {
    if (!table.has("void_ratio") && !table.has("max_void_ratio")) return {};
    const double first = table.quantity("void_ratio");
    const double greatest = table.quantity("max_void_ratio");
    if (greatest <= first) {
        table.fail("max_void_ratio",
                   "must be greater than void_ratio. For a soil that does not dilate, give dilation = 0.");
    }
    return std::log((1 + greatest) / (1 + first));
}

}  // namespace jakago
