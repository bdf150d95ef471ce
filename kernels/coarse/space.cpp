#include "kernels/coarse/space.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

#include "kernels/engine.hpp"
#include "kernels/parallel.hpp"

namespace jakago {
namespace {

constexpr int reach = 2;  // in cells: no element is larger than one
constexpr int stencil_side = 2 * reach + 1;
constexpr int stencil_size = stencil_side * stencil_side * stencil_side;

using GridPlace = std::array<int, 3>;

Point least(const Point& a, const Point& b) {
    return {min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)};
}

Point greatest(const Point& a, const Point& b) {
    return {max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)};
}

/// Over all ranks, if the problem is one rank's share.
template <class Record>
void add_over_ranks(const Halo* halo, std::span<Record> records) {
    using Number = std::conditional_t<std::is_same_v<Record, Point>, double, float>;
    constexpr std::size_t run = 1 << 16;
    const std::span numbers(reinterpret_cast<Number*>(records.data()), records.size_bytes() / sizeof(Number));
    for (std::size_t first = 0; halo != nullptr && first < numbers.size(); first += run) {
        const std::span<Number> some = numbers.subspan(first, std::min(run, numbers.size() - first));
        std::vector<double> sums(some.begin(), some.end());
        halo->add(sums);
        std::ranges::copy(sums, some.begin());
    }
}

double sum_over_ranks(const Halo* halo, std::size_t own) {
    auto sum = static_cast<double>(own);
    if (halo != nullptr) halo->add({&sum, 1});
    return sum;
}

/// It is 0 if there are none. Ranks find it bit by bit, since positive floats are in the order of their bits.
float lower_quartile(const Halo* halo, std::vector<float> sizes) {
    const auto count = static_cast<std::size_t>(sum_over_ranks(halo, sizes.size()));
    const std::size_t below = count / 4;
    if (count == 0) return 0;
    if (halo == nullptr) {
        std::ranges::nth_element(sizes, sizes.begin() + static_cast<std::ptrdiff_t>(below));
        return sizes[below];
    }
    std::uint32_t bits = 0;
    for (std::uint32_t bit = 1U << 30; bit > 0; bit /= 2) {
        const auto trial = std::bit_cast<float>(bits | bit);
        const auto own = std::ranges::count_if(sizes, [=](float size) { return !(size >= trial); });
        if (sum_over_ranks(halo, own) <= static_cast<double>(below)) bits |= bit;
    }
    return std::bit_cast<float>(bits);
}

/// Of some elements together, and the greatest size of any one along each axis.
struct Extent {
    Point low = Point::all(unlimited), high = Point::all(-unlimited), largest{};

    friend Extent operator+(const Extent& a, const Extent& b) {
        return {least(a.low, b.low), greatest(a.high, b.high), greatest(a.largest, b.largest)};
    }
};

/// It adds the least size of each solid to `sizes`.
Extent measure_elements(const Problem& problem, std::vector<float>& sizes) {
    Extent all;
    for (const Problem::Member& member : problem.members) {
        const bool solid = member.set->cell() == Cell::solid;
        const std::span<const Index> nodes = member.set->nodes;
        const std::size_t corners = member.set->corners();
        const std::size_t first = sizes.size();
        if (solid) sizes.resize(first + member.set->size());
        all = all + reduce_over(member.set->size(), [&](std::size_t e) {
                  Extent own;
                  for (const Index node : nodes.subspan(e * corners, corners)) {
                      own.low = least(own.low, problem.coordinates[problem.master[node]]);
                      own.high = greatest(own.high, problem.coordinates[problem.master[node]]);
                  }
                  const Point span = own.largest = own.high - own.low;
                  if (solid)
                      sizes[first + e] =
                          static_cast<float>(min(min(span.x, span.y), span.z > 0 ? span.z : unlimited));
                  return own;
              });
    }
    return all;
}

struct Grid {
    Point low{}, spacing{};
    GridPlace cells{};
    double elements_across = 0;  ///< small ones, in a cell

