#pragma once

#include "host/site/baskets.hpp"

namespace jakago {

/// For a record of keys with an `element_size` and a `meshing`, which has the functions `size_of(spec)`,
/// `generate(spec, model)` and `lines_of_groups(spec, groups)`.
///
/// The last of those functions finds the lines that bound the scene's groups: those that cut each span into
/// parts of `element_size`, or the bounds themselves where they are far from any. The graded mesh passes
/// through them, so that a group covers the same ground on it, and on a refined one.
template <class Spec>
class MadeOfBaskets final : public Described<Spec> {
public:
    MadeOfBaskets(Spec keys, double size_for_groups)
        : Described<Spec>(std::move(keys)), size_for_groups_(size_for_groups) {}

    using Described<Spec>::spec;
    ModelSize size() const override { return size_of(spec()); }

    void build(const Scene& scene, Model& model) const override {
        Spec graded = spec();
        if (!scene.groups.empty()) {
            Spec first = spec();
            first.element_size = size_for_groups_;
            graded.meshing.kept = lines_of_groups(first, scene.groups);
        }
        generate(graded, model);
    }

    /// Between ties the face is fine already, and half as many elements again show how far it has converged.
    std::shared_ptr<const StructureSpec> halved() const override {
        Spec finer = spec();
        finer.element_size /= 2;
        finer.meshing.scale = 2.0 / 3;
        return std::make_shared<MadeOfBaskets>(finer, size_for_groups_);
    }

    std::string why_not_cut(int ranks) const override {
        if constexpr (requires { why_not_in_stretches(spec(), ranks); })
            return why_not_in_stretches(spec(), ranks);
        return StructureSpec::why_not_cut(ranks);
    }

    std::vector<std::string> group_names() const override {
        if constexpr (requires { groups_of(spec()); }) return groups_of(spec());
        return {};
    }

    std::shared_ptr<const StructureSpec> on_full_grid() const override {
        Spec changed = spec();
        changed.meshing.full_grid = true;
        return std::make_shared<MadeOfBaskets>(changed, size_for_groups_);
    }
    bool has_full_grid() const override { return spec().meshing.full_grid; }

private:
    double size_for_groups_;
};

}  // namespace jakago
