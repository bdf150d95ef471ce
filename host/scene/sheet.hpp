// Tables as spreadsheets save them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace jakago {

struct Sheet {
    struct Column {
        std::string name;
        std::string unit;  ///< from a heading such as "x (mm)" or "x [mm]"
    };
    struct Row {
        std::size_t line;
        std::vector<std::string> cells;  ///< one for each column, with decimal points
    };

    std::vector<Column> columns;  ///< without names, if the file has no heading
    std::vector<Row> rows;
};

/// Commas, semicolons or tabs may part the columns. Titles, remarks and blank rows are passed over. Both
/// throw `InputError`.
Sheet parse_sheet(std::string_view text, const std::string& file);
Sheet read_sheet(const std::filesystem::path& path);

}  // namespace jakago
