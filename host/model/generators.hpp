// One generator for each kind of model. `size_of` tells what `generate` would make, without making it.
#pragma once

#include "host/model/model.hpp"

namespace jakago {

struct ModelSize {
    double solids = 0, membranes = 0;
};

ModelSize size_of(const WallSpec& wall);
ModelSize size_of(const PanelSpec& panel);
ModelSize size_of(const BoxSpec& box);
ModelSize size_of(const BasketSpec& basket);
ModelSize size_of(const FileSpec& file);
ModelSize size_of(const TunnelSpec& tunnel);
ModelSize size_of(const SlopeSpec& slope);
ModelSize size_of(const PlateSpec& plate);
ModelSize size_of(const FrameDamSpec& dam);

void generate(const WallSpec& wall, Model& model);
void generate(const PanelSpec& panel, Model& model);
void generate(const BoxSpec& box, Model& model);
void generate(const BasketSpec& basket, Model& model);
void generate(const FileSpec& file, Model& model);
void generate(const TunnelSpec& tunnel, Model& model);
void generate(const SlopeSpec& slope, Model& model);
void generate(const PlateSpec& plate, Model& model);
void generate(const FrameDamSpec& dam, Model& model);

}  // namespace jakago
