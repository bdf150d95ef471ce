#pragma once

#include <filesystem>
#include <optional>
#include <vector>

namespace jakago {

/// The acceleration of the ground during an earthquake, in m/s².
struct Record {
    std::vector<double> times, accelerations;

    /// Straight between the samples, and 0 outside them.
    double at(double time) const;
};

/// A PEER AT2 file, which is in g, or a table of time and acceleration, in `unit`. Throws `InputError`.
Record parse_record(std::string_view text, const std::string& file, double unit);

}  // namespace jakago
