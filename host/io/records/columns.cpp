// Gives a meaning to rows of numbers, from the titles and headings above them and from the numbers
// themselves.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

#include "host/io/dialect.hpp"
#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/records/rows.hpp"
#include "host/io/words.hpp"

namespace jakago::records {
namespace {

constexpr std::size_t longest_heading = 20'000;

bool rises(const std::vector<double>& values) {
    return values.size() >= 2 && std::ranges::adjacent_find(values, std::greater_equal()) == values.end();
}

/// Whether nearly every step is this one.
bool steps_by(const std::vector<double>& values, double step) {
    std::size_t even = 0;
    for (std::size_t i = 1; i < values.size(); ++i)
        even += std::abs(values[i] - values[i - 1] - step) < 0.1 * step ? 1 : 0;
    return values.size() >= 2 && 10 * even >= 9 * (values.size() - 1);
}

/// The sum of the changes from each number to the one `stride` places on.
double roughness(const std::vector<double>& numbers, std::size_t stride) {
    double sum = 0;
    for (std::size_t i = stride; i < numbers.size(); ++i) sum += std::abs(numbers[i] - numbers[i - stride]);
    return sum;
}

class TitledNumbers {
public:
    TitledNumbers(const Source& source, const RecordKeys& keys)
        : source_(source), keys_(keys), first_(first_row(source)) {
        for (std::size_t i = 0; i < first_; ++i) titles_[i] = title_of(source.lines[i]);
        read_sampling();
        rows_ = read_rows(source, first_, known_step().has_value());
        take_count_and_step();
        read_heading();
        add_units_from_cells();
        read_later_remarks();
    }

    Contents read() && {
        const bool is_jma = lower_case(source_.lines[0]).find("site code") != std::string::npos;
        if (names_.empty() && !is_at2_) unfold_pairs();
        if (names_.empty() && runs_along_rows()) return read_along_rows();
        if (const auto ragged = rows_.first_ragged(); ragged != rows_.rows.end())
            refuse_row(source_, ragged->line, rows_.width());
        if (rows_.width() > most_channels)
            source_.fail(first_, fmt::format("this row passes the limit of {} columns", most_channels));
        contents_.format = is_jma ? "JMA" : "a table";
        const std::optional<std::size_t> time = find_times();
        if (time) read_times(*time);
        for (std::size_t c = 0; c < rows_.width(); ++c) {
            if (c != time && heading(c).kind != Kind::index) add_channel(c, rows_.column(c));
        }
        return std::move(contents_);
    }

private:
    std::optional<double> known_step() const { return time_step_ ? time_step_ : keys_.time_step; }
    Heading heading(std::size_t column) const {
        return column < headings_.size() ? headings_[column] : Heading{};
    }

    void read_sampling() {
        contents_.warnings.clear();
        for (const auto& [i, title] : titles_) {
            if (title.has_scale)
                contents_.warnings.push_back(source_.place(i) +
                                             ": this line gives a scale factor, which is not applied. Give "
                                             "scale if the values need it.");
            if (title.time_step && !(*title.time_step >= 1e-9 && *title.time_step <= 1e7))
                source_.fail(i, title.has_npts ? "this line must give NPTS and a positive DT"
                                               : "the time step must be positive");
            if (title.time_step && time_step_ && std::abs(*title.time_step / *time_step_ - 1) > 0.01)
                source_.fail(i, fmt::format("the time step is {:g} s here, but {:g} s above",
                                            *title.time_step, *time_step_));
            if (title.time_step) time_step_ = title.time_step;
            if (title.count && *title.count >= 1) std::tie(count_, count_line_) = std::pair(title.count, i);
            is_at2_ = is_at2_ || title.has_npts;
        }
    }

