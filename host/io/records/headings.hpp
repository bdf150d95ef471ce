// What the words above a record's numbers say of them.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace jakago::records {

enum class Kind { unknown, time, index, acceleration, velocity, displacement, spectrum };

const char* name_of(Kind kind);

struct Unit {
    std::string name;
    double size = 1;  ///< in m/s², or in seconds
};

/// Of one column.
struct Heading {
    Kind kind = Kind::unknown;
    std::optional<Unit> unit = {};
    bool is_component = false;  ///< whether it names a direction
    bool is_vertical = false;
    bool has_unread_brackets = false;  ///< which may hold a unit
    std::string fault = {};            ///< why the column cannot be used

    bool says_something() const { return kind != Kind::unknown || is_component; }
};

Heading heading_of(std::string_view text);
/// Of columns that stand side by side. Beside N and E, a letter such as U or V is the vertical.
std::vector<Heading> headings_of(const std::vector<std::string>& names);

/// A line of prose. It may speak of other things too, such as a peak or the speed of shear waves.
struct Title {
    Kind kind = Kind::unknown;
    std::vector<Unit> units = {};  ///< of acceleration
    std::optional<Unit> time_unit = {};
    std::optional<double> time_step = {}, count = {};
    bool has_scale = false;
    bool has_npts = false;  ///< the mark of an AT2 file
};

Title title_of(std::string_view line);

}  // namespace jakago::records
