// Surfaces with fields on them, which the report's own script draws.
#pragma once

#include "host/io/archive.hpp"
#include "kernels/element_set.hpp"

namespace jakago::report {

struct Picture {
    static constexpr std::size_t most_points = 30'000;

    struct Field {
        std::string name;           ///< with its unit
        std::vector<float> values;  ///< at the points

        void transfer(Archive& archive) { archive("name", name)("values", values); }
    };
    struct Label {
        Point at;
        std::string text;

        void transfer(Archive& archive) { archive("at", at)("text", text); }
    };

    bool flat = false;  ///< it lies in the x-z plane, and does not turn
    std::vector<Point> points, moves;
    std::vector<std::array<Index, 3>> triangles;  ///< their first two edges are the mesh's
    std::size_t ground = 0;                       ///< how many triangles, at the end, can be hidden
    bool thinned = false;
    std::vector<std::array<Index, 2>> lines;
    std::vector<Field> fields;
    std::vector<Label> labels;
    /// If it is an animation: the moves at each of its times.
    std::vector<std::vector<Vec3<float>>> frames = {};
    std::vector<double> times = {};

    void transfer(Archive& archive) {
        archive("flat", flat)("points", points)("moves", moves)("triangles", triangles);
        archive("ground", ground)("thinned", thinned)("lines", lines)("fields", fields);
        archive.added("frames", frames).added("times", times).added("labels", labels);
    }
};

std::string json_of(const Picture& picture);

}  // namespace jakago::report
