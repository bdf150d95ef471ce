// Tables as spreadsheets save them.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "host/io/encoding.hpp"

namespace jakago {

struct CsvTable {
    struct Column {
        std::string name;
        std::string unit;  ///< from a heading such as "x (mm)" or "x [mm]", or from a row of units
    };
    struct Row {
        std::size_t line;
        std::vector<std::string> cells;    ///< one for each column, with decimal points
        std::vector<std::string> written;  ///< the same before full-width forms became plain, if it had any
    };

    std::vector<Column> columns;  ///< without names, if the file has no heading
    std::vector<Row> rows;
    std::vector<std::string> warnings = {};
};

/// Tells by its heading whether a column holds text, which is then left as it is.
using TextTest = bool (*)(const std::string&);

/// Commas, semicolons, tabs or Markdown's bars may part the columns. Titles, remarks, rules and blank rows
/// are passed over. Both throw `InputError`.
CsvTable parse_csv_table(std::string_view text, const std::string& file, TextTest is_text = nullptr);
CsvTable read_csv_table(const std::filesystem::path& path, const Encoding& encoding,
                        TextTest is_text = nullptr);

/// In lower case, and without blanks or marks.
std::string bare_heading(std::string_view heading);

/// The column whose heading `is_it`. Throws `InputError` if there are two.
std::optional<std::size_t> only_column(const CsvTable& csv, const std::string& file, std::string_view name,
                                       const std::function<bool(const std::string&)>& is_it);

}  // namespace jakago
