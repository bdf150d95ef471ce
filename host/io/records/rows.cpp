#include "host/io/records/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <regex>

#include "host/io/dialect.hpp"
#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/text.hpp"
#include "host/io/words.hpp"

namespace jakago::records {
namespace {

using Cells = std::vector<std::string>;

constexpr std::size_t longest_line = 16 << 20;

Cells split_at(std::string_view line, char separator) {
    return take_row(line, separator).cells;
}

/// Full-width forms become plain ones, and tabs stay.
std::string plain_line(std::string_view line) {
    if (std::ranges::all_of(line, [](char letter) { return static_cast<unsigned char>(letter) < 0x80; }))
        return std::string(stripped(line));
    std::string plain;
    for (std::size_t tab = 0; tab != line.npos; line.remove_prefix(tab == line.npos ? 0 : tab + 1)) {
        tab = line.find('\t');
        plain += plain_ascii(line.substr(0, tab)) + '\t';
    }
    return std::string(stripped(plain));
}

/// Without empty cells. A remark may follow a number within its cell.
Cells data_cells(std::string_view written, bool has_one_column) {
    const std::string line = plain_line(written);
    if (starts_remark(line)) return {};
    Cells cells;
    const char separator = has_one_column ? ' ' : separator_in(line);
    for (const std::string& cell : split_at(line, separator)) {
        const std::vector<std::string_view> words = words_of(cell);
        if (words.size() > 1 && is_numeral(words[0]) && (separator == '\t' || !is_numeral(cell))) {
            cells.insert(cells.end(), words.begin(), words.end());
        } else if (!cell.empty()) {
            cells.push_back(cell);
        }
    }
    return cells;
}

/// Takes out the units that follow numbers, and returns them: one for each number, or none at all.
std::vector<std::string> take_units(Cells& cells) {
    std::vector<std::string> units;
    for (std::size_t c = 1, numbers = 0; c < cells.size(); ++c) {
        if (!is_numeral(cells[c - 1])) continue;
        ++numbers;
        const std::string& word = cells[c];
        if (starts_with_number(word) || word.size() > 12 || word == "min" || word.find(' ') != word.npos)
            continue;
        if (const Heading heading = heading_of(word); !heading.unit && heading.fault.empty()) continue;
        units.resize(numbers);
        units.back() = word;
        cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(c));
    }
    return units;
}

/// The first numbers that stand side by side in a row.
struct Run {
    std::size_t offset, width;

    explicit Run(const Cells& cells) {
        const auto first = std::ranges::find_if(cells, is_numeral);
        offset = first - cells.begin();
        width = std::find_if_not(first, cells.end(), is_numeral) - first;
    }

    bool operator==(const Run&) const = default;
};

/// A spreadsheet's error, or a value that is missing or not finite.
bool is_bad_value(std::string_view cell) {
    const std::string word = lower_case(cell.substr(std::min(cell.find_first_not_of("+-"), cell.size())));
    constexpr std::array bad{"nan", "inf", "infinity", "na", "n/a", "null", "none"};
    return starts_with_number(cell) || cell.starts_with('#') || std::ranges::count(bad, word) > 0;
}

/// Whole numbers round one comma are a time and a value only if the first of them rise.
bool is_one_column_with_decimal_commas(const Source& source, std::size_t first) {
    std::optional<double> last;
    bool rises = true;
    for (std::size_t i = first; i < source.lines.size(); ++i) {
        const std::string_view line = stripped(source.lines[i]);
        if (!starts_with_number(line)) continue;
        const std::size_t comma = line.find(',');
        if (line.find_first_not_of("+-0123456789,eE") != line.npos || line.rfind(',') != comma ||
            !is_numeral(line))
            return false;
        const std::optional<double> whole = to_real(line.substr(0, comma));
        rises = rises && comma != line.npos && whole > last;
        last = whole;
    }
    return !rises;
}

}  // namespace

std::vector<Rows::Row>::const_iterator Rows::first_ragged() const {
    return std::ranges::find_if(rows, [&](const Row& row) { return row.width != width(); });
}

std::vector<double> Rows::column(std::size_t index) const {
    std::vector<double> values;
    for (std::size_t at = index; at < numbers.size(); at += width()) values.push_back(numbers[at]);
    return values;
}

void refuse_row(const Source& source, std::size_t line, std::size_t width) {
    const std::string found = excerpt(stripped(source.lines[line]));
    static const std::regex comma_in_a_number("[0-9],[0-9]");
    source.fail(line, fmt::format("found \"{}\" where {} should be. {}", found,
                                  width == 1   ? "a number"
                                  : width == 2 ? "two numbers"
                                               : fmt::format("{} numbers", width),
                                  std::regex_search(found, comma_in_a_number)
                                      ? "With decimal commas, part the columns by a semicolon"
                                      : advice_on_layouts));
}

bool has_a_number(std::string_view line) {
    return Run(data_cells(line, false)).width > 0;
}

