#include "host/io/records/record.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/records/channel.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace records {
namespace {

/// A pulse of a few rows is typed by hand, in the scene's own units. A longer record was downloaded, and may
/// be in any unit.
constexpr std::size_t longest_typed_pulse = 50;

/// Agencies round the peak that they state, and some take it before filtering.
constexpr double peak_tolerance = 0.02;

Source split_into_lines(std::string_view text, const std::string& file) {
    Source source{file, {}};
    while (!text.empty()) {
        if (source.lines.size() == most_lines)
            throw InputError(fmt::format("{}: it passes the limit of {} lines.", file, most_lines));
        const std::size_t end = std::min(text.find('\n'), text.size());
        source.lines.push_back(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return source;
}

std::string label_of(const Channel& channel) {
    return channel.name.empty() ? std::to_string(channel.number)
                                : fmt::format("{} ({})", channel.number, channel.name);
}

std::string labels_of(const std::vector<Channel*>& channels) {
    constexpr std::size_t most_listed = 12;
    std::vector<std::string> labels;
    for (const Channel* channel : channels) {
        if (labels.size() < most_listed) labels.push_back(label_of(*channel));
    }
    return fmt::format("{}{}", fmt::join(labels, ", "), channels.size() > most_listed ? ", and more" : "");
}

template <class Test>
std::vector<Channel*> channels_where(Contents& contents, const Test& test) {
    std::vector<Channel*> found;
    for (Channel& channel : contents.channels) {
        if (test(channel)) found.push_back(&channel);
    }
    return found;
}

/// So that "ns" names "N-S".
std::string simplified(std::string_view name) {
    std::string letters = lower_case(name);
    std::erase_if(letters, [](char letter) { return letter == ' ' || letter == '-' || letter == '_'; });
    return letters;
}

Channel& named_channel(Contents& contents, const std::string& file, const RecordKeys& keys) {
    const auto* number = std::get_if<std::int64_t>(&keys.column);
    const std::string name = number != nullptr ? "" : std::get<std::string>(keys.column);
    const std::string wanted = simplified(name);
    std::vector<Channel*> found = channels_where(contents, [&](const Channel& channel) {
        return number != nullptr
                   ? channel.number == *number
                   : simplified(channel.name.substr(0, channel.name.find_first_of("(["))) == wanted;
    });
    if (found.empty() && number == nullptr) {
        found = channels_where(
            contents, [&](const Channel& channel) { return simplified(channel.name).starts_with(wanted); });
    }
    if (found.size() == 1) return *found[0];
    throw InputError(
        fmt::format("{}: column is {}, which {}. Give the number or the name of one of these: {}.", file,
                    number != nullptr ? std::to_string(*number) : '"' + name + '"',
                    found.empty() ? "is not a component of the record" : "fits several components",
                    labels_of(channels_where(contents, [](const Channel&) { return true; }))));
}

/// The first horizontal acceleration.
Channel& usual_channel(Contents& contents, const std::string& file) {
    for (const Kind kind : {Kind::acceleration, Kind::unknown}) {
        const std::vector<Channel*> found =
            channels_where(contents, [=](const Channel& channel) { return channel.heading.kind == kind; });
        if (found.empty()) continue;
        Channel& first = **std::ranges::min_element(
            found, {}, [](const Channel* channel) { return channel->heading.is_vertical; });
        if (found.size() > 1) {
            contents.warnings.push_back(
                fmt::format("{} has the components {}. Number {} is used. Give column to choose one.", file,
                            labels_of(found), label_of(first)));
        }
        return first;
    }
    return contents.channels.front();
}

Unit settle_unit(const Source& source, const Channel& channel, const RecordKeys& keys,
                 const Contents& contents, std::string& in_words) {
    const std::optional<Unit>& stated = channel.heading.unit;
    const Unit given =
        heading_of(keys.unit.value_or(contents.unit_of_format.value_or("m/s2"))).unit.value_or(Unit{});
    if (stated && keys.unit && std::abs(stated->size / given.size - 1) > 1e-9) {
        source.fail(channel.line, fmt::format("the record is in {}, but the scene says unit = \"{}\". Leave "
                                              "that key out, or use scale to change the record's strength",
                                              stated->name, *keys.unit));
    }
    if (!stated && !keys.unit && !contents.unit_of_format &&
        (channel.values.size() > longest_typed_pulse || channel.heading.has_unread_brackets)) {
        throw InputError(
            fmt::format("{}: it names no unit that is known, and a guess could be a hundred times out. Give "
                        "one beside its "
                        "path, as in unit = \"g\", \"gal\" or \"m/s2\".",
                        source.file));
    }
    in_words = given.name + (keys.unit                 ? ", as the scene says"
                             : contents.unit_of_format ? ", as the format has it"
                                                       : ", assumed");
    if (stated) in_words = stated->name + ", as the file says";
    return stated.value_or(given);
}

std::vector<double> settle_times(const Source& source, const Channel& channel, const RecordKeys& keys,
                                 Contents& contents) {
    std::vector<double> times = std::move(contents.times);
    const auto check = [&](double step, double stated, const char* who) {
        if (std::abs(step - stated) <= 0.01 * stated) return;
        throw InputError(fmt::format("{}: its samples are {:g} s apart, but {} a time step of {:g} s.",
                                     source.file, step, who, stated));
    };
    if (!times.empty()) {
        const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
        if (channel.time_step) check(step, *channel.time_step, "its heading gives");
        if (keys.time_step) check(step, *keys.time_step, "the scene gives");
        return times;
    }
    if (channel.time_step && keys.time_step) check(*channel.time_step, *keys.time_step, "the scene gives");
    const double step = channel.time_step.value_or(keys.time_step.value_or(0));
    if (step == 0) {
        throw InputError(source.file +
                         ": it has no column of times, and states no time step. Give one beside its path, as "
                         "in time_step = \"0.01 s\".");
    }
    for (std::size_t i = 0; i < channel.values.size(); ++i) times.push_back(step * static_cast<double>(i));
    return times;
}

void check_span(Record& record) {
    const double first = record.times.front();
    const double last = record.times.back();
    if (!(std::max(last, -first) <= 1e7)) {
        throw InputError(
            fmt::format("{}: it runs from {:g} to {:g} s. Count its times in seconds from its start.",
                        record.file, first, last));
    }
    if (first > last - first) {
        record.warnings.push_back(
            fmt::format("{} starts at {:g} s, and the ground is still until then.", record.file, first));
    }
}

}  // namespace

std::string Source::place(std::size_t line) const {
    return fmt::format("{}:{}", file, line + 1);
}

void Source::fail(std::size_t line, std::string_view what) const {
    throw InputError(fmt::format("{}: {}.", place(line), what));
}

std::vector<std::string_view> words_of(std::string_view line) {
    std::vector<std::string_view> words;
    while (!(line = stripped(line)).empty()) {
        std::size_t end = std::min(line.find_first_of(" \t"), line.size());
        const std::string_view word = line.substr(0, end);
        for (std::size_t at = word.find('-', 1); at != word.npos; at = word.find('-', at + 1)) {
            // A date, such as 2020-01-31, has no decimal point.
            if (word.substr(0, at).find('.') == word.npos || !to_real(word.substr(0, at)) ||
                !starts_with_number(word.substr(at)))
                continue;
            end = at;
            break;
        }
        words.push_back(line.substr(0, end));
        line.remove_prefix(end);
    }
    return words;
}

}  // namespace records

double Record::at(double time) const {
    time += origin();
    if (time < times.front() || time > times.back()) return 0;
    const auto after = std::upper_bound(times.begin(), times.end() - 1, time) - times.begin();
    return std::lerp(accelerations[after - 1], accelerations[after],
                     (time - times[after - 1]) / (times[after] - times[after - 1]));
}

double Record::mean(double from, double to) const {
    const double end = std::min(to + origin(), times.back());
    double sum = 0;
    for (double start = std::max(from + origin(), times.front()); start < end;) {
        const double stop = std::min(*std::ranges::upper_bound(times, start), end);
        sum += (stop - start) * at((start + stop) / 2 - origin());
        start = stop;
    }
    return sum / (to - from);
}

std::size_t Record::peak() const {
    return std::ranges::max_element(accelerations, {}, [](double value) { return std::abs(value); }) -
           accelerations.begin();
}

double Record::newmark_displacement(double scale, double yield, double until) const {
    constexpr int parts = 20;  // of each interval, since the block starts and stops between the samples
    double velocity = 0;
    double displacement = 0;
    const auto advance = [&](double step, double ground) {
        const double gain = scale * ground - yield;
        const double sliding = velocity + gain * step < 0 ? -velocity / gain : std::max(step, 0.0);
        displacement += sliding * (velocity + gain * sliding / 2);
        velocity = std::max(velocity + gain * sliding, 0.0);
    };
    const double end = origin() + until;
    for (std::size_t i = 0; i + 1 < times.size() && times[i] < end; ++i) {
        const double step = (std::min(times[i + 1], end) - times[i]) / parts;
        for (int part = 0; part < parts; ++part)
            advance(step, std::lerp(accelerations[i], accelerations[i + 1],
                                    (part + 0.5) * step / (times[i + 1] - times[i])));
    }
    advance(std::max(end - times.back(), 0.0), 0);
    return displacement;
}

Record parse_record(std::string_view text, const std::string& file, const RecordKeys& keys) {
    using namespace records;
    const Source source = split_into_lines(text, file);
    std::optional<Contents> agency = read_agency_format(source);
    Contents contents = agency ? std::move(*agency) : read_titled_numbers(source, keys);
    if (contents.channels.empty()) throw InputError(file + ": it has no column of acceleration.");

    Channel& channel =
        keys.column.index() == 0 ? usual_channel(contents, file) : named_channel(contents, file, keys);
    if (const Kind kind = channel.heading.kind; kind != Kind::acceleration && kind != Kind::unknown) {
        source.fail(channel.line,
                    fmt::format("this is not a record of acceleration, but of {}. Use the file or the column "
                                "that holds the acceleration",
                                name_of(kind)));
    }
    if (!channel.heading.fault.empty()) source.fail(channel.line, channel.heading.fault);
    if (channel.values.size() < 2)
        throw InputError(file + ": it has fewer than two rows of time and acceleration.");

    Record record{settle_times(source, channel, keys, contents), {}, file, contents.format};
    record.component =
        contents.channels.size() > 1 || channel.name.empty() ? label_of(channel) : channel.name;
    record.is_vertical = channel.heading.is_vertical;
    const Unit unit = settle_unit(source, channel, keys, contents, record.unit);
    record.warnings = std::move(contents.warnings);
    record.accelerations = std::move(channel.values);
    const double peak = std::abs(record.accelerations[record.peak()]);
    if (!(peak * unit.size < 1e9))
        throw InputError(
            fmt::format("{}: it peaks at {:g} {}, which no ground does.", file, peak, unit.name));
    if (const auto stated = channel.stated_peak;
        stated && std::abs(peak - std::abs(*stated)) > peak_tolerance * peak + 1e-5 / unit.size) {
        record.warnings.push_back(fmt::format(
            "{} states a peak of {:g} {}, but its values peak at {:g}. It may have been edited or cut short.",
            file, std::abs(*stated), unit.name, peak));
    }
    for (double& value : record.accelerations) value *= unit.size;
    check_span(record);
    return record;
}

Record read_record(const std::filesystem::path& path, const RecordKeys& keys, const Encoding& encoding) {
    constexpr std::size_t largest_record = 256 << 20;
    const std::string bytes = read_bytes(path, largest_record);
    const std::string head = lower_case(bytes.substr(0, 40));
    const bool is_japanese = head.find("site code") != std::string::npos || head.starts_with("origin time");
    return parse_record((is_japanese ? Encoding("shift_jis") : encoding).decode(bytes, path.string()),
                        path.string(), keys);
}

}  // namespace jakago
