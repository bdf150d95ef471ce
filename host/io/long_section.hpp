// A survey along a wall, as a table of chainages and levels.
#pragma once

#include "host/io/encoding.hpp"
#include "kernels/math/vector.hpp"

namespace jakago {

/// In metres, with the chainage growing. Both lines run from the first chainage to the last.
struct LongSection {
    std::vector<Vec2<double>> top, toe;
    std::vector<std::string> warnings = {};
};

/// `unit` is that of a column that names none. Where it is empty they are in metres, unless `may_be_feet`
/// makes that unsafe. Throws `InputError`.
LongSection read_long_section(const std::filesystem::path& path, const Encoding& encoding,
                              const std::string& unit, bool may_be_feet);

}  // namespace jakago
