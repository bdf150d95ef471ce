#include "host/io/records/headings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <span>

#include "host/io/input_error.hpp"
#include "host/io/notation.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago::records {
namespace {

using Words = std::vector<std::string>;
using Choices = std::initializer_list<std::string_view>;

constexpr std::size_t longest_title = 400;

bool is_among(std::string_view word, Choices choices) {
    return std::ranges::find(choices, word) != choices.end();
}

bool starts_with_any(std::string_view word, Choices stems) {
    return std::ranges::any_of(stems, [&](std::string_view stem) { return word.starts_with(stem); });
}

/// In lower case, with one spelling for each unit, and blanks round each Japanese term.
std::string normalised(std::string_view written) {
    std::string text = lower_case(plain_ascii(written.substr(0, longest_title)));
    constexpr std::array<std::array<std::string_view, 2>, 30> spellings{{{"^", ""},
                                                                         {"**2", "2"},
                                                                         {"⁻", "-"},
                                                                         {" / ", "/"},
                                                                         {" per ", "/"},
                                                                         {"_per_", "/"},
                                                                         {"/second", "/s"},
                                                                         {"/sec", "/s"},
                                                                         {"/s/s", "/s2"},
                                                                         {"/ss", "/s2"},
                                                                         {"/s squared", "/s2"},
                                                                         {" s-2", "/s2"},
                                                                         {"*s-2", "/s2"},
                                                                         {".s-2", "/s2"},
                                                                         {"s-2", "/s2"},
                                                                         {"_s2", "/s2"},
                                                                         {"ps2", "/s2"},
                                                                         {"g's", "g"},
                                                                         {"g’s", "g"},
                                                                         {"% g", "%g"},
                                                                         {"加速度", " acceleration "},
                                                                         {"速度", " velocity "},
                                                                         {"変位", " displacement "},
                                                                         {"時間間隔", " dt "},
                                                                         {"時間刻み", " dt "},
                                                                         {"時刻", " time "},
                                                                         {"時間", " time "},
                                                                         {"単位", " unit "},
                                                                         {"ガル", " gal "},
                                                                         {"秒", " s "}}};
    for (const auto& [from, to] : spellings) {
        for (std::size_t at = 0; (at = text.find(from, at)) != text.npos; at += to.size())
            text.replace(at, from.size(), to);
    }
    return text;
}

/// An opening bracket is a word of its own.
Words words_in(const std::string& text) {
    const bool decimal_commas = text.find('.') == text.npos;
    const auto is_digit = [&](std::size_t at) {
        return at < text.size() && text[at] >= '0' && text[at] <= '9';
    };
    Words words(1);
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char letter = text[at];
        if (letter == ',' && decimal_commas && is_digit(at - 1) && is_digit(at + 1)) {
            words.back() += '.';
        } else if (std::string_view(" ,;:=_\"'|*)]}>").find(letter) != text.npos) {
            words.emplace_back();
        } else if (std::string_view("([{<").find(letter) != text.npos) {
            words.insert(words.end(), {"(", ""});
        } else {
            words.back() += letter;
        }
    }
    for (std::string& word : words) {
        word.erase(0, word == "#" ? 0 : word.find_first_not_of('#'));
        word.erase(word.find_last_not_of("./") + 1);
    }
    std::erase(words, "");
    return words;
}

struct KnownUnit {
    Kind kind;
    double size;
};

std::optional<KnownUnit> unit_named(std::string_view word) {
    using enum Kind;
    static const std::map<std::string_view, double> lengths{
        {"m", 1},       {"cm", 0.01},     {"mm", 1e-3},   {"um", 1e-6},    {"nm", 1e-9},
        {"in", 0.0254}, {"inch", 0.0254}, {"ft", 0.3048}, {"feet", 0.3048}};
    static const std::map<std::string_view, KnownUnit> others{{"g", {acceleration, gravity}},
                                                              {"mg", {acceleration, gravity / 1000}},
                                                              {"milli-g", {acceleration, gravity / 1000}},
                                                              {"%g", {acceleration, gravity / 100}},
                                                              {"gal", {acceleration, 0.01}},
                                                              {"gals", {acceleration, 0.01}},
                                                              {"mgal", {acceleration, 1e-5}},
                                                              {"ms2", {acceleration, 1}},
                                                              {"cms2", {acceleration, 0.01}},
                                                              {"kine", {velocity, 0.01}},
                                                              {"s", {time, 1}},
                                                              {"sec", {time, 1}},
                                                              {"secs", {time, 1}},
                                                              {"second", {time, 1}},
                                                              {"seconds", {time, 1}},
                                                              {"ms", {time, 1e-3}},
                                                              {"msec", {time, 1e-3}},
                                                              {"milliseconds", {time, 1e-3}},
                                                              {"us", {time, 1e-6}},
                                                              {"min", {time, 60}},
                                                              {"hz", {spectrum, 1}}};
    if (const auto found = others.find(word); found != others.end()) return found->second;
    const std::size_t slash = std::min(word.find('/'), word.size());
    const std::string_view below = word.substr(slash);
    if (const auto fraction = word.starts_with("g/") ? to_real(word.substr(2)) : std::nullopt;
        fraction && *fraction >= 1)
        return KnownUnit{acceleration, gravity / *fraction};
    const auto length = lengths.find(word.substr(0, slash));
    if (length == lengths.end() || word == "in" || !is_among(below, {"", "/s", "/s2"})) return {};
    return KnownUnit{below.empty() ? displacement : below == "/s" ? velocity : acceleration, length->second};
}

