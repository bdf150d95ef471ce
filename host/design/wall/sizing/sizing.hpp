// The lightest wall of stock baskets that passes the classical checks, with its quantities and its drawings.
#pragma once

#include "host/design/wall/checks.hpp"

namespace jakago {

/// All else is as the scene has it: heights, setbacks, chainages and tails. It is empty if a course would not
/// rest on the one below.
std::optional<WallSpec> with_widths(const WallSpec& wall, const std::vector<double>& widths);

struct Lightest {
    std::optional<WallSpec> wall;                ///< none if no wall passes
    bool is_exhaustive = true;                   ///< or else a lighter one may pass
    std::optional<design::Check> obstacle = {};  ///< that the search could do nothing about, if it knows
};

/// All that a design must pass in: each distinct section, in each situation.
class Sections {
public:
    /// The first is the wall as it is described.
    explicit Sections(std::vector<WallSpec> situations);

    const WallSpec& wall() const { return situations_[0]; }
    std::size_t size() const { return places_.size(); }
    /// A situation takes the design's widths and tails, wherever it has those of the wall.
    WallSpec of(const WallSpec& design, std::size_t index) const;
    design::ThrustFinder& finder(std::size_t index) { return finders_[places_[index].first]; }
    /// The same situations, of one section.
    Sections at(double chainage) const;

private:
    std::vector<WallSpec> situations_;
    std::vector<design::ThrustFinder> finders_;
    std::vector<std::pair<std::size_t, double>> places_;  ///< a situation and a chainage
};

/// Of one tier, in which no course is wider than the one below. `choices` are in order.
Lightest lightest_widths(const WallSpec& wall, int tier, const std::vector<double>& choices,
                         Sections& sections);

/// Of one tier: the narrowest facing, and the tails that it needs.
Lightest lightest_tails(const WallSpec& wall, int tier, const std::vector<double>& choices,
                        Sections& sections);

bool is_of_wire(const design::Check& check);

/// The changes to a scene that give its baskets more wire, from the least. The first changes nothing.
struct WireStep {
    std::string words;
    std::vector<std::string> changes;
};
std::vector<WireStep> wire_steps(const Scene& scene, const WallSpec& wall);

/// Those that turn one wall into the other.
std::vector<std::string> changes_between(const WallSpec& given, const WallSpec& sized);

std::vector<double> widths_of(const WallSpec& wall);

SizedDesign size_wall(const Scene& scene);

}  // namespace jakago
