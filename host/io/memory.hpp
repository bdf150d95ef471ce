#pragma once

namespace jakago {

/// The most bytes that this process may use: the least of the machine's memory, its container's limit and
/// its own address-space limit.
double memory_limit();

/// The most that this process has held in memory since `reset_peak_memory`, in bytes.
double peak_memory();
void reset_peak_memory();

/// Gives the memory that has been freed back to the system.
void return_memory();

}  // namespace jakago
