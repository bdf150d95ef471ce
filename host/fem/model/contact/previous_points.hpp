#pragma once

#include "host/fem/model/contact/pairing.hpp"

namespace jakago {

/// The contact points that were in use until now, by the nodes on which they bear.
class PreviousPoints {
public:
    struct Carryover {
        Interface<double>::History history;
        double built_overlap = 0;
    };

    explicit PreviousPoints(std::span<const Point> places) : places_(places), at_node_(places.size()) {}

    void add(std::span<const Index> nodes, const Contact<double>::Shape& shape,
             const Interface<double>::History& history, double built_overlap);

    /// A new point is pressed no harder than the previous one was, so pairing puts no energy into it. A
    /// sheet, a fold of soil or a body's own side that nothing was facing is not taken to have been passed
    /// through, and such a point has no carryover.
    std::optional<Carryover> carryover_to(const ContactPoint& point) const;

private:
    struct Old {
        std::array<Point, 2> at;
        Point normal;
        double pressure;
        Point shear;
        double built_overlap;
        /// How much further apart the surfaces look than they are. It comes from a datum, or from a part that
        /// was placed on ground which had settled.
        double hover = 0;
    };

    bool bears_on(std::size_t old, int old_side, const ContactSide& side) const;

    std::span<const Point> places_;
    std::vector<Old> olds_;
    std::vector<std::vector<std::pair<std::size_t, int>>> at_node_;
};

}  // namespace jakago
