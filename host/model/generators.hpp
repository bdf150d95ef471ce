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

/// In a wall or a basket, a group takes what lies within its bounds on an even grid of `element_size`. These
/// find the lines of that grid which bound the groups. The graded mesh passes through them, so that a group
/// covers the same ground on it.
KeptLines lines_of_groups(WallSpec wall, const std::vector<GroupSpec>& groups);
KeptLines lines_of_groups(const BasketSpec& basket, const std::vector<GroupSpec>& groups);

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
