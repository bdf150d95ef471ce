// The same scene, on another mesh.
#pragma once

#include "host/scene/scene.hpp"

namespace jakago {

/// With elements of half the size, and loads that rise at half the pace.
Scene refined(Scene scene);

/// The even grid comes with a warning, if it changes the model.
void use_grid(Scene& scene, Grid grid);

/// With the defaults that checkpoints before format 4 and journals before format 3 had. No such wall passes.
void use_former_defaults(Scene& scene);

}  // namespace jakago