    /// Cells are sized for the smaller elements, since those set the pace.
    Grid(const Problem& problem, double elements_to_a_cell) {
        std::vector<float> sizes;
        Extent extent = measure_elements(problem, sizes);
        if (problem.halo != nullptr) {
            auto all = to_fields(Extent{-extent.low, extent.high, extent.largest});
            problem.halo->take_greatest(all);
            extent = from_fields<Extent>(all.data());
            extent.low = -extent.low;
        }
        low = extent.low;
        const double small = lower_quartile(problem.halo, std::move(sizes));
        if (small == 0) return;
        for (int axis = 0; axis < 3; ++axis) {
            const double span = extent.high[axis] - low[axis];
            const double count = std::min(std::round(span / (elements_to_a_cell * small)),
                                          span / max(1.001 * extent.largest[axis], tiny));
            cells[axis] = static_cast<int>(std::clamp(count, 1.0, 1e6));
            spacing[axis] = max(span / cells[axis], tiny);
            elements_across = max(elements_across, spacing[axis] / small);
        }
    }

    double node_count() const { return (cells[0] + 1.0) * (cells[1] + 1.0) * (cells[2] + 1.0); }
    std::size_t number(const GridPlace& at) const {
        return at[0] + (cells[0] + 1) * (at[2] + (cells[2] + 1) * static_cast<std::size_t>(at[1]));
    }
};

class Builder {
public:
    Builder(const Problem& problem, const Grid& grid, CoarseSpace& space)
        : problem_(problem),
          grid_(grid),
          space_(space),
          cell_at_(static_cast<std::size_t>(grid.node_count()), -1),
          node_at_(cell_at_) {
        space.cell_of.assign(problem.coordinates.size(), -1);
        space.seats.resize(problem.coordinates.size());
        if (problem.halo != nullptr) add_cells_of_all_ranks();
        for (const Problem::Member& member : problem.members) {
            for (const Index node : member.set->nodes) {
                if (space.cell_of[problem.master[node]] < 0) seat(problem.master[node]);
            }
        }
    }

    /// The bounds are those of the model as it was built, so they do not depend on when a run was resumed.
    void add_members() {
        stencils_.resize(node_places_.size());
        for (const Problem::Member& member : problem_.members) {
            const ElementSet& set = *member.set;
            std::vector<Vec3<float>> bounds(set.cell() == Cell::load ? 0 : set.size());
            set.visit([&]<class E>(const E& element) {
#pragma omp parallel for if (bounds.size() > 4096)
                for (std::size_t e = 0; e < bounds.size(); ++e) {
                    typename E::History history{};
                    bounds[e] = converted<float>(
                        element.bound(set.shape<E>(e, problem_.coordinates), history, {}).stiffness);
                }
            });
            for (std::size_t e = 0; e < bounds.size(); ++e) add_element(set.nodes_of(e), bounds[e]);
        }
    }

    void finish() {
        add_over_ranks(problem_.halo, std::span(stencils_));
        add_over_ranks(problem_.halo, std::span(space_.load));
        add_over_ranks(problem_.halo, std::span(space_.change));
        for (std::size_t row = 0; row < stencils_.size(); ++row) shorten_couplings(static_cast<Index>(row));
        for (std::size_t row = 0; row < stencils_.size(); ++row) {
            space_.first.push_back(static_cast<Index>(space_.columns.size()));
            Vec3<float> size{};
            for (const Vec3<float>& entry : stencils_[row])
                size += Vec3<float>{abs(entry.x), abs(entry.y), abs(entry.z)};
            const auto inverse = [](float value) { return value > 1e-20F ? 1 / value : 0; };
            const Vec3<float> per{inverse(size.x), inverse(size.y), inverse(size.z)};
            space_.per_size.push_back({per, 0});
            for (int s = 0; s < stencil_size; ++s) {
                const Vec3<float>& entry = stencils_[row][s];
                if (entry.x == 0 && entry.y == 0 && entry.z == 0) continue;
                space_.columns.push_back(neighbour(row, offset_of(s)));
                space_.entries.push_back({{per.x * entry.x, per.y * entry.y, per.z * entry.z}, 0});
            }
        }
        space_.first.push_back(static_cast<Index>(space_.columns.size()));
    }

private:
    static GridPlace offset_of(int s) {
        return {s % stencil_side - reach, s / stencil_side % stencil_side - reach,
                s / stencil_side / stencil_side - reach};
    }
    static int place_of(const GridPlace& offset) {
        return offset[0] + stencil_side * (offset[1] + stencil_side * offset[2]);
    }

