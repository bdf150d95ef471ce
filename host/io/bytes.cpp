#include "host/io/bytes.hpp"

#include <algorithm>
#include <array>
#include <cstring>

namespace jakago {

std::string base64(std::string_view bytes) {
    static constexpr auto pairs = [] {
        constexpr std::string_view digits =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
        std::array<std::array<char, 2>, 4096> all{};
        for (std::size_t i = 0; i < all.size(); ++i) all[i] = {digits[i / 64], digits[i % 64]};
        return all;
    }();
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    const auto encode = [](const char* three, char* four) {
        const auto byte = [=](int k) -> unsigned { return static_cast<unsigned char>(three[k]); };
        const unsigned bits = byte(0) << 16 | byte(1) << 8 | byte(2);
        std::memcpy(four, pairs[bits >> 12].data(), 2);
        std::memcpy(four + 2, pairs[bits & 4095].data(), 2);
    };
    const std::size_t whole = bytes.size() / 3;
    char* digits = text.data();
    for (std::size_t i = 0; i < whole; ++i) encode(&bytes[3 * i], digits + 4 * i);
    if (const std::size_t left = bytes.size() % 3; left > 0) {
        std::array<char, 3> last{};
        bytes.copy(last.data(), left, 3 * whole);
        encode(last.data(), digits + 4 * whole);
        std::fill(text.end() - static_cast<std::ptrdiff_t>(3 - left), text.end(), '=');
    }
    return text;
}

}  // namespace jakago
