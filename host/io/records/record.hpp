// Earthquake records, in the forms in which engineers download them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "host/io/encoding.hpp"

namespace jakago {

/// The acceleration of the ground during an earthquake, in m/s².
struct Record {
    std::vector<double> times, accelerations;
    std::string file = {}, format = {}, component = {};
    std::string unit = {};  ///< of the file's values, and who said so
    bool is_vertical = false;
    std::vector<std::string> warnings = {};

    /// The file's time at which a stage begins, which is 0 unless the record starts earlier.
    double origin() const { return std::min(times.front(), 0.0); }
    double duration() const { return times.back() - origin(); }

    /// At a time of the stage. It is straight between the samples, and 0 outside them.
    double at(double time) const;
    /// Over a span of time that is not empty.
    double mean(double from, double to) const;
    /// The sample of the greatest size.
    std::size_t peak() const;
    /// How far a rigid block slides in that time, if it slides one way only, and yields once the record times
    /// `scale` passes `yield`, in m/s² (Newmark 1965).
    double newmark_displacement(double scale, double yield, double until) const;
};

/// What a scene says of its record.
struct RecordKeys {
    std::optional<std::string> unit;
    std::optional<double> time_step;
    std::variant<std::monostate, std::int64_t, std::string> column;  ///< a number counts from 1
};

/// Tells the format by the content. Throws `InputError`, also where the file and the keys disagree.
Record parse_record(std::string_view text, const std::string& file, const RecordKeys& keys);
/// JMA and K-NET define their files in Shift-JIS, so those need no `encoding`.
Record read_record(const std::filesystem::path& path, const RecordKeys& keys, const Encoding& encoding);

}  // namespace jakago
