#include <fmt/core.h>

#include "host/models/wall/layout.hpp"

namespace jakago {

WallSpec as_laid(const WallSpec& wall) {
    if (!wall.profile) return wall;
    WallSpec laid = wall;
    laid.profile.reset();
    laid.start = 0;
    laid.courses = wall.laid_courses();
    const std::size_t lowest =
        std::ranges::min(wall.profile->stretches, {}, &WallSpec::Profile::Stretch::lowest).lowest;
    laid.tallest = wall.height() - wall.courses[lowest].bottom;
    const Planar first{wall.courses[lowest].front, laid.courses[0].bottom};
    for (WallSpec::Course& course : laid.courses) {
        course.front -= first.x;
        course.bottom -= first.y;
        course.from -= wall.start;
        course.to -= wall.start;
    }
    return laid;
}

void require_one_ground(const WallSpec& wall) {
    if (!wall.profile) return;
    const bool steps =
        std::ranges::any_of(wall.profile->stretches, [&](const WallSpec::Profile::Stretch& stretch) {
            return stretch.base != wall.profile->stretches[0].base;
        });
    const char* what = wall.is_zoned()                     ? "layers, zones or a reinforced fill"
                       : wall.river || wall.pace > 0       ? "a river or a pace"
                       : steps && wall.water               ? "water, on a base that steps"
                       : steps && wall.foundation.is_rigid ? "a rigid foundation, on a base that steps"
                                                           : nullptr;
    if (what != nullptr)
        throw InputError(fmt::format(
            "model.profile: the whole wall cannot be simulated with {}. Set model.section = true.", what));
}

}  // namespace jakago
