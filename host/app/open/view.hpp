// All that the page shows of a scene's text. It works out nothing itself.
#pragma once

#include "host/app/job.hpp"
#include "host/io/json.hpp"

namespace toml {
inline namespace v3 {
class table;
}  // namespace v3
}  // namespace toml

namespace jakago {

/// Makes the request's `edits` to its `text`. The answer has that text, its `tree` of values, its `errors`,
/// and for a sound wall or slope its `sketch`, `handles`, `additions` and `checks`. One that is `quick` has
/// no slip surfaces, and so no verdict.
Json view_for(Job job, const Json& request);

/// What can be dragged on the section, as `handles`, and what can be added to it, as `additions`. A handle
/// has a place, and each of its `ways` says how fast a key grows as it moves, and what values that may take.
void add_handles(const Scene& scene, const toml::table& root, Json& view);

}  // namespace jakago