Kind kind_named(std::string_view word) {
    if (starts_with_any(word, {"accel", "accél", "acel", "beschl"}) ||
        (word.starts_with("acc") && word.size() <= 5))
        return Kind::acceleration;
    if (starts_with_any(word, {"veloc", "vitesse", "geschw"}) || word == "vel") return Kind::velocity;
    if (word.starts_with("disp") || word == "dis") return Kind::displacement;
    if (starts_with_any(word, {"period", "freq", "spectr"}) || is_among(word, {"sa", "psa"}))
        return Kind::spectrum;
    if (word.ends_with("time") || is_among(word, {"times", "zeit", "temps", "tiempo", "tempo"}))
        return Kind::time;
    return Kind::unknown;
}

/// A letter or two mean something only at the start of a heading.
Kind kind_abbreviated(std::string_view word) {
    if (is_among(word, {"a", "ag", "ax", "ay", "az"})) return Kind::acceleration;
    if (is_among(word, {"v", "vx", "vy", "vz"})) return Kind::velocity;
    if (is_among(word, {"no", "#", "index", "i", "id", "step", "sample", "point", "row"})) return Kind::index;
    return word == "t" ? Kind::time : word == "d" ? Kind::displacement : Kind::unknown;
}

/// As in "0.1", "x10-3" and "1/1000".
std::optional<double> multiplier_of(std::string_view word) {
    if (word.starts_with("×")) word.remove_prefix(std::string_view("×").size());
    if (word.starts_with('x')) word.remove_prefix(1);
    std::optional<double> value = to_real(word);
    if (const auto power = word.starts_with("10-") ? to_real(word.substr(2)) : std::nullopt)
        value = std::pow(10, *power);
    if (const auto fraction = word.starts_with("1/") ? to_real(word.substr(2)) : std::nullopt)
        value = 1 / *fraction;
    return value && *value > 1e-12 && *value < 1e6 ? value : std::nullopt;
}

/// Takes the unit at `words[i]`, with any multiplier before it within the same brackets.
void take_unit(const Words& words, std::size_t i, const KnownUnit& known, Heading& heading) {
    Unit unit{words[i], known.size};
    const auto multiplier = i >= 2 && words[i - 2] == "(" ? multiplier_of(words[i - 1]) : std::nullopt;
    if (multiplier) unit = {fmt::format("{:g} {}", *multiplier, words[i]), *multiplier * known.size};
    if (heading.kind == Kind::acceleration && known.kind != Kind::acceleration) {
        // Beside "acceleration", S is south and M may be a magnitude.
        if (known.kind == Kind::velocity ||
            (known.kind == Kind::displacement && i > 0 && words[i - 1] == "("))
            heading.fault = fmt::format("\"{}\" is not a unit of acceleration", words[i]);
        return;
    }
    if (heading.kind == Kind::unknown) heading.kind = known.kind;
    if (heading.kind != known.kind) return;
    if (heading.unit && std::abs(heading.unit->size / unit.size - 1) > 1e-9)
        heading.fault = fmt::format("the heading names two units, {} and {}", heading.unit->name, unit.name);
    if (!heading.unit) heading.unit = unit;
}

struct Value {
    double number;
    std::string unit;
};

