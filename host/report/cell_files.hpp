#pragma once

#include <map>

#include "host/materials/wire/cell_study.hpp"
#include "host/report/soil_files.hpp"

namespace jakago {

/// By the name of the material.
using CellStudies = std::map<std::string, CellStudy>;

OutputFolder::Writer cell_writer(bool has_mesh, bool has_soil);

/// `leg.csv`, `mesh.csv`, `surrogate.csv`, `cell.json`, and a picture for each material.
void write_cell_files(OutputFolder& folder, const CellStudies& studies, const SoilStudies& soils);

std::string cell_table(const CellStudies& studies);

}  // namespace jakago
