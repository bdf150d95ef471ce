#pragma once

#include <string>

namespace jakago {

/// A name whose meaning is known only once the model is built, with the start of an error message about it.
struct Reference {
    std::string name;
    std::string place;
};

}  // namespace jakago
