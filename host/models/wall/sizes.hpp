#pragma once

#include "host/fem/model/spacing.hpp"
#include "host/models/basket/skin.hpp"
#include "host/site/wall.hpp"

namespace jakago {

/// The sizes of a wall's elements, which are small only where its answer needs them to be.
class WallSizes {
public:
    explicit WallSizes(const WallSpec& wall);

    /// Whether any course has a skin. A wall without wire mesh needs none.
    bool is_graded() const { return graded_; }
    /// Up and along the wall. It is the same both ways, because oblong triangles lock a woven mesh.
    double face() const { return face_; }
    /// From face to back, behind the skin.
    double core() const { return core_; }

    /// Behind an exposed panel.
    Skin skin(const WallSpec::Course& course) const;
    /// A course that stops short has the backfill ramp down along it, which leaves its back bare.
    bool has_bare_back(const WallSpec::Course& course) const {
        return !wall_.backfill || course.to - course.from < wall_.length() - 1e-6;
    }
    /// Round the edges of the face's panels: one layer, unless the face is about that fine already.
    Skin border(const WallSpec::Course& course) const;

    /// Away from the wall.
    Grading backfill() const;
    Grading foundation() const;
    /// Of the soil, at the edges of a load.
    double under_loads() const { return wall_.element_size / 2; }

    /// Whether the grid has a `Coarsening`. Without a skin it has little to gain from one.
    bool is_coarsened() const { return graded_ && !wall_.meshing.full_grid; }
    /// Along the wall, behind the skin. Only ties make the face finer than the core needs to be.
    double core_span() const { return wall_.ties ? 4 * std::min(face_, wall_.element_size / 3) : face_ / 2; }
    /// Along the wall, of soil that is in plane strain.
    double soil_span() const { return 4 * wall_.element_size; }

    /// The heights of the ties above a course's bottom, and their distances along a cell of that length.
    std::vector<double> tie_levels(const WallSpec::Course& course) const;
    std::vector<double> tie_offsets(double length) const;

    /// Of the usual ramp.
    double ramp_fraction() const;
    /// The fewest steps over which a course's weight may come on.
    double filling_steps(const WallSpec::Course& course) const;

private:
    double span_of(const WallSpec::Course& course) const;
    Grading soil(double growth_per_metre, double fine_until) const;
    std::vector<double> tie_positions(double length, double parts) const;

    const WallSpec& wall_;
    double coarseness_;  ///< how many times larger than usual the scene asks the elements to be, from 1 up
    double core_, face_;
    double sloping_;  ///< how far behind the wall any ground slopes beside it, while it is built or after
    bool graded_ = false;
};

}  // namespace jakago