    /// A first row of two numbers may be the count of the samples and their time step, in either order.
    void take_count_and_step() {
        if (rows_.width() != 2 || rows_.rows.size() < 3) return;
        const auto [step, count] = std::minmax({rows_.numbers[0], rows_.numbers[1]});
        if (!(step > 0 && step <= 1 && count > 2 && count == std::floor(count))) return;
        Rows rest{{rows_.rows.begin() + 1, rows_.rows.end()},
                  {rows_.numbers.begin() + 2, rows_.numbers.end()},
                  0,
                  {}};
        const bool has_times =
            rest.width() == 2 && rest.first_ragged() == rest.rows.end() && rises(rest.column(0));
        const bool fits = has_times ? rows_.numbers[0] >= rest.numbers[0] && steps_by(rest.column(0), step)
                                    : rest.width() != 2 || count == static_cast<double>(rest.numbers.size());
        if (!fits) return;
        titles_[first_] = {.time_step = step, .count = count};
        first_ = rest.rows.front().line;
        for (std::size_t i = titles_.size(); i < first_; ++i) titles_[i] = title_of(source_.lines[i]);
        read_sampling();
        rows_ = read_rows(source_, first_, true);
    }

    /// A remark such as "DataSequence: Time U(+); N(+); E(+)" may stand for a heading.
    std::vector<std::string> names_in_remark(std::size_t line) const {
        std::string text(source_.lines[line].substr(0, longest_heading));
        const std::size_t colon = text.find_first_of(":=");
        if (colon == text.npos) return {};
        text.erase(0, colon + 1);
        std::ranges::replace_if(
            text, [](char letter) { return letter == ';' || letter == ',' || letter == '\t'; }, ' ');
        std::string spaced;
        for (const std::string_view word : words_of(text)) spaced.append(word).append(" ");
        const std::vector<std::string> cells = heading_cells(spaced);
        const std::vector<Heading> headings = headings_of(cells);
        const bool fits = cells.size() == rows_.width() && cells.size() > 1 &&
                          std::ranges::all_of(headings, &Heading::says_something) &&
                          (headings[0].kind == Kind::time || headings[0].is_component);
        return fits ? cells : std::vector<std::string>();
    }

    /// One cell for each column of numbers, if the line is a part of the heading.
    std::optional<std::vector<std::string>> cells_over_columns(std::size_t line) const {
        const std::string_view text = source_.lines[line];
        if (text.size() > longest_heading || titles_.at(line).time_step || titles_.at(line).has_npts)
            return {};
        const auto wanted = static_cast<std::ptrdiff_t>(rows_.offset + rows_.width());
        std::vector<std::string> cells = heading_cells(text);
        if (std::ssize(cells) - std::ranges::count(cells, "") >= wanted) std::erase(cells, "");
        if (std::ssize(cells) < wanted) return {};
        const bool has_more =
            std::count(cells.begin() + wanted, cells.end(), "") < std::ssize(cells) - wanted;
        cells.resize(wanted);
        cells.erase(cells.begin(), cells.begin() + static_cast<std::ptrdiff_t>(rows_.offset));
        return is_heading(cells, line, has_more) ? std::optional(cells) : std::nullopt;
    }

    /// A title may happen to have as many words, or commas, as there are columns.
    bool is_heading(const std::vector<std::string>& cells, std::size_t line, bool has_more_cells) const {
        for (const std::string& cell : cells) {
            const std::string words = lower_case(cell);
            if (words_of(cell).size() > 5 || words.find("hist") != words.npos ||
                words.find("series") != words.npos)
                return false;
        }
        const std::vector<Heading> headings = headings_of(cells);
        const auto has_separator = [&](std::size_t at) {
            return source_.lines[at].find_first_of(",;\t|") != std::string_view::npos;
        };
        const Kind first = headings[0].kind;
        if (std::ranges::count(headings, Kind::time, &Heading::kind) > 0)
            return has_separator(line) ||
                   (!has_more_cells && (first == Kind::time || !has_separator(first_)));
        const bool lacks_times =
            cells.size() > 1 && !known_step() && first >= Kind::acceleration && first != Kind::spectrum;
        if (has_more_cells || lacks_times || source_.lines[line].find(':') != std::string_view::npos)
            return false;
        // Columns may have names of their own, such as those of stations.
        return std::ranges::all_of(headings, &Heading::says_something) ||
               (has_separator(line) && line + 1 == first_ && !has_a_number(source_.lines[line]) && !is_at2_);
    }

