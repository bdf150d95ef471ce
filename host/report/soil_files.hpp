// What `jakago cell` writes of soils.
#pragma once

#include <map>

#include "host/io/json.hpp"
#include "host/io/output_folder.hpp"
#include "host/io/text_table.hpp"
#include "host/materials/soil/soil_study.hpp"

namespace jakago {

using SoilStudies = std::map<std::string, SoilStudy>;

/// Writes `soil.csv` and a picture of each, and returns the `soils` of `cell.json`.
Json write_soil_files(OutputFolder& folder, const SoilStudies& studies);

std::string soil_table(const SoilStudies& studies);

}  // namespace jakago
