#include "host/fem/solve/flow/reshaping.hpp"

#include <Eigen/Dense>

namespace jakago {
namespace {

/// A flattened solid is stiff, and shortens the time step by the square root of this.
constexpr double greatest_stiffening = 80;

/// The rotation that best turns the first vectors into the second (Kabsch's method).
std::function<Point(const Point&)> turn_between(std::span<const Point> first, std::span<const Point> second) {
    Eigen::Matrix3d spread = Eigen::Matrix3d::Zero();
    for (std::size_t i = 0; i < first.size(); ++i)
        spread += Eigen::Vector3d(second[i].x, second[i].y, second[i].z) *
                  Eigen::RowVector3d(first[i].x, first[i].y, first[i].z);
    const Eigen::JacobiSVD<Eigen::Matrix3d> svd(spread, Eigen::ComputeFullU | Eigen::ComputeFullV);
    const double handedness = (svd.matrixU() * svd.matrixV().transpose()).determinant();
    const Eigen::Matrix3d turn =
        svd.matrixU() * Eigen::Vector3d(1, 1, handedness).asDiagonal() * svd.matrixV().transpose();
    return [turn](const Point& p) {
        const Eigen::Vector3d q = turn * Eigen::Vector3d(p.x, p.y, p.z);
        return Point{q.x(), q.y(), q.z()};
    };
}

/// `shape` comes as it was meshed.
template <class Law>
void reshape(const Hexahedron<Law>& element, typename Hexahedron<Law>::Shape& shape,
             const Corners<double, 8>& displacement) {
    const Modes<double> now = element.geometry(shape, displacement);
    const auto turn = turn_between(std::span(shape.modes).first(3), now);
    for (int m = 0; m < 7; ++m) shape.modes[m] += turn(shape.modes[m]) - now[m];
}

template <class Law>
void reshape(const Quadrilateral<Law>& element, typename Quadrilateral<Law>::Shape& shape,
             const Corners<double, 4>& displacement) {
    const auto now = element.geometry(shape, displacement);
    const auto [xi, eta, twist] = shape.modes;
    const double angle =
        std::atan2(cross(xi, now.xi) + cross(eta, now.eta), dot(xi, now.xi) + dot(eta, now.eta));
    const Planar turn{std::cos(angle), std::sin(angle)};
    shape.modes = {xi + turned(xi, turn) - now.xi, eta + turned(eta, turn) - now.eta,
                   twist + turned(twist, turn) - now.twist};
}

template <class E>
void reshape_part(const E& element, const Model& model, std::size_t part, State& state) {
    const ElementSet& meshed = model.parts[part].set;
    const ElementSet& used = set_of(model, state, part);
    std::vector<double> shapes;
    bool differs = false;
    for (std::size_t e = 0, count = meshed.size(); e < count; ++e) {
        const auto displacement = meshed.gather<E>(e, state.displacement);
        auto shape = meshed.shape<E>(e, model.coordinates);
        typename E::History history{};
        const double first = norm(element.bound(shape, history, {}).stiffness);
        const auto stiffening_of = [&](const typename E::Shape& one) {
            return norm(element.bound(one, history, displacement).stiffness) / first;
        };
        if (stiffening_of(shape) > greatest_stiffening) {
            differs = true;
            const auto earlier = used.shape<E>(e, model.coordinates);
            if (stiffening_of(earlier) < greatest_stiffening / 4) {
                shape = earlier;
            } else {
                reshape(element, shape, displacement);
            }
        }
        std::ranges::copy(to_fields(shape), std::back_inserter(shapes));
    }
    if (differs) {
        state.sets.try_emplace(part, meshed).first->second.shapes = std::move(shapes);
    } else {
        state.sets.erase(part);
    }
}

}  // namespace

void reshape_crushed_solids(const Model& model, std::size_t stage, State& state) {
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        if (!model.parts[part].is_present(stage)) continue;
        model.parts[part].set.visit([&]<class E>(const E& element) {
            if constexpr (E::cell == Cell::solid) {
                if (!element.law.stays_stiff()) reshape_part(element, model, part, state);
            }
        });
    }
}

std::vector<ElementAddress> reshaped_solids(const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    std::vector<ElementAddress> found;
    for (const auto& entry : snapshot.state.sets) {
        const std::size_t part = entry.first;
        const ElementSet& own = entry.second;
        if (own.cell() != Cell::solid || !snapshot.is_present(part)) continue;
        own.visit([&]<class E>(const E&) {
            for (std::size_t e = 0, count = own.size(); e < count; ++e) {
                if (to_fields(own.shape<E>(e, model.coordinates)) !=
                    to_fields(model.parts[part].set.shape<E>(e, model.coordinates)))
                    found.push_back({part, e});
            }
        });
    }
    return found;
}

std::vector<ElementAddress> distorted_solids(const Snapshot& snapshot, double ratio, bool can_flow) {
    const Model& model = snapshot.model;
    std::vector<ElementAddress> found;
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        const ElementSet& set = model.parts[part].set;
        if (!snapshot.is_present(part)) continue;
        set.visit([&]<class E>(const E& element) {
            if constexpr (E::cell == Cell::solid) {
                if (element.law.stays_stiff() == can_flow) return;
                for (std::size_t e = 0, count = set.size(); e < count; ++e) {
                    typename E::History history{};
                    const auto bound = element.bound(set.shape<E>(e, model.coordinates), history,
                                                     set.gather<E>(e, snapshot.state.displacement));
                    if (bound.distortion_ratio < ratio) found.push_back({part, e});
                }
            }
        });
    }
    return found;
}

double share_of(const Snapshot& snapshot, std::span<const ElementAddress> solids) {
    if (solids.empty()) return 0;
    double some = 0;
    double all = 0;
    for (const ElementAddress& solid : solids) some += snapshot.read(solid).size;
    snapshot.for_each_output(Cell::solid,
                             [&](const ElementAddress&, const ElementOutput& output) { all += output.size; });
    return some / all;
}

}  // namespace jakago
