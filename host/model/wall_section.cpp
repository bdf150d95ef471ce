#include "host/model/wall_section.hpp"

#include "host/model/spacing.hpp"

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

}  // namespace

WallSection::WallSection(const WallSpec& wall)
    : sine_(std::sin(wall.batter)), cosine_(std::cos(wall.batter)) {
    const double size = wall.element_size;
    std::vector<double> faces;
    std::vector<double> joints{0};
    for (const WallSpec::Course& course : wall.courses) {
        faces.insert(faces.end(), {course.front, course.back()});
        joints.push_back(joints.back() + course.height);
    }
    across_ = lines_through(faces, size);
    up_ = {0};
    for (const WallSpec::Course& course : wall.courses)
        extend_after(up_, lines_through({0, course.height}, size));

    // The mesh stays fine through the active wedge, and just under the base.
    const double base = wall.courses.front().width;
    if (wall.backfill) {
        extend_after(across_, graded_lines(wall.backfill->extent, size, 0.6 * wall.height()));
    } else if (wall.foundation.material) {
        extend_after(across_, graded_lines(wall.foundation.extent, size, base / 4));
    }
    if (wall.foundation.material) {
        extend_before(across_, graded_lines(wall.foundation.extent, size, base / 4));
        extend_before(up_, graded_lines(wall.foundation.depth, size, base / 4));
    }

    for (std::size_t i = 0; i < wall.courses.size(); ++i) {
        courses_.push_back({nearest_line(across_, wall.courses[i].front),
                            nearest_line(across_, wall.courses[i].back()), nearest_line(up_, joints[i]),
                            nearest_line(up_, joints[i + 1])});
        rearmost_ = std::max(rearmost_, courses_.back().back);
    }
}

/// A joint's row follows the tilt as far as a basket touches it, and is level beyond.
double WallSection::joint_elevation(int column, std::size_t joint) const {
    const Block& below = courses_[joint == 0 ? 0 : joint - 1];
    const Block& above = courses_[std::min(joint, courses_.size() - 1)];
    const int tilted =
        std::clamp(column, std::min(below.front, above.front), std::max(below.back, above.back));
    return cosine_ * up_[joint == 0 ? below.bottom : below.top] - sine_ * across_[tilted];
}

double WallSection::elevation(int column, int row) const {
    if (row < ground_row()) {
        const double bottom = joint_elevation(last_column(), 0) + up_.front();
        return std::lerp(joint_elevation(column, 0), bottom, up_[row] / up_.front());
    }
    const auto course = std::ranges::lower_bound(courses_, row, {}, &Block::top);
    const auto joint = static_cast<std::size_t>(course - courses_.begin());
    const double share = (up_[row] - up_[course->bottom]) / (up_[course->top] - up_[course->bottom]);
    return std::lerp(joint_elevation(column, joint), joint_elevation(column, joint + 1), share);
}

Point WallSection::position(int column, int row) const {
    const double lean =
        column <= rearmost_ ? 1 : (across_.back() - across_[column]) / (across_.back() - across_[rearmost_]);
    return {cosine_ * across_[column] + lean * sine_ * std::max(up_[row], 0.0), 0, elevation(column, row)};
}

}  // namespace jakago
