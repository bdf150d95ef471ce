#pragma once

#include "host/scene/scene.hpp"

namespace jakago {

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

ModelSize size_of(const FrameDamSpec& dam);
void generate(const FrameDamSpec& dam, Model& model);

inline void halve(FrameDamSpec& dam) {
    dam.element_size /= 2;
    dam.elements_to_a_member *= 2;
}

}  // namespace jakago
