// Figures and tables as text, in an engineer's units.
#pragma once

#include <string>
#include <vector>

namespace jakago {

/// The first row is the heading.
using TextTable = std::vector<std::vector<std::string>>;

/// For all that this thread writes with the functions below. Reading a job's scene chooses.
void show_us_units(bool chosen);

struct ShownUnit {
    double per_si;
    std::string name;  ///< after a blank
};

/// That in which a value of that size is shown.
ShownUnit unit_for(double value, std::string_view unit);

/// "0 to 12.5 m"
std::string chainages(double from, double to);

/// It is never −0.
std::string rounded(double value, int decimals);

/// To three figures, with short lengths in millimetres, and forces and stresses in thousands. What is
/// `unlimited` is a dash.
std::string with_unit(double value, std::string_view unit);
/// "18 ± 5 mm": to the figure that the error reaches.
std::string with_error(double value, double error, std::string_view unit);

inline void add_row(TextTable& table, const std::string& name, double value, std::string_view unit) {
    table.push_back({name, with_unit(value, unit)});
}

/// In columns, for a terminal.
std::string aligned(const TextTable& table);

}  // namespace jakago
