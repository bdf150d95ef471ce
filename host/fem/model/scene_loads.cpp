#include "host/fem/model/scene_loads.hpp"

#include <fmt/core.h>

#include "host/fem/model/bearers.hpp"
#include "host/fem/model/fringe.hpp"
#include "host/fem/model/mesh_checks.hpp"
#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

class LoadMaker {
public:
    LoadMaker(const Model& model, Stage& stage, Diagnostics& diagnostics)
        : model_(model),
          stage_(stage),
          diagnostics_(diagnostics),
          index_(model.stages.size()),
          attached_(model.attached(index_)) {}

    void add(const LoadSpec& load) {
        const bool presses = std::holds_alternative<LoadSpec::Pressure>(load.action);
        const Group* whole =
            find_group(model_, load.group, presses ? Use::surface : Use::nodes, diagnostics_);
        if (whole == nullptr) return;
        const Bearers bearers(model_, whole->nodes, index_);
        const Group group = what_is_there(*whole, bearers);
        if (group.nodes.empty())
            return fail(load.group, "has no node of any part that is there, so it cannot be loaded");
        std::visit([&](const auto& action) { apply(action, {group, load.group, bearers}); }, load.action);
    }

private:
    struct Target {
        const Group& group;
        const Reference& name;
        const Bearers& bearers;
    };
    struct Tributary {
        Index node;
        double fraction;
        std::size_t end_stage;
    };

    void fail(const Reference& name, std::string_view clause) { object_to(name, clause, diagnostics_); }

    /// A cell that has gone leaves its corners to its neighbours, but they are no longer the group's.
    Group what_is_there(const Group& whole, const Bearers& bearers) const {
        Group group = whole;
        std::vector<bool> in_cells(attached_.size());
        const auto sift = [&](auto& cells) {
            for (const auto& cell : cells) {
                for (const Index node : cell) in_cells[node] = true;
            }
            std::erase_if(cells,
                          [&](const auto& cell) { return !all_in(attached_, cell) || !bearers.bear(cell); });
        };
        sift(group.lines);
        sift(group.facets);
        sift(group.bricks);
        sift(group.quads);
        std::erase_if(group.nodes, [&](Index node) { return !attached_[node] || in_cells[node]; });
        return group.complete();
    }

    void apply(const LoadSpec::Pressure& pressure, const Target& target) {
        const bool has_solids = std::ranges::any_of(model_.parts, [&](const Part& part) {
            return part.is_present(index_) && part.set.cell() == Cell::solid;
        });
        SurfacePressure& load = stage_.pressures.emplace_back(
            SurfacePressure{{}, pressure.value, model_.solver.large_deformation || !has_solids, {}});
        const std::vector<Face> surface = surface_of(model_, target.group, index_);
        for (const Face& face : surface) {
            load.facets.push_back(face.facet);
            load.end_stages.push_back(target.bearers.end_stage(face.facet));
        }
        if (surface.empty()) fail(target.name, "is not a surface, so it cannot take a pressure");
        check_direction(surface, target);
        for (const auto& [facet, areas, end] : fringe(target.group, surface)) {
            for (int c = 0; c < 4; ++c) stage_.forces.push_back({facet[c], -pressure.value * areas[c], end});
        }
    }

    /// A load covers its group's bounds, even where they cut through elements.
    std::vector<FringeSide> fringe(const Group& group, const std::vector<Face>& surface) const {
        return group.bounds ? fringe_of(model_, *group.bounds, surface, index_) : std::vector<FringeSide>();
    }

    /// The outside of a solid is plain to see. Any other facet has only the order of its corners to go by.
    void check_direction(const std::vector<Face>& surface, const Target& target) {
        std::vector<Facet> unbacked;
        for (const Face& face : surface) {
            if (face.solid == nullptr) unbacked.push_back(face.facet);
        }
        const std::optional<Point> at = find_opposed_normals(model_, unbacked);
        if (at && !target.group.has_sides) {
            return fail(
                target.name,
                fmt::format(
                    "has mixed normals: neighbours face opposite ways, as at {}, so a pressure would push "
                    "them opposite ways. Reverse some of them in the mesher",
                    place_in_words(model_, *at)));
        }
        if (at) {
            diagnostics_.warn(
                fmt::format("{} is \"{}\", which has mixed normals: its pressure pushes neighbours opposite "
                            "ways, as at {}.",
                            target.name.place, target.name.name, place_in_words(model_, *at)));
        }
        const auto inner = std::ranges::find_if(surface, &Face::is_inner);
        if (inner == surface.end() || target.group.has_sides) return;
        const Corners<double, 4> areas = area_shares(model_, inner->facet);
        const std::string way = place_in_words(model_, -unit(areas[0] + areas[2]));
        diagnostics_.warn(fmt::format(
            "{} is \"{}\", which lies between solids, as at {}. A positive pressure pushes along {} there.",
            target.name.place, target.name.name, place_in_words(model_, model_.coordinates[inner->facet[0]]),
            way.substr(0, way.rfind(' '))));
    }

