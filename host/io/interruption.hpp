// For long work that has nothing to show until it ends.
#pragma once

#include <functional>
#include <stdexcept>

namespace jakago {

/// It is asked often, on the thread that began the work. It may be empty.
using StopRequest = std::function<bool()>;

class Interrupted : public std::runtime_error {
public:
    Interrupted() : std::runtime_error("It was stopped before its first stage.") {}
};

inline void stop_if_asked(const StopRequest& wants_stop) {
    if (wants_stop && wants_stop()) throw Interrupted();
}

}  // namespace jakago
