// Whether a wall passes its checks. The terminal, the report and the summary all take their verdict from
// here.
#pragma once

#include "host/solve/solve.hpp"

namespace jakago {

struct Assessment {
    enum class Result {
        passes,
        too_close,  ///< none clearly fails, but some are within their error of the limit
        fails,
        not_shown  ///< the simulation gave nothing to rely on
    };

    Result result = Result::not_shown;
    std::vector<design::Check> checks;
    std::vector<std::string> unchecked;
    std::vector<std::string> sentences;  ///< the verdict, what governs it, and what it leaves out
};

const char* name_of(Assessment::Result result);
Assessment::Result result_of(const design::Check& check);

/// By the classical checks alone.
Assessment assess(const WallLayout& wall);
/// By those of the simulation too, as far as it reached equilibrium.
Assessment assess(const WallLayout& wall, const Model& model, const Outcome& outcome);

/// A check's value or its limit, with its unit.
std::string figure_of(const design::Check& check, double value);

}  // namespace jakago
