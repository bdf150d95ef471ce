#pragma once

namespace jakago {

/// The most bytes that this process may use: the least of the machine's memory, its container's limit and
/// its own address-space limit.
double memory_limit();

}  // namespace jakago
