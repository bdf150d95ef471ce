#pragma once

#include "host/scene/scene.hpp"

namespace jakago {

/// The text of a scene with its overrides and these `changes`, each `KEY=VALUE`, to be saved in any folder.
/// It keeps its comments and its layout, unless an override added a key or replaced a table.
std::string rewritten(const Scene& scene, const std::vector<std::string>& changes);

/// As TOML.
std::string on_one_line(const toml::node& value);

}  // namespace jakago
