#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "host/io/encoding.hpp"
#include "jakago/error.hpp"

namespace jakago {

/// Gathers faults, so that the user sees them all at once.
class Diagnostics {
public:
    void error(std::string message) { errors_.push_back(std::move(message)); }
    void warn(std::string message) { warnings_.push_back(std::move(message)); }
    const std::vector<std::string>& warnings() const { return warnings_; }

    bool has_errors() const { return !errors_.empty(); }

    /// Throws `InputError` if there has been any error.
    void raise() const;

    /// Where a scene is only to be checked, a stiffness may be left out. Its place is then listed here.
    std::optional<std::vector<std::string>> missing_stiffness;
    /// The places of bare numbers that are so small that they seem to lack a unit.
    std::vector<std::string> lacking_units;
    /// The files that the input has named, and their encoding.
    std::vector<std::filesystem::path> files;
    Encoding encoding;

private:
    std::vector<std::string> errors_, warnings_;
};

/// The candidate that `word` is most likely a mistake for, or an empty string.
std::string closest(std::string_view word, const std::vector<std::string>& candidates);

/// A sentence that offers the closest candidate, or else lists them all.
std::string advice(std::string_view word, const std::vector<std::string>& candidates);

std::string lower_case(std::string_view text);

}  // namespace jakago
