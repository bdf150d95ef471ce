#include "host/io/csv.hpp"

#include <fmt/core.h>

#include <utility>

namespace jakago {

void Csv::separate() {
    if (std::exchange(row_begun_, true)) content_ += ',';
}

Csv& Csv::text(std::string_view value) {
    separate();
    const bool quoted = value.find_first_of(",;\"\r\n") != std::string_view::npos;
    if (quoted) content_ += '"';
    if (value.find_first_of("=+-@\t\r") == 0) content_ += '\'';
    for (const char letter : value) content_.append(letter == '"' ? 2 : 1, letter);
    if (quoted) content_ += '"';
    return *this;
}

Csv& Csv::number(double value) {
    separate();
    content_ += fmt::format("{}", value);
    return *this;
}

Csv& Csv::end_row() {
    content_ += '\n';
    row_begun_ = false;
    return *this;
}

}  // namespace jakago