/// The number that follows a key, as in "DT= .02 SEC", "dt (ms): 5" and "100Hz".
std::optional<Value> value_after(std::span<const std::string> words) {
    std::string unit;
    for (std::size_t i = 0; i < std::min<std::size_t>(words.size(), 4); ++i) {
        const std::string& word = words[i];
        double number = 0;
        const auto [end, fault] = std::from_chars(word.data(), word.data() + word.size(), number);
        if (fault != std::errc() || !std::isfinite(number)) {
            if (!unit_named(word) && !is_among(word, {"(", "of", "is", "in", "dt"})) return {};
            if (unit_named(word)) unit = word;
            continue;
        }
        const std::size_t next = i + (i + 1 < words.size() && words[i + 1] == "(" ? 2 : 1);
        if (*end != 0) return unit_named(end) ? std::optional(Value{number, end}) : std::nullopt;
        return Value{number, unit.empty() && next < words.size() ? words[next] : unit};
    }
    return {};
}

void read_sampling(const Words& words, Title& title) {
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        const std::string pair = i > 0 ? words[i - 1] + " " + word : word;
        title.has_npts = title.has_npts || word == "npts";
        const std::optional<Value> value = value_after(std::span(words).subspan(i + 1));
        if (!value) continue;
        if (is_among(word, {"dt", "timestep", "Δt"}) ||
            is_among(pair, {"time step", "delta t", "time interval", "time increment", "sampling interval",
                            "sample interval", "sampling period", "equal spacing"})) {
            const std::optional<KnownUnit> unit = unit_named(value->unit);
            title.time_step = value->number * (unit && unit->kind == Kind::time ? unit->size : 1);
        } else if (is_among(word, {"samplerate", "samplingrate"}) ||
                   is_among(pair, {"sampling rate", "sample rate", "sampling freq", "sampling frequency"})) {
            title.time_step = 1 / value->number;
        } else if (is_among(word, {"npts", "ndata"}) || is_among(pair, {"of points", "of samples"})) {
            title.count = value->number;
        } else if (is_among(pair, {"scale factor", "scaling factor", "multiply by"})) {
            title.has_scale = value->number != 1;
        }
    }
    // Older AT2 files have "4000 .0050 NPTS, DT".
    if (title.has_npts && !title.count && words.size() > 2 && to_real(words[0]) && to_real(words[1])) {
        title.count = to_real(words[0]);
        title.time_step = to_real(words[1]);
    }
}

/// Keys are often run together, as "AmplitudeUnit" is.
bool announces_unit(std::string_view word) {
    return word.ends_with("unit") || word.ends_with("units");
}

/// What is said of a peak or a wave is not said of the record, up to where a unit is announced.
void drop_asides(Words& words) {
    const auto is_aside = [](const std::string& word) {
        return is_among(word, {"pga", "pgv", "pgd", "peak", "max", "maximum", "initial", "vs30", "wave"}) ||
               word.starts_with("最大");
    };
    for (auto aside = words.begin(); (aside = std::find_if(aside, words.end(), is_aside)) != words.end();) {
        const auto value = std::find_if(aside, words.end(),
                                        [](const std::string& word) { return starts_with_number(word); });
        aside = words.erase(aside, std::find_if(value, words.end(), announces_unit));
    }
}

/// A unit counts where the words before it announce one, and not where it follows a number.
void read_unit_in_prose(const Words& words, std::size_t i, const KnownUnit& known, Title& title) {
    const auto before = [&](std::size_t back) -> std::string_view {
        return i >= back ? std::string_view(words[i - back]) : "";
    };
    const auto announces = [&](std::size_t back) {
        return announces_unit(before(back)) || announces_unit(before(back + 1));
    };
    const Kind subject = kind_named(before(is_among(before(1), {"(", "in"}) ? 2 : 1));
    if (known.kind == Kind::time) {
        if (subject == Kind::time && !title.time_step) title.time_unit = Unit{words[i], known.size};
    } else if (known.kind != Kind::acceleration) {
        if (known.kind == Kind::velocity && announces(1) && title.kind == Kind::unknown)
            title.kind = known.kind;
    } else if (const std::optional<double> multiplier = multiplier_of(before(1))) {
        if (announces(2) || before(2) == "in" ||
            (before(2) == "(" && kind_named(before(3)) == Kind::acceleration))
            title.units.push_back({fmt::format("{:g} {}", *multiplier, words[i]), *multiplier * known.size});
    } else if (words[i].find('/') != std::string::npos || words.size() == 1 || announces(1) ||
               subject == Kind::acceleration || is_among(before(1), {"(", "in", "of"})) {
        title.units.push_back({words[i], known.size});
    }
}

}  // namespace

const char* name_of(Kind kind) {
    constexpr std::array names{"an unknown quantity", "time",     "the numbers of the rows",
                               "acceleration",        "velocity", "displacement",
                               "a spectrum"};
    return names[static_cast<int>(kind)];
}

