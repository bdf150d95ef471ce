#include "host/fem/solve/flow/smoothing.hpp"

#include <Eigen/Dense>

#include "host/fem/model/contact/overlap.hpp"

namespace jakago {
namespace {

/// Distortion is |F|² + |F⁻¹|² − 6 + (1 / det F − 1)², for the deformation gradient F of the mesh. A shear of
/// γ makes it 2 γ².
constexpr double distortion_to_smooth = 2;
/// Beyond this, a zone's shape matters more than a sharp edge of the outline.
constexpr double distortion_to_blunt = 10;
/// An edge is sharp if a side's normal is further from the mean than the angle of this sine.
constexpr double sharp_sine = 0.4;
/// Of a zone's shortest edge, so that material passes only between neighbours.
constexpr double longest_move = 0.1;
/// In one sweep a node moves no more than this many times as far as its zones have just deformed.
constexpr double mesh_speed = 1;
/// A zone that cannot be mended would grow for ever, so no move takes one beyond this many times its first
/// volume.
constexpr double greatest_swelling = 2;
/// Of the longest. A shorter move is not worth the smearing.
constexpr double least_move = 0.02;
/// What a longer outline costs, for each edge of a zone, beside the logarithm of the distortion. Without it
/// the surface would wrinkle.
constexpr double outline_weight = 10;

Modes<double> modes_at(const Zone& zone, std::span<const Point> places) {
    Corners<double, 8> corners{};
    for (std::size_t c = 0; c < 8; ++c)
        corners[c] = c < zone.nodes.size() ? places[zone.nodes[c]] : corners[c - 4] + Point{0, 0, 1};
    return to_modes(corners);
}

Eigen::Matrix3d jacobian_at(const Modes<double>& m, int gauss_point) {
    const auto along = [&](int axis) {
        return ((gauss_point >> axis & 1) != 0 ? 1 : -1) / std::numbers::sqrt3;
    };
    const double xi = along(0);
    const double eta = along(1);
    const double zeta = along(2);
    const Point a = m[0] + eta * m[5] + zeta * m[4] + eta * zeta * m[6];
    const Point b = m[1] + xi * m[5] + zeta * m[3] + xi * zeta * m[6];
    const Point c = m[2] + xi * m[4] + eta * m[3] + xi * eta * m[6];
    return Eigen::Matrix3d{{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}};
}

/// A zone's shape as it was meshed, against which its distortion is measured.
class Gauge {
public:
    Gauge(const Model& model, const Zone& zone) : zone_(&zone), points_(model.plane ? 4 : 8) {
        const Modes<double> modes = modes_at(zone, model.coordinates);
        for (int p = 0; p < points_; ++p) inverses_[p] = jacobian_at(modes, p).inverse();
    }

    /// The root mean square over the Gauss points. The determinant is kept positive as Escobar and others do
    /// it, so that a zone that is inside out has a way back.
    double distortion(std::span<const Point> places) const {
        const Modes<double> modes = modes_at(*zone_, places);
        double sum = 0;
        for (int p = 0; p < points_; ++p) {
            const Eigen::Matrix3d f = jacobian_at(modes, p) * inverses_[p];
            const Eigen::Vector3d first = f.col(1).cross(f.col(2));
            const double cofactors = first.squaredNorm() + f.col(2).cross(f.col(0)).squaredNorm() +
                                     f.col(0).cross(f.col(1)).squaredNorm();
            const double determinant = first.dot(f.col(0));
            const double positive = (determinant + std::sqrt(square(determinant) + 0.01)) / 2;
            sum += square(f.squaredNorm() + cofactors / square(positive) - 6 + square(1 / positive - 1));
        }
        return std::sqrt(sum / points_);
    }

private:
    const Zone* zone_;
    int points_;
    std::array<Eigen::Matrix3d, 8> inverses_;
};

/// The directions in which a node may move, at right angles to each other.
class Freedom {
public:
    /// Forbids a unit vector, if more than `least` of it is free.
    void forbid(const Point& direction, double least) {
        Point free{};
        for (const Point& axis : axes) free += dot(axis, direction) * axis;
        if (!(norm(free) > least)) return;
        if (axes.size() == 3) {
            const auto [first, second] = axes_across(unit(free));
            axes = {first, second};
        } else if (axes.size() == 2) {
            axes = {unit(cross(cross(axes[0], axes[1]), free))};
        } else {
            axes.clear();
        }
    }

