// What a design must meet, and what it may be built from.
#pragma once

#include "host/codes/code.hpp"
#include "host/codes/notation.hpp"
#include "host/site/plane.hpp"

namespace jakago {
namespace design {

/// A way of failing that applies, but that no check covers. With one, nothing passes.
struct Gap {
    /// What a run must have, to make up for it.
    enum Closer { nothing, simulation, safety_stage };

    std::string what, japanese, remedy;
    Closer closer = nothing;
    /// That safety stage must be among so many of the last stages, to come after what it makes up for.
    std::size_t stages_from = std::numeric_limits<std::size_t>::max();

    bool operator==(const Gap&) const = default;
};

/// The slip surfaces that are tried.
struct SlipLimits {
    std::optional<Circle> circle = {};
    Polyline surface = {};
    Planar exit{-unlimited, unlimited}, entry{-unlimited, unlimited};  ///< ranges of x
    double least_depth = 0;

    bool gives_one() const { return circle || !surface.empty(); }
    bool leaves_any_out() const {
        return gives_one() || exit.y < unlimited || entry.y < unlimited || least_depth > 0;
    }
};

/// The keys of `[checks.slip]`.
struct SlipSettings : SlipLimits {
    double pore_pressure_ratio = 0;
    std::string place = {};
};

SlipSettings read_slip_settings(Table& checks);

}  // namespace design

/// What a design must meet.
struct Requirements {
    std::shared_ptr<const design::Code> code;
    double wire = 0;     ///< strength over force, of all that is simulated of wire
    double passive = 0;  ///< the fraction of the passive resistance that counts
    std::optional<double> joint_pressure = {}, sway = {}, bulge = {}, settlement = {};
    bool short_term = false;    ///< whether nothing else matters
    bool only_section = false;  ///< whether the stretches that `section` leaves out are judged elsewhere
    bool skips_slip = false;    ///< for a glance at the other checks, which gives no verdict
    design::SlipSettings slip = {};
    design::Notation notation = {};
};

/// What `jakago size` may choose from.
struct Stock {
    std::vector<double> widths;          ///< of baskets, which may stand one behind another
    std::optional<double> widest;        ///< of a course
    std::vector<double> strengths = {};  ///< of geogrids, from the weakest
    double length_step = 0;              ///< of tails
    bool sizes_tails = true, sizes_wire = true;
};

/// Every width that stock baskets can make up, one behind another, with the fewest baskets that do so.
std::map<double, std::vector<double>> course_widths(const Stock& stock, double widest);

Requirements read_requirements(Table table, Scene& scene);
Stock read_stock(Table table, bool in_feet);

}  // namespace jakago
