#pragma once

#include <string>
#include <string_view>

namespace jakago {

/// Builds a CSV file, row by row.
class Csv {
public:
    /// Text stays text: it is quoted where need be, and a spreadsheet will not take it for a formula.
    Csv& text(std::string_view value);
    Csv& number(double value);
    Csv& end_row();

    const std::string& str() const { return content_; }

private:
    void separate();

    std::string content_;
    bool row_begun_ = false;
};

}  // namespace jakago
