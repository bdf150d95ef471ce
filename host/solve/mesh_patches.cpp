#include "host/solve/mesh_patches.hpp"

#include <set>

namespace jakago {
namespace {

/// A cube of space, as wide as a patch's radius.
using Bin = std::array<std::int64_t, 3>;

struct Triangle {
    Bin bin;
    Point centre, normal;
    double area, utilisation;
    std::optional<std::size_t> element;  ///< none if it is another rank's
    bool broken;
};

/// Those that could lie in a patch of the next stretch: they are within two bins of one that touches it.
std::vector<Triangle> near_cuts(const std::vector<Triangle>& triangles, const ElementSet& set,
                                const Share& share) {
    constexpr int reach = 2, side = 2 * reach + 1;
    const auto is_common = [&](std::size_t node) {
        return std::ranges::any_of(share.overlaps(), [=](const Share::Overlap& overlap) {
            return node >= overlap.first && node < overlap.first + overlap.count;
        });
    };
    std::set<Bin> touching;
    for (std::size_t e = 0; e < triangles.size(); ++e) {
        if (std::ranges::any_of(set.nodes_of(e), is_common)) touching.insert(triangles[e].bin);
    }
    std::set<Bin> near;
    for (const auto& [x, y, z] : touching) {
        for (int i = 0; i < side * side * side; ++i)
            near.insert({x + i % side - reach, y + i / side % side - reach, z + i / side / side - reach});
    }
    std::vector<Triangle> found;
    for (const Triangle& triangle : triangles) {
        if (near.contains(triangle.bin)) found.emplace_back(triangle).element.reset();
    }
    return found;
}

std::vector<Triangle> binned_triangles(const Snapshot& snapshot, std::size_t part, double radius) {
    const ElementSet& set = snapshot.model.parts[part].set;
    const std::vector<Point>& at = snapshot.model.coordinates;
    const auto bin = [=](double position) {
        return static_cast<std::int64_t>(std::floor(position / radius));
    };
    std::vector<Triangle> triangles(set.size());
#pragma omp parallel for if (triangles.size() > 4096)
    for (std::size_t e = 0; e < triangles.size(); ++e) {
        const std::span<const Index> n = set.nodes_of(e);
        const Point centre = snapshot.centre({part, e});
        const ElementOutput output = snapshot.read({part, e});
        triangles[e] = {{bin(centre.x), bin(centre.y), bin(centre.z)},
                        centre,
                        unit(cross(at[n[1]] - at[n[0]], at[n[2]] - at[n[0]])),
                        output.size,
                        output.utilisation,
                        e,
                        output.broken};
    }
    if (const Share& share = snapshot.model.share; share.team().size > 1)
        std::ranges::copy(share.from_neighbours(near_cuts(triangles, set, share)),
                          std::back_inserter(triangles));
    std::ranges::stable_sort(triangles, {}, &Triangle::bin);
    return triangles;
}

/// The triangles of the nine columns of bins round one bin. The bins come in order, so each column only moves
/// on.
class Neighbourhood {
public:
    Neighbourhood(const std::vector<Triangle>& all, const Bin& first) : all_(all) {
        for (int column = 0; column < 9; ++column)
            starts_[column] = std::ranges::lower_bound(all, foot_of(column, first), {}, &Triangle::bin);
    }

    /// Panels that meet at an edge, or lie back to back, face different ways.
    double mean_round(const Triangle& middle, double radius) {
        constexpr double same_panel = 0.9;
        double sum = 0;
        double weights = 0;
        for (int column = 0; column < 9; ++column) {
            const Bin low = foot_of(column, middle.bin);
            auto& start = starts_[column];
            while (start != all_.end() && start->bin < low) ++start;
            for (auto other = start; other != all_.end() && other->bin[2] <= low[2] + 2 &&
                                     other->bin[1] == low[1] && other->bin[0] == low[0];
                 ++other) {
                const Point apart = other->centre - middle.centre;
                const double nearness = 1 - dot(apart, apart) / square(radius);
                if (nearness <= 0 || dot(other->normal, middle.normal) < same_panel) continue;
                weights += other->area * square(nearness);
                sum += other->area * square(nearness) * other->utilisation;
            }
        }
        return sum / std::max(weights, tiny);
    }

private:
    static Bin foot_of(int column, const Bin& middle) {
        return {middle[0] + column / 3 - 1, middle[1] + column % 3 - 1, middle[2] - 1};
    }

    const std::vector<Triangle>& all_;
    std::array<std::vector<Triangle>::const_iterator, 9> starts_;
};

}  // namespace

bool has_patches(const Model& model, const Part& part) {
    return part.mesh && model.patch_radius > 0;
}

std::vector<double> patch_utilisations(const Snapshot& snapshot, std::size_t part) {
    const double radius = snapshot.model.patch_radius.value_or(0);
    const std::vector<Triangle> triangles = binned_triangles(snapshot, part, radius);
    std::vector<double> means(snapshot.model.parts[part].set.size());
    constexpr std::size_t run = 4096;
#pragma omp parallel for schedule(dynamic) if (triangles.size() > run)
    for (std::size_t first = 0; first < triangles.size(); first += run) {
        Neighbourhood near(triangles, triangles[first].bin);
        for (const Triangle& middle :
             std::span(triangles).subspan(first, std::min(run, triangles.size() - first))) {
            if (middle.element) means[*middle.element] = middle.broken ? 1 : near.mean_round(middle, radius);
        }
    }
    return means;
}

}  // namespace jakago
