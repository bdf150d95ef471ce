// The same scene, on another mesh.
#pragma once

#include "host/scene/scene.hpp"

namespace jakago {

/// With elements of half the size, and loads that rise at half the pace.
Scene refined(Scene scene);

/// With every line of a wall's grid running through the whole model.
void use_full_grid(Scene& scene);

}  // namespace jakago