Heading heading_of(std::string_view text) {
    Words words;
    for (const std::string& word : words_in(normalised(text))) {
        // As in "t/s" and "acc/gal".
        const std::size_t slash = word.find('/');
        const bool parts = slash != word.npos && !unit_named(word) && unit_named(word.substr(slash + 1));
        words.push_back(word.substr(0, parts ? slash : word.npos));
        if (parts) words.push_back(word.substr(slash + 1));
    }
    Heading heading;
    for (const std::string& word : words) {
        const Kind kind = kind_named(word);
        if (kind != Kind::unknown &&
            (heading.kind == Kind::unknown || heading.kind == Kind::time || kind == Kind::spectrum))
            heading.kind = kind;
        heading.is_vertical = heading.is_vertical ||
                              is_among(word, {"ud", "u-d", "up", "down", "vertical", "上下"}) ||
                              (word.size() == 3 && word[0] == 'h' && word[2] == 'z');
        heading.is_component =
            heading.is_component || heading.is_vertical ||
            is_among(word, {"ns", "n-s", "ew", "e-w", "x", "y", "z", "h1", "h2", "南北", "東西"});
    }
    const Kind abbreviated = words.empty() ? Kind::unknown : kind_abbreviated(words[0]);
    if (heading.kind == Kind::unknown && abbreviated == Kind::acceleration) heading.kind = abbreviated;
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (const auto known = unit_named(words[i])) {
            take_unit(words, i, *known, heading);
        } else if (words[i].find("/s2") != std::string::npos || words[i].starts_with("count")) {
            heading.fault = fmt::format(
                "\"{}\" is not a known unit of acceleration. Convert the record to g, gal or m/s2",
                excerpt(words[i]));
        }
    }
    // "g x 1000" is written both for thousandths of g and for thousands.
    for (std::size_t i = 1; i < words.size(); ++i) {
        const bool follows_a_sign = is_among(words[i - 1], {"x", "×"}) || unit_named(words[i - 1]) ||
                                    (starts_with_any(words[i], {"x1", "×"}) && words[i - 1] != "(");
        const double power = std::log10(multiplier_of(words[i]).value_or(1));
        if (follows_a_sign && std::abs(power) > 0.5 && std::abs(power - std::round(power)) < 1e-9)
            heading.fault =
                "it is unclear what the factor in this heading does. Write it before the unit, as in (0.001 "
                "g)";
    }
    if (heading.kind == Kind::unknown) heading.kind = abbreviated;
    heading.has_unread_brackets =
        !heading.unit && !heading.is_component && std::ranges::count(words, "(") > 0;
    return heading;
}

std::vector<Heading> headings_of(const std::vector<std::string>& names) {
    std::vector<Heading> headings;
    Words firsts;
    for (const std::string& name : names) {
        headings.push_back(heading_of(name));
        const Words words = words_in(normalised(name));
        firsts.push_back(words.empty() ? "" : words[0]);
    }
    const auto has = [&](Choices choices) {
        return std::ranges::any_of(firsts, [&](const std::string& word) { return is_among(word, choices); });
    };
    for (std::size_t c = 0; has({"n", "north"}) && has({"e", "east"}) && c < names.size(); ++c) {
        Heading& heading = headings[c];
        const bool is_vertical = is_among(firsts[c], {"u", "v", "z", "d"});
        if (!is_vertical && !is_among(firsts[c], {"n", "north", "e", "east"})) continue;
        if (!heading.unit) heading.kind = Kind::unknown;
        heading.is_vertical = is_vertical;
        heading.is_component = true;
        heading.has_unread_brackets = false;
    }
    return headings;
}

Title title_of(std::string_view line) {
    Words words = words_in(normalised(line));
    std::erase(words, "#");
    Title title;
    read_sampling(words, title);
    drop_asides(words);
    for (std::size_t i = 0; i < words.size(); ++i) {
        const Kind kind = kind_named(words[i]);
        const bool is_subject =
            i == 0 || i + 1 == words.size() ||
            is_among(words[i + 1], {"time", "record", "data", "history", "series", "(", "in"});
        const bool is_motion = kind == Kind::velocity || kind == Kind::displacement;
        if (is_among(words[i], {"spectrum", "spectra"}) && i > 0 && words[i - 1] == "response" &&
            words.size() <= 4) {
            title.kind = Kind::spectrum;
        } else if (kind == Kind::acceleration || (is_motion && is_subject && title.kind == Kind::unknown)) {
            title.kind = kind;
        }
        if (const auto known = unit_named(words[i])) read_unit_in_prose(words, i, *known, title);
    }
    if (!title.units.empty() && title.kind != Kind::spectrum) title.kind = Kind::acceleration;
    return title;
}

}  // namespace jakago::records
