#pragma once

#include "host/io/json.hpp"

namespace jakago {

/// A JSON Schema (draft 7) of scenes, for editors. Its `definitions` hold every set of keys, and each key has
/// under `x-manual` what the manual's tables say of it.
std::string scene_schema();

/// The same declarations, as a form needs them: each set has its `keys`, with those of the sets that it has
/// with it.
Json form_keys();

}  // namespace jakago
