#pragma once

#include "host/io/mesh/cards.hpp"

namespace jakago::mesh {

/// Reads *CONTACT PAIR and *TIE, once the mesh has its surfaces. What it cannot honour gets a warning.
void read_contacts(const Deck& deck, Mesh& mesh);

}  // namespace jakago::mesh
