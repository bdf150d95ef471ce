#include "host/fem/solve/mesh_patches.hpp"

#include <bit>
#include <set>

namespace jakago {
namespace {

/// A cube of space, as wide as a patch's radius.
using Bin = std::array<std::int64_t, 3>;

struct Triangle {
    Point centre, normal;
    double area, utilisation;
};

Bin bin_of(const Triangle& triangle, double radius) {
    const auto below = [=](double position) {
        const auto whole = static_cast<std::int64_t>(position / radius);
        return static_cast<double>(whole) > position / radius ? whole - 1 : whole;
    };
    return {below(triangle.centre.x), below(triangle.centre.y), below(triangle.centre.z)};
}

/// Those that could lie in a patch of the next stretch: they are within two bins of one that touches it.
std::vector<Triangle> near_cuts(std::span<const Triangle> triangles, const ElementSet& set, double radius,
                                const Partition& partition) {
    constexpr int reach = 2, side = 2 * reach + 1;
    const auto is_common = [&](std::size_t node) {
        return std::ranges::any_of(partition.overlaps(), [=](const Partition::Overlap& overlap) {
            return node >= overlap.first && node < overlap.first + overlap.count;
        });
    };
    std::set<Bin> touching;
    for (std::size_t e = 0; e < triangles.size(); ++e) {
        if (std::ranges::any_of(set.nodes_of(e), is_common)) touching.insert(bin_of(triangles[e], radius));
    }
    std::set<Bin> near;
    for (const auto& [x, y, z] : touching) {
        for (int i = 0; i < side * side * side; ++i)
            near.insert({x + i % side - reach, y + i / side % side - reach, z + i / side / side - reach});
    }
    std::vector<Triangle> found;
    for (const Triangle& triangle : triangles) {
        if (near.contains(bin_of(triangle, radius))) found.push_back(triangle);
    }
    return found;
}

/// Triangles in the order of their bins. Those are numbered through a box with an empty bin all round.
class Bins {
public:
    struct Entry {
        std::int64_t bin;
        std::size_t triangle;
    };

    Bins(std::span<const Triangle> triangles, double radius) : entries(triangles.size()) {
        struct Box {
            Bin low = {INT64_MAX, INT64_MAX, INT64_MAX}, high = {INT64_MIN, INT64_MIN, INT64_MIN};
        };
        const Box box = reduce_over(
            triangles.size(),
            [&](std::size_t i) {
                return Box{bin_of(triangles[i], radius), bin_of(triangles[i], radius)};
            },
            [](Box a, const Box& b) {
                JAKAGO_UNROLL
                for (int k = 0; k < 3; ++k)
                    std::tie(a.low[k], a.high[k]) =
                        std::pair(std::min(a.low[k], b.low[k]), std::max(a.high[k], b.high[k]));
                return a;
            });
        const auto side = [&](int axis) { return box.high[axis] - box.low[axis] + 3; };
        strides_ = {side(1) * side(2), side(2), 1};
        for_each_index(triangles.size(), [&](std::size_t i) {
            const Bin bin = bin_of(triangles[i], radius);
            entries[i] = {0, i};
            for (int k = 0; k < 3; ++k) entries[i].bin += (bin[k] - box.low[k] + 1) * strides_[k];
        });
        sort(std::bit_width(static_cast<std::uint64_t>(side(0) * strides_[0])));
    }

    /// The first of the three bins in one of the nine columns round a bin.
    std::int64_t foot_of(int column, std::int64_t middle) const {
        return middle + (column / 3 - 1) * strides_[0] + (column % 3 - 1) * strides_[1] - 1;
    }

    std::vector<Entry> entries;

private:
    /// By radix, which is stable.
    void sort(std::uint64_t bits) {
        constexpr int digit_bits = 10;
        std::vector<Entry> sorted(entries.size());
        for (std::uint64_t shift = 0; shift < bits; shift += digit_bits, entries.swap(sorted)) {
            const auto digit = [=](const Entry& entry) {
                return entry.bin >> shift & ((1 << digit_bits) - 1);
            };
            std::array<std::size_t, 1 << digit_bits> places{};
            for (const Entry& entry : entries) ++places[digit(entry)];
            std::exclusive_scan(places.begin(), places.end(), places.begin(), std::size_t{0});
            for (const Entry& entry : entries) sorted[places[digit(entry)]++] = entry;
        }
    }

    Bin strides_{};
};

/// Triangles side by side, field by field.
struct Lanes {
    static constexpr std::size_t width = 8;
    using Field = std::array<double, width>;

