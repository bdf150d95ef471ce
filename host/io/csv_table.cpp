#include "host/io/csv_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/io/dialect.hpp"
#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

constexpr std::size_t largest_sheet = 64 << 20;
constexpr std::size_t most_rows = 1'000'000;

CsvTable::Column column_of(std::string heading) {
    if (heading.starts_with('\'')) heading.erase(0, 1);
    const std::size_t open = heading.find_last_of("([");
    if (open == heading.npos || open == 0 || heading.find_first_of(")]", open) != heading.size() - 1)
        return {heading, ""};
    return {std::string(stripped(heading.substr(0, open))),
            std::string(stripped(heading.substr(open + 1, heading.size() - open - 2)))};
}

std::vector<CsvTable::Row> rows_of(std::string_view text, char separator, const std::string& file) {
    std::vector<CsvTable::Row> rows;
    for (std::size_t line = 1; !text.empty();) {
        auto [written, lines, open_quote] = take_row(text, separator, most_columns);
        const std::size_t start = std::exchange(line, line + lines);
        if (separator == '|' && written.size() > 1 && written[0].empty()) written.erase(written.begin());
        std::vector<std::string> cells;
        for (const std::string& cell : written) cells.emplace_back(stripped(plain_ascii(cell)));
        if (cells.size() > most_columns)
            throw InputError(
                fmt::format("{}:{}: this row passes the limit of {} columns.", file, start, most_columns));
        if (open_quote)
            throw InputError(fmt::format("{}:{}: a quotation mark is never closed.", file, start));
        if (rows.size() > most_rows)
            throw InputError(fmt::format("{}: it passes the limit of {} rows.", file, most_rows));
        if (holds_no_data(cells)) continue;
        if (written == cells) written.clear();
        while (cells.back().empty()) cells.pop_back();
        rows.push_back({start, std::move(cells), std::move(written)});
    }
    return rows;
}

/// Takes the titles and the heading from the rows, and the heading again wherever it is repeated.
void take_heading(CsvTable& csv, const std::string& file, TextTest is_text) {
    std::vector<CsvTable::Row>& rows = csv.rows;
    // A title is narrower than what follows it.
    const auto is_title = [&](std::size_t i) {
        return i + 1 < rows.size() && !starts_with_number(rows[i].cells[0]) &&
               !starts_with_number(rows[i + 1].cells[0]) &&
               (rows[i].cells.size() < rows[i + 1].cells.size() ||
                (rows[i].cells.size() == 1 &&
                 column_of(rows[i].cells[0]).name.find(' ') != std::string::npos));
    };
    std::size_t first = 0;
    while (is_title(first)) ++first;
    if (first == rows.size()) throw InputError(file + ": it holds no table.");
    const std::vector<std::string> heading = rows[first].cells;
    const bool headed = !std::ranges::all_of(heading, starts_with_number);
    for (const std::string& cell : heading)
        csv.columns.push_back(headed ? column_of(cell) : CsvTable::Column{});
    rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(first));
    const bool names_its_rows = is_text(csv.columns[0].name);
    std::erase_if(rows, [&](const CsvTable::Row& row) {
        return (headed && row.cells == heading) || (is_numbered(row.cells) && !names_its_rows);
    });
}

/// In a table of one column, commas can only be decimal marks.
void fit_to_columns(CsvTable& csv, const std::string& file, TextTest is_text) {
    if (csv.rows.size() * csv.columns.size() > 10 * most_rows)
        throw InputError(file + ": it passes the limit of ten million cells.");
    for (CsvTable::Row& row : csv.rows) {
        if (csv.columns.size() == 1 && row.cells.size() == 2 && to_whole(row.cells[0]) &&
            to_whole(row.cells[1]))
            row.cells = {row.cells[0] + "," + row.cells[1]};
        if (row.cells.size() > csv.columns.size()) {
            throw InputError(
                fmt::format("{}:{}: this row has {} cells, but the heading has {}. With decimal commas, part "
                            "the columns by semicolons.",
                            file, row.line, row.cells.size(), csv.columns.size()));
        }
        for (std::size_t c = 0; c < std::min(row.written.size(), row.cells.size()); ++c) {
            if (is_text(csv.columns[c].name) && !row.cells[c].empty()) row.cells[c] = row.written[c];
        }
        row.cells.resize(csv.columns.size());
    }
}

/// The unit that a cell names, as in "kPa" or "[kPa]". It is empty for a dash, and nothing for any other
/// text.
std::optional<std::string> unit_in(std::string_view cell) {
    if (cell.size() > 1 && (cell[0] == '(' || cell[0] == '['))
        cell = stripped(cell.substr(1, cell.size() - 2));
    if (cell.empty() || cell == "-" || cell == "--" || cell == "–" || cell == "—") return "";
    try {
        return starts_with_number(cell) ? std::nullopt
                                        : std::optional(parse_amount(fmt::format("1 {}", cell)).unit);
    } catch (const InputError&) {
        return {};
    }
}

