// A plane drawing on layers, in metres.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "kernels/math/vector.hpp"

namespace jakago {

struct Drawing {
    using Place = Vec2<double>;

    struct Layer {
        const char* name;
        int index;           ///< of its colour, in CAD
        const char* colour;  ///< on a page
    };
    struct Line {
        const Layer* layer;
        std::vector<Place> points;
        bool is_closed = false;
    };
    struct Text {
        const Layer* layer;
        Place at;  ///< half-way up its letters
        std::string words;
        int side = 0;  ///< −1 if it ends there, 0 if that is its middle, and 1 if it starts there
    };
    /// It is drawn so far to the left of the line from `from` to `to`.
    struct Dimension {
        Place from, to;
        double offset;
        std::string words;

        Place across() const;  ///< of unit length, on the side of the offset
    };

    static constexpr Layer dimensions_layer{"DIMENSIONS", 8, "#555"};

    double lettering = 0.15;
    std::vector<Line> lines = {};
    std::vector<Text> texts = {};
    std::vector<Dimension> dimensions = {};

    /// Adds the lines and the text that show it.
    void draw(const Dimension& dimension);
    void add(const Drawing& other, const Place& at);
    /// The corners of a box round it all, with a guess at how long its texts are.
    std::array<Place, 2> bounds() const;
};

/// As DXF of release 12, which every CAD program reads.
std::string dxf_of(const Drawing& drawing, bool in_feet);

}  // namespace jakago
