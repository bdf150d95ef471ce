#include "host/io/long_section.hpp"

#include <fmt/core.h>

#include <regex>
#include <set>

#include "host/io/csv_table.hpp"
#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

constexpr std::array survey_columns{"chainage", "top", "toe"};

/// Its place among those, or 3.
std::size_t survey_column(const std::string& heading) {
    static const std::array patterns{
        std::regex("chainage|ch|chg|station|sta|stn|distance|dist|追加距離|測点"),
        std::regex("(wall)?(top|crest)(ofwall)?(level|elevation|elev|el|rl)?|tow|天端高?"),
        std::regex("(wall)?toe(ofwall)?(level|elevation|elev|el|rl)?|(前面)?地盤高")};
    const std::string word = bare_heading(heading);
    return std::ranges::find_if(patterns,
                                [&](const std::regex& pattern) {
                                    return word.size() < 40 && std::regex_match(word, pattern);
                                }) -
           patterns.begin();
}

class SurveyReader {
public:
    SurveyReader(const std::filesystem::path& path, const Encoding& encoding, const std::string& unit,
                 bool may_be_feet)
        : file_(path.string()), csv_(read_csv_table(path, encoding, [](const std::string& heading) {
              return survey_column(heading) == 3;
          })) {
        for (std::size_t which = 0; which < 3; ++which) {
            columns_[which] =
                only_column(csv_, file_, survey_columns[which], [=](const std::string& heading) {
                    return survey_column(heading) == which;
                }).value_or(most);
            if (columns_[which] == most)
                throw InputError(
                    fmt::format("{}: no column is headed \"{}\". It needs chainage, top and toe.", file_,
                                survey_columns[which]));
            units_[which] =
                csv_.columns[columns_[which]].unit.empty() ? unit : csv_.columns[columns_[which]].unit;
        }
        // One unit for the levels is the other's too. That of the chainage may be meant for it alone.
        if (units_[1].empty() || units_[2].empty()) units_[1] = units_[2] = units_[1] + units_[2];
        may_be_feet_ = may_be_feet || std::ranges::any_of(units_, [](const std::string& one) {
                           return one == "ft" || one == "feet";
                       });
    }

    LongSection read() {
        LongSection found{{}, {}, csv_.warnings};
        std::vector<double> chainages;
        for (const CsvTable::Row& row : csv_.rows) {
            if (is_a_note(row)) continue;
            const double at = chainage_in(row);
            if (chainages.size() > 1 && (at - chainages.back()) * (chainages.back() - chainages.front()) < 0)
                refuse(row, "the chainage turns back here. Put the rows in order.");
            chainages.push_back(at);
            const std::optional<double> top = level_in(row, 1);
            const std::optional<double> toe = level_in(row, 2);
            if (top && toe && *top < *toe)
                refuse(row, "the top is below the toe. Are the columns the wrong way round?");
            if (top) found.top.push_back({at, *top});
            if (toe) found.toe.push_back({at, *toe});
        }
        if (chainages.size() < 2 || chainages.front() == chainages.back())
            throw InputError(file_ + ": it needs at least two chainages.");
        for (std::vector<Vec2<double>>* line : {&found.top, &found.toe}) {
            if (line->empty() || line->front().x != chainages.front() || line->back().x != chainages.back())
                throw InputError(file_ + ": the first chainage and the last must have both a top and a toe.");
            if (chainages.front() > chainages.back()) std::ranges::reverse(*line);
        }
        return found;
    }

private:
    static constexpr std::size_t most = std::string::npos;

    [[noreturn]] void refuse(const CsvTable::Row& row, std::string_view what) const {
        throw InputError(fmt::format("{}:{}: {}", file_, row.line, what));
    }

    const std::string& cell(const CsvTable::Row& row, std::size_t which) const {
        return row.cells[columns_[which]];
    }

    bool is_a_note(const CsvTable::Row& row) const {
        static const std::set<std::string> summaries{"total", "totals",  "sum",     "average", "mean", "min",
                                                     "max",   "minimum", "maximum", "合計",    "平均"};
        const auto first = std::ranges::find_if_not(row.cells, &std::string::empty);
        return (!starts_with_number(cell(row, 1)) && !starts_with_number(cell(row, 2)) &&
                !starts_with_number(cell(row, 0))) ||
               (summaries.contains(bare_heading(*first)) && !starts_with_number(cell(row, 0)));
    }

    double length_in(const CsvTable::Row& row, std::size_t which, const std::string& text,
                     bool may_be_feet) const {
        const bool is_bare = to_real(text).has_value();
        if (is_bare && units_[which].empty() && may_be_feet)
            refuse(row, fmt::format("the {} could be in feet or in metres. Put the unit in its heading, or "
                                    "give profile.unit.",
                                    survey_columns[which]));
        try {
            return parse_quantity(is_bare ? text + ' ' + units_[which] : text, dimension::length);
        } catch (const InputError& error) {
            refuse(row, fmt::format("the {} \"{}\" {}", survey_columns[which], excerpt(cell(row, which)),
                                    error.what()));
        }
    }

    /// 1+250 is in thousands, and 12+50 in hundreds.
    double chainage_in(const CsvTable::Row& row) {
        static const std::regex station(
            R"((?:(?:chainage|ch|station|sta|km|k)[.:]? *)?(-?)(\d+)(?: *\+ *(\d+))?([.,]\d+)?( *[a-z]*))");
        const std::string text = lower_case(cell(row, 0));
        std::smatch parts;
        if (text.empty()) refuse(row, "this row has levels, but no chainage.");
        if (text.starts_with("no"))
            refuse(row, "a numbered station does not say how far it is. Give the distance along the wall.");
        if (text.size() > 40 || !std::regex_match(text, parts, station) ||
            (!parts[3].matched && starts_with_number(text)))
            return length_in(row, 0, cell(row, 0), may_be_feet_);
        const auto digits = parts[3].length();
        if (parts[3].matched && (digits < 2 || digits > 3 || (digits_ != 0 && digits != digits_)))
            refuse(row,
                   "write each station with the same two or three digits after its plus sign, as in 1+050.");
        if (parts[3].matched) digits_ = digits;
        if (parts[3].matched && units_[0] == "km") units_[0] = "m";
        if (!parts[3].matched && text.starts_with('k'))
            refuse(row, "write this chainage as 1+250, or as a number.");
        may_be_feet_ = may_be_feet_ || digits == 2;
        const std::string fraction = parts[4].matched ? '.' + parts[4].str().substr(1) : "";
        return length_in(row, 0, parts[1].str() + parts[2].str() + parts[3].str() + fraction + parts[5].str(),
                         may_be_feet_);
    }

    std::optional<double> level_in(const CsvTable::Row& row, std::size_t which) const {
        const std::string& text = cell(row, which);
        if (text.empty() || text == "-" || text == "–" || text == "—") return {};
        return length_in(row, which, text, may_be_feet_);
    }

    std::string file_;
    CsvTable csv_;
    std::array<std::size_t, 3> columns_{};
    std::array<std::string, 3> units_;
    bool may_be_feet_ = false;
    std::ptrdiff_t digits_ = 0;
};

}  // namespace

LongSection read_long_section(const std::filesystem::path& path, const Encoding& encoding,
                              const std::string& unit, bool may_be_feet) {
    return SurveyReader(path, encoding, unit, may_be_feet).read();
}

}  // namespace jakago
