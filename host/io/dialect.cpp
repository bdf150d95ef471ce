#include "host/io/dialect.hpp"

#include <algorithm>
#include <array>

#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/words.hpp"

namespace jakago {

WrittenRow take_row(std::string_view& text, char separator, std::size_t most_cells) {
    WrittenRow row{{""}};
    auto& [cells, lines, quoted] = row;
    std::size_t at = 0;
    for (; at < text.size() && (quoted || text[at] != '\n') && cells.size() <= most_cells; ++at) {
        const char letter = text[at];
        if (letter == '"' && quoted && text.substr(at, 2) == "\"\"") {
            cells.back() += text[at++];
        } else if (letter == '"' && (quoted || stripped(cells.back()).empty())) {
            quoted = !quoted;
        } else if (letter == separator && !quoted) {
            cells.emplace_back();
        } else {
            cells.back() += letter;
        }
        lines += letter == '\n' ? 1 : 0;
    }
    text.remove_prefix(std::min(at + 1, text.size()));
    for (std::string& cell : cells) cell = std::string(stripped(cell));
    return row;
}

char separator_in(std::string_view row) {
    row = stripped(row);
    const auto has = [&](auto part) { return row.find(part) != row.npos; };
    constexpr std::array padding{",\t", ";\t", "|\t", "\t;", "\t|"};
    if (has('\t') && std::ranges::none_of(padding, has)) return '\t';
    if (has(';')) return ';';
    if (has('|')) return '|';
    if (!has(',')) return ' ';
    for (int word = 0; word < 2; ++word) {
        const std::string_view first = row.substr(0, row.find_first_of(" \t"));
        if (first.starts_with(',') || first.ends_with(',') || !is_numeral(first)) return ',';
        row = stripped(row.substr(first.size()));
    }
    return ' ';
}

char separator_of(std::string_view table) {
    constexpr std::size_t lines_sampled = 200;
    for (const char separator : {'\t', ';', '|'}) {
        int rows = 0;
        int parted = 0;
        std::string_view rest = table;
        for (std::size_t line = 0; !rest.empty() && line < lines_sampled; ++line) {
            const std::string_view written = rest.substr(0, rest.find('\n'));
            const std::vector<std::string> cells = take_row(rest, separator, most_columns).cells;
            if (holds_no_data(cells)) continue;
            // Titles come before the first row that it plainly parts.
            const bool is_plain = separator_in(written) == separator &&
                                  (cells[0].find(',') == std::string::npos || is_numeral(cells[0]));
            if (cells.size() > 1 && (parted > 0 || is_plain)) ++parted;
            if (parted > 0) ++rows;
        }
        if ((parted > 1 && 2 * parted >= rows) || table.starts_with(std::string("sep=") + separator))
            return separator;
    }
    return ',';
}

bool is_numeral(std::string_view cell) {
    return to_real(cell) || (starts_with_number(cell) && to_real(Notation(true).plain(cell).value_or("")));
}

bool starts_remark(std::string_view row) {
    constexpr std::array errors{"#CALC!", "#DIV/0!", "#ERROR!", "#N/A",    "#NAME?",
                                "#NULL!", "#NUM!",   "#REF!",   "#SPILL!", "#VALUE!"};
    return row.starts_with('#') &&
           std::ranges::none_of(errors, [&](const char* error) { return row.starts_with(error); });
}

bool is_numbered(const std::vector<std::string>& cells) {
    return cells.size() > 1 && cells[0].starts_with('#') &&
           cells[0].find_first_not_of("0123456789", 1) == std::string::npos;
}

bool holds_no_data(const std::vector<std::string>& cells) {
    const auto is_blank_or_a_rule = [](const std::string& cell) {
        return cell.empty() || (cell.size() >= 3 && cell.find_first_not_of("-=:+ ") == cell.npos);
    };
    return std::ranges::all_of(cells, is_blank_or_a_rule) ||
           (starts_remark(cells[0]) && !is_numbered(cells)) || lower_case(cells[0]).starts_with("sep=");
}

}  // namespace jakago
