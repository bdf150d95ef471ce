#include "host/fem/solve/results.hpp"

#include <fmt/core.h>

#include <xxhash.h>

#include "host/fem/solve/mesh_patches.hpp"

namespace jakago {
namespace {

constexpr double hourglass_warning = 0.1;
constexpr std::size_t breaks_listed = 20;

/// Of the numbers in double, however they are held.
XXH64_hash_t hash_of(const Histories& histories, XXH64_hash_t seed) {
    std::vector<XXH64_hash_t> runs(runs_in(histories.size()));
    for_each_run(histories.size(), [&](std::size_t first, std::size_t end) {
        std::array<double, items_in_a_run> values;
        histories.copy(first, std::span(values).first(end - first));
        runs[first / items_in_a_run] = XXH3_64bits(values.data(), (end - first) * sizeof(double));
    });
    return XXH3_64bits_withSeed(runs.data(), runs.size() * sizeof(XXH64_hash_t), seed);
}

std::string hash_of(const State& state, const Partition& partition) {
    XXH64_hash_t hash = XXH3_64bits(state.displacement.data(), state.displacement.size() * sizeof(Point));
    for (const Histories& histories : state.history) hash = hash_of(histories, hash);
    return fmt::format("{:016x}", partition.total(hash));
}

/// Over all ranks.
MeshResults merged(const MeshResults& own, const Partition& partition) {
    struct Worst {
        double utilisation;
        Point at;
    };
    const Worst worst = std::ranges::max(
        partition.from_all(std::vector{Worst{own.utilisation, own.most_used}}), {}, &Worst::utilisation);
    MeshResults all{worst.utilisation,
                    partition.greatest(own.peak_utilisation),
                    worst.at,
                    partition.total(own.broken),
                    partition.total(own.extrapolated),
                    partition.from_all(own.breaks)};
    all.breaks.resize(std::min(all.breaks.size(), breaks_listed));
    return all;
}

std::optional<MeshResults> examine_mesh(const Snapshot& snapshot) {
    const Model& model = snapshot.model;
    struct Reading {
        double utilisation;
        bool broken, extrapolated;
    };
    MeshResults mesh;
    bool has_mesh = false;
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        const Part& own = model.parts[part];
        if (!snapshot.is_present(part) || !own.mesh) continue;
        const std::vector<double> means =
            has_patches(model, own) ? patch_utilisations(snapshot, part) : std::vector<double>();
        std::vector<Reading> readings(own.set.cell() == Cell::membrane ? own.set.size() : 0);
        if (readings.empty()) continue;
        has_mesh = true;
        snapshot.read_all(part, [&](std::size_t e, const ElementOutput& output) {
            readings[e] = {output.utilisation, output.broken, output.extrapolated};
        });
        for (std::size_t e = 0; e < readings.size(); ++e) {
            const auto [utilisation, broken, extrapolated] = readings[e];
            mesh.peak_utilisation = std::max(mesh.peak_utilisation, utilisation);
            if (const double used = means.empty() ? utilisation : means[e]; used > mesh.utilisation) {
                mesh.utilisation = used;
                mesh.most_used = snapshot.centre({part, e});
            }
            if (extrapolated) ++mesh.extrapolated;
            if (broken && ++mesh.broken <= breaks_listed) mesh.breaks.push_back(snapshot.centre({part, e}));
        }
    }
    return model.partition.any(has_mesh) ? std::optional(merged(mesh, model.partition)) : std::nullopt;
}

double hourglass_fraction(const Snapshot& snapshot) {
    Vec2<double> works{};  // of the stress, and of the hourglass forces
    for (std::size_t part = 0; part < snapshot.model.parts.size(); ++part) {
        const ElementSet& set = snapshot.model.parts[part].set;
        if (!snapshot.is_present(part) || set.cell() != Cell::solid) continue;
        works = works + snapshot.with_reader(part, [&](const auto& reading) {
            return reduce_over(set.size(), [&](std::size_t e) {
                const ElementOutput solid = reading(e);
                return Vec2<double>{std::abs(solid.work), std::abs(solid.hourglass_work)};
            });
        });
    }
    works = snapshot.model.partition.total(works);
    return works.y / std::max(works.x + works.y, tiny);
}

}  // namespace

Results examine(const Snapshot& snapshot, const std::optional<Slip>& slip) {
    Results found{examine_mesh(snapshot),
                  hourglass_fraction(snapshot),
                  hash_of(snapshot.state, snapshot.model.partition),
                  {}};

    if (slip) {
        found.slipped = true;
        found.warnings.push_back(fmt::format(
            "The contact \"{}\" slipped {:.0f} mm at ({:.3f}, {:.3f}, {:.3f}) m. It joins fixed pairs of "
            "nodes, and there it holds only for slips of up to {:.0f} mm. Bodies may have passed through "
            "each other, so the results cannot be relied on.{}",
            snapshot.model.parts[slip->part].name, 1e3 * slip->distance, slip->at.x, slip->at.y, slip->at.z,
            1e3 * slip->reach,
            std::holds_alternative<Bond<double>>(snapshot.model.parts[slip->part].set.element)
                ? ""
                : " It is paired anew only on one rank, and without frozen history or arc-length."));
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
    if (found.hourglass_fraction > hourglass_warning) {
        found.warnings.push_back(
            fmt::format("Hourglass control did {:.0f}% of the work in the solids. Use smaller elements.",
                        100 * found.hourglass_fraction));
    }
    return found;
}

}  // namespace jakago
