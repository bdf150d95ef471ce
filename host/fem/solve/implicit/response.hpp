// One element's backward-Euler step, and its derivatives.
#pragma once

#include <Eigen/Core>
#include <any>

#include "kernels/element_set.hpp"

namespace jakago {

inline constexpr int most_corners = 8;
inline constexpr int most_dofs = 3 * most_corners;

/// Where an element's corners stand. Degrees of freedom go corner by corner.
struct Kinematics {
    Corners<double, most_corners> displacement{}, increment{};
    double progress = 0;
    std::array<bool, most_dofs> free{};    ///< those to differentiate by
    std::array<double, most_dofs> rate{};  ///< how fast progress moves the others
};

struct Response {
    Eigen::Matrix<double, most_dofs, 1> forces;
    /// The derivatives of the forces, by each free degree of freedom and then, in the last column, by
    /// progress.
    Eigen::Matrix<double, most_dofs, most_dofs + 1> slopes;
};

/// A set's element, over double and over dual numbers.
class Responder {
public:
    explicit Responder(const ElementSet& set);

    /// Steps element `index` from the history `before` to `after`. The law's own unknowns are solved for,
    /// starting from those in `after`, and are condensed out of the slopes.
    void respond(std::size_t index, std::span<const Point> coordinates, const Kinematics& kinematics,
                 const double* before, double* after, bool with_slopes, Response& response) const;

private:
    const ElementSet* set_;
    std::any dual_;  ///< the element over `Dual`
};

}  // namespace jakago
