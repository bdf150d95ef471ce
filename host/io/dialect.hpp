// How the rows of a table are parted into cells. Every reader of tables and records goes by this.
#pragma once

#include <string>
#include <vector>

namespace jakago {

inline constexpr std::size_t most_columns = 1000;

struct WrittenRow {
    std::vector<std::string> cells;  ///< without their quotation marks, and the blanks round them
    std::size_t lines = 1;           ///< a cell in quotation marks may have several
    bool has_open_quote = false;
};

/// Splits the first row off the text, and gives up past `most_cells`. A quotation mark counts only where it
/// opens a cell, so that 5" and "A" wall stay as they are.
WrittenRow take_row(std::string_view& text, char separator, std::size_t most_cells = std::string::npos);

/// A tab, a semicolon, a bar, a comma or a blank. Where anything else parts the cells, a comma is a decimal
/// mark.
char separator_in(std::string_view row);

/// The one that parts most of a table's rows. Its cells may have words, so it is never a blank.
char separator_of(std::string_view table);

/// With a decimal point or a decimal comma.
bool is_numeral(std::string_view cell);

/// Whether a row is a remark after `#`. A spreadsheet's error, such as `#N/A`, is data gone wrong.
bool starts_remark(std::string_view row);
/// "#" may head a column, and "#1" may name a row.
bool is_numbered(const std::vector<std::string>& cells);
/// A remark, a rule, a blank row, or Excel's note of the separator.
bool holds_no_data(const std::vector<std::string>& cells);

}  // namespace jakago
