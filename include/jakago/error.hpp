#pragma once

#include <stdexcept>

namespace jakago {

/// A fault in what the user gave. The message has one line for each fault: where, what, and the remedy.
class [[gnu::visibility("default")]] InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace jakago
