#include "host/scene/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/scene/input_error.hpp"
#include "host/scene/text.hpp"
#include "host/support/words.hpp"

namespace jakago {
namespace {

constexpr std::size_t largest_sheet = 64 << 20;
constexpr std::size_t most_columns = 1000;
constexpr std::size_t most_rows = 1'000'000;

/// Splits off the first row. Empty cells at its end are dropped.
std::vector<std::string> take_row(std::string_view& text, char separator, std::size_t& line,
                                  bool& open_quote) {
    std::vector<std::string> cells(1);
    std::size_t at = 0;
    for (open_quote = false;
         at < text.size() && (open_quote || text[at] != '\n') && cells.size() <= most_columns; ++at) {
        const char letter = text[at];
        if (letter == '"' && open_quote && text.substr(at, 2) == "\"\"") {
            cells.back() += text[at++];
        } else if (letter == '"' && (open_quote || stripped(cells.back()).empty())) {
            open_quote = !open_quote;
        } else if (letter == separator && !open_quote) {
            cells.emplace_back();
        } else {
            cells.back() += letter;
        }
        line += letter == '\n' ? 1 : 0;
    }
    ++line;
    text.remove_prefix(std::min(at + 1, text.size()));
    if (cells.size() > most_columns) return cells;
    for (std::string& cell : cells) cell = std::string(stripped(plain_ascii(cell)));
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return cells;
}

bool is_remark(const std::vector<std::string>& cells) {
    return cells.empty() || starts_remark(cells[0]) || lower_case(cells[0]).starts_with("sep=");
}

/// The one that parts the last row, since a title may have any. A comma gives way, as it may be a decimal
/// mark.
char separator_of(std::string_view text) {
    for (const char separator : {'\t', ';'}) {
        std::size_t line = 0;
        std::size_t width = 0;
        bool open_quote = false;
        for (std::string_view rest = text; !rest.empty() && line < 200;) {
            if (const auto cells = take_row(rest, separator, line, open_quote); !is_remark(cells))
                width = cells.size();
        }
        if (width > 1 || text.starts_with(std::string("sep=") + separator)) return separator;
    }
    return ',';
}

bool starts_with_number(std::string_view cell) {
    const std::size_t digit = cell.find_first_not_of("+-.,");
    return digit != cell.npos && cell[digit] >= '0' && cell[digit] <= '9';
}

Sheet::Column column_of(std::string heading) {
    if (heading.starts_with('\'')) heading.erase(0, 1);
    const std::size_t open = heading.find_last_of("([");
    if (open == heading.npos || open == 0 || heading.find_first_of(")]", open) != heading.size() - 1)
        return {heading, ""};
    return {std::string(stripped(heading.substr(0, open))),
            std::string(stripped(heading.substr(open + 1, heading.size() - open - 2)))};
}

/// Between commas, a quoted "1,500" could be either, and is left for the reader of quantities to refuse.
void tidy(std::string& cell, char separator) {
    if (cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != cell.npos)
        cell.erase(0, 1);
    const std::size_t comma = cell.find(',');
    if (comma == cell.npos || !starts_with_number(cell) || cell.find_first_of(".,", comma + 1) != cell.npos ||
        cell.find('.') != cell.npos)
        return;
    const std::size_t decimals =
        std::min(cell.find_first_not_of("0123456789", comma + 1), cell.size()) - comma - 1;
    if (separator == ';' || decimals != 3 || cell.find_first_of("123456789") > comma) cell[comma] = '.';
}

}  // namespace

Sheet parse_sheet(std::string_view text, const std::string& file) {
    const char separator = separator_of(text);
    Sheet sheet;
    for (std::size_t line = 0; !text.empty();) {
        const std::size_t start = line + 1;
        bool open_quote = false;
        std::vector<std::string> cells = take_row(text, separator, line, open_quote);
        if (cells.size() > most_columns)
            throw InputError(
                fmt::format("{}:{}: this row passes the limit of {} columns.", file, start, most_columns));
        if (open_quote)
            throw InputError(fmt::format("{}:{}: a quotation mark is never closed.", file, start));
        if (sheet.rows.size() > most_rows)
            throw InputError(fmt::format("{}: it passes the limit of {} rows.", file, most_rows));
        if (!is_remark(cells)) sheet.rows.push_back({start, std::move(cells)});
    }
    // A title is narrower than what follows it.
    const auto is_title = [&](std::size_t i) {
        return i + 1 < sheet.rows.size() && !starts_with_number(sheet.rows[i].cells[0]) &&
               !starts_with_number(sheet.rows[i + 1].cells[0]) &&
               (sheet.rows[i].cells.size() < sheet.rows[i + 1].cells.size() ||
                (sheet.rows[i].cells.size() == 1 &&
                 column_of(sheet.rows[i].cells[0]).name.find(' ') != text.npos));
    };
    std::size_t first = 0;
    while (is_title(first)) ++first;
    if (first == sheet.rows.size()) throw InputError(file + ": it holds no table.");
    const std::vector<std::string>& heading = sheet.rows[first].cells;
    const bool headed = !std::ranges::all_of(heading, starts_with_number);
    for (const std::string& cell : heading)
        sheet.columns.push_back(headed ? column_of(cell) : Sheet::Column{});
    sheet.rows.erase(sheet.rows.begin(),
                     sheet.rows.begin() + static_cast<std::ptrdiff_t>(first + (headed ? 1 : 0)));
    if (sheet.rows.empty()) throw InputError(file + ": it has a heading, but no rows.");
    if (sheet.rows.size() * sheet.columns.size() > 10 * most_rows)
        throw InputError(file + ": it passes the limit of ten million cells.");
    for (Sheet::Row& row : sheet.rows) {
        if (row.cells.size() > sheet.columns.size()) {
            throw InputError(
                fmt::format("{}:{}: this row has {} cells, but the heading has {}. With decimal commas, part "
                            "the columns by semicolons.",
                            file, row.line, row.cells.size(), sheet.columns.size()));
        }
        row.cells.resize(sheet.columns.size());
        for (std::string& cell : row.cells) tidy(cell, separator);
    }
    return sheet;
}

Sheet read_sheet(const std::filesystem::path& path) {
    return parse_sheet(decode_text(read_bytes(path, largest_sheet)), path.string());
}

}  // namespace jakago