    Field x, y, z, normal_x, normal_y, normal_z, area, utilisation;
};

/// Panels that meet at an edge, or lie back to back, face different ways. Each lane has a sum of its own, so
/// every instruction set gives the same bits.
#if defined(__x86_64__)
[[gnu::target_clones("avx512f", "avx2", "default")]]
#endif
double
mean_round(const Triangle& middle, double radius, std::span<const Lanes> near) {
    constexpr double same_panel = 0.9;
    const Point at = middle.centre;
    const Point facing = middle.normal;
    const double per_radius_squared = 1 / square(radius);
    Lanes::Field sums{};
    Lanes::Field weights{};
    for (const Lanes& some : near) {
#pragma omp simd
        for (std::size_t i = 0; i < Lanes::width; ++i) {
            const double nearness =
                1 - per_radius_squared *
                        (square(some.x[i] - at.x) + square(some.y[i] - at.y) + square(some.z[i] - at.z));
            const double alignment =
                some.normal_x[i] * facing.x + some.normal_y[i] * facing.y + some.normal_z[i] * facing.z;
            const double weight = some.area[i] * square(nearness) *
                                  (std::min(nearness, alignment - same_panel) >= 0 ? 1.0 : 0.0);
            weights[i] += weight;
            sums[i] += weight * some.utilisation[i];
        }
    }
    return std::reduce(sums.begin(), sums.end()) /
           std::max(std::reduce(weights.begin(), weights.end()), tiny);
}

/// The triangles of the 27 bins round one. The bins come in order, so each column only moves on.
class Neighbourhood {
public:
    Neighbourhood(std::span<const Triangle> all, const Bins& bins, std::int64_t first)
        : all_(all), bins_(bins) {
        for (int column = 0; column < 9; ++column)
            starts_[column] =
                std::ranges::lower_bound(bins.entries, bins.foot_of(column, first), {}, &Bins::Entry::bin);
    }

    std::span<const Lanes> round(std::int64_t bin) {
        if (std::exchange(bin_, bin) != bin) gather(bin);
        return std::span(lanes_).first((count_ + Lanes::width - 1) / Lanes::width);
    }

private:
    void gather(std::int64_t bin) {
        count_ = 0;
        for (int column = 0; column < 9; ++column) {
            const std::int64_t foot = bins_.foot_of(column, bin);
            auto& start = starts_[column];
            while (start != bins_.entries.end() && start->bin < foot) ++start;
            for (auto entry = start; entry != bins_.entries.end() && entry->bin <= foot + 2; ++entry)
                add(all_[entry->triangle]);
        }
        for (std::size_t i = count_; i % Lanes::width != 0; ++i)
            lanes_[i / Lanes::width].area[i % Lanes::width] = 0;
    }

    void add(const Triangle& triangle) {
        if (count_ / Lanes::width == lanes_.size()) lanes_.emplace_back();
        Lanes& some = lanes_[count_ / Lanes::width];
        const std::size_t i = count_++ % Lanes::width;
        std::tie(some.x[i], some.y[i], some.z[i]) =
            std::tie(triangle.centre.x, triangle.centre.y, triangle.centre.z);
        std::tie(some.normal_x[i], some.normal_y[i], some.normal_z[i]) =
            std::tie(triangle.normal.x, triangle.normal.y, triangle.normal.z);
        std::tie(some.area[i], some.utilisation[i]) = std::tie(triangle.area, triangle.utilisation);
    }

    std::span<const Triangle> all_;
    const Bins& bins_;
    std::array<std::vector<Bins::Entry>::const_iterator, 9> starts_;
    std::int64_t bin_ = -1;
    std::vector<Lanes> lanes_;
    std::size_t count_ = 0;
};

}  // namespace

bool has_patches(const Model& model, const Part& part) {
    return part.mesh && model.patch_radius > 0;
}

std::vector<double> patch_utilisations(const Snapshot& snapshot, std::size_t part) {
    const double radius = snapshot.model.patch_radius.value_or(0);
    const ElementSet& set = snapshot.model.parts[part].set;
    const std::vector<Point>& at = snapshot.model.coordinates;
    const std::size_t corners = set.corners();
    std::vector<double> means(set.size());
    PageVector<Triangle> triangles(set.size());
    snapshot.read_all(part, [&](std::size_t e, const ElementOutput& output) {
        const Corners<double, 3> x{at[set.nodes[e * corners]], at[set.nodes[e * corners + 1]],
                                   at[set.nodes[e * corners + 2]]};
        triangles[e] = {(1.0 / 3) * (x[0] + x[1] + x[2]), unit(cross(x[1] - x[0], x[2] - x[0])), output.size,
                        output.utilisation};
        means[e] = output.broken ? 1 : 0;
    });
    if (const Partition& partition = snapshot.model.partition; partition.communicator().size > 1)
        std::ranges::copy(partition.from_neighbours(near_cuts(triangles, set, radius, partition)),
                          std::back_inserter(triangles));
    if (means.empty()) return means;

    const Bins bins(triangles, radius);
    for_each_run(triangles.size(), [&](std::size_t first, std::size_t end) {
        Neighbourhood near(triangles, bins, bins.entries[first].bin);
        for (const auto [bin, e] : std::span(bins.entries).subspan(first, end - first)) {
            if (e >= means.size() || means[e] == 1) continue;  // another rank's, or broken
            means[e] = mean_round(triangles[e], radius, near.round(bin));
        }
    });
    return means;
}

}  // namespace jakago
