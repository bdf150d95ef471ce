// What follows `--vary`. All of these throw `InputError`.
#pragma once

#include <string>
#include <vector>

namespace jakago {

std::pair<std::string, std::string> key_and_values(const std::string& option);

/// Separators within brackets or quotes do not count.
std::vector<std::string> pieces_of(std::string_view text, char separator);

/// Numbers in the first unit that is named. One with no unit is in that unit too.
struct Numbers {
    std::vector<double> values;
    std::string unit;

    explicit Numbers(const std::vector<std::string>& texts);

    std::string text_of(double value) const;
};

class Distribution {
public:
    static bool is_one(const std::string& text);

    explicit Distribution(const std::string& text);

    /// In its own unit.
    double quantile(double fraction) const;
    const Numbers& numbers() const { return numbers_; }
    std::string at(double fraction) const { return numbers_.text_of(quantile(fraction)); }

private:
    std::string name_;
    Numbers numbers_;
};

}  // namespace jakago
