#pragma once

#include <set>
#include <span>
#include <string>

#include "kernels/math/vector.hpp"

namespace jakago {

/// Builds a plane drawing in metres, as DXF of release 12, which every CAD program reads.
class Dxf {
public:
    void polyline(const char* layer, std::span<const Vec2<double>> points, bool closed);
    /// `text` must be plain ASCII.
    void text(const char* layer, const Vec2<double>& at, double height, std::string_view text);

    std::string str() const;

private:
    void begin(const char* entity, const char* layer);
    void place(const Vec2<double>& at);

    std::set<std::string> layers_;
    std::string entities_;
};

}  // namespace jakago