/// A first row that has no numbers, but has a unit above a column of them, gives the units.
void take_units(CsvTable& csv, const std::string& file, TextTest is_text) {
    for (CsvTable::Column& column : csv.columns) column.unit = unit_in(column.unit).value_or(column.unit);
    if (csv.rows.size() < 2) return;
    const CsvTable::Row& row = csv.rows[0];
    std::vector<std::size_t> numeric;
    for (std::size_t c = 0; c < row.cells.size(); ++c) {
        if (is_text(csv.columns[c].name) || row.cells[c].empty()) continue;
        if (starts_with_number(row.cells[c])) return;
        if (std::ranges::any_of(
                csv.rows, [&](const CsvTable::Row& other) { return starts_with_number(other.cells[c]); }))
            numeric.push_back(c);
    }
    if (std::ranges::none_of(numeric, [&](std::size_t c) { return unit_in(row.cells[c]).has_value(); }))
        return;
    for (const std::size_t c : numeric) {
        const std::optional<std::string> unit = unit_in(row.cells[c]);
        CsvTable::Column& column = csv.columns[c];
        if (!unit || (!unit->empty() && !column.unit.empty() && column.unit != *unit)) {
            throw InputError(fmt::format("{}:{}: this row gives units, but \"{}\" under {} is {}.", file,
                                         row.line, row.cells[c], column.name,
                                         unit ? "not the unit in its heading" : "not a known unit"));
        }
        if (!unit->empty()) column.unit = *unit;
    }
    csv.rows.erase(csv.rows.begin());
}

/// Gives every number a decimal point, and no thousands separator.
void settle_notation(CsvTable& csv, char separator, const std::string& file, TextTest is_text) {
    std::vector<std::size_t> numeric;
    for (std::size_t c = 0; c < csv.columns.size(); ++c) {
        if (!is_text(csv.columns[c].name)) numeric.push_back(c);
    }
    Notation notation(separator == ';');
    for (CsvTable::Row& row : csv.rows) {
        for (std::string& cell : row.cells) {
            if (cell.size() > 1 && cell[0] == '\'' && std::string_view("=+-@").find(cell[1]) != cell.npos)
                cell.erase(0, 1);
        }
        for (const std::size_t c : numeric) notation.observe(row.cells[c]);
    }
    for (CsvTable::Row& row : csv.rows) {
        for (const std::size_t c : numeric) {
            std::string& cell = row.cells[c];
            const std::optional<std::string> plain = notation.plain(cell);
            if (!plain) {
                throw InputError(fmt::format(
                    "{}:{}: \"{}\" could have a decimal mark or a thousands separator. Write the table's "
                    "numbers with one kind of decimal mark, and no separator.",
                    file, row.line, cell));
            }
            if (notation.is_guess(cell) && csv.warnings.empty()) {
                csv.warnings.push_back(
                    fmt::format("{}:{}: the point in \"{}\" is read as a decimal mark. If it parts "
                                "thousands, leave it out.",
                                file, row.line, cell));
            }
            cell = *plain;
        }
    }
}

}  // namespace

CsvTable parse_csv_table(std::string_view text, const std::string& file, TextTest is_text) {
    if (is_text == nullptr) is_text = [](const std::string&) { return false; };
    const std::string table = without_fences(text);
    const char separator = separator_of(table);
    CsvTable csv{{}, rows_of(table, separator, file)};
    take_heading(csv, file, is_text);
    if (csv.rows.empty()) throw InputError(file + ": it has a heading, but no rows.");
    fit_to_columns(csv, file, is_text);
    take_units(csv, file, is_text);
    settle_notation(csv, separator, file, is_text);
    return csv;
}

std::string bare_heading(std::string_view heading) {
    std::string word = lower_case(heading);
    std::erase_if(
        word, [](char letter) { return std::string_view(" ._-:*").find(letter) != std::string_view::npos; });
    return word;
}

std::optional<std::size_t> only_column(const CsvTable& csv, const std::string& file, std::string_view name,
                                       const std::function<bool(const std::string&)>& is_it) {
    std::vector<std::size_t> like;
    std::vector<std::size_t> exact;
    for (std::size_t c = 0; c < csv.columns.size(); ++c) {
        if (is_it(csv.columns[c].name))
            (bare_heading(csv.columns[c].name) == name ? exact : like).push_back(c);
    }
    const std::vector<std::size_t>& found = exact.empty() ? like : exact;
    if (found.size() > 1)
        throw InputError(
            fmt::format("{}: both \"{}\" and \"{}\" could be the {}. Head just one of them \"{}\".", file,
                        csv.columns[found[0]].name, csv.columns[found[1]].name, name, name));
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

CsvTable read_csv_table(const std::filesystem::path& path, const Encoding& encoding, TextTest is_text) {
    return parse_csv_table(encoding.read(path, largest_sheet), path.string(), is_text);
}

}  // namespace jakago
