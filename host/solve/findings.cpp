#include "host/solve/findings.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include "host/model/parts.hpp"

namespace jakago {
namespace {

constexpr double hourglass_warning = 0.1;
constexpr std::size_t breaks_listed = 20;

std::string hash_of(const State& state) {
    const auto add = [](XXH64_hash_t seed, const auto& values) {
        return XXH3_64bits_withSeed(values.data(), values.size() * sizeof(values[0]), seed);
    };
    XXH64_hash_t hash = add(0, state.displacement);
    for (const std::vector<double>& history : state.history) hash = add(hash, history);
    return fmt::format("{:016x}", hash);
}

double bulge_of(const Snapshot& snapshot, const Bay& bay, const Point& outward) {
    const auto& at = snapshot.model.coordinates;
    const auto out = [&](Index node) { return dot(snapshot.state.displacement[node], outward); };
    const std::vector<Index>& bottom = bay.rows.front();
    const std::vector<Index>& top = bay.rows.back();
    double bulge = 0;
    for (const std::vector<Index>& row : bay.rows) {
        const double up = (at[row[0]].z - at[bottom[0]].z) / (at[top[0]].z - at[bottom[0]].z);
        const double left = std::lerp(out(bottom.front()), out(top.front()), up);
        const double right = std::lerp(out(bottom.back()), out(top.back()), up);
        for (const Index node : row) {
            const double along = (at[node].y - at[row.front()].y) / (at[row.back()].y - at[row.front()].y);
            bulge = std::max(bulge, out(node) - std::lerp(left, right, along));
        }
    }
    return bulge;
}

/// On the lid of the highest course that has been placed.
double sway_of(const Snapshot& snapshot, const WallLayout& layout) {
    const auto above = std::ranges::upper_bound(layout.lids, snapshot.stage, {}, &Lid::first_stage);
    if (above == layout.lids.begin()) return 0;
    double moved = 0;
    double area = 0;
    for (const Facet& facet : above[-1].facets) {
        const Corners<double, 4> shares = area_shares(snapshot.model, facet);
        for (int c = 0; c < 4; ++c) {
            moved -= norm(shares[c]) * snapshot.state.displacement[facet[c]].x;
            area += norm(shares[c]);
        }
    }
    return moved / area;
}

WallFindings examine_wall(const Snapshot& snapshot, const WallLayout& layout) {
    WallFindings wall{.sway = sway_of(snapshot, layout)};
    for (const Bay& bay : layout.bays)
        wall.bulge = std::max(wall.bulge, bulge_of(snapshot, bay, layout.outward));
    for (const Index node : snapshot.model.groups.at("base").nodes) {
        wall.settlement = std::max(wall.settlement, -snapshot.state.displacement[node].z);
    }
    snapshot.for_each_reading(Cell::bar, [&](const ElementAddress&, const Reading& bar) {
        wall.frame_utilisation = std::max(wall.frame_utilisation, bar.utilisation);
    });
    snapshot.for_each_reading(Cell::link, [&](const ElementAddress& element, const Reading& link) {
        if (std::holds_alternative<Lacing<double>>(snapshot.model.parts[element.part].set.element)) {
            wall.lacing_utilisation = std::max(wall.lacing_utilisation, link.utilisation);
        }
    });
    return wall;
}

std::optional<MeshFindings> examine_mesh(const Snapshot& snapshot) {
    std::optional<MeshFindings> found;
    snapshot.for_each_reading(Cell::membrane, [&](const ElementAddress& element, const Reading& reading) {
        if (!snapshot.model.parts[element.part].mesh) return;
        MeshFindings& mesh = found ? *found : found.emplace();
        if (reading.utilisation > mesh.utilisation) {
            mesh.utilisation = reading.utilisation;
            mesh.most_used = snapshot.centre(element);
        }
        if (reading.extrapolated) ++mesh.extrapolated;
        if (reading.broken && ++mesh.broken <= breaks_listed) mesh.breaks.push_back(snapshot.centre(element));
    });
    return found;
}

double hourglass_share(const Snapshot& snapshot) {
    double work = 0;
    double hourglass = 0;
    snapshot.for_each_reading(Cell::solid, [&](const ElementAddress&, const Reading& solid) {
        work += std::abs(solid.work);
        hourglass += std::abs(solid.hourglass_work);
    });
    return hourglass / std::max(work + hourglass, tiny);
}

}  // namespace

Findings examine(const Snapshot& snapshot) {
    Findings found{{}, examine_mesh(snapshot), hourglass_share(snapshot), hash_of(snapshot.state), {}};
    if (snapshot.model.wall) found.wall = examine_wall(snapshot, *snapshot.model.wall);

    if (found.mesh && found.mesh->broken > 0) {
        const Point& at = found.mesh->breaks.front();
        found.warnings.push_back(
            fmt::format("The mesh broke in {} elements, such as the one at ({:.3f}, {:.3f}, {:.3f}) m.",
                        found.mesh->broken, at.x, at.y, at.z));
    }
    if (found.mesh && found.mesh->extrapolated > 0) {
        found.warnings.push_back(
            fmt::format("In {} elements the wire turned or was compressed beyond the range on which "
                        "its surrogate was trained. Forces there are extrapolated.",
                        found.mesh->extrapolated));
    }
    if (found.hourglass_share > hourglass_warning) {
        found.warnings.push_back(
            fmt::format("Hourglass control did {:.0f}% of the work in the solids. Use smaller elements.",
                        100 * found.hourglass_share));
    }
    return found;
}

}  // namespace jakago
