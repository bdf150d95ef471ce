// The language and the units of a calculation sheet.
#pragma once

#include "host/io/table.hpp"

namespace jakago::design {

/// What a number measures. Forces, moments and areas are per length of wall.
enum class Unit { none, angle, length, fine_length, area, force, point_force, moment, pressure, unit_weight };

struct Notation {
    /// The title block of a sheet or a drawing.
    struct Job {
        std::string number, revision, author, date;
    };

    bool japanese = false, us_units = false;
    Job job = {};

    const char* operator()(const char* english, const char* in_japanese) const {
        return japanese ? in_japanese : english;
    }
    const char* name(Unit unit) const;
    /// From SI, with angles in radians. The units agree with each other, so that the arithmetic holds.
    std::string number(double value, Unit unit = Unit::none) const;
    std::string with_name(double value, Unit unit) const;
    /// Its size in SI.
    double size_of(Unit unit) const;
    /// "x, m", for the head of a column.
    std::string heading(std::string_view symbol, Unit unit) const;
};

/// Reads `language`, `units` and `job` from the table `[checks]`.
Notation read_notation(Table& checks);

}  // namespace jakago::design
