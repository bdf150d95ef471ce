// The tests that a user has made on a soil.
#pragma once

#include "host/io/table.hpp"
#include "host/materials/soil/laboratory.hpp"

namespace jakago {

struct SoilTests {
    struct Triaxial {
        double confinement;
        TestCurve curve;  ///< with strains that rise
        bool has_volume = true;
    };

    std::vector<Triaxial> triaxial;
    TestCurve oedometer;

    bool empty() const { return triaxial.empty() && oedometer.empty(); }
};

/// From a material's `triaxial` and `oedometer`.
SoilTests read_soil_tests(Table& material);

}  // namespace jakago
