#pragma once

#include <ostream>
#include <set>

#include "host/fem/model/model.hpp"

namespace jakago {

/// Changes the model to the nearest that CalculiX has laws for. Returns each change, as a sentence.
std::set<std::string> use_counterparts(Model& model);

SoilStrength strength_of(const MohrCoulomb<double>& soil);

/// The cards that make a set of solids this soil. It has no mass.
std::string soil_cards(const std::string& set, const MohrCoulomb<double>& soil);

/// Whether it has Mohr-Coulomb soil, which needs CalculiX 2.23.
bool has_soil(const Model& model);

/// The nodes and axes that a stage moves after earlier ones have left them free, each with that stage.
std::map<std::pair<Index, int>, std::size_t> late_holds(const Model& model);

/// What the model still has that CalculiX cannot be given, each with the reason.
std::set<std::string> beyond_calculix(const Model& model);

/// For a model with nothing beyond CalculiX. `solid` is its element type for hexahedra.
void write_calculix(std::ostream& out, const Model& model, const std::string& solid);

}  // namespace jakago
