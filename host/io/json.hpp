#pragma once

#include <nlohmann/json.hpp>

#include "kernels/math/real.hpp"

namespace jakago {

using Json = nlohmann::ordered_json;

/// What is `unlimited` is null.
inline Json limited(double value) {
    return value < unlimited ? Json(value) : Json();
}

/// As it is written to a file.
inline std::string text_of(const Json& json) {
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace jakago
