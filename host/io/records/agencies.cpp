// The formats of the strong-motion agencies. Each states its own unit, time step and peak.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "host/io/input_error.hpp"
#include "host/io/records/channel.hpp"
#include "host/io/text.hpp"
#include "host/io/words.hpp"

namespace jakago::records {
namespace {

/// Whatever follows `mark`, up to any of `ends`.
std::string_view text_after(std::string_view text, std::string_view mark, std::string_view ends = "\n") {
    const std::size_t at = text.find(mark);
    if (at == text.npos) return {};
    text.remove_prefix(at + mark.size());
    text.remove_prefix(std::min(text.find_first_not_of(" =:"), text.size()));
    return stripped(text.substr(0, text.find_first_of(ends)));
}

std::optional<double> leading_number(std::string_view text) {
    text = stripped(text);
    const std::string_view word = text.substr(0, text.find_first_not_of("+-.0123456789eE"));
    return to_real(word);
}

/// The width of a field in a Fortran format such as "(8f10.5)" at the end of the line, or else 0.
std::size_t field_width(std::string_view line) {
    const std::size_t open = line.rfind('(');
    const std::size_t letter = open == line.npos ? open : line.find_first_of("efig", open);
    if (letter == line.npos) return 0;
    const std::string_view rest = line.substr(letter + 1);
    return std::clamp<std::int64_t>(to_whole(rest.substr(0, rest.find_first_of(".)"))).value_or(0), 0, 80);
}

/// Goes down a file's lines.
class Walker {
public:
    explicit Walker(const Source& source) : source_(source) {}

    std::size_t line = 0;

    bool has_ended() const { return line >= source_.lines.size(); }
    /// The present line, in lower case.
    std::string text() const { return has_ended() ? "" : lower_case(source_.lines[line]); }
    bool has(std::string_view mark) const { return text().find(mark) != std::string::npos; }
    [[noreturn]] void fail(std::string_view what) const { source_.fail(line, what); }

    /// Moves on to the next line that has the mark, which may be this one.
    bool find(std::string_view mark) {
        while (!has_ended() && !has(mark)) ++line;
        return !has_ended();
    }

    void require(std::string_view mark) {
        const std::size_t from = line;
        if (!find(mark))
            source_.fail(from, fmt::format("the heading that starts here has no line with \"{}\"", mark));
    }

    double positive(std::optional<double> number, std::string_view what) const {
        if (!number || *number < 1e-9 || *number > 1e12) fail(fmt::format("this line must give {}", what));
        return *number;
    }

    /// From this line on: as many as were promised, or else all that are left. Fields of a fixed `width` may
    /// run together.
    std::vector<double> numbers(std::optional<double> count, std::size_t width) {
        const std::size_t first = line;
        std::vector<double> found;
        const auto is_short = [&] { return !count || static_cast<double>(found.size()) < *count; };
        for (; is_short() && !has_ended(); ++line) {
            if (!take_fields(width, found)) take_words(found);
            if (taken_ + found.size() > most_numbers)
                fail(fmt::format("the file passes the limit of {} numbers", most_numbers));
        }
        if (count && is_short()) {
            source_.fail(
                first - 1,
                fmt::format("{:g} values should follow, but the file holds {}. It may have been cut short",
                            *count, found.size()));
        }
        if (count) found.resize(static_cast<std::size_t>(*count));
        taken_ += found.size();
        return found;
    }

private:
    bool take_fields(std::size_t width, std::vector<double>& found) const {
        std::string_view rest = source_.lines[line];
        rest = rest.substr(0, rest.find_last_not_of(" \t") + 1);
        if (width == 0 || rest.size() % width != 0) return false;
        const std::size_t before = found.size();
        for (; !rest.empty(); rest.remove_prefix(width)) {
            const std::optional<double> value = to_real(stripped(rest.substr(0, width)));
            if (!value) {
                found.resize(before);
                return false;
            }
            found.push_back(*value);
        }
        return true;
    }

    void take_words(std::vector<double>& found) const {
        for (const std::string_view word : words_of(source_.lines[line])) {
            const std::optional<double> value = to_real(word);
            if (!value) fail(fmt::format("found \"{}\" where a number should be", excerpt(word)));
            found.push_back(*value);
        }
    }