    /// It may have a line of names and a line of units. Whatever else stands above the numbers is a title.
    void read_heading() {
        std::size_t joined = 0;
        for (std::size_t line = first_, tried = 0; line-- > 0 && joined < 2 && tried < 3;) {
            if (source_.lines[line].find_first_not_of(" \t,;|-=:`#*") == std::string_view::npos) continue;
            ++tried;
            const auto cells = cells_over_columns(line);
            if (!cells && joined > 0) break;
            if (!cells) continue;
            if (joined > 0 && !std::ranges::all_of(names_, is_only_a_unit)) break;
            names_.resize(cells->size());
            for (std::size_t c = 0; c < names_.size(); ++c)
                names_[c] = std::string(stripped((*cells)[c] + " " + names_[c]));
            titles_[line] = {};
            heading_line_ = line;
            ++joined;
        }
        headings_ = headings_of(names_);
        refuse_a_spoilt_first_row();
        for (std::size_t line = first_; line-- > 0 && names_.empty();) {
            headings_ = headings_of(names_ = names_in_remark(line));
            if (names_.empty()) continue;
            titles_[line] = {};
            heading_line_ = line;
        }
    }

    /// Those among the rows or after them may name a unit, but what else they say is as likely to be about
    /// another record.
    void read_later_remarks() {
        constexpr std::size_t most = 20;
        const std::size_t last = rows_.rows.back().line;
        for (std::size_t line = first_, read = 0; line < source_.lines.size() && read < most_heading_lines;
             ++line) {
            const std::string_view text = source_.lines[line];
            const bool announces =
                std::ranges::any_of(std::array{"nit", "NIT", "単位"},
                                    [&](const char* word) { return text.find(word) != text.npos; });
            const bool is_prose =
                line <= last ? starts_remark(stripped(text)) : line <= last + most && !has_a_number(text);
            if (!announces && !is_prose) continue;
            const Title title = title_of(text);
            titles_[line] = {.units = title.units, .time_unit = title.time_unit};
            ++read;
        }
    }

    void add_units_from_cells() {
        for (std::size_t c = 0; c < std::min(rows_.units.size(), rows_.width()); ++c) {
            if (names_.empty()) heading_line_ = first_;
            headings_.resize(rows_.width());
            if (!rows_.units[c].empty())
                headings_[c] =
                    heading_of(fmt::format("{} ({})", c < names_.size() ? names_[c] : "", rows_.units[c]));
        }
    }

    static bool is_only_a_unit(const std::string& cell) {
        return cell.size() <= 1 || cell[0] == '(' || cell[0] == '[' ||
               (cell.find_first_of(" ([_") == cell.npos && heading_of(cell).unit);
    }

    /// A row with a bad value would otherwise pass for a title.
    void refuse_a_spoilt_first_row() const {
        for (std::size_t line = names_.empty() ? std::max<std::size_t>(first_, 1) - 1 : heading_line_ + 1;
             line < first_; ++line) {
            const std::vector<std::string> cells = heading_cells(source_.lines[line]);
            const Title& title = titles_.at(line);
            if (title.time_step || title.count || !has_a_number(source_.lines[line])) continue;
            if (!names_.empty() || (cells.size() == rows_.width() && to_real(cells[0]) == 0.0))
                refuse_row(source_, line, rows_.width());
        }
    }

    bool starts_with_times() const {
        if (rows_.width() < 2 || rows_.first_ragged() != rows_.rows.end()) return false;
        const std::vector<double> first = rows_.column(0);
        constexpr std::size_t too_many_for_chance = 8;
        return steps_by(first, known_step().value_or(0)) ||
               (first.size() > 2 && steps_by(first, first[1] - first[0])) ||
               (rises(first) && (rows_.width() == 2 || first.size() >= too_many_for_chance));
    }

