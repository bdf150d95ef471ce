#pragma once

#include "host/report/structure.hpp"

namespace jakago {

/// It is shortened along x, and its ribs stand toward +z.
struct PlateSpec {
    struct Ribs {
        int count = 0;
        double height = 0, thickness = 0;  ///< of the web, above the plate's surface
        double flange_width = 0, flange_thickness = 0;
    };
    /// `amplitude` times a sine, or a cosine, of so many half waves each way.
    struct Term {
        std::array<int, 2> waves{};
        std::array<bool, 2> cosine{};
        double amplitude = 0;
    };

    double length = 0, width = 0, thickness = 0, element_size = 0;
    Material steel;
    std::array<Ribs, 2> ribs;         ///< those that run along x, and along y
    std::array<double, 2> welding{};  ///< the compression between the welds of each, over the yield stress
    std::vector<Term> deflection;
    std::vector<Vec3<double>> measured;  ///< points to fit it to, in place of the terms
    std::array<int, 2> fitted_waves{};
    double shortening = 0;  ///< as a strain

    const VonMisesSpec& metal() const { return std::get<VonMisesSpec>(steel.law); }
    /// Between ribs.
    double panel_width() const { return width / (ribs[0].count + 1); }
    double span() const { return length / (ribs[1].count + 1); }
    double slenderness() const {
        return panel_width() / thickness * std::sqrt(metal().yield_stress / metal().elastic.young);
    }
};

/// The probes `end_force` and `end_displacement` come first.
struct PlateLayout {
    PlateSpec spec;  ///< with the terms of a fitted deflection
    double area = 0;
    double misfit = 0;                            ///< of measured points, as a root mean square
    std::vector<std::vector<Index>> nodes = {};   ///< of the plate: across, for each place along
    std::vector<int> rib_lines = {};              ///< places across
    std::vector<std::array<Index, 2>> webs = {};  ///< root and tip, along each rib that runs along x
};

ModelSize size_of(const PlateSpec& plate);
void generate(const PlateSpec& plate, Model& model);

inline void halve(PlateSpec& plate) {
    plate.element_size /= 2;
}

std::shared_ptr<const Structure> plate_structure(PlateLayout layout);

}  // namespace jakago
