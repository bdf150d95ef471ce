#include "host/page/canvas.hpp"

#include <fmt/core.h>

namespace jakago {

std::string escaped(std::string_view text) {
    std::string out;
    for (const char letter : text) {
        if (std::string_view("<>&\"'").find(letter) != std::string_view::npos) {
            out += fmt::format("&#{};", static_cast<int>(letter));
        } else {
            out += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;  // XML has no way to write these
        }
    }
    return out;
}

Canvas::Canvas(const Place& low, const Place& high, double widest, double tallest)
    : low_(low),
      high_(high),
      width_(widest),
      scale_(std::min(widest / (high.x - low.x), tallest / (high.y - low.y))) {}

void Canvas::path(const std::vector<Place>& points, std::string_view fill, std::string_view stroke,
                  std::string_view style) {
    if (points.empty()) return;
    out_ += fmt::format(R"(<path fill="{}" stroke="{}" {} d=")", fill, stroke, style);
    for (const Place& point : points)
        out_ += fmt::format("{}{:.1f} {:.1f}", &point == &points.front() ? 'M' : 'L', on_page(point).x,
                            on_page(point).y);
    out_ += fill == "none" ? "\"/>" : "z\"/>";
}

void Canvas::dots(const std::vector<Place>& points, std::string_view colour, double size) {
    out_ += fmt::format(R"(<path fill="none" stroke="{}" stroke-width="{}" stroke-linecap="round" d=")",
                        colour, size);
    for (const Place& point : points)
        out_ += fmt::format("M{:.1f} {:.1f}h0.01", on_page(point).x, on_page(point).y);
    out_ += "\"/>";
}

void Canvas::write(const Place& at, std::string_view text, std::string_view anchor, std::string_view colour,
                   std::string_view style) {
    out_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}" fill="{}" {}>{}</text>)",
                        on_page(at).x, on_page(at).y + 4.5, anchor, colour, style, escaped(text));
}

void Canvas::write_upright(const Place& at, std::string_view text) {
    write(at, text, "middle", "#1c1c1c",
          fmt::format(R"svg(transform="rotate(-90 {:.1f} {:.1f})")svg", on_page(at).x, on_page(at).y));
}

void Canvas::arrow(const Place& tip, const Place& direction, double length, std::string_view colour) {
    const Place back = -1 / scale_ / std::hypot(direction.x, direction.y) * direction;
    path({tip + length * back, tip}, "none", colour, R"(stroke-width="1.5")");
    path({tip, tip + 9 * turned(back, {1, 0.3}), tip + 9 * turned(back, {1, -0.3})}, colour, "none");
}

void Canvas::dimension(const Place& from, const Place& to, double offset, std::string_view label,
                       std::string_view anchor) {
    const Place out = 1 / scale_ / std::hypot((to - from).x, (to - from).y) * turned(to - from, {0, 1});
    path({from + (offset - 6) * out, from + (offset + 6) * out, from + offset * out, to + offset * out,
          to + (offset + 6) * out, to + (offset - 6) * out},
         "none", "#333");
    write(0.5 * (from + to) + (offset + 11) * out, label, anchor);
}

void Canvas::arc(const Place& from, const Place& to, double radius, std::string_view colour,
                 std::string_view style) {
    out_ += fmt::format(
        R"(<path fill="none" stroke="{0}" {1} d="M{2:.1f} {3:.1f}A{4:.2f} {4:.2f} 0 0 0 {5:.1f} {6:.1f}"/>)",
        colour, style, on_page(from).x, on_page(from).y, scale_ * radius, on_page(to).x, on_page(to).y);
}

std::string Canvas::svg(int font_size, bool has_own_size) const {
    const double height = std::round(scale_ * (high_.y - low_.y));
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" {}viewBox="0 0 {} {}" font-family="sans-serif" font-size="{}">{}</svg>)",
        has_own_size ? fmt::format(R"(width="{}" height="{}" )", width_, height) : "", width_, height,
        font_size, out_);
}

std::string svg_of(Drawing drawing) {
    for (const Drawing::Dimension& dimension : drawing.dimensions) drawing.draw(dimension);
    const auto [low, high] = drawing.bounds();
    Canvas canvas(low, high, 880, 9 * (high.y - low.y) / drawing.lettering);
    for (auto& [layer, points, is_closed] : drawing.lines) {
        if (is_closed) points.push_back(points.front());
        canvas.path(points, "none", layer->colour, R"(stroke-width="0.9")");
    }
    for (const auto& [layer, at, words, side] : drawing.texts)
        canvas.write(at + canvas.pixels(0, 1), words,
                     side < 0   ? "end"
                     : side > 0 ? "start"
                                : "middle",
                     layer->colour);
    return canvas.svg(static_cast<int>(std::lround(1.35 * drawing.lettering * canvas.scale())));
}

}  // namespace jakago