    /// Whether the numbers are one series, read as the words of a page are. Otherwise each column is a
    /// series.
    bool runs_along_rows() const {
        const std::size_t rows = rows_.rows.size();
        if (rows_.width() == 1 || rows == 1) return true;
        if (!known_step() && !is_at2_) {
            // A last row that is short shows that there are no times, unless the first column looks like
            // them.
            return rows_.width() > 3 && rows_.first_ragged() + 1 == rows_.rows.end() && rows_.numbers[0] != 0;
        }
        if (count_ && static_cast<double>(rows) < *count_)
            return static_cast<double>(rows_.numbers.size()) <=
                       *count_ + static_cast<double>(rows_.width()) ||
                   !starts_with_times();
        if (const auto ragged = rows_.first_ragged(); ragged != rows_.rows.end()) {
            if (ragged + 1 != rows_.rows.end() || rows_.width() <= 3)
                refuse_row(source_, ragged->line, rows_.width());
            return true;
        }
        if (count_ || starts_with_times() || keys_.column.index() != 0 || rows_.width() <= 3) return false;
        return roughness(rows_.numbers, rows_.width()) > 0.5 * roughness(rows_.numbers, 1);
    }

    Contents read_along_rows() {
        contents_.format = is_at2_              ? "PEER AT2"
                           : rows_.width() == 1 ? "bare values"
                                                : fmt::format("bare values, {} to a line", rows_.width());
        if (is_at2_) contents_.unit_of_format = "g";
        if (is_at2_ && !known_step()) source_.fail(count_line_, "this line must give NPTS and a positive DT");
        if (rows_.rows.size() == 1 && !known_step() && rows_.width() <= 2) rows_.numbers.resize(1);
        // Some files start with the number of their values.
        if (!count_ && rows_.numbers.size() > 10 &&
            rows_.numbers[0] + 1 == static_cast<double>(rows_.numbers.size()))
            rows_.numbers.erase(rows_.numbers.begin());
        add_channel(0, std::move(rows_.numbers));
        return std::move(contents_);
    }

    /// Several pairs of time and value may share a line.
    void unfold_pairs() {
        Rows pairs{{{first_, 2}}, rows_.numbers, 0, {}};
        if (rows_.width() < 4 || rows_.width() % 2 != 0 || rows_.numbers.size() % 2 != 0 ||
            rows_.rows.size() < 3 || rises(rows_.numbers) || !rises(pairs.column(0)))
            return;
        pairs.rows.resize(pairs.numbers.size() / 2, {first_, 2});
        rows_ = std::move(pairs);
    }

    std::optional<std::size_t> find_times() {
        const auto named = std::ranges::find(headings_, Kind::time, &Heading::kind);
        if (named != headings_.end()) return named - headings_.begin();
        if (heading(0).kind == Kind::spectrum)
            source_.fail(heading_line_, "this is a spectrum, and not a record of acceleration against time");
        if (rows_.width() < 2) return {};
        const bool counts_rows =
            rows_.width() > 2 && steps_by(rows_.column(0), 1) && rises(rows_.column(1)) &&
            steps_by(rows_.column(1), rows_.numbers[rows_.width() + 1] - rows_.numbers[1]);
        if (counts_rows && !heading(1).says_something() && rows_.rows.size() > 3) {
            headings_.resize(rows_.width());
            headings_[0].kind = Kind::index;
            return 1;
        }
        if (heading(0).kind != Kind::unknown ||
            (known_step() && (heading(0).is_component || !starts_with_times())))
            return {};
        if (!names_.empty() && names_[0].empty() && steps_by(rows_.column(0), 1)) {
            headings_[0].kind = Kind::index;
            return {};
        }
        return 0;
    }

