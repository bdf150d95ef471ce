#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kernels/math/vector.hpp"

namespace jakago {

/// The one line that the straight polylines and lines on a layer of a DXF file make, end to end, in metres.
/// `metres` in a drawing's unit is needed only if the file does not say. Throws `InputError`.
std::vector<Vec2<double>> drawn_line(std::string_view dxf, const std::string& file, const std::string& layer,
                                     std::optional<double> metres);

}  // namespace jakago
