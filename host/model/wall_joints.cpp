#include "host/model/parts.hpp"
#include "host/model/wall_grid.hpp"

namespace jakago {
namespace {

using Block = WallSection::Block;

/// An interface gives as much as a layer of the softer body that is this share of an element thick.
constexpr double interface_thickness = 0.2;

/// A straight run of grid lines where a course touches another body.
struct Seam {
    int course, other;
    Block line;    ///< with no width or no height
    Point normal;  ///< out of the course
    int stage;     ///< counted from the first course's
};

class Joiner {
public:
    Joiner(const WallSpec& wall, WallGrid& grid, std::size_t first_stage, Model& model)
        : wall_(wall), grid_(grid), first_stage_(first_stage), model_(model) {}

    void add_interface(const Seam& seam, const char* name, double friction, const Material& neighbour) {
        const double modulus = std::min(stiffness_of(wall_.baskets.infill), stiffness_of(neighbour));
        Part part = start(
            seam, name,
            Interface<double>{modulus / (interface_thickness * wall_.element_size), std::tan(friction)});
        for_each_point(seam, [&](int column, int row, double width) {
            for (int station = 0; station <= grid_.last_station(); ++station) {
                link(part, seam, {column, station, row}, (width * grid_.share_of(station)) * seam.normal);
            }
        });
        finish(std::move(part));
    }

    /// Wire runs round the area where one basket rests on another: along the front and the back, and across
    /// at each basket's ends.
    void add_lacing(const Seam& seam) {
        Part part = start(seam, "lacing", Lacing<double>{wall_.lacing.stiffness, wall_.lacing.strength});
        for (const int column : {seam.line.front, seam.line.back}) {
            for (int station = 0; station <= grid_.last_station(); ++station) {
                link(part, seam, {column, station, seam.line.top}, {0, grid_.share_of(station), 0});
            }
        }
        for_each_point(seam, [&](int column, int row, double width) {
            for (const int end : grid_.basket_ends()) {
                const int baskets = end == 0 || end == grid_.last_station() ? 1 : 2;
                link(part, seam, {column, end, row}, (baskets * width) * grid_.section().backward());
            }
        });
        finish(std::move(part));
    }

private:
    Part start(const Seam& seam, const char* name, const Element& element) const {
        return {name, {element}, 0, first_stage_ + seam.stage};
    }

    void finish(Part part) {
        if (!part.set.nodes.empty()) model_.parts.push_back(std::move(part));
    }

    void link(Part& part, const Seam& seam, const Lattice::Place& place, const Point& axis) {
        add_cell(part, Line{grid_.node(seam.course, place), grid_.node(seam.other, place)});
        part.set.axes.push_back(axis);
    }

    /// Visits the seam's grid points, each with the width that it stands for. A seam of no length has none.
    template <class Visitor>
    void for_each_point(const Seam& seam, const Visitor& visit) const {
        const Block& line = seam.line;
        const auto at = [&](int column, int row) {
            return grid_.section().position(std::clamp(column, line.front, line.back),
                                            std::clamp(row, line.bottom, line.top));
        };
        for (int row = line.bottom; row <= line.top; ++row) {
            for (int column = line.front; column <= line.back; ++column) {
                const double width = norm(at(column + 1, row + 1) - at(column - 1, row - 1)) / 2;
                if (width > 0) visit(column, row, width);
            }
        }
    }

    const WallSpec& wall_;
    WallGrid& grid_;
    std::size_t first_stage_;
    Model& model_;
};

}  // namespace

void add_wall_joints(const WallSpec& wall, WallGrid& grid, std::size_t first_stage, Model& model) {
    Joiner joiner(wall, grid, first_stage, model);
    const std::vector<Block>& courses = grid.section().courses();
    const Point up = grid.section().upward();
    const Material& infill = wall.baskets.infill;
    const auto against_backfill = [&](int course, const Block& line, const Point& normal, int stage) {
        if (!wall.backfill) return;
        joiner.add_interface({course, WallGrid::soil, line, normal, stage}, "wall friction",
                             wall.backfill->wall_friction, wall.backfill->material);
    };

    const Block& first = courses.front();
    joiner.add_interface({0, WallGrid::soil, {first.front, first.back, first.bottom, first.bottom}, -up, 0},
                         "base friction", wall.foundation.base_friction,
                         wall.foundation.material.value_or(infill));
    for (int i = 0; i < static_cast<int>(courses.size()); ++i) {
        const Block& course = courses[i];
        against_backfill(i, {course.back, course.back, course.bottom, course.top}, grid.section().backward(),
                         i);
        if (i == 0) continue;

        const Block& below = courses[i - 1];
        const int row = course.bottom;
        const Seam joint{i,
                         i - 1,
                         {std::max(course.front, below.front), std::min(course.back, below.back), row, row},
                         -up,
                         i};
        joiner.add_interface(joint, "joint friction", wall.joint_friction, infill);
        if (wall.lacing.strength > 0) joiner.add_lacing(joint);
        against_backfill(i - 1, {course.back, below.back, row, row}, up, i);  // a step, if there is one
        against_backfill(i, {below.back, course.back, row, row}, -up, i);     // or an overhang
    }
}

}  // namespace jakago
