// The checks against a river's flow.
#pragma once

#include "host/design/sheet.hpp"
#include "host/site/river.hpp"

namespace jakago::design {

/// A factor that one line of arithmetic gives.
struct ShortCheck {
    Check check;
    std::string formula, numbers;  ///< as `Working` takes them
    std::vector<std::pair<double, Unit>> values;
};

ShortCheck ratio_check(std::string name, std::string japanese, const char* formula, double given,
                       double needed, Unit unit, double limit = 1);

void add_short_checks(report::Page& page, const Notation& say, const char* heading,
                      const std::vector<ShortCheck>& checks);

/// What lies beside the river.
struct Bank {
    double water_weight;
    double slope;                    ///< the steepest that a mattress lies on
    std::vector<Material> soils;     ///< that the filter holds back
    const Material* face = nullptr;  ///< a wall's stone
};

/// Of the stone, the mattress, the apron and the filter.
std::vector<ShortCheck> check_river(const River& river, const Bank& bank);
std::vector<Gap> gaps_of(const River& river, const Bank& bank);

}  // namespace jakago::design
