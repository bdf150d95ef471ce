#include "host/models/wall/sizes.hpp"

#include <utility>

namespace jakago {
namespace {

/// Untied double-twist mesh bulges about three times as far as the others do, and draws in its lid and its
/// base as it goes. So the whole basket needs elements of half the size.
bool bulges_far(const WallSpec& wall, const WallSpec::Course& course) {
    return !wall.ties && course.parts.mesh &&
           std::holds_alternative<DoubleTwistSpec>(std::get<WireMeshSpec>(course.parts.mesh->law));
}

/// Rows are as thin as the baskets', and sand would fail falsely where a slope crossed long, flat elements.
double reach_of_slopes(const WallSpec& wall) {
    constexpr int steps = 40;
    constexpr double thin_rows = 0.4;  // above the crest
    if (!wall.ground) return 0;
    const WallSpec::Backfill& backfill = wall.backfill.value();
    const Planar top = wall.fill_top();
    double reach = 0;
    Planar before{};
    for (int step = 0; step <= steps; ++step) {
        const double distance = backfill.extent * step / steps;
        Planar levels{top.y + backfill.rise_at(distance), 0};  // of the surface, and of existing ground
        wall.strata.along({top.x + distance, 0}, {top.x + distance, levels.x},
                          [&](const Planar&, const Planar& to, const Strata::Band& band, const Point&) {
                              if (wall.strata.is_existing(band.zone)) levels.y = std::max(levels.y, to.y);
                          });
        levels = {std::min(levels.x, top.y + thin_rows), std::min(levels.y, top.y + thin_rows)};
        if (const Planar rise = levels - std::exchange(before, levels); step > 0 && dot(rise, rise) > 1e-6)
            reach = distance;
    }
    return reach;
}

}  // namespace

/// The course with the widest span sets the sizes, since it is the one that bulges most.
WallSizes::WallSizes(const WallSpec& wall)
    : wall_(wall),
      coarseness_(std::max(wall.element_size / WallSpec::usual_element_size(), 1.0)),
      core_(wall.element_size),
      face_(wall.element_size),
      sloping_(reach_of_slopes(wall)) {
    double widest = 0;
    bool far = false;
    for (const WallSpec::Course& course : wall.courses) {
        if (skin(course).layers > 0) widest = std::max(widest, span_of(course));
        far = far || bulges_far(wall, course);
    }
    graded_ = widest > 0;
    if (!graded_) return;
    const double needed = wall.meshing.scale * coarseness_ *
                          std::max(widest / elements_in_a_span / (far ? 2 : 1), thinnest_stone);
    face_ = std::min(face_, needed);
    core_ = std::min(core_, far ? needed : 2 * needed);
}

double WallSizes::span_of(const WallSpec::Course& course) const {
    const double bay = std::min({course.to - course.from, wall_.basket_length, wall_.diaphragm_spacing});
    if (!wall_.ties) return std::min(bay, course.height);
    return std::min(bay / wall_.ties->parts_of(bay), course.height / (wall_.ties->levels + 1));
}

Skin WallSizes::skin(const WallSpec::Course& course) const {
    return course.parts.mesh ? skin_for(course.parts.infill, span_of(course)) : Skin{};
}

Skin WallSizes::border(const WallSpec::Course& course) const {
    const Skin behind = skin(course);
    return behind.layers > 0 && face_ > 1.2 * behind.thickness ? Skin{behind.thickness, 1} : Skin{};
}

/// A failure's slip surface starts along the wall's back and under its base, and the factor of safety falls
/// with the thickness of the soil's elements there. So they start thin, and grow quickly.
Grading WallSizes::soil(double growth_per_metre, double fine_until) const {
    constexpr double first = 0.1;
    const double size = wall_.element_size;
    return {std::min(size, wall_.meshing.scale * coarseness_ * first),
            1 + growth_per_metre * size / coarseness_, std::max(8 * size, wall_.staged.widest_element), size,
            fine_until};
}

/// With no skins to pay for, the soil stays even through the active wedge, and just under the base.
Grading WallSizes::backfill() const {
    const double size = wall_.element_size;
    double tails = sloping_;
    for (const WallSpec::Course& course : wall_.courses)
        tails = std::max(tails, course.tail ? course.tail->length : 0);
    if (!graded_)
        return {size, 1.2, std::max(4 * size, wall_.staged.widest_element), size,
                std::max(0.6 * wall_.height(), tails)};
    return soil(1.8, tails);
}

Grading WallSizes::foundation() const {
    const double size = wall_.element_size;
    if (!graded_)
        return {size, 1.2, std::max(4 * size, wall_.staged.widest_element), size,
                wall_.courses.front().width / 4};
    return soil(3, 0);
}

/// Ties that would be closer than the elements are spread out to one on each line.
std::vector<double> WallSizes::tie_positions(double length, double parts) const {
    const int count = static_cast<int>(std::min(parts, parts_in(length, face_)));
    std::vector<double> positions;
    for (int i = 1; i < count; ++i) positions.push_back(length * i / count);
    return positions;
}

std::vector<double> WallSizes::tie_levels(const WallSpec::Course& course) const {
    return tie_positions(course.height, wall_.ties ? wall_.ties->levels + 1 : 0);
}

std::vector<double> WallSizes::tie_offsets(double length) const {
    return tie_positions(length, wall_.ties ? wall_.ties->parts_of(length) : 0);
}

/// Ties leave stone little room to slump, so it can be loaded more quickly. But not in welded mesh, whose
/// great fictitious masses would carry the bulge too far. A full grid is the measure of the other, and waits.
double WallSizes::ramp_fraction() const {
    const auto is_welded = [](const WallSpec::Course& course) {
        return course.parts.mesh &&
               std::holds_alternative<WeldedSpec>(std::get<WireMeshSpec>(course.parts.mesh->law));
    };
    return is_coarsened() && wall_.ties && std::ranges::none_of(wall_.courses, is_welded) ? 0.5 : 1;
}

/// The top course gets twice as long, because the sway counts from when it is placed.
double WallSizes::filling_steps(const WallSpec::Course& course) const {
    const Skin behind = skin(course);
    if (behind.layers == 0) return 0;
    return (course.number == std::ranges::max(wall_.courses, {}, &WallSpec::Course::number).number ? 2 : 1) *
           ramp_fraction() * slumping_steps(course.parts.infill, std::min(behind.thickness, face_)) /
           coarseness_;
}

/// Along a profile, the soil under the higher stretches has the rows of the baskets beside it.
ModelSize size_of(const WallSpec& wall) {
    const WallSizes sizes(wall);
    const auto parts = [&](double length, const WallSpec::Course& course) {
        const double step = sizes.face();
        if (wall.ties) return 3 * parts_in(length / 3, step);
        return parts_in(length, step) + sizes.border(course).layers;
    };
    const double bay = std::min({wall.length(), wall.basket_length, wall.diaphragm_spacing});
    const double bays = std::max(1.0, wall.length() / bay);
    const double stations = bays * parts(bay, wall.courses.front());
    const bool is_coarsened = sizes.is_coarsened();
    const double core_stations =
        std::min(stations, is_coarsened ? bays * parts_in(bay, sizes.core_span()) : unlimited);
    // The soil keeps those for some way on each side of a corner or a step.
    const auto corners =
        std::ranges::count_if(wall.plan, [](const WallSpec::Leg& leg) { return leg.corner != 0; });
    const double fine = 3 * wall.height() * static_cast<double>(corners + std::ssize(wall.changes()) - 2);
    const double spans = is_coarsened ? std::lerp(bays * parts_in(bay, sizes.soil_span()), core_stations,
                                                  std::min(fine / wall.length(), 1.0))
                                      : stations;
    const double behind = wall.backfill ? graded_parts(wall.backfill->extent, sizes.backfill())
                                        : graded_parts(wall.foundation.extent, sizes.foundation());
    double widest = 0;
    ModelSize count;
    for (const WallSpec::Course& course : wall.courses) {
        // The skin of each face that stands over a course is drawn down through it.
        double columns = parts_in(course.width, sizes.core());
        double last_front = -unlimited;
        for (const WallSpec::Course& other : wall.courses) {
            const Skin skin = sizes.skin(other);
            if (std::exchange(last_front, other.front) != other.front && other.front >= course.front)
                columns += skin.layers * std::max(1 - skin.thickness / sizes.core(), 0.0);
        }
        const double rows = parts(course.height, course);
        const double skins = (sizes.has_bare_back(course) ? 2 : 1) * (sizes.skin(course).layers + 1);
        const double cells_of_lid =
            columns * core_stations + std::min(skins, columns) * (stations - core_stations);
        widest = std::max(widest, columns);
        count.solids += rows * cells_of_lid;
        if (wall.backfill) count.solids += rows * (2 * core_stations + std::max(behind - 2, 0.0) * spans);
        if (course.parts.mesh)
            count.membranes +=
                2 * rows * (stations + core_stations) + 4 * cells_of_lid + 3 * bays * rows * columns;
    }
    if (const auto& backfill = wall.backfill; backfill && backfill->rise_at(backfill->extent) > 0)
        count.solids +=
            spans * behind * graded_parts(backfill->rise_at(backfill->extent), sizes.backfill()) / 2;
    if (wall.profile)
        count.solids += core_stations * (as_laid(wall).courses.back().top() - wall.height()) / sizes.face() /
                        2 * (widest + 2 * behind);
    if (!wall.foundation.is_rigid) {
        count.solids += spans * graded_parts(wall.foundation.depth, sizes.foundation()) *
                        (graded_parts(wall.foundation.extent, sizes.foundation()) + widest + behind);
    }
    return count;
}

}  // namespace jakago
