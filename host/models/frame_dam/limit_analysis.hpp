// Event-to-event analysis of a plane frame, after Miura, Katsuki and Ishikawa. Deformation is small, and
// hinges and springs are perfectly plastic.
#pragma once

#include <vector>

#include "host/scene/section.hpp"
#include "kernels/math/vector.hpp"

namespace jakago::design {

struct PlasticFrame {
    struct Node {
        Vec2<double> at;
        std::array<bool, 3> held{};    ///< x, y and rotation
        std::array<double, 3> load{};  ///< for a load factor of 1
    };
    /// With no bending stiffness it is a bar or a spring.
    struct Member {
        std::array<int, 2> ends;
        double axial_stiffness = 0, bending_stiffness = 0;  ///< E A and E I
        std::vector<Vec2<double>> faces;        ///< it yields at an end where one of these · (N, M) = 1
        std::array<std::string, 2> names = {};  ///< of each end, or of the whole; one with none is not listed
    };

    std::vector<Node> nodes;
    std::vector<Member> members;
};

/// The sides of the section's exact polygon of plastic force and moment, in bending about its y axis.
std::vector<Vec2<double>> yield_faces(const SectionSpec& section, double yield_stress);

struct PlasticPath {
    struct Event {
        double load, displacement;
        std::string name;
        bool yields;  ///< or else unloads
    };

    std::vector<double> load{0}, displacement{0};  ///< the latter is the work of the unit loads
    std::vector<Event> events;
    bool collapsed = false;  ///< whether it ended as a mechanism

    double load_at(double moved) const;
};

/// Follows the frame until it has moved so far.
PlasticPath follow_events(const PlasticFrame& frame, double displacement);

}  // namespace jakago::design
