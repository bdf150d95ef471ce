// What walls and single baskets have in common: what they are made of, and how they are meshed.
#pragma once

#include "host/model/spacing.hpp"
#include "host/scene/readers.hpp"

namespace jakago {

struct BarSpec {
    Material material;
    double area = 0;
};

/// The baskets of a course, or a single one.
struct BasketParts {
    std::optional<Material> mesh;
    Material infill;
    std::optional<BarSpec> frame;
    double slack = 0;       ///< how much longer the exposed panels are than their frames, as a strain
    double pretension = 0;  ///< the force per width that pulls the mesh taut, along the row, as it is filled
};

/// What the scene's groups ask of the grid of a wall or a basket.
struct KeptLines {
    std::array<std::vector<double>, 3> lines = {};  ///< across, along and up
    std::vector<LoadedSpan> loaded = {};            ///< across
    bool has_own_bounds = false;                    ///< whether any line is not one of the even grid's

    const std::vector<double>& operator[](int axis) const { return lines[axis]; }
    std::vector<double>& operator[](int axis) { return lines[axis]; }

    void add_bounds(int axis, const std::vector<double>& bounds) {
        lines[axis].insert(lines[axis].end(), bounds.begin(), bounds.end());
        has_own_bounds = has_own_bounds || !bounds.empty();
    }
};

/// How the mesh of a wall or a basket is laid out, beyond what its scene says.
struct Meshing {
    Grid grid = Grid::coarsened;
    double scale = 1;     ///< of the sizes that do not follow `element_size`; less for a refined solution
    KeptLines kept = {};  ///< those that bound the scene's groups

    bool is_even() const { return grid == Grid::even; }
};

BarSpec read_bar(Table& table, const Materials& materials);

/// What the table leaves out is as in `usual`, if there is one.
BasketParts read_basket_parts(Table& table, const Materials& materials, const BasketParts* usual = nullptr);

/// For a record of keys with an `element_size` and a `meshing`, which has the functions `size_of(spec)`,
/// `generate(spec, model)` and `lines_of_groups(spec, groups)`.
///
/// The last of those functions finds the lines that bound the scene's groups: those of an even grid of
/// `element_size`, or the bounds themselves where they are far from any. The graded mesh passes through them,
/// so that a group covers the same ground on it, and on a refined one.
template <class Spec>
class MadeOfBaskets final : public StructureSpec {
public:
    MadeOfBaskets(Spec spec, double size_for_groups)
        : spec_(std::move(spec)), size_for_groups_(size_for_groups) {}

    const Spec& spec() const { return spec_; }
    ModelSize size() const override { return size_of(spec_); }

    void build(const Scene& scene, Model& model) const override {
        Spec graded = spec_;
        if (!scene.groups.empty() && !spec_.meshing.is_even()) {
            Spec first = spec_;
            first.element_size = size_for_groups_;
            graded.meshing.kept = lines_of_groups(first, scene.groups);
        }
        generate(graded, model);
    }

    /// Between ties the face is fine already, and half as many elements again show how far it has converged.
    std::shared_ptr<const StructureSpec> halved() const override {
        Spec finer = spec_;
        finer.element_size /= 2;
        finer.meshing.scale = 2.0 / 3;
        return std::make_shared<MadeOfBaskets>(finer, size_for_groups_);
    }

    std::string why_not_cut(int ranks) const override {
        if constexpr (requires { spec_.why_not_cut(ranks); }) return spec_.why_not_cut(ranks);
        return StructureSpec::why_not_cut(ranks);
    }

    std::shared_ptr<const StructureSpec> on_grid(Grid grid) const override {
        Spec changed = spec_;
        changed.meshing.grid = grid;
        return std::make_shared<MadeOfBaskets>(changed, size_for_groups_);
    }
    Grid grid() const override { return spec_.meshing.grid; }

private:
    Spec spec_;
    double size_for_groups_;
};

}  // namespace jakago