    std::vector<Point> axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
};

/// Toward the least of a cost, within the span of the axes. Each curvature counts by its size, so the step
/// goes downhill.
template <class Cost>
Point newton_step(const Cost& cost_at, std::span<const Point> axes, double h) {
    const double here = cost_at({});
    Eigen::Vector3d ahead = Eigen::Vector3d::Zero();
    Eigen::Vector3d slope = Eigen::Vector3d::Zero();
    Eigen::Matrix3d curvature = Eigen::Matrix3d::Identity();
    for (int i = 0; i < std::ssize(axes); ++i) {
        ahead[i] = cost_at(h * axes[i]);
        const double behind = cost_at(-h * axes[i]);
        slope[i] = (ahead[i] - behind) / 2;
        curvature(i, i) = ahead[i] + behind - 2 * here;
        for (int j = 0; j < i; ++j)
            curvature(i, j) = curvature(j, i) = cost_at(h * (axes[i] + axes[j])) - ahead[i] - ahead[j] + here;
    }
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> modes;
    modes.computeDirect(curvature);
    const Eigen::Vector3d along =
        modes.eigenvectors() * (modes.eigenvectors().transpose() * slope)
                                   .cwiseQuotient(modes.eigenvalues().cwiseAbs().cwiseMax(1e-12));
    Point step{};
    for (int i = 0; i < std::ssize(axes); ++i) step -= h * along[i] * axes[i];
    return step;
}

class Smoothing {
public:
    Smoothing(const Model& model, const Zones& zones, const Obstacles& obstacles, std::vector<Point>& places)
        : model_(model), zones_(zones), obstacles_(obstacles), places_(places) {}

    bool sweep(std::span<const std::array<bool, 3>> held, std::span<const double> strains) {
        std::map<Index, std::pair<double, double>> worst;
        for (std::size_t z = 0; z < strains.size(); ++z) {
            const Zone& zone = zones_.all[z];
            if (strains[z] * mesh_speed < least_move * longest_move) continue;
            const double distortion = Gauge(model_, zone).distortion(places_);
            if (!(distortion > distortion_to_smooth)) continue;
            for (const Index node : zone.nodes) {
                auto& [most_distortion, most_strain] = worst[node];
                most_distortion = std::max(most_distortion, distortion);
                most_strain = std::max(most_strain, strains[z]);
            }
        }
        bool moved = false;
        for (const auto& [node, most] : worst) {
            const auto [distortion, strain] = most;
            if (!zones_.round[node].empty())
                moved |= move(node, freedom_of(node, held[node], distortion < distortion_to_blunt),
                              std::min(mesh_speed * strain, longest_move));
        }
        return moved;
    }

private:
    /// A material's volume is linear in one node's place, so a move across its gradient keeps it.
    Freedom freedom_of(Index node, const std::array<bool, 3>& held, bool keeps_edges) const {
        Freedom freedom;
        for (int axis = 0; axis < 3; ++axis) {
            Point direction{};
            direction[axis] = 1;
            if (held[axis] || axis > model_.up()) freedom.forbid(direction, 0.5);
        }
        std::map<int, Point> gradients;
        std::vector<Point> normals;
        for (const Index z : zones_.round[node]) {
            for (const Zone::Side& side : zones_.all[z].sides) {
                if (side.next >= 0 || std::ranges::count(side.facet, node) == 0) continue;
                const Point area = area_at(model_, side.facet, places_);
                gradients[zones_.all[z].material] += area;
                normals.push_back(unit(area));
            }
        }
        for (const auto& [material, gradient] : gradients) freedom.forbid(unit(gradient), 0.01);
        for (const Point& normal : normals) freedom.forbid(normal, keeps_edges ? sharp_sine : 1);
        return freedom;
    }

