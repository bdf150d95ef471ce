#pragma once

#include "host/scene/scene.hpp"

namespace jakago {

/// The text of a scene with its overrides and these `changes`, each `KEY=VALUE`, to be saved in any folder.
std::string rewritten(const Scene& scene, const std::vector<std::string>& changes);

/// Each change is `KEY=VALUE`.
std::string with_changes(std::string text, const std::string& file, const std::vector<std::string>& changes);

}  // namespace jakago