    const Source& source_;
    std::size_t taken_ = 0;
};

/// `quantity` holds the words for what was measured and its unit.
Channel& add_channel(Contents& contents, const Walker& at, std::string_view name, std::string_view quantity) {
    if (contents.channels.size() == most_channels)
        at.fail(fmt::format("the file passes the limit of {} channels", most_channels));
    Channel channel{std::ssize(contents.channels) + 1, excerpt(stripped(name)), heading_of(quantity),
                    at.line};
    channel.heading.is_vertical = heading_of(name).is_vertical;
    return contents.channels.emplace_back(std::move(channel));
}

/// NIED's counts. Their mean is the instrument's offset, which the stated peak leaves out too.
Contents read_knet(const Source& source) {
    Walker at(source);
    at.require("sampling freq");
    const double rate = at.positive(leading_number(text_after(at.text(), "(hz)")), "the sampling frequency");
    at.require("duration time");
    const double duration = leading_number(text_after(at.text(), "(s)")).value_or(0);
    at.require("dir.");
    std::string direction(stripped(source.lines[at.line].substr(at.text().find("dir.") + 4)));
    const std::int64_t sensor = to_whole(direction).value_or(0);
    const bool has_borehole = sensor >= 1 && sensor <= 6;
    if (has_borehole) {
        direction = fmt::format("{}, {}", std::array{"N-S", "E-W", "U-D"}[(sensor - 1) % 3],
                                sensor <= 3 ? "down the borehole" : "at the surface");
    }
    at.require("scale factor");
    const std::string scale = at.text();
    const double size =
        at.positive(leading_number(text_after(scale, "factor")), "a scale, as 3920(gal)/6182761") /
        at.positive(leading_number(text_after(scale, ")/")), "a scale, as 3920(gal)/6182761");
    Contents contents{has_borehole ? "KiK-net" : "K-NET"};
    Channel& channel = add_channel(contents, at, direction, text_after(scale, "(", ")"));
    channel.heading.is_vertical = direction.starts_with('U');
    channel.time_step = 1 / rate;
    at.require("max. acc");
    channel.stated_peak = leading_number(text_after(at.text(), ")"));
    at.require("memo");
    const std::size_t memo = at.line++;
    channel.values = at.numbers({}, 0);
    const auto count = static_cast<double>(channel.values.size());
    if (count < (duration - 1) * rate) {
        source.fail(memo,
                    fmt::format("{:g} s should follow, but the file holds {:g} s. It may have been cut short",
                                duration, count / rate));
    }
    const double offset =
        std::accumulate(channel.values.begin(), channel.values.end(), 0.0) / std::max(count, 1.0);
    for (double& value : channel.values) value = size * (value - offset);
    return contents;
}

/// Lines of "KEY: value", and then one value on each line.
Contents read_esm(const Source& source) {
    Walker at(source);
    std::map<std::string, std::size_t> keys;
    for (; !at.has_ended() && at.line < most_heading_lines && !to_real(stripped(source.lines[at.line]));
         ++at.line) {
        const std::string text = at.text();
        if (text.find(':') == text.npos && leading_number(text)) break;
        keys.try_emplace(std::string(stripped(text.substr(0, text.find(':')))), at.line);
    }
    const auto value = [&](const char* key) {
        return keys.contains(key) ? text_after(source.lines[keys.at(key)], ":") : "";
    };
    Contents contents{"ESM"};
    Channel& channel =
        add_channel(contents, at, value("stream"), fmt::format("{} {}", value("data_type"), value("units")));
    channel.time_step = to_real(value("sampling_interval_s"));
    channel.stated_peak = channel.heading.unit && channel.heading.unit->size == 0.01
                              ? to_real(value("pga_cm/s^2"))
                              : std::nullopt;
    const std::optional<double> count = to_real(value("ndata"));
    const bool is_motion = channel.heading.kind != Kind::spectrum;
    if (is_motion) channel.values = at.numbers(count && *count >= 1 ? count : std::nullopt, 0);
    if (keys.contains("sampling_interval_s")) at.line = keys.at("sampling_interval_s");
    if (is_motion) at.positive(channel.time_step, "the time step");
    for (const char* key : {"data_type", "units"}) {
        if (keys.contains(key)) channel.line = keys.at(key);
    }
    return contents;
}

/// Each channel has lines of text, whole numbers, real numbers, comments and data, and says how many of each.
Contents read_cosmos(const Source& source) {
    constexpr std::size_t raw_time_step = 33, time_step_in_ms = 61, greatest_value = 63;
    Contents contents{"COSMOS"};
    for (Walker at(source); at.find("(format v0");) {
        const std::size_t ninth = std::min(at.line + 8, source.lines.size() - 1);
        const std::string_view station_channel = source.lines[ninth];
        const std::string_view name =
            text_after(station_channel.substr(std::min<std::size_t>(9, station_channel.size())), ":", "(");
        at.require("real-header");
        const double reals = at.positive(leading_number(at.text()), "the number of real values");
        const std::size_t width = field_width(at.text());
        ++at.line;
        std::vector<double> header = at.numbers(reals, width);
        header.resize(100, -999);
        at.require("comment line");
        at.line += 1 + static_cast<std::size_t>(std::clamp(leading_number(at.text()).value_or(0), 0.0, 1e6));
        at.require(" pts");

        const std::string text = at.text();
        const double count = at.positive(leading_number(text), "the number of values");
        Channel& channel = add_channel(
            contents, at, name,
            fmt::format("{} {}", text.substr(0, text.find(" pts")), text_after(text, "units", "(,")));
        channel.time_step =
            at.positive(header[time_step_in_ms] > 0 ? header[time_step_in_ms] / 1000 : header[raw_time_step],
                        "data with a time step, in real value 62 of the heading");
        if (const auto seconds = leading_number(text_after(text, "approx"));
            seconds && std::abs(count * *channel.time_step - *seconds) > 1 + 0.05 * *seconds) {
            at.fail(
                fmt::format("the data last {:g} s by this line, but {:g} s by the time step in the heading",
                            *seconds, count * *channel.time_step));
        }
        if (header[greatest_value] != -999) channel.stated_peak = header[greatest_value];
        ++at.line;
        channel.values = at.numbers(count, field_width(text));
    }
    return contents;
}

/// Each channel's acceleration is followed by its velocity and displacement, which are passed over.
Contents read_csmip(const Source& source) {
    Contents contents{"CSMIP"};
    std::string_view name;
    std::optional<double> peak;
    for (Walker at(source); !at.has_ended();) {
        const std::string text = at.text();
        if (text.starts_with("chan ")) name = text_after(source.lines[at.line], ":", "(");
        if (text.starts_with("peak acceleration")) peak = leading_number(text_after(text, "acceleration"));
        const bool corrected = text.find("points of accel data") != text.npos;
        if (!corrected && text.find("accelerogram points at") == text.npos) {
            ++at.line;
            continue;
        }
        const double count = at.positive(leading_number(text), "the number of values");
        const double sampling = at.positive(leading_number(text_after(text, " at ")), "the time step");
        const std::string_view unit = text.find("units:") != text.npos ? text_after(text, "units:", ")")
                                      : corrected                      ? text_after(text, " in ", " ")
                                                                       : text_after(text, "units of", " ");
        contents.format = corrected ? "CSMIP volume 2" : "CSMIP volume 1";
        Channel& channel = add_channel(contents, at, name, fmt::format("acceleration ({})", unit));
        channel.time_step = corrected ? sampling : 1 / sampling;
        channel.stated_peak = corrected ? std::exchange(peak, {}) : std::nullopt;
        ++at.line;
        const std::size_t width = field_width(text);
        channel.values = at.numbers(count, width > 0 ? width : 10);
    }
    if (contents.channels.empty())
        source.fail(
            0, "this CSMIP file has no evenly spaced acceleration. Use the corrected record, of volume 2");
    return contents;
}

/// Eleven lines of text, 48 whole numbers, 50 real numbers, comments, and data in cm/s².
Contents read_smc(const Source& source) {
    constexpr std::size_t text_lines = 11, comments = 15, count = 16, samples_a_second = 1, greatest = 29,
                          least = 31;
    constexpr double undefined = 1e38;
    Walker at(source);
    Contents contents{"USGS SMC"};
    const std::string type = at.text();
    const bool is_acceleration = type.find("accelerogram") != type.npos;
    const std::string station = lower_case(source.lines[std::min<std::size_t>(5, source.lines.size() - 1)]);
    Channel& channel = add_channel(contents, at, text_after(station, "component"),
                                   is_acceleration ? "acceleration (cm/s2)" : type);
    if (!is_acceleration) return contents;
    at.line = text_lines;
    const std::vector<double> wholes = at.numbers(48, 10);
    const std::size_t first_real = at.line;
    const std::vector<double> reals = at.numbers(50, 15);
    if (!(reals[samples_a_second] > 1e-3 && reals[samples_a_second] < 1e9))
        source.fail(first_real, "the samples are not evenly spaced. Use the corrected accelerogram");
    if (wholes[count] < 1) source.fail(text_lines + 2, "this line must start with the number of values");
    channel.time_step = 1 / reals[samples_a_second];
    if (reals[greatest] < undefined && reals[least] < undefined)
        channel.stated_peak = std::max(std::abs(reals[greatest]), std::abs(reals[least]));
    at.line += static_cast<std::size_t>(std::clamp(wholes[comments], 0.0, 1e6));
    channel.values = at.numbers(wholes[count], 10);
    return contents;
}

bool is_smc(const Source& source) {
    constexpr std::array types{"1 uncorrected accelerogram", "2 corrected accelerogram", "3 velocity",
                               "4 displacement", "5 response spectra"};
    const std::string first = lower_case(stripped(source.lines[0]));
    return source.lines.size() > 27 &&
           std::ranges::any_of(types, [&](const char* type) { return first.starts_with(type); });
}

}  // namespace

std::optional<Contents> read_agency_format(const Source& source) {
    constexpr std::size_t lines_searched = 100;
    if (source.lines.empty()) return {};
    if (is_smc(source)) return read_smc(source);
    std::string head = "\n";
    for (std::size_t i = 0; i < std::min(source.lines.size(), lines_searched); ++i)
        head += lower_case(stripped(source.lines[i]).substr(0, 200)) + '\n';
    const auto has = [&](std::string_view mark) { return head.find(mark) != head.npos; };
    if (has("\norigin time") && has("\nscale factor")) return read_knet(source);
    if (has("\nsampling_interval_s:")) return read_esm(source);
    if (has("(format v0") && has("real-header")) return read_cosmos(source);
    if (has("points of accel data") || (has("\nuncorrected accelerogram data") && has("\nchan ")))
        return read_csmip(source);
    return {};
}

}  // namespace jakago::records
