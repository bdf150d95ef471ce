// What the readers of the several formats yield, before the scene's keys are applied.
#pragma once

#include "host/io/records/headings.hpp"
#include "host/io/records/record.hpp"

namespace jakago::records {

/// One component of a motion, or one column of a table.
struct Channel {
    std::int64_t number = 1;  ///< by which the scene's `column` picks it
    std::string name = {};
    Heading heading = {};
    std::size_t line = 0;  ///< that says what it is
    std::vector<double> values = {};
    std::optional<double> time_step = {};
    std::optional<double> stated_peak = {};  ///< in the unit of the values
};

struct Contents {
    std::string format;
    std::vector<Channel> channels = {};
    std::vector<double> times = {};                  ///< if the file lists them
    std::optional<std::string> unit_of_format = {};  ///< if the format fixes one
    std::vector<std::string> warnings = {};
};

/// A file's lines, counted from 0.
struct Source {
    std::string file;
    std::vector<std::string_view> lines;

    /// "quake.at2:4"
    std::string place(std::size_t line) const;
    [[noreturn]] void fail(std::size_t line, std::string_view what) const;
};

inline constexpr std::size_t most_lines = 5'000'000, most_numbers = 20'000'000, most_channels = 1000;
inline constexpr std::size_t most_heading_lines = 1000;

/// K-NET and KiK-net, ESM, COSMOS, CSMIP and SMC. It is empty if the file is none of those.
std::optional<Contents> read_agency_format(const Source& source);

/// Titles, and then numbers: a table, bare values, AT2 or JMA's CSV.
Contents read_titled_numbers(const Source& source, const RecordKeys& keys);

/// Parts a line at its blanks, and before a minus sign that fixed columns have run into the last number.
std::vector<std::string_view> words_of(std::string_view line);

}  // namespace jakago::records