    Index neighbour(std::size_t row, const GridPlace& offset) const {
        const GridPlace& at = node_places_[row];
        return node_at_[grid_.number({at[0] + offset[0], at[1] + offset[1], at[2] + offset[2]})];
    }

    void add_spring(Index from, Index to, int offset, const Vec3<float>& stiffness) {
        stencils_[from][stencil_size / 2] += stiffness;
        stencils_[to][stencil_size / 2] += stiffness;
        stencils_[from][stencil_size / 2 + offset] -= stiffness;
        stencils_[to][stencil_size / 2 - offset] -= stiffness;
    }

    /// Elements that straddle cells couple nodes two cells apart, which would treble the cost of a sweep.
    /// Such a spring is no stiffer than two of twice its stiffness in a row, and a negative one can go.
    void shorten_couplings(Index row) {
        for (int s = stencil_size / 2 + 1; s < stencil_size; ++s) {
            const GridPlace offset = offset_of(s);
            const GridPlace half{offset[0] / 2, offset[1] / 2, offset[2] / 2};
            const Vec3<float> entry = stencils_[row][s];
            if (half == GridPlace{} || (entry.x == 0 && entry.y == 0 && entry.z == 0) ||
                neighbour(row, half) < 0)
                continue;
            const Vec3<float> twice{max(-2 * entry.x, 0.0F), max(-2 * entry.y, 0.0F),
                                    max(-2 * entry.z, 0.0F)};
            add_spring(row, neighbour(row, offset), place_of(offset), entry);
            add_spring(row, neighbour(row, half), place_of(half), twice);
            add_spring(neighbour(row, half), neighbour(row, offset), place_of(offset) - place_of(half),
                       twice);
        }
    }

    /// Also notes the node's seat.
    GridPlace cell_round(Index node) {
        GridPlace cell{};
        for (int axis = 0; axis < 3; ++axis) {
            const double along = (problem_.coordinates[node][axis] - grid_.low[axis]) / grid_.spacing[axis];
            cell[axis] = std::min(static_cast<int>(along), grid_.cells[axis] - 1);
            space_.seats[node][axis] = static_cast<std::uint8_t>(std::lround(255 * (along - cell[axis])));
        }
        return cell;
    }

    /// Every rank has the whole grid, numbered alike.
    void add_cells_of_all_ranks() {
        std::vector<float> users(cell_at_.size());
        for (const Problem::Member& member : problem_.members) {
            for (const Index node : member.set->nodes)
                users[grid_.number(cell_round(problem_.master[node]))] = 1;
        }
        add_over_ranks(problem_.halo, std::span(users));
        for (GridPlace at{}; at[1] < grid_.cells[1]; ++at[1]) {
            for (at[2] = 0; at[2] < grid_.cells[2]; ++at[2]) {
                for (at[0] = 0; at[0] < grid_.cells[0]; ++at[0]) {
                    if (users[grid_.number(at)] > 0) cell_at_[grid_.number(at)] = add_cell(at);
                }
            }
        }
    }

    void seat(Index node) {
        const GridPlace cell = cell_round(node);
        Index& number = cell_at_[grid_.number(cell)];
        if (number < 0) number = add_cell(cell);
        space_.cell_of[node] = number;
        if (!problem_.counts(node)) return;
        const NodeCondition& condition = problem_.conditions[node];
        for (int corner = 0; corner < 8; ++corner) {
            const Index coarse = space_.corners[number][corner];
            const auto weight = CoarseSpace::weight<double>(space_.seats[node], corner);
            for (int axis = 0; axis < 3; ++axis) {
                space_.load[coarse][axis] += condition.held[axis] ? 0 : weight * condition.load[axis];
                space_.change[coarse][axis] += condition.held[axis] ? 0 : weight * condition.change[axis];
            }
        }
    }