    /// Evenly over the group's area if it has one, or else its length, or else its nodes.
    std::vector<Tributary> shares_of(const Group& group, const std::vector<Face>& surface,
                                     const Bearers& bearers) const {
        std::vector<Tributary> shares;
        for (const Face& face : surface) {
            const Corners<double, 4> areas = area_shares(model_, face.facet);
            const std::size_t end = bearers.end_stage(face.facet);
            for (int c = 0; c < 4; ++c) shares.push_back({face.facet[c], norm(areas[c]), end});
        }
        for (const auto& [facet, areas, end] : fringe(group, surface)) {
            for (int c = 0; c < 4; ++c) shares.push_back({facet[c], norm(areas[c]), end});
        }
        for (const Line& line : shares.empty() ? group.lines : std::vector<Line>{}) {
            const double length = norm(model_.coordinates[line[1]] - model_.coordinates[line[0]]);
            for (const Index node : line) shares.push_back({node, length, bearers.end_stage(line)});
        }
        if (shares.empty()) {
            for (const auto& [node, end] : end_stages_of_nodes(group, bearers))
                shares.push_back({node, 1, end});
        }
        double sum = 0;
        for (const Tributary& one : shares) sum += one.fraction;
        for (Tributary& one : shares) one.fraction /= sum;
        return shares;
    }

    /// A node of the group's own cells is the group's for as long as one of those is there.
    static std::map<Index, std::size_t> end_stages_of_nodes(const Group& group, const Bearers& bearers) {
        std::map<Index, std::size_t> ends;
        const auto note = [&](const auto& cell) {
            const std::size_t end = bearers.end_stage(cell);
            for (const Index node : cell) ends[node] = std::max(ends[node], end);
        };
        std::ranges::for_each(group.bricks, note);
        std::ranges::for_each(group.quads, note);
        std::ranges::for_each(group.facets, note);
        std::ranges::for_each(group.lines, note);
        for (const Index& node : group.nodes) {
            if (!ends.contains(node)) ends[node] = bearers.end_stage({&node, 1});
        }
        return ends;
    }

    void apply(const LoadSpec::Force& force, const Target& target) {
        for (const auto& [node, fraction, end] :
             shares_of(target.group, surface_of(model_, target.group, index_), target.bearers))
            stage_.forces.push_back({node, fraction * force.total, end});
    }

    void apply(const LoadSpec::Strip& strip, const Target& target) {
        for (const Facet& facet : target.group.facets) {
            const double first = model_.coordinates[facet[0]].x;
            const double last = model_.coordinates[facet[1]].x;
            const double from = std::max(std::min(first, last), strip.from);
            const double to = std::min(std::max(first, last), strip.to);
            if (to <= from) continue;
            const double force = strip.at((from + to) / 2) * (to - from);
            const double along = ((from + to) / 2 - first) / (last - first);
            stage_.forces.push_back({facet[0], {0, (along - 1) * force, 0}, target.bearers.end_stage(facet)});
            stage_.forces.push_back({facet[1], {0, -along * force, 0}, target.bearers.end_stage(facet)});
        }
        stage_.strip_forces = stage_.forces.size();
    }

    void apply(const LoadSpec::Moment& moment, const Target& target) {
        Group turning{target.group.nodes, target.group.lines};
        std::erase_if(turning.nodes, [&](Index node) {
            return !model_.turning.contains(node) || !attached_[model_.turning.at(node)];
        });
        if (turning.nodes.empty())
            return fail(target.name, "has no node of a beam or a shell, so it cannot take a moment");
        const std::vector<bool> turns = mask_of(model_, turning.nodes);
        std::erase_if(turning.lines, [&](const Line& line) { return !all_in(turns, line); });
        for (const auto& [node, fraction, end] : shares_of(turning, {}, target.bearers))
            stage_.forces.push_back({model_.turning.at(node), (fraction / model_.lever) * moment.total, end});
    }

    void apply(const LoadSpec::Displacement& move, const Target& target) {
        const std::map<Index, std::size_t> ends = end_stages_of_nodes(target.group, target.bearers);
        for (int i = 0; i < 6; ++i) {
            if (!move[i]) continue;
            std::array<bool, 6> fix{};
            fix[i] = true;
            if (dofs_of(model_, target.group, fix).empty())
                return fail(target.name, "has no node of a beam or a shell, so it cannot be turned");
            const double distance = move[i].value_or(0) * (i < 3 ? 1 : model_.lever);
            for (const auto& [place, end] : ends) {
                for (const auto [node, axis] : dofs_of(model_, {{place}}, fix)) {
                    const auto [entry, is_new] = moved_.try_emplace({node, axis}, stage_.moves.size());
                    if (is_new) stage_.moves.push_back({node, axis, distance, end});
                    NodalMove& made = stage_.moves[entry->second];
                    if (made.distance != distance)
                        return fail(target.name,
                                    "has nodes that another load of the stage moves differently");
                    made.end_stage = std::max(made.end_stage, end);
                }
            }
        }
    }

    const Model& model_;
    Stage& stage_;
    Diagnostics& diagnostics_;
    std::size_t index_;
    std::vector<bool> attached_;
    std::map<std::pair<Index, int>, std::size_t>
        moved_;  ///< the place of each degree of freedom in the stage's moves
};

}  // namespace

void add_loads(const std::vector<LoadSpec>& loads, const Model& model, Stage& stage,
               Diagnostics& diagnostics) {
    LoadMaker maker(model, stage, diagnostics);
    for (const LoadSpec& load : loads) maker.add(load);
}

std::vector<NodalDof> dofs_of(const Model& model, const Group& group, const std::array<bool, 6>& fix) {
    std::vector<NodalDof> dofs;
    for (const Index node : group.nodes) {
        for (int i = 0; i < 6; ++i) {
            if (fix[i] && (i < 3 || model.turning.contains(node)))
                dofs.push_back({i < 3 ? model.master[node] : model.turning.at(node), i % 3});
        }
    }
    return dofs;
}

}  // namespace jakago
