#include "host/models/wall/section.hpp"

#include "host/fem/model/spacing.hpp"

namespace jakago {
namespace {

void extend_before(std::vector<double>& lines, const std::vector<double>& distances) {
    const double start = lines.front();
    for (std::size_t i = 1; i < distances.size(); ++i) lines.insert(lines.begin(), start - distances[i]);
}

void extend_after(std::vector<double>& lines, const std::vector<double>& distances) {
    const double start = lines.back();
    for (std::size_t i = 1; i < distances.size(); ++i) lines.push_back(start + distances[i]);
}

/// Graded distances from `start`, going up the axis or down it as `sign` says, that pass through the kept
/// lines.
std::vector<double> graded_through(double length, const Grading& grading, double start, double sign,
                                   std::vector<double> kept) {
    std::vector<double> graded = graded_lines(length, grading);
    if (kept.empty()) return graded;
    for (double& at : kept) at = sign * (at - start);
    GridLines lines;
    lines.add_span(0, length, {});
    lines.require_between(0, length, kept);
    for (std::size_t i = 1; i < graded.size(); ++i)
        lines.prefer(graded[i], 0.45 * (graded[i] - graded[i - 1]));
    return lines.lines(2 * grading.widest);
}

/// Those that are the same in front of the wall and behind it, below its toe.
std::vector<double> level_bounds(const WallSpec& wall) {
    const std::vector<Strata::Layer> behind = wall.strata.under({wall.crest().x + wall.height(), -1e-3});
    std::vector<double> levels;
    for (const Strata::Layer& layer : wall.strata.under({-wall.height(), -1e-3})) {
        const auto is_level = [&](const Strata::Layer& other) {
            return std::abs(other.base - layer.base) < 1e-6;
        };
        if (layer.base > -unlimited && (!wall.ground || std::ranges::any_of(behind, is_level)))
            levels.push_back(layer.base);
    }
    return levels;
}

/// Gives the lines one for each of a tier's `own`, from the nearest to `start`, which is returned.
double join_lines(std::vector<double>& lines, double start, const std::vector<double>& own,
                  const Grading& grading) {
    if (const double half = (start - lines.back()) / 2; half > grading.first) {
        const std::vector<double> distances = graded_lines(half, grading);
        extend_after(lines, distances);
        for (auto distance = distances.rbegin() + 1; distance != distances.rend(); ++distance)
            lines.push_back(start - *distance);
    } else if (half > 0) {
        lines.push_back(lines.back() + std::max(2 * half, grading.first / 2));
    }
    const std::size_t first = nearest_line(lines, start);
    for (std::size_t i = lines.size() - first; i < own.size(); ++i)
        lines.push_back(lines.back() + own[i] - own[i - 1]);
    return lines[first];
}

}  // namespace

WallSection::WallSection(const WallSpec& wall, const WallSizes& sizes)
    : sine_(std::sin(wall.batter)), cosine_(std::cos(wall.batter)) {
    while (tiers() < wall.tiers()) add_tier(wall, sizes);
    add_ground(wall, sizes);
    find_courses(wall);
    follow_loads(wall, sizes);
    for (int row = 0; row <= last_row(); ++row) {
        for (int column = 0; column <= last_column(); ++column)
            positions_.push_back({x_at(column, up_[row]), elevation(column, row)});
    }
    if (tiers() > 1) stretch_to_tiers(wall);
}

void WallSection::add_tier(const WallSpec& wall, const WallSizes& sizes) {
    const std::span<const WallSpec::Course> courses = wall.courses_of(tiers());
    const bool is_lowest = tiers_.empty();
    Tier& tier = tiers_.emplace_back(Tier{{}, {0}});
    tier.first_course = static_cast<int>(courses.data() - wall.courses.data());
    tier.last_course = tier.first_course + static_cast<int>(courses.size()) - 1;
    GridLines across;
    GridLines stepped;
    for (const WallSpec::Course& course : courses) {
        across.require(course.front);
        across.require(course.back());
        across.add_skin(course.front, course.back(), sizes.skin(course));
        if (is_lowest) across.require_between(course.front, course.back(), wall.meshing.kept[0]);
        if (sizes.has_bare_back(course)) across.add_skin(course.back(), course.front, sizes.skin(course));

        GridLines own;
        GridLines& rows = wall.tallest > 0 ? stepped : own;
        const double from = wall.tallest > 0 ? course.bottom : 0;
        rows.add_span(from, from + course.height, sizes.border(course));
        const int tails = course.tail ? course.tail->count : 0;
        for (int i = 1; i < tails; ++i) rows.require(from + course.height * i / tails);
        for (const double level : sizes.tie_levels(course))
            tails > 1 || wall.tallest > 0 ? rows.prefer(from + level, sizes.face() / 2) : rows.require(level);
        std::vector<double> kept = wall.meshing.kept[2];
        for (double& at : kept) at -= course.bottom - from;
        if (is_lowest) rows.require_between(from, from + course.height, kept);
        if (wall.tallest == 0) extend_after(tier.up, rows.lines(sizes.face()));
    }
    if (wall.tallest > 0) tier.up = stepped.lines(sizes.face());
    tier.across = across.lines(sizes.core());
    if (is_lowest) {
        std::tie(across_, up_, tier.start) = std::tuple(tier.across, tier.up, Planar{tier.across[0], 0});
        return;
    }
    const double height = tiers_[0].up.back();
    const double up =
        height + courses[0].at(courses[0].width / 2, 0).y - fill_top_of(wall.courses_of(0), 0).y;
    const double x = courses[0].at(tier.across[0], 0).x - sine_ * std::clamp(up, 0.0, height);
    tier.start = {join_lines(across_, x / cosine_, tier.across, sizes.backfill()),
                  join_lines(up_, up, tier.up, sizes.backfill())};
}

void WallSection::find_courses(const WallSpec& wall) {
    for (Tier& tier : tiers_)
        std::tie(tier.column, tier.row) =
            std::pair(nearest_line(across_, tier.start.x), nearest_line(up_, tier.start.y));
    courses_.clear();
    foremost_ = last_column();
    rearmost_ = 0;
    for (const WallSpec::Course& course : wall.courses) {
        courses_.push_back({column_in(course.tier, course.front), column_in(course.tier, course.back()),
                            row_in(course.tier, course.bottom), row_in(course.tier, course.top())});
        foremost_ = std::min(foremost_, courses_.back().front);
        rearmost_ = std::max(rearmost_, courses_.back().back);
    }
    bands_.assign(courses_.begin(), courses_.begin() + tiers_[0].last_course + 1);
    if (wall.tallest > 0) bands_ = {{foremost_, rearmost_, ground_row(), row_in(0, tiers_[0].up.back())}};
}

/// A strip's weight is shared out exactly, so its edge takes no line that would leave a sliver.
void WallSection::follow_loads(const WallSpec& wall, const WallSizes& sizes) {
    std::vector<LoadedSpan> loads = wall.meshing.kept.loaded;
    std::vector<double> behind(across_.begin() + rearmost_, across_.end());
    std::vector<double> wanted = wall.meshing.kept[0];
    for (const WallSpec::Strip& strip :
         wall.backfill ? wall.backfill->strips : std::vector<WallSpec::Strip>()) {
        const auto across = [&](double distance) {
            return across_at(wall.fill_top().x + distance,
                             wall.height() - wall.backfill->below_crest + wall.backfill->rise_at(distance));
        };
        if (strip.pressure == 0 || across(strip.from) >= across_.back()) continue;
        for (const double edge : loads.emplace_back(LoadedSpan{across(strip.from), across(strip.to)})) {
            const auto is_near = [&](double line) { return std::abs(line - edge) < sizes.under_loads() / 2; };
            if (edge > behind.front() && !is_near(behind.front()) && !is_near(behind.back()) &&
                std::ranges::none_of(wanted, is_near))
                wanted.push_back(edge);
        }
    }
    if (loads.empty()) return;
    std::vector<double> lines =
        refined_under({across_.begin(), across_.begin() + foremost_ + 1}, loads, sizes.under_loads());
    lines.insert(lines.end(), across_.begin() + foremost_ + 1, across_.begin() + rearmost_);
    std::ranges::copy(refined_under(passing_through(behind, wanted), loads, sizes.under_loads()),
                      std::back_inserter(lines));
    follows_loads_ = lines != across_;
    across_ = std::move(lines);
    find_courses(wall);
}

void WallSection::add_ground(const WallSpec& wall, const WallSizes& sizes) {
    // The grid passes through the corners of the ground in front, and the bounds of level layers.
    constexpr std::size_t few_corners = 12;
    KeptLines kept = wall.meshing.kept;
    if (!wall.ground || wall.foundation.surface.size() < few_corners) {
        for (const Planar& corner : std::span(wall.foundation.surface).subspan(1))
            kept[0].push_back(-corner.x);
    }
    const std::vector<double> levels = level_bounds(wall);
    kept[2].insert(kept[2].end(), levels.begin(), levels.end());
    const auto extend = [&](int axis, bool after, double length, const Grading& grading) {
        std::vector<double>& lines = axis == 0 ? across_ : up_;
        const std::vector<double> distances =
            graded_through(length, grading, after ? lines.back() : lines.front(), after ? 1 : -1,
                           (after ? wall.meshing.kept : kept)[axis]);
        after ? extend_after(lines, distances) : extend_before(lines, distances);
    };
    if (const auto& backfill = wall.backfill) {
        Grading grading = sizes.backfill();
        const double reach = backfill->extent + across_.back() - across_.front();
        double rise = backfill->rise_at(reach);
        for (const Planar& point : backfill->surface) rise = std::max(rise, point.x < reach ? point.y : 0);
        rise -= std::min(backfill->below_crest, 0.0);
        extend(0, true, backfill->extent, grading);
        grading.fine_until = backfill->rise_at(grading.fine_until);
        if (rise > 0) extend(2, true, rise + wall.element_size, grading);
    } else if (!wall.foundation.is_rigid) {
        extend(0, true, wall.foundation.extent, sizes.foundation());
    }
    if (!wall.foundation.is_rigid) {
        Grading ahead = sizes.foundation();
        if (wall.foundation.greatest_fall() > 0)
            ahead.widest = std::max(2 * wall.element_size, wall.staged.widest_element / 2);
        extend(0, false, wall.foundation.extent, ahead);
        extend(2, false, wall.foundation.depth, sizes.foundation());
    }
    const double heel = -sine_ * wall.courses.front().back();
    for (const double level : levels) {
        if (heel < 0 && level_from_ == 0 && level < 1.2 * heel && level > up_.front()) level_from_ = level;
    }
}

int WallSection::course_beside(int tier, int row) const {
    return static_cast<int>(std::ranges::upper_bound(courses_.begin() + tiers_[tier].first_course,
                                                     courses_.begin() + tiers_[tier].last_course, row, {},
                                                     &Block::top) -
                            courses_.begin());
}

WallSection::Whereabouts WallSection::locate(int column, int row) const {
    for (int tier = 0; tier < tiers(); ++tier) {
        const int course = course_beside(tier, row);
        const Block& block = courses_[course];
        if (column < block.back)
            return {tier + (column >= block.front && row >= block.top ? 1 : 0),
                    column < block.front ? -1 : course};
    }
    return {tiers(), -1};
}

/// The columns between which a basket touches a joint.
std::array<int, 2> WallSection::span_of(std::size_t joint) const {
    const Block& below = bands_[joint == 0 ? 0 : joint - 1];
    const Block& above = bands_[std::min(joint, bands_.size() - 1)];
    return {std::min(below.front, above.front), std::max(below.back, above.back)};
}

bool WallSection::is_on_a_joint(int column, int row) const {
    return std::ranges::any_of(courses_, [=](const Block& block) {
        return (row == block.bottom || row == block.top) && block.front <= column && column <= block.back;
    });
}

/// A joint's row follows the tilt as far as a basket touches it, and is horizontal beyond. There it gives way
/// to a course that projects, whose row would otherwise cross it.
double WallSection::joint_elevation(int column,
                                    std::size_t joint) const {  // NOLINT(misc-no-recursion): one way
    const auto [front, back] = span_of(joint);
    const double level = cosine_ * up_[joint == 0 ? ground_row() : bands_[joint - 1].top] -
                         sine_ * across_[std::clamp(column, front, back)];
    const auto least_gap = [&](const Block& course) {
        return cosine_ * (up_[course.top] - up_[course.bottom]) / 4;
    };
    if (column > back && joint < bands_.size())
        return std::min(level, joint_elevation(column, joint + 1) - least_gap(bands_[joint]));
    if (column < front && joint > 0)
        return std::max(level, joint_elevation(column, joint - 1) + least_gap(bands_[joint - 1]));
    return level;
}

double WallSection::elevation(int column, int row) const {
    if (row < ground_row()) {
        const double bottom = joint_elevation(last_column(), 0) + up_.front();
        if (level_from_ < 0 && row > 0)
            return up_[row] < level_from_
                       ? up_[row]
                       : std::lerp(joint_elevation(column, 0), level_from_, up_[row] / level_from_);
        return std::lerp(joint_elevation(column, 0), bottom, up_[row] / up_.front());
    }
    const std::size_t joint =
        std::ranges::upper_bound(bands_.begin(), bands_.end() - 1, row, {}, &Block::top) - bands_.begin();
    const Block& course = bands_[joint];
    if (row > course.top) return joint_elevation(column, joint + 1) + up_[row] - up_[course.top];
    const double fraction = (up_[row] - up_[course.bottom]) / (up_[course.top] - up_[course.bottom]);
    return std::lerp(joint_elevation(column, joint), joint_elevation(column, joint + 1), fraction);
}

double WallSection::x_at(int column, double up) const {
    double lean = 1;
    if (column > rearmost_) lean = (across_.back() - across_[column]) / (across_.back() - across_[rearmost_]);
    if (column < foremost_)
        lean = (across_[column] - across_.front()) / (across_[foremost_] - across_.front());
    return cosine_ * across_[column] + lean * sine_ * std::clamp(up, 0.0, tiers_[0].up.back());
}

double WallSection::across_at(double x, double up) const {
    design::Polyline line;
    for (int column = 0; column <= last_column(); ++column)
        line.push_back({x_at(column, up), across_[column]});
    return design::height_at(line, x);
}

double WallSection::up_at(double height, int column) const {
    design::Polyline line;
    for (int row = 0; row <= last_row(); ++row) line.push_back({position(column, row).y, up_[row]});
    return design::height_at(line, height);
}

Planar WallSection::position(int column, double row) const {
    const int below = std::min(static_cast<int>(row), last_row() - 1);
    const Planar low = position(column, below);
    return low + (row - below) * (position(column, below + 1) - low);
}

double WallSection::row_at(int column, double height) const {
    int row = ground_row();
    while (row + 1 < last_row() && position(column, row + 1).y <= height) ++row;
    const double low = position(column, row).y;
    return row + std::clamp((height - low) / (position(column, row + 1).y - low), 0.0, 1.0);
}

}  // namespace jakago
