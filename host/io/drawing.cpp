#include "host/io/drawing.hpp"

#include <algorithm>
#include <cmath>

namespace jakago {

Drawing::Place Drawing::Dimension::across() const {
    const Place span = to - from;
    return (std::copysign(1, offset) / std::hypot(span.x, span.y)) * Place{-span.y, span.x};
}

void Drawing::draw(const Dimension& dimension) {
    const Place out = dimension.across();
    const double reach = std::abs(dimension.offset);
    const Place tick = 0.3 * lettering * Place{out.x - out.y, out.x + out.y};
    lines.push_back({&dimensions_layer, {dimension.from + reach * out, dimension.to + reach * out}});
    for (const Place& end : {dimension.from, dimension.to}) {
        lines.push_back(
            {&dimensions_layer, {end + 0.3 * lettering * out, end + (reach + 0.4 * lettering) * out}});
        lines.push_back({&dimensions_layer, {end + reach * out - tick, end + reach * out + tick}});
    }
    const int side = std::abs(out.x) < 0.7 ? 0 : out.x > 0 ? 1 : -1;
    texts.push_back(
        {&dimensions_layer,
         0.5 * (dimension.from + dimension.to) + (reach + (side == 0 ? 1 : 0.4) * lettering) * out,
         dimension.words, side});
}

void Drawing::add(const Drawing& other, const Place& at) {
    for (const Line& line : other.lines) {
        for (Place& point : lines.emplace_back(line).points) point = point + at;
    }
    for (const Text& text : other.texts) texts.emplace_back(text).at = text.at + at;
    for (const auto& [from, to, offset, words] : other.dimensions)
        dimensions.push_back({from + at, to + at, offset, words});
}

std::array<Drawing::Place, 2> Drawing::bounds() const {
    Drawing all = *this;
    for (const Dimension& dimension : dimensions) all.draw(dimension);
    Place low{unlimited, unlimited};
    Place high = -1 * low;
    const auto hold = [&](const Place& at) {
        low = {std::min(low.x, at.x), std::min(low.y, at.y)};
        high = {std::max(high.x, at.x), std::max(high.y, at.y)};
    };
    for (const Line& line : all.lines) std::ranges::for_each(line.points, hold);
    for (const Text& text : all.texts) {
        const double half = 0.42 * lettering * static_cast<double>(text.words.size());
        hold(text.at + Place{(text.side - 1) * half, -lettering});
        hold(text.at + Place{(text.side + 1) * half, lettering});
    }
    return {low, high};
}

}  // namespace jakago