std::size_t first_row(const Source& source) {
    const std::size_t end = std::min(source.lines.size(), most_heading_lines);
    std::vector<Run> runs;
    for (std::size_t i = 0; i < end; ++i) {
        if (source.lines[i].size() > longest_line) source.fail(i, "this line passes the limit of 16 MB");
        Cells cells = data_cells(source.lines[i], false);
        // A title may start with a time, as "0.02 sec" does.
        if (cells.size() != 2 || heading_of(cells[1]).kind != Kind::time) take_units(cells);
        const Run& run = runs.emplace_back(cells);
        if (run.offset > 0 || run.width == 0) continue;
        // "1940 El Centro" is a title.
        if (run.width == cells.size() || (run.width >= 2 && !title_of(source.lines[i]).has_npts)) return i;
    }
    // Every row may start with text, such as a date. Then the last rows show what a row is like.
    const auto twins = std::adjacent_find(runs.rbegin(), runs.rend(),
                                          [](const Run& a, const Run& b) { return a == b && a.width > 0; });
    if (twins == runs.rend())
        throw InputError(source.file + ": it has fewer than two rows of time and acceleration.");
    const auto is_other = [&](const Run& run) { return run != *twins && run.offset + run.width > 0; };
    std::size_t first = runs.rend() - std::find_if(twins, runs.rend(), is_other);
    while (runs[first] != *twins) ++first;
    return first;
}

Rows read_rows(const Source& source, std::size_t first, bool times_are_optional) {
    const bool has_one_column = times_are_optional && is_one_column_with_decimal_commas(source, first);
    const auto cells_at = [&](std::size_t i) {
        if (source.lines[i].size() > longest_line) source.fail(i, "this line passes the limit of 16 MB");
        return data_cells(source.lines[i], has_one_column);
    };
    Notation notation(true);
    for (std::size_t i = first; i < source.lines.size(); ++i) {
        for (const std::string& cell : cells_at(i)) notation.observe(cell);
    }
    const auto titles = source.lines.begin() + static_cast<std::ptrdiff_t>(first);
    Rows found;
    std::optional<std::size_t> closing;
    for (std::size_t i = first; i < source.lines.size(); ++i) {
        Cells cells = cells_at(i);
        if (cells.empty()) continue;
        const std::vector<std::string> units = take_units(cells);
        const Run run(cells);
        const std::size_t after = run.offset + run.width;
        if (i == first) found = {{}, {}, run.offset, units};
        const std::size_t wanted = found.rows.empty() ? std::max<std::size_t>(run.width, 2) : found.width();
        if (run.offset != found.offset || run.width == 0) {
            if (is_bad_value(cells[0])) refuse_row(source, i, wanted);
            const bool repeats_the_heading =
                std::find(source.lines.begin(), titles, source.lines[i]) != titles;
            if (!closing && (!repeats_the_heading || run.width > 0)) closing = i;
            continue;
        }
        if (closing) refuse_row(source, *closing, wanted);
        if (units != found.units) source.fail(i, "this row does not have the units that the first row has");
        if (after < cells.size() && is_bad_value(cells[after]) && !starts_remark(cells[after]) &&
            (found.rows.empty() || run.width < wanted))
            refuse_row(source, i, std::max(wanted, run.width + 1));
        if (found.numbers.size() + run.width > most_numbers)
            source.fail(i, fmt::format("the file passes the limit of {} numbers", most_numbers));
        for (std::size_t c = run.offset; c < after; ++c) {
            const std::optional<double> value = to_real(notation.plain(cells[c]).value_or(""));
            if (!value) {
                source.fail(
                    i, fmt::format(
                           "\"{}\" could have a decimal mark or a thousands separator, since the file has "
                           "both decimal points and decimal commas. Use one kind",
                           excerpt(cells[c])));
            }
            found.numbers.push_back(*value);
        }
        found.rows.push_back({i, run.width});
    }
    if (found.rows.empty()) refuse_row(source, first, 2);
    return found;
}

std::vector<std::string> heading_cells(std::string_view written) {
    std::string line = (written.starts_with('\t') ? "\t" : "") + plain_line(written);
    const char first_separator = separator_in(line);
    if (first_separator == ' ' || !is_numbered(split_at(line, first_separator)))
        line.erase(0, line.find_first_not_of("#%! "));
    if (const char separator = separator_in(line); separator != ' ') return split_at(line, separator);

    // Blanks part the columns, but a unit belongs to the word before it.
    const bool wide_gaps = line.find("  ") != line.npos;
    Cells cells;
    bool joins = false;
    int depth = 0;
    for (const std::string_view word : words_of(line)) {
        const Heading alone = heading_of(word);
        const bool is_unit = word == "in" || (alone.unit && word.find_first_of("([_") == word.npos) ||
                             word[0] == '(' || word[0] == '[';
        const bool after_gap = word.data() < line.data() + 2 || word.data()[-2] == ' ';
        const bool follows_a_name = !cells.empty() && !heading_of(cells.back()).unit;
        if (!cells.empty() &&
            (joins || depth > 0 || (is_unit && follows_a_name) || (wide_gaps && !after_gap))) {
            cells.back().append(" ").append(word);
        } else {
            cells.emplace_back(word);
        }
        joins = word == "in";
        for (const char letter : word)
            depth += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
    }
    return cells;
}

}  // namespace jakago::records
