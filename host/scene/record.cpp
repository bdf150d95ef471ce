#include "host/scene/record.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/scene/input_error.hpp"
#include "host/scene/text.hpp"
#include "host/scene/units.hpp"
#include "host/support/words.hpp"

namespace jakago {
namespace {

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (std::size_t end = 0; end != text.npos; text.remove_prefix(end == text.npos ? 0 : end + 1)) {
        end = text.find_first_of(separators);
        pieces.push_back(text.substr(0, end));
    }
    return pieces;
}

std::vector<double> numbers_among(std::string_view line) {
    std::vector<double> numbers;
    for (const std::string_view word : split(line, " \t,=")) {
        if (const auto number = to_real(word)) numbers.push_back(*number);
    }
    return numbers;
}

/// The fourth line is "NPTS= 4000, DT= .0050 SEC" or, in older files, "4000 .0050 NPTS, DT".
Record parse_at2(const std::vector<std::string_view>& lines, std::size_t heading, const std::string& file) {
    std::string header = lower_case(lines[heading]);
    header = header.substr(0, header.find("sec"));
    const std::vector<double> sizes = numbers_among(header);
    if (sizes.size() < 2 || sizes[1] <= 0)
        throw InputError(
            fmt::format("{}:{}: this line must give NPTS and a positive DT.", file, heading + 1));
    for (std::size_t i = 0; i < heading; ++i) {
        if (const std::string title = lower_case(lines[i]);
            title.starts_with("velocity") || title.starts_with("displacement")) {
            throw InputError(
                fmt::format("{}:{}: this is not a record of acceleration. Use the .AT2 file.", file, i + 1));
        }
    }
    Record record;
    for (std::size_t i = heading + 1; i < lines.size(); ++i) {
        std::string line(lines[i]);
        for (std::size_t at = 1; at < line.size();
             ++at) {  // fixed columns leave no blank before a minus sign
            if (line[at] == '-' && line[at - 1] >= '0' && line[at - 1] <= '9') line.insert(at++, 1, ' ');
        }
        for (const std::string_view word : split(line, " \t")) {
            if (word.empty()) continue;
            const std::optional<double> value = to_real(word);
            if (!value)
                throw InputError(
                    fmt::format("{}:{}: found \"{}\" where a number should be.", file, i + 1, excerpt(word)));
            record.times.push_back(sizes[1] * static_cast<double>(record.times.size()));
            record.accelerations.push_back(gravity * *value);
        }
    }
    if (static_cast<double>(record.times.size()) < sizes[0]) {
        throw InputError(fmt::format("{}:{}: NPTS is {:g}, but the file holds {} values.", file, heading + 1,
                                     sizes[0], record.times.size()));
    }
    return record;
}

/// Where semicolons or tabs part the columns, a comma is a decimal mark.
std::vector<std::string> cells_of(std::string_view written, bool decimal_commas) {
    std::string line = plain_ascii(written);
    std::erase(line, '"');
    std::ranges::replace(line, ',', decimal_commas ? '.' : ' ');
    std::vector<std::string> cells;
    for (const std::string_view cell : split(line, " ;")) {
        if (!cell.empty()) cells.emplace_back(cell);
    }
    return cells;
}

/// Time comes first, unless the heading says otherwise. Remarks may follow the two numbers.
Record parse_table(const std::vector<std::string_view>& lines, const std::string& file, double unit) {
    Record record;
    bool headed = false;
    bool time_first = true;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::string_view line = stripped(lines[i]);
        std::vector<std::string> cells =
            cells_of(line, line.find_first_of(";\t") != line.npos && line.find(",\t") == line.npos);
        if (cells.empty() || starts_remark(line)) continue;
        cells.resize(3);
        const std::optional<double> time = to_real(cells[time_first ? 0 : 1]);
        const std::optional<double> value =
            to_real(cells[2]) ? std::nullopt : to_real(cells[time_first ? 1 : 0]);
        const bool has_number =
            std::ranges::any_of(cells, [](const std::string& cell) { return to_real(cell).has_value(); });
        if (record.times.empty() && !(time && value) && !(headed && has_number) &&
            !to_real(cells[0])) {  // a title or a heading
            const std::string words = lower_case(line);
            headed = words.find("time") != words.npos;
            time_first = !headed || words.find("time") < words.find("acc");
            continue;
        }
        if (!time || !value) {
            throw InputError(
                fmt::format("{}:{}: found \"{}\" where two numbers should be, a time and an acceleration. "
                            "With decimal commas, part "
                            "them by a semicolon.",
                            file, i + 1, excerpt(line)));
        }
        if (!record.times.empty() && *time <= record.times.back())
            throw InputError(fmt::format("{}:{}: the time does not rise here.", file, i + 1));
        record.times.push_back(*time);
        record.accelerations.push_back(unit * *value);
    }
    return record;
}

}  // namespace

double Record::at(double time) const {
    if (time < times.front() || time > times.back()) return 0;
    const auto after = std::upper_bound(times.begin(), times.end() - 1, time) - times.begin();
    return std::lerp(accelerations[after - 1], accelerations[after],
                     (time - times[after - 1]) / (times[after] - times[after - 1]));
}

Record parse_record(std::string_view text, const std::string& file, double unit) {
    const std::vector<std::string_view> lines = split(text, "\n");
    std::size_t heading = 0;
    while (heading < std::min<std::size_t>(lines.size(), 8) &&
           lower_case(lines[heading]).find("npts") == text.npos)
        ++heading;
    Record record = heading < std::min<std::size_t>(lines.size(), 8) ? parse_at2(lines, heading, file)
                                                                     : parse_table(lines, file, unit);
    if (record.times.size() < 2)
        throw InputError(file + ": it has fewer than two rows of time and acceleration.");
    return record;
}

}  // namespace jakago
