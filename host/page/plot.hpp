#pragma once

#include "host/page/canvas.hpp"

namespace jakago {

struct Plot {
    struct Axis {
        std::string label;
        double scale = 1;  ///< from SI to the label's unit
        bool logarithmic = false;
        bool from_zero = true;
    };
    struct Series {
        std::string name;
        std::vector<double> x, y;
        bool dots = false;             ///< or else a line
        bool shares_colour = false;    ///< with the series before it
        const char* colour = nullptr;  ///< if it has a meaning
        bool is_dashed = false;
    };

    std::string title;
    Axis x, y;
    std::vector<Series> series;
    bool is_map = false;  ///< its dots are large, and its legend is over it
};

/// With the unit in which a value of that `size` is shown.
Plot::Axis axis_for(const std::string& name, std::string_view unit, double size = 0);

/// The plots side by side, as one SVG picture.
std::string svg(const std::vector<Plot>& plots);

}  // namespace jakago
