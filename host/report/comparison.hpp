#pragma once

#include "host/fem/solve/outcome.hpp"
#include "host/io/output_folder.hpp"

namespace jakago {

/// One solver's side of a comparison.
struct Contender {
    std::string summary;  ///< as `summary.json` has it
    Outcome outcome;
    double peak_memory;
};

/// Relaxation, and then Newton.
using Contenders = std::array<Contender, 2>;

/// Of either kind of comparison.
OutputFolder::Writer comparison_writer();

/// Writes `compare.json` and `compare.svg`, and returns the closing table.
std::string write_comparison(OutputFolder& folder, const Model& model, const Contenders& both);

}  // namespace jakago