    double size_at(Index node) const {
        double size = unlimited;
        for (const Index z : zones_.round[node]) size = std::min(size, zones_.all[z].size);
        return size;
    }

    /// The area of the outer sides that meet there.
    double outline_at(Index node) const {
        double area = 0;
        for (const Index z : zones_.round[node]) {
            for (const Zone::Side& side : zones_.all[z].sides) {
                if (side.next < 0 && std::ranges::count(side.facet, node) > 0)
                    area += norm(area_at(model_, side.facet, places_));
            }
        }
        return area;
    }

    /// Of each zone round it, but no less than a move may bring about.
    std::vector<double> swellings_at(Index node) const {
        std::vector<double> found;
        for (const Index z : zones_.round[node]) {
            found.push_back(
                std::max(volume_at(zones_.all[z], places_) / volume_at(zones_.all[z], model_.coordinates),
                         greatest_swelling));
        }
        return found;
    }

    double overlap_at(Index node) const {
        double deepest = 0;
        for (auto [entry, end] = obstacles_.equal_range(node); entry != end; ++entry)
            deepest = std::max(deepest, dot(entry->second.normal, places_[node]) - entry->second.limit);
        return deepest;
    }

    /// Goes downhill on the squared distortions round it, and the size of the outline there.
    bool move(Index node, const Freedom& freedom, double fraction) {
        if (freedom.axes.empty()) return false;
        std::vector<Gauge> gauges;
        for (const Index z : zones_.round[node]) gauges.emplace_back(model_, zones_.all[z]);
        const double size = size_at(node);
        const double reach = fraction * size;
        const Point start = places_[node];
        const auto cost_at = [&](const Point& shift) {
            places_[node] = start + shift;
            double sum = 0;
            for (const Gauge& gauge : gauges) sum += square(gauge.distortion(places_));
            return std::log(sum + 1) +
                   outline_weight * outline_at(node) / (model_.plane ? size : square(size));
        };
        const double cost = cost_at({});
        const double overlap = overlap_at(node);
        const std::vector<double> swellings = swellings_at(node);
        const auto is_allowed = [&] {
            return overlap_at(node) <= overlap &&
                   std::ranges::equal(swellings_at(node), swellings, std::less_equal());
        };
        Point step = newton_step(cost_at, freedom.axes, 1e-3 * size);
        step = std::min(reach / std::max(norm(step), tiny), 1.0) * step;
        for (; norm(step) > least_move * longest_move * size; step = 0.5 * step) {
            if (cost_at(step) < cost && is_allowed()) return true;
        }
        places_[node] = start;
        return false;
    }

    const Model& model_;
    const Zones& zones_;
    const Obstacles& obstacles_;
    std::vector<Point>& places_;
};

}  // namespace

Point area_at(const Model& model, const Facet& side, std::span<const Point> places) {
    return 0.5 * cross(places[side[2]] + model.depth() - places[side[0]],
                       places[side[3]] + model.depth() - places[side[1]]);
}

double volume_at(const Zone& zone, std::span<const Point> places) {
    return HexahedronMeasure<double>(modes_at(zone, places)).volume / HexahedronMeasure<double>::scale;
}

bool smooth(const Model& model, const Zones& zones, std::span<const std::array<bool, 3>> held,
            const Obstacles& obstacles, std::span<const double> strains, std::vector<Point>& places) {
    return Smoothing(model, zones, obstacles, places).sweep(held, strains);
}

}  // namespace jakago
