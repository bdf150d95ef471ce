// What was measured on a structure, and the same from a run.
#pragma once

#include "host/fem/solve/outcome.hpp"
#include "host/io/json.hpp"

namespace jakago {

struct Reading {
    std::string place;   ///< its file and its line
    std::string result;  ///< a dotted path in the summary, a probe's name, or "face"
    Amount value, error;
    std::optional<double> height = {}, chainage = {};  ///< of a point on the face
    std::optional<double> time = {};                   ///< since the building began
    std::string stage = {};
    bool is_dated = false;

    /// With where and when.
    std::string name() const;
};

/// `built` is the date on which the building began. All of these throw `InputError`.
std::vector<Reading> read_readings(const std::filesystem::path& path, const Encoding& encoding,
                                   const std::string& built);

/// Gives the model a probe for each point on the face.
void watch_the_face(const std::vector<Reading>& readings, Model& model);

/// Of the reading at that index, in a run that converged. Its unit must suit the result.
double predicted(const std::vector<Reading>& readings, std::size_t index, const Solution& solution,
                 const Json& summary);

}  // namespace jakago
