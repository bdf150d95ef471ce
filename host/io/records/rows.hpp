// Finds the numbers in a file of text, among its titles, remarks and closing lines.
#pragma once

#include "host/io/records/channel.hpp"

namespace jakago::records {

struct Rows {
    struct Row {
        std::size_t line, width;
    };

    std::vector<Row> rows;
    std::vector<double> numbers;     ///< row after row
    std::size_t offset = 0;          ///< how many cells of text, such as a date, start each row
    std::vector<std::string> units;  ///< that follow the numbers of every row, as in "0.25 g"; empty for none

    std::size_t width() const { return rows.front().width; }
    /// The first row that is not as wide as those before it, or else the end.
    std::vector<Row>::const_iterator first_ragged() const;
    /// The rows must all be of one width.
    std::vector<double> column(std::size_t index) const;
};

inline constexpr const char* advice_on_layouts =
    "jakago reads tables, and the layouts of PEER, K-NET, KiK-net, JMA, ESM, COSMOS, CSMIP, USGS and "
    "DEEPSOIL. "
    "From any other, copy one component into a table headed \"time (s),acceleration (gal)\", or its values "
    "alone "
    "into a file that is given a time_step and a unit";

/// The first line of numbers. Throws `InputError` if there is none.
std::size_t first_row(const Source& source);

/// Where `times_are_optional`, "0,25" may be one value with a decimal comma. Throws `InputError`.
Rows read_rows(const Source& source, std::size_t first, bool times_are_optional);

/// A line of a table's heading, as cells. Those that are empty are kept.
std::vector<std::string> heading_cells(std::string_view line);

/// Whether the line has a number for one of its cells.
bool has_a_number(std::string_view line);

[[noreturn]] void refuse_row(const Source& source, std::size_t line, std::size_t width);

}  // namespace jakago::records
