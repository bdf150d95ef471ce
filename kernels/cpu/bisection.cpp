#include "kernels/cpu/bisection.hpp"

#include <algorithm>

namespace jakago::cpu {
namespace {

/// Of a larger problem, only a sample is bisected. The rest of its elements follow the same cuts.
constexpr std::size_t most_bisected = 50'000;
constexpr std::size_t samples_for_a_group = 400;

struct Placed {
    Vec3<float> centre;
    Item item;
};

/// Elements that lie level with it go by the model's order, so that any number of them can be parted.
struct Cut {
    int axis = 0;
    Placed first_beyond{};

    bool has_before(const Placed& one) const {
        const float own = one.centre[axis];
        const float other = first_beyond.centre[axis];
        return own != other ? own < other : one.item < first_beyond.item;
    }
};

/// Gives the centres of one member's elements.
class Placer {
public:
    Placer(const Problem& problem, std::size_t member)
        : at_(problem.coordinates),
          nodes_(problem.members[member].set->nodes),
          corners_(problem.members[member].set->corners()),
          member_(static_cast<Index>(member)) {}

    std::size_t size() const { return nodes_.size() / corners_; }

    Placed operator()(std::size_t element) const {
        Point sum{};
        for (const Index node : nodes_.subspan(element * corners_, corners_)) sum += at_[node] - at_[0];
        const Point centre = (1 / static_cast<double>(corners_)) * sum;
        return {{static_cast<float>(centre.x), static_cast<float>(centre.y), static_cast<float>(centre.z)},
                {member_, static_cast<Index>(element)}};
    }

private:
    std::span<const Point> at_;
    std::span<const Index> nodes_;
    std::size_t corners_;
    Index member_;
};

/// One from each run of `stride` elements. Its place in the run is scrambled, since meshes repeat themselves.
std::vector<Placed> sample_of(const Problem& problem, std::size_t stride) {
    std::vector<Placed> sample;
    for (std::size_t m = 0; m < problem.members.size(); ++m) {
        const Placer place(problem, m);
        for (std::size_t first = 0; first < place.size(); first += stride) {
            const std::size_t element = first + (first * 0x9e3779b97f4a7c15 >> 40) % stride;
            if (element < place.size()) sample.push_back(place(element));
        }
    }
    return sample;
}

/// The axis along which the elements are most spread out.
int widest_axis(std::span<const Placed> some) {
    Point sum{};
    Point squares{};
    for (const Placed& one : some) {
        for (int axis = 0; axis < 3; ++axis) {
            sum[axis] += one.centre[axis];
            squares[axis] += square<double>(one.centre[axis]);
        }
    }
    const auto spread = [&](int axis) {
        return squares[axis] - square(sum[axis]) / static_cast<double>(some.size());
    };
    const int better = spread(1) > spread(0) ? 1 : 0;
    return spread(2) > spread(better) ? 2 : better;
}

/// A binary tree, in which the halves of cut k have the cuts 2k and 2k + 1.
std::vector<Cut> cuts_of(std::vector<Placed> sample, std::size_t groups) {
    std::vector<Cut> cuts(groups);
    std::vector<std::span<Placed>> parts(2 * groups);
    parts[1] = sample;
    for (std::size_t level = 1; level < groups; level *= 2) {
#pragma omp parallel for schedule(dynamic) if (sample.size() > most_bisected)
        for (std::size_t k = level; k < 2 * level; ++k) {
            const std::span<Placed> part = parts[k];
            if (part.empty()) continue;
            const int axis = widest_axis(part);
            const std::size_t half = part.size() / 2;
            std::ranges::nth_element(part, part.begin() + static_cast<std::ptrdiff_t>(half),
                                     [axis](const Placed& a, const Placed& b) {
                                         return Cut{axis, b}.has_before(a);
                                     });
            cuts[k] = {axis, part[half]};
            parts[2 * k] = part.first(half);
            parts[2 * k + 1] = part.subspan(half);
        }
    }
    return cuts;
}

}  // namespace

std::vector<std::vector<Item>> bisect(const Problem& problem, int halvings) {
    const std::size_t count = std::size_t{1} << halvings;
    std::size_t total = 0;
    for (const Problem::Member& member : problem.members) total += member.set->size();
    const std::size_t stride = 1 + total / std::max(most_bisected, samples_for_a_group * count);
    const std::vector<Cut> cuts = cuts_of(sample_of(problem, stride), count);

    std::vector<std::vector<Item>> groups(count);
    for (std::vector<Item>& group : groups) group.reserve(total / count * 9 / 8);
    std::vector<Index> homes;
    for (std::size_t m = 0; m < problem.members.size(); ++m) {
        const Placer place(problem, m);
        homes.resize(place.size());
#pragma omp parallel for if (homes.size() > 10'000)
        for (std::size_t e = 0; e < homes.size(); ++e) {
            const Placed one = place(e);
            std::size_t k = 1;
            while (k < count) k = 2 * k + (cuts[k].has_before(one) ? 0 : 1);
            homes[e] = static_cast<Index>(k - count);
        }
        for (std::size_t e = 0; e < homes.size(); ++e)
            groups[homes[e]].push_back({static_cast<Index>(m), static_cast<Index>(e)});
    }
    return groups;
}

}  // namespace jakago::cpu
