#include "host/app/scan/case_table.hpp"

#include <fmt/core.h>

#include <cmath>

#include "host/io/csv_table.hpp"
#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/words.hpp"
#include "host/report/scan_table.hpp"

namespace jakago {
namespace {

bool is_one_of(std::string_view cell, std::initializer_list<std::string_view> words) {
    const std::string lower = lower_case(cell.substr(0, cell.find_last_not_of(" :.*") + 1));
    return std::ranges::count(words, std::string_view(lower).substr(
                                         std::min(lower.find_first_not_of('*'), lower.size()))) > 0;
}

/// An unnamed column may be empty, or only count the rows, as pandas writes one.
void drop_unnamed_columns(CsvTable& csv, const std::string& file) {
    for (std::size_t c = csv.columns.size(); c-- > 0;) {
        if (!csv.columns[c].name.empty()) continue;
        const bool counts = c == 0 && csv.columns.size() > 1;
        for (std::size_t r = 0; r < csv.rows.size(); ++r) {
            std::vector<std::string>& cells = csv.rows[r].cells;
            const std::int64_t past_row = to_whole(cells[c]).value_or(-1) - static_cast<std::int64_t>(r);
            if (!cells[c].empty() &&
                !(counts && to_whole(cells[c]) >= 0 && (past_row == 0 || past_row == 1))) {
                throw InputError(fmt::format(
                    "{}: column {} has no heading. Give the key that it sets, such as model.batter.", file,
                    c + 1));
            }
            cells.erase(cells.begin() + static_cast<std::ptrdiff_t>(c));
        }
        csv.columns.erase(csv.columns.begin() + static_cast<std::ptrdiff_t>(c));
    }
}

/// Sorts the cases from the other rows that people keep in a table.
class Sifter {
public:
    Sifter(const CsvTable& csv, std::string file)
        : csv_(csv), file_(std::move(file)), sums_(csv.columns.size()) {}

    bool is_a_case(const CsvTable::Row& row, std::vector<std::string>& warnings) {
        const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
        if (first == row.cells.end()) return false;
        const auto say = [&](const char* what) {
            warnings.push_back(
                fmt::format("{}:{}: the row that starts \"{}\" {}.", file_, row.line, *first, what));
        };
        const std::size_t column = first - row.cells.begin();
        const bool in_label = ScanTable::is_label(csv_.columns[column].name);
        const bool among_numbers = !in_label && sums_[column].has_value();
        const bool is_total = is_one_of(*first, {"total", "totals", "sum", "subtotal", "grand total", "合計",
                                                 "小計", "計", "summe", "gesamt"});
        const bool is_statistic = is_one_of(*first, {"average", "avg", "mean", "median", "min", "max",
                                                     "minimum", "maximum", "count", "平均"});
        const bool is_last = &row == &csv_.rows.back();
        if ((is_total && cases_ > 0 && (is_last || among_numbers || adds_up(row) > 0)) ||
            (is_statistic && among_numbers)) {
            say("is taken for a summary of the others, and is left out");
            return false;
        }
        if (cases_ > 0 && std::ranges::count(row.cells, "") + 1 == std::ssize(row.cells) &&
            is_a_note(*first, among_numbers)) {
            say("is taken for a note, and is left out");
            return false;
        }
        if (is_last && cases_ > 1 &&
            (adds_up(row) > (in_label ? 1 : 0) ||
             (in_label && is_one_of(*first, {"average", "avg", "平均"}))))
            say("looks like a summary of the others, but is solved as a case");
        for (std::size_t c = 0; c < sums_.size(); ++c) {
            if (const auto value = to_real(row.cells[c])) sums_[c] = sums_[c].value_or(0) + *value;
        }
        ++cases_;
        return true;
    }

private:
    bool is_a_note(const std::string& cell, bool among_numbers) const {
        const std::string lower = lower_case(cell);
        const auto starts = [&](const char* word) { return lower.starts_with(word); };
        return !starts_with_number(cell) &&
               (std::ranges::any_of(std::array{"note:", "notes:", "source:", "* ", "※", "注", "出典"},
                                    starts) ||
                (among_numbers && (csv_.columns.size() > 1 && std::ranges::count(cell, ' ') > 1)));
    }

    /// How many of the row's numbers there are, if each is the sum of those above it. Otherwise it is 0.
    int adds_up(const CsvTable::Row& row) const {
        int count = 0;
        for (std::size_t c = 0; c < sums_.size(); ++c) {
            const std::optional<double> value = to_real(row.cells[c]);
            if (!value || ScanTable::is_label(csv_.columns[c].name)) continue;
            if (std::abs(*value - sums_[c].value_or(0)) > 1e-6 * std::abs(*value)) return 0;
            ++count;
        }
        return count;
    }

    const CsvTable& csv_;
    std::string file_;
    std::vector<std::optional<double>> sums_;  ///< of each column that has had a number
    std::size_t cases_ = 0;
};

}  // namespace

Variants read_case_table(const std::filesystem::path& path, const Encoding& encoding) {
    CsvTable csv = read_csv_table(path, encoding, &ScanTable::is_label);
    drop_unnamed_columns(csv, path.string());
    Variants cases{{}, {}, false, csv.warnings};
    for (const CsvTable::Column& column : csv.columns) cases.keys.push_back(column.name);
    Sifter sifter(csv, path.string());
    for (const CsvTable::Row& row : csv.rows) {
        if (!sifter.is_a_case(row, cases.warnings)) continue;
        std::vector<std::string>& values = cases.values.emplace_back(row.cells);
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (!csv.columns[i].unit.empty() && to_real(values[i])) values[i] += " " + csv.columns[i].unit;
        }
    }
    if (cases.values.empty()) throw InputError(path.string() + ": it has a heading, but no cases.");
    return cases;
}

}  // namespace jakago
