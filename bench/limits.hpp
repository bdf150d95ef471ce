#pragma once

namespace jakago::bench {

/// Prints, as JSON, the solid kernel's rate alone on every core, what it asks of the machine, and what the
/// machine can do.
void print_limits();

/// Prints the bytes that a GPU holds for each type of element, in single precision and the catalogue's order.
void print_sizes();

}  // namespace jakago::bench
