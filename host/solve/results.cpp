#include "host/solve/results.hpp"

#include <fmt/core.h>

#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

#include "host/solve/mesh_patches.hpp"

namespace jakago {
namespace {

constexpr double hourglass_warning = 0.1;
constexpr std::size_t breaks_listed = 20;

/// Of the numbers in double, however they are held.
XXH64_hash_t hash_of(const Histories& histories, XXH64_hash_t seed) {
    constexpr std::size_t run = 4096;
    XXH3_state_t sum{};
    XXH3_64bits_reset_withSeed(&sum, seed);
    std::vector<double> values;
    for (std::size_t first = 0; first < histories.size(); first += run) {
        values.resize(std::min(run, histories.size() - first));
        histories.copy(first, values);
        XXH3_64bits_update(&sum, values.data(), values.size() * sizeof(double));
    }
    return XXH3_64bits_digest(&sum);
}

std::string hash_of(const State& state, const Share& share) {
    XXH64_hash_t hash = XXH3_64bits(state.displacement.data(), state.displacement.size() * sizeof(Point));
    for (const Histories& histories : state.history) hash = hash_of(histories, hash);
    return fmt::format("{:016x}", share.total(hash));
}

/// Over all ranks.
MeshResults merged(const MeshResults& own, const Share& share) {
    struct Worst {
        double utilisation;
        Point at;
    };
    const Worst worst = std::ranges::max(share.from_all(std::vector{Worst{own.utilisation, own.most_used}}),
                                         {}, &Worst::utilisation);
    MeshResults all{
        worst.utilisation,       share.greatest(own.peak_utilisation), worst.at,
        share.total(own.broken), share.total(own.extrapolated),        share.from_all(own.breaks)};
    all.breaks.resize(std::min(all.breaks.size(), breaks_listed));
    return all;
}

std::optional<MeshResults> examine_mesh(const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    std::vector<std::vector<double>> patches(model.parts.size());
    for (std::size_t part = 0; part < patches.size(); ++part) {
        if (snapshot.is_present(part) && has_patches(model, model.parts[part]))
            patches[part] = patch_utilisations(snapshot, part);
    }
    MeshResults mesh;
    bool has_mesh = false;
    snapshot.for_each_output(Cell::membrane, [&](const ElementAddress& element, const ElementOutput& output) {
        if (!model.parts[element.part].mesh) return;
        has_mesh = true;
        mesh.peak_utilisation = std::max(mesh.peak_utilisation, output.utilisation);
        const std::vector<double>& means = patches[element.part];
        if (const double used = means.empty() ? output.utilisation : means[element.index];
            used > mesh.utilisation) {
            mesh.utilisation = used;
            mesh.most_used = snapshot.centre(element);
        }
        if (output.extrapolated) ++mesh.extrapolated;
        if (output.broken && ++mesh.broken <= breaks_listed) mesh.breaks.push_back(snapshot.centre(element));
    });
    return model.share.any(has_mesh) ? std::optional(merged(mesh, model.share)) : std::nullopt;
}

double hourglass_share(const Snapshot& snapshot) {
    double work = 0;
    double hourglass = 0;
    snapshot.for_each_output(Cell::solid, [&](const ElementAddress&, const ElementOutput& solid) {
        work += std::abs(solid.work);
        hourglass += std::abs(solid.hourglass_work);
    });
    const Share& share = snapshot.model.share;
    hourglass = share.sum(hourglass);
    return hourglass / std::max(share.sum(work) + hourglass, tiny);
}

}  // namespace

Results examine(const Snapshot& snapshot, const std::optional<Slip>& slip) {
    Results found{
        examine_mesh(snapshot), hourglass_share(snapshot), hash_of(snapshot.state, snapshot.model.share), {}};

    if (slip) {
        found.slipped = true;
        found.warnings.push_back(fmt::format(
            "The contact \"{}\" slipped {:.0f} mm at ({:.3f}, {:.3f}, {:.3f}) m. It joins fixed pairs of "
            "nodes, and there it holds only for slips of up to {:.0f} mm. Bodies may have passed through "
            "each other, so the results cannot be relied on.",
            snapshot.model.parts[slip->part].name, 1e3 * slip->distance, slip->at.x, slip->at.y, slip->at.z,
            1e3 * slip->reach));
    }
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
