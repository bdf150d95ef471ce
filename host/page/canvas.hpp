// All that is drawn as SVG is drawn here.
#pragma once

#include <string>
#include <vector>

#include "host/io/drawing.hpp"

namespace jakago {

/// Text that stays text in XML and HTML.
std::string escaped(std::string_view text);

/// It has the drawing's own coordinates, with y up. Each `style` is further attributes of SVG.
class Canvas {
public:
    using Place = Vec2<double>;

    /// It shows the box between two corners, as large as fits in so many pixels.
    Canvas(const Place& low, const Place& high, double widest, double tallest);

    double scale() const { return scale_; }  ///< pixels to a unit
    Place pixels(double x, double y) const { return {x / scale_, y / scale_}; }

    void path(const std::vector<Place>& points, std::string_view fill, std::string_view stroke,
              std::string_view style = "");
    void dots(const std::vector<Place>& points, std::string_view colour, double size);
    void write(const Place& at, std::string_view text, std::string_view anchor = "middle",
               std::string_view colour = "#1c1c1c", std::string_view style = "");
    /// To be read from the bottom up.
    void write_upright(const Place& at, std::string_view text);
    /// `length` is in pixels.
    void arrow(const Place& tip, const Place& direction, double length, std::string_view colour);
    /// Drawn so many pixels to the left of the line from `from` to `to`.
    void dimension(const Place& from, const Place& to, double offset, std::string_view label,
                   std::string_view anchor);
    /// Anticlockwise, and less than half a circle.
    void arc(const Place& from, const Place& to, double radius, std::string_view colour,
             std::string_view style);

    /// Unless it `has_own_size`, it fills the width of its page.
    std::string svg(int font_size = 13, bool has_own_size = false) const;

protected:
    const Place& low() const { return low_; }
    const Place& high() const { return high_; }

private:
    Place on_page(const Place& at) const {
        return {width_ / 2 + scale_ * (at.x - (low_.x + high_.x) / 2), scale_ * (high_.y - at.y)};
    }

    Place low_, high_;
    double width_, scale_;
    std::string out_;
};

/// As wide as a page.
std::string svg_of(Drawing drawing);

}  // namespace jakago
