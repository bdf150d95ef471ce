// Decimal marks and thousands separators. One cell such as 5.000 cannot say which it has, but its table can.
#pragma once

#include <optional>
#include <string>

namespace jakago {

class Notation {
public:
    /// Where `commas_are_usual`, as between semicolons, 1,500 is a decimal unless another cell says
    /// otherwise.
    explicit Notation(bool commas_are_usual) : commas_are_usual_(commas_are_usual) {}

    /// Every cell is shown to it before any is read.
    void observe(std::string_view cell);

    /// The cell with a decimal point and no thousands separator, or nothing if it could be read in two ways.
    /// Text is left as it is.
    std::optional<std::string> plain(std::string_view cell) const;

    /// Whether the cell's point is taken as a decimal mark, where commas are usual and no other cell confirms
    /// it.
    bool is_guess(std::string_view cell) const;

private:
    bool commas_are_usual_;
    bool points_ = false, commas_ = false;  ///< whether some cell must have that decimal mark
    bool has_comma_ = false;                ///< in a number that could be read either way
};

/// Whether the first letter after any sign or mark is a digit.
bool starts_with_number(std::string_view cell);

}  // namespace jakago
