// A cross-section of ground, of any shape. It rises toward +x.
#pragma once

#include "host/codes/code.hpp"
#include "host/site/polygons.hpp"

namespace jakago {

class Materials;

namespace design {

/// A hole is a region of its own, which runs clockwise.
struct Region {
    Polygon outline;
    Material material;
    bool is_basket = false;  ///< a slip surface must pass under it
};

struct Crack {
    double depth = 0;
    double water = 0;  ///< the depth of the water in it
};

/// A sheet, or a row of bars, for each metre of the section. `from` is its end toward −x.
struct Reinforcement {
    Planar from, to;
    double strength, friction;
    double connection = unlimited;  ///< what holds it at `from`
    double stiffness = 0;
};

}  // namespace design

struct Ground {
    /// It has an outline, or lies below a line.
    struct Zone {
        Material material;
        design::Polygon outline;
        design::Polyline below;
        bool is_existing = false;  ///< it was there before any wall
    };
    struct Load : LoadSpec::Strip {
        design::Action action;
    };
    /// How much of it is looked at.
    struct Window {
        double left, right, bottom;
    };

    design::Polyline surface;      ///< beyond its ends, all the ground goes on as it is there
    Material material;             ///< wherever no zone lies
    std::vector<Zone> zones = {};  ///< later ones lie over earlier ones
    design::Polyline bedrock = {}, water = {};
    design::Polyline water_before = {};  ///< a rapid drawdown, if there is one
    double water_weight = 1000 * gravity;
    std::vector<Load> loads = {};
    std::vector<design::Reinforcement> reinforcement = {};
    std::optional<design::Crack> crack = {};  ///< if the scene says whether there is one

    /// From its lowest surface to its highest. Level ground has a tenth of its width.
    double relief() const;
    /// One that holds all that was described.
    Window described() const;
    /// Wider on each side, and deeper unless there is bedrock.
    Window widened(const Window& window, double by) const;
    /// Its bedrock, or else the window's bottom.
    design::Polyline base(const Window& window) const {
        return bedrock.empty() ? design::Polyline{{0, window.bottom}} : bedrock;
    }

    /// What is left of `material`, and then of each zone. The window must hold the surface's ends.
    std::vector<design::Polygons> pieces(const Window& window) const;
    /// The same, as one list.
    std::vector<design::Region> regions(const Window& window) const;
};

/// The region that holds a point, or null.
const design::Region* region_at(const std::vector<design::Region>& regions, const Planar& point);

/// From the key `crack`, if the table has it.
std::optional<design::Crack> read_crack(Table& table);

/// From the table `[model.ground]`. Its loads are `usual` unless they say otherwise.
Ground read_ground(Table& table, const Materials& materials, design::Action usual, Scene& scene);

}  // namespace jakago