    Index add_cell(const GridPlace& cell) {
        std::array<Index, 8>& corners = space_.corners.emplace_back();
        for (int corner = 0; corner < 8; ++corner) {
            const GridPlace at{cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2)};
            Index& number = node_at_[grid_.number(at)];
            if (number < 0) {
                number = static_cast<Index>(node_places_.size());
                node_places_.push_back(at);
                space_.load.emplace_back();
                space_.change.emplace_back();
            }
            corners[corner] = number;
        }
        return static_cast<Index>(space_.corners.size()) - 1;
    }

    /// A translation strains no element. So its energy is at most its bound times Σ |u − mean u|².
    void add_element(std::span<const Index> nodes, const Vec3<float>& bound) {
        using Column = std::array<float, 8>;
        std::array<Index, 27> touched{};
        std::array<Column, 27> weights{};
        std::array<Column, 3> free{};
        int count = 0;
        for (std::size_t c = 0; c < nodes.size(); ++c) {
            const Index node = problem_.master[nodes[c]];
            for (int axis = 0; axis < 3; ++axis) free[axis][c] = problem_.conditions[node].held[axis] ? 0 : 1;
            for (int corner = 0; corner < 8; ++corner) {
                const auto weight = CoarseSpace::weight<float>(space_.seats[node], corner);
                if (weight <= 0) continue;
                const Index coarse = space_.corners[space_.cell_of[node]][corner];
                const auto known =
                    touched[corner] == coarse && corner < count
                        ? corner
                        : std::find(touched.begin(), touched.begin() + count, coarse) - touched.begin();
                if (known == count) touched[count++] = coarse;
                weights[known][c] = weight;
            }
        }
        const bool alike = free[0] == free[1] && free[1] == free[2];
        for (int axis = 0; axis < (alike ? 1 : 3); ++axis) {
            Vec3<float> stiffness = alike ? bound : Vec3<float>{};
            stiffness[axis] = bound[axis];
            couple({touched.data(), static_cast<std::size_t>(count)}, weights, free[axis], nodes.size(),
                   stiffness);
        }
    }

    void couple(std::span<const Index> touched, std::array<std::array<float, 8>, 27> weights,
                const std::array<float, 8>& free, std::size_t corners, const Vec3<float>& stiffness) {
        std::array<int, 27> offsets{};
        for (std::size_t i = 0; i < touched.size(); ++i) {
            float mean = 0;
            for (std::size_t c = 0; c < corners; ++c)
                mean += free[c] * weights[i][c] / static_cast<float>(corners);
            for (std::size_t c = 0; c < corners; ++c) weights[i][c] = free[c] * weights[i][c] - mean;
            offsets[i] = place_of(node_places_[touched[i]]);
        }
        for (std::size_t i = 0; i < touched.size(); ++i) {
            for (std::size_t j = 0; j <= i; ++j) {
                float product = 0;
                for (std::size_t c = 0; c < 8; ++c) product += weights[i][c] * weights[j][c];
                stencils_[touched[i]][stencil_size / 2 + offsets[j] - offsets[i]] += product * stiffness;
                if (j < i)
                    stencils_[touched[j]][stencil_size / 2 + offsets[i] - offsets[j]] += product * stiffness;
            }
        }
    }

    const Problem& problem_;
    const Grid& grid_;
    CoarseSpace& space_;
    std::vector<Index> cell_at_, node_at_;
    std::vector<GridPlace> node_places_;
    std::vector<std::array<Vec3<float>, stencil_size>> stencils_;
};

}  // namespace

std::shared_ptr<const CoarseSpace> make_coarse_space(const Problem& problem, int depth,
                                                     const CoarsePlan& plan) {
    if (depth < plan.least_gain * plan.cells_deep) return {};  // a cell is at least one element across
    const Grid grid(problem, plan.elements_to_a_cell);
    const double local = plan.cells_deep * grid.elements_across;
    if (local == 0 || depth < plan.least_gain * local ||
        grid.node_count() > 16 * sum_over_ranks(problem.halo, problem.coordinates.size()))
        return {};
    auto space = std::make_shared<CoarseSpace>();
    space->depth = local;
    space->sweeps = static_cast<int>(std::ceil(0.8 * depth / local));
    Builder builder(problem, grid, *space);
    builder.add_members();
    builder.finish();
    return space;
}

}  // namespace jakago