    void read_times(std::size_t column) {
        std::optional<Unit> unit = heading(column).unit;
        for (const auto& [line, title] : titles_) unit = unit ? unit : title.time_unit;
        if (!heading(column).fault.empty()) source_.fail(heading_line_, heading(column).fault);
        if (heading(column).has_unread_brackets && !unit && !names_.empty())
            contents_.warnings.push_back(fmt::format("{}: the times under \"{}\" are read in seconds.",
                                                     source_.place(heading_line_), excerpt(names_[column])));
        std::vector<double>& times = contents_.times = rows_.column(column);
        for (double& time : times) time *= unit ? unit->size : 1;
        const auto stuck = std::ranges::adjacent_find(times, std::greater_equal());
        if (stuck != times.end()) {
            source_.fail(rows_.rows[stuck - times.begin() + 1].line,
                         names_.empty() ? std::string("the time does not rise here. If the file has no "
                                                      "column of times, give time_step. ") +
                                              advice_on_layouts
                                        : "the time does not rise here");
        }
    }

    /// Where the column's own heading is silent, the titles speak for it.
    void take_from_titles(Channel& channel) const {
        const bool speaks_of_acceleration = std::ranges::any_of(
            titles_, [](const auto& entry) { return entry.second.kind == Kind::acceleration; });
        Heading& heading = channel.heading;
        if (heading.kind != Kind::unknown && (heading.kind != Kind::acceleration || heading.unit)) return;
        const bool has_own_kind = heading.kind != Kind::unknown;
        const std::optional<Unit> given = heading_of(keys_.unit.value_or("")).unit;
        const auto same = [](const Unit& a, const Unit& b) { return std::abs(a.size / b.size - 1) < 1e-9; };
        for (const auto& [line, title] : titles_) {
            if (!has_own_kind && title.kind != Kind::unknown && !speaks_of_acceleration)
                std::tie(heading.kind, channel.line) = std::pair(title.kind, line);
            for (const Unit& unit : title.units) {
                const bool differs = heading.unit && !same(unit, *heading.unit);
                if (differs && !given)
                    source_.fail(
                        line,
                        fmt::format(
                            "the titles name two units, {} and {}. Give unit to say which the values are in",
                            heading.unit->name, unit.name));
                if (!heading.unit || (differs && same(unit, *given)))
                    std::tie(heading.unit, channel.line) = std::pair(unit, line);
            }
        }
    }

    void add_channel(std::size_t column, std::vector<double> values) {
        Channel channel{static_cast<std::int64_t>(rows_.offset + column) + 1,
                        column < names_.size() ? names_[column] : "",
                        heading(column),
                        heading_line_,
                        std::move(values),
                        time_step_};
        take_from_titles(channel);
        if (count_) keep_to_count(channel.values, *count_);
        contents_.channels.push_back(std::move(channel));
    }

    /// Zeros may fill out the last line.
    void keep_to_count(std::vector<double>& values, double count) {
        const auto held = static_cast<double>(values.size());
        const std::string clash = fmt::format(
            "the heading promises {:g} values, but the file holds {} values", count, values.size());
        if (held < count || held > 1.5 * count + 8) source_.fail(count_line_, clash);
        const auto extra = values.begin() + static_cast<std::ptrdiff_t>(count);
        if (std::all_of(extra, values.end(), [](double value) { return value == 0; })) {
            if (contents_.times.empty()) values.erase(extra, values.end());
        } else if (contents_.channels.empty()) {
            contents_.warnings.push_back(
                fmt::format("{}: {}. All are used.", source_.place(count_line_), clash));
        }
    }

    const Source& source_;
    const RecordKeys& keys_;
    std::size_t first_;
    std::map<std::size_t, Title> titles_;  ///< by their lines; the heading's are blank
    std::optional<double> time_step_, count_;
    std::size_t count_line_ = 0, heading_line_ = 0;
    bool is_at2_ = false;
    Rows rows_;
    std::vector<std::string> names_;
    std::vector<Heading> headings_;
    Contents contents_;
};

}  // namespace

Contents read_titled_numbers(const Source& source, const RecordKeys& keys) {
    return TitledNumbers(source, keys).read();
}

}  // namespace jakago::records
