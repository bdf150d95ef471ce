#pragma once

#include <bit>
#include <string>
#include <vector>

namespace jakago {

static_assert(std::endian::native == std::endian::little,
              "the files that hold raw numbers are little-endian");

template <class T>
std::string_view bytes_of(const std::vector<T>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

std::string base64(std::string_view bytes);

}  // namespace jakago
