// Small tools for the readers of text files.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace jakago {

/// The whole of a word as a number. A Fortran exponent, as in 1.5d3, is allowed.
std::optional<double> to_real(std::string_view word);
std::optional<std::int64_t> to_whole(std::string_view word);

/// Without the blanks round it.
std::string_view stripped(std::string_view text);

/// Short and printable, for a message.
std::string excerpt(std::string_view text);

}  // namespace jakago
