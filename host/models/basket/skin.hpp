// How finely baskets are meshed, in a wall or in a testing machine.
//
// To bulge a panel, stone has to shear past the panel's edges. That band is one element thick, and a thick
// band dilates and jams. So the stone behind each exposed panel is meshed as a skin of thin layers, whose
// thickness is set by the stone and stays the same when the rest is refined.
#pragma once

#include <array>
#include <vector>

#include "host/materials/material.hpp"

namespace jakago {

/// The fewest that can follow a panel's bulge, between its supports.
inline constexpr double elements_in_a_span = 4;

struct Skin {
    double thickness = 0;  ///< of each layer
    int layers = 0;
};

/// `span` is the shortest distance between the panel's supports, which are its edges and its ties.
Skin skin_for(const Material& infill, double span);

/// The fewest steps over which the weight of a basket's stone may come on, where its thinnest elements have
/// that `thickness`. It is 0 for a fill that cannot slump.
double slumping_steps(const Material& infill, double thickness);

/// Grid lines along one axis.
class GridLines {
public:
    /// A line that must be there.
    void require(double position) { required_.push_back(position); }
    /// Those of the positions that lie between `from` and `to`.
    void require_between(double from, double to, const std::vector<double>& positions);
    /// A line that is left out if it would leave a sliver, less than `least_gap` thick.
    void prefer(double position, double least_gap) { preferred_.push_back({0, position, least_gap}); }
    /// The skin of the panel at `position`. Its stone lies toward `opposite`, the panel that faces it.
    void add_skin(double position, double opposite, const Skin& skin);
    /// Two panels that face each other, and the skin of each.
    void add_span(double from, double to, const Skin& skin);

    /// The lines that were asked for, and more that cut what is not skin into parts of at most `size`.
    std::vector<double> lines(double size) const;

private:
    struct Preferred {
        int rank;  ///< the lowest are placed first
        double position, least_gap;
    };

    std::vector<double> required_;
    std::vector<Preferred> preferred_;
    std::vector<std::array<double, 2>> skins_;
};

}  // namespace jakago
