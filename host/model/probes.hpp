#pragma once

#include "host/model/model.hpp"
#include "host/scene/input_error.hpp"

namespace jakago {

/// The group that the reference names. If there is none, the fault is noted and null is returned.
const Group* find_group(const Model& model, const Reference& group, Diagnostics& diagnostics);

/// Finds the nodes or elements that a probe reads.
Probe place_probe(const Model& model, const ProbeSpec& spec, Diagnostics& diagnostics);

}  // namespace jakago
