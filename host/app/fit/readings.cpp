#include "host/app/fit/readings.hpp"

#include <fmt/format.h>

#include <chrono>
#include <regex>

#include "host/io/csv_table.hpp"
#include "host/io/notation.hpp"
#include "host/io/text.hpp"
#include "host/io/text_table.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

/// Those before `first_of_text` hold numbers.
constexpr std::array reading_columns{"value", "error",  "height", "chainage",
                                     "time",  "result", "date",   "stage"};
constexpr std::size_t first_of_text = 5;

std::size_t reading_column(const std::string& heading) {
    static const std::map<std::string, std::string> others{
        {"reading", "value"}, {"measured", "value"}, {"uncertainty", "error"}, {"sigma", "error"},
        {"sd", "error"},      {"age", "time"},       {"quantity", "result"},   {"station", "chainage"}};
    const std::string word = bare_heading(heading);
    return std::ranges::find(reading_columns, others.contains(word) ? others.at(word) : word) -
           reading_columns.begin();
}

/// In seconds. The year comes first, since nothing else tells a day from a month.
double time_of(const std::string& date, const std::string& place) {
    static const std::regex form(R"((\d{4})[-/.](\d\d?)[-/.](\d\d?)(?:[ T][\d:]*)?)");
    std::smatch parts;
    if (date.size() < 30 && std::regex_match(date, parts, form)) {
        const std::chrono::year_month_day found =
            std::chrono::year(std::stoi(parts[1])) / std::stoi(parts[2]) / std::stoi(parts[3]);
        if (found.ok())
            return day * static_cast<double>(std::chrono::sys_days(found).time_since_epoch().count());
    }
    throw InputError(fmt::format("{}: write the date \"{}\" with its year first, as in 2024-03-01.", place,
                                 excerpt(date)));
}

class ReadingsReader {
public:
    ReadingsReader(const std::filesystem::path& path, const Encoding& encoding, std::string built)
        : file_(path.string()),
          built_(std::move(built)),
          csv_(read_csv_table(path, encoding, [](const std::string& heading) {
              return reading_column(heading) >= first_of_text;
          })) {
        for (std::size_t which = 0; which < reading_columns.size(); ++which) {
            if (const auto column =
                    only_column(csv_, file_, reading_columns[which],
                                [=](const std::string& heading) { return reading_column(heading) == which; }))
                columns_[reading_columns[which]] = *column;
        }
        if (const auto column = only_column(csv_, file_, "unit", [](const std::string& heading) {
                return bare_heading(heading) == "unit" || bare_heading(heading) == "units";
            }))
            columns_["unit"] = *column;
        for (const char* needed : {"result", "value", "error"}) {
            if (!columns_.contains(needed))
                throw InputError(fmt::format(
                    "{}: no column is headed \"{}\". It needs result, value and error.", file_, needed));
        }
    }

    std::vector<Reading> read() const {
        constexpr std::size_t most_readings = 100;
        std::vector<Reading> all;
        for (const CsvTable::Row& row : csv_.rows) {
            if (!cell(row, "value").empty() || !cell(row, "error").empty()) all.push_back(reading_in(row));
        }
        if (all.empty() || all.size() > most_readings)
            throw InputError(fmt::format("{}: it must have from 1 to {} readings.", file_, most_readings));
        return all;
    }

private:
    std::string cell(const CsvTable::Row& row, const char* name) const {
        return columns_.contains(name) ? std::string(stripped(plain_ascii(row.cells[columns_.at(name)])))
                                       : "";
    }

    /// A bare number has the unit of its heading, or else `usual`.
    Amount amount(const CsvTable::Row& row, const char* name, const std::string& usual) const {
        std::string text = cell(row, name);
        for (const std::string_view sign : {"±", "+/-", "+-"}) {
            if (text.starts_with(sign) && std::string_view(name) == "error")
                text = stripped(text.substr(sign.size()));
        }
        const std::string& headed = csv_.columns[columns_.at(name)].unit;
        try {
            return parse_amount(to_real(text) ? text + ' ' + (headed.empty() ? usual : headed) : text);
        } catch (const InputError& error) {
            throw InputError(
                fmt::format("{}:{}: the {} \"{}\" {}", file_, row.line, name, excerpt(text), error.what()));
        }
    }

    std::optional<double> optional_amount(const CsvTable::Row& row, const char* name, const Dimension& kind,
                                          const char* usual) const {
        if (cell(row, name).empty()) return {};
        const Amount found = amount(row, name, usual);
        if (found.powers != kind.powers)
            throw InputError(
                fmt::format("{}:{}: the {} must be {}, with its unit.", file_, row.line, name, kind.name));
        return found.value;
    }

    Reading reading_in(const CsvTable::Row& row) const {
        const std::string place = fmt::format("{}:{}", file_, row.line);
        const Amount value = amount(row, "value", cell(row, "unit"));
        Reading reading{place,
                        cell(row, "result"),
                        value,
                        amount(row, "error", value.unit),
                        optional_amount(row, "height", dimension::length, "m"),
                        optional_amount(row, "chainage", dimension::length, "m"),
                        optional_amount(row, "time", dimension::time, ""),
                        cell(row, "stage")};
        if (reading.error.unit == "%" && value.unit != "%")
            reading.error = {reading.error.value * std::abs(value.value), value.powers, value.unit, 0};
        if (reading.error.powers != value.powers || !(reading.error.value > 0))
            throw InputError(place + ": the error must be above 0, and have a unit like the value's.");
        if (const std::string date = cell(row, "date"); !date.empty() && !built_.empty())
            reading.time = time_of(date, place) - time_of(built_, "--built");
        if (reading.time < 0 && reading.time)
            throw InputError(place + ": this is before the building began.");
        reading.is_dated = !cell(row, "date").empty();
        if (lower_case(reading.result) == "face") reading.result = "face";
        if ((reading.result == "face") != reading.height.has_value())
            throw InputError(place +
                             ": the result \"face\" needs a height above the toe, and no other has one.");
        return reading;
    }

    std::string file_, built_;
    CsvTable csv_;
    std::map<std::string_view, std::size_t> columns_;
};

}  // namespace

std::string Reading::name() const {
    return fmt::format("{}{}{}{}{}", result, height ? " at " + with_unit(*height, "m") : "",
                       chainage ? ", chainage " + with_unit(*chainage, "m") : "",
                       time ? fmt::format(", after {:.4g} days", *time / day) : "",
                       stage.empty() ? "" : ", after \"" + stage + '"');
}

std::vector<Reading> read_readings(const std::filesystem::path& path, const Encoding& encoding,
                                   const std::string& built) {
    return ReadingsReader(path, encoding, built).read();
}

}  // namespace jakago
