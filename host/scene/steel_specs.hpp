// What a scene says of steel members, frame dams and stiffened plates.
#pragma once

#include <optional>
#include <vector>

#include "host/scene/material.hpp"
#include "kernels/laws/fibre_section.hpp"

namespace jakago {

struct SectionSpec {
    /// Fibres that give the true area, second moments and plastic moduli.
    std::array<FibreSection<double>::Place, 4> quadrant{};
    double torsion_constant = 0, plastic_torsion_modulus = 0, perimeter = 0;
    std::string shape = {};
    double width = 0, height = 0;  ///< of a rectangle

    double area() const {
        return 4 * (quadrant[0].area + quadrant[1].area + quadrant[2].area + quadrant[3].area);
    }
};

/// One of a row of frames. Its forces are per metre of dam.
struct FrameDamSpec {
    enum class Bracing { none, diagonal, cross };

    int bays = 0, storeys = 0;
    double bay_width = 0, storey_height = 0, spacing = 0;
    Material steel;
    SectionSpec columns, beams, braces;
    Bracing bracing = Bracing::none;
    bool pinned = false;  ///< at the base
    Material fill;
    bool solids = false;  ///< or else springs
    int springs = 0;      ///< on each side of a storey
    int elements_to_a_member = 12;
    double k0 = 0, dead_angle = 0, wall_friction = 0, element_size = 0, displacement = 0;

    double width() const { return bays * bay_width; }
    double height() const { return storeys * storey_height; }
};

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

}  // namespace jakago
