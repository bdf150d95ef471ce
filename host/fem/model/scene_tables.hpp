// Applies the scene's own tables to the groups that its generator has made. Faults are noted as they are met.
#pragma once

#include "host/fem/model/groups.hpp"

namespace jakago {

/// With their bonds, and the nodes that stand for their beams' rotations.
void add_parts(const Scene& scene, Model& model, Diagnostics& diagnostics);

/// Splits the parts, so that all the elements of each come and go together as the stages add and remove
/// groups.
void schedule_parts(const Scene& scene, Model& model, Diagnostics& diagnostics);

/// It comes before the parts, since the nodes that stand for rotations must be the last.
void add_boulders(const Scene& scene, Model& model, Diagnostics& diagnostics);

void add_contacts(const Scene& scene, Model& model, Diagnostics& diagnostics);

void add_supports_and_stages(const Scene& scene, Model& model, Diagnostics& diagnostics);

/// Finds the nodes or elements that a probe reads.
Probe place_probe(const Model& model, const ProbeSpec& spec, Diagnostics& diagnostics);

}  // namespace jakago
