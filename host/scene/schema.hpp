#pragma once

#include <string>

namespace jakago {

/// A JSON Schema (draft 7) of scenes, for editors. Its `definitions` hold every set of keys, and each key has
/// under `x-manual` what the manual's tables say of it.
std::string scene_schema();

}  // namespace jakago
