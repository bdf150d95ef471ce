#include <fmt/core.h>

#include <set>

#include "host/fem/model/mesh_checks.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/scene_tables.hpp"
#include "host/fem/model/seepage/seals.hpp"

namespace jakago {
namespace {

using Kind = PartSpec::Kind;

/// `wanted`, unless that lies nearly along `axis`; then `fallback`.
Point clear_of(const Point& axis, const Point& wanted, const Point& fallback) {
    return std::abs(dot(unit(axis), wanted)) < 0.99 ? wanted : fallback;
}

class PartMaker {
public:
    PartMaker(Model& model, Diagnostics& diagnostics) : model_(model), diagnostics_(diagnostics) {
        const bool may_clash = std::ranges::any_of(model.groups, [](const auto& entry) {
            return !entry.second.bricks.empty() || !entry.second.quads.empty();
        });
        for (const Part& part : model.parts) {
            if (may_clash && part.set.cell() == Cell::solid) fill(part);
        }
    }

    void add(const PartSpec& spec) {
        const Group* group = find_group(model_, spec.group, Use::elements, diagnostics_);
        if (group == nullptr) return;
        if (spec.is_sheet() && model_.plane) {
            return object_to(
                spec.group,
                "cannot be a membrane or a shell in plane strain. Use a bar or a beam, one metre wide",
                diagnostics_);
        }
        Part part = spec.kind == Kind::solid ? make_solid(spec, *group)
                    : spec.is_sheet()        ? make_sheet(spec, *group)
                                             : make_member(spec, *group);
        if (part.set.nodes.empty()) {
            constexpr std::array needs{"free volume to fill", "surface to cover", "lines to follow",
                                       "lines to follow", "surface to cover"};
            return object_to(spec.group, fmt::format("has no {}", needs[static_cast<int>(spec.kind)]),
                             diagnostics_);
        }
        if (spec.is_sheet()) check_normals(spec.group);
        if (const auto permeability = spec.material.permeability; permeability && is_seal(part, model_.plane))
            part.permeability =
                *permeability / (spec.is_sheet() ? spec.thickness : spec.per_width * spec.section.area());
        part.first_stage = model_.stages.size();
        if (spec.bond) bonded_.emplace_back(&spec, model_.parts.size());
        model_.parts.push_back(std::move(part));
    }

    void finish() {
        for (const auto& [spec, part] : bonded_) bond(*spec, spec->bond.value_or(BondSpec{}), part);
        add_rotations();
        std::size_t bare = 0;
        for (const auto& [name, group] : model_.groups) {
            for (const Brick& cell : group.bricks) bare += filled_.insert(name_of(cell)).second ? 1 : 0;
            for (const Quad& cell : group.quads) bare += filled_.insert(name_of(cell)).second ? 1 : 0;
        }
        if (bare > 0 && bare < filled_.size()) {
            model_.warnings.push_back(
                fmt::format("{} of the mesh's {} solid cells belong to no part, and are left out.", bare,
                            filled_.size()));
        }
    }

private:
    /// Three corners of a solid tell it from any other.
    static std::array<Index, 3> name_of(std::span<const Index> solid) {
        return {solid[0], solid[2], solid[solid.size() == 8 ? 6 : 1]};
    }

    /// The skin of a solid takes its outside from the solid.
    void check_normals(const Reference& name) {
        const Group* surface = find_group(model_, name, Use::surface, diagnostics_);
        if (surface == nullptr || model_.source.empty()) return;
        std::vector<Facet> facets;
        for (const Face& face : surface_of(model_, *surface, model_.stages.size()))
            facets.push_back(face.facet);
        if (const std::optional<Point> at = find_opposed_normals(model_, facets)) {
            diagnostics_.warn(
                fmt::format("{} is \"{}\", which has mixed normals: neighbours face opposite ways, as at {}.",
                            name.place, name.name, place_in_words(model_, *at)));
        }
    }

    /// Returns whether all its cells were free.
    bool fill(const Part& solids) {
        const std::size_t before = filled_.size();
        for (std::size_t e = 0, count = solids.set.size(); e < count; ++e)
            filled_.insert(name_of(solids.set.nodes_of(e)));
        return filled_.size() == before + solids.set.size();
    }

    Part make_solid(const PartSpec& spec, const Group& group) {
        Part part = solid_part(spec.material, model_);
        for (const Brick& brick : group.bricks) add_cell(part, brick);
        for (const Quad& quad : group.quads) add_cell(part, quad);
        if (!fill(part))
            object_to(spec.group, "an earlier part already fills, wholly or in part", diagnostics_);
        return part;
    }

    Part make_sheet(const PartSpec& spec, const Group& group) const {
        Part part = (spec.kind == Kind::shell ? shell_part : membrane_part)(spec.material, spec.thickness);
        for (const Facet& facet : group.facets) {
            const Corners<double, 4> shares = area_shares(model_, facet);
            const Point normal = shares[0] + shares[2];
            const Point usual = std::abs(unit(normal).x) < 0.9 ? Point{1, 0, 0} : Point{0, 1, 0};
            if (spec.kind == Kind::shell) {
                add_shell(part, facet, usual);
            } else {
                add_membrane(part, facet, clear_of(normal, spec.wires.value_or(usual), usual),
                             facet[0] % 2 == 1);
            }
        }
        return part;
    }

    Part make_member(const PartSpec& spec, const Group& group) const {
        if (spec.kind == Kind::bar) {
            Part bars = bar_part(spec.material, spec.per_width * spec.section.area(), spec.tension_only);
            for (const Line& line : group.lines) add_cell(bars, line);
            return bars;
        }
        Part beams = beam_part(spec.material, spec.section, spec.per_width);
        for (const auto [from, to] : group.lines) {
            const Point span = model_.coordinates[to] - model_.coordinates[from];
            const Point usual = model_.plane ? cross({0, 0, 1}, span) : clear_of(span, {0, 0, 1}, {1, 0, 0});
            add_beam(beams, {from, to},
                     model_.plane ? usual : clear_of(span, spec.up.value_or(usual), usual));
        }
        return beams;
    }

    /// Each node's share of the area of contact, along the bolt or normal to the grid.
    std::map<Index, Point> contacts_of(const Part& part, double perimeter) const {
        std::map<Index, Point> contacts;
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e) {
            const std::span<const Index> nodes = part.set.places_of(e);
            const auto edge = [&](int c) {
                return model_.coordinates[nodes[c]] - model_.coordinates[nodes[0]];
            };
            const Point fraction =
                nodes.size() == 2 ? (perimeter / 2) * edge(1) : (1.0 / 3) * cross(edge(1), edge(2));
            for (const Index node : nodes)
                contacts[node] += dot(contacts[node], fraction) < 0 ? -fraction : fraction;
        }
        return contacts;
    }

    /// Gives the part nodes of its own wherever it lies in the ground, and links them to the ground's.
    void bond(const PartSpec& spec, const BondSpec& grip, std::size_t index) {
        std::vector<bool> slips(model_.coordinates.size());
        for (const Part& part : model_.parts) {
            if (part.set.cell() != Cell::solid) continue;
            for (const Index node : part.set.nodes) slips[node] = true;
        }
        for (const Reference& name : grip.anchored) {
            const Group* anchors = find_group(model_, name, Use::nodes, diagnostics_);
            for (const Index node : anchors != nullptr ? anchors->nodes : std::vector<Index>{})
                slips[node] = false;
        }
        Part& part = model_.parts[index];
        Part links{part.name + " bond",
                   {Bond<double>{grip.stiffness, grip.adhesion, std::tan(grip.friction),
                                 spec.kind == Kind::membrane ? 1.0 : 0.0}},
                   0,
                   part.first_stage};
        std::map<Index, Index> own;
        for (const auto& [node, contact] : contacts_of(part, spec.per_width * grip.perimeter)) {
            own[node] = slips[node] ? model_.add_node(Point(model_.coordinates[node])) : node;
            if (!slips[node]) continue;
            add_cell(links, Line{node, own[node]});
            links.set.axes.push_back(contact);
        }
        if (links.set.nodes.empty())
            return object_to(spec.group, "shares no free node with a solid, so nothing can be bonded to it",
                             diagnostics_);
        for (Index& node : part.set.nodes) node = own.at(node);
        model_.parts.push_back(std::move(links));
        regroup(spec.group, own);
    }

    /// The part's group moves to its new nodes. Where it crosses another group, they are "part.other".
    void regroup(const Reference& name, const std::map<Index, Index>& own) {
        const Group* moved = find_group(model_, name, Use::elements, diagnostics_);
        const auto renumber = [&](auto& nodes) {
            for (Index& node : nodes) node = own.contains(node) ? own.at(node) : node;
        };
        std::map<std::string, Group> crossings;
        for (const auto& [other, usual] : model_.groups) {
            if (&usual != moved) {
                for (const Index node : meaning_of(model_, other, Use::nodes).nodes) {
                    if (own.contains(node)) crossings[name.name + "." + other].nodes.push_back(own.at(node));
                }
                continue;
            }
            for (auto* meanings : {&model_.groups, &model_.node_sets, &model_.surfaces}) {
                if (!meanings->contains(other)) continue;
                Group& group = meanings->at(other);
                renumber(group.nodes);
                std::ranges::for_each(group.lines, renumber);
                std::ranges::for_each(group.facets, renumber);
                group.complete();
            }
        }
        model_.groups.merge(crossings);
    }

    /// The lever is the size of the smallest beam or shell, so that moments weigh in a residual as forces do.
    void add_rotations() {
        model_.lever = unlimited;
        for (Part& part : model_.parts) {
            const std::size_t places = part.set.places();
            if (part.set.places() == part.set.corners()) continue;
            model_.lever =
                std::min(model_.lever, std::pow(std::ranges::min(model_.sizes(part)), places == 2 ? 1 : 0.5));
            for (std::size_t i = 0; i < part.set.nodes.size(); ++i) {
                Index& node = part.set.nodes[i];
                if (i / places % 2 == 0) continue;
                if (!model_.turning.contains(node))
                    model_.turning[node] = model_.add_node(Point(model_.coordinates[node]));
                node = model_.turning[node];
            }
        }
        for (Part& part : model_.parts) {
            std::visit(
                [&](auto& element) {
                    if constexpr (requires { element.per_lever; }) element.per_lever = 1 / model_.lever;
                },
                part.set.element);
        }
    }

    Model& model_;
    Diagnostics& diagnostics_;
    std::set<std::array<Index, 3>> filled_;
    std::vector<std::pair<const PartSpec*, std::size_t>> bonded_;
};

}  // namespace

void add_parts(const Scene& scene, Model& model, Diagnostics& diagnostics) {
    PartMaker maker(model, diagnostics);
    for (const PartSpec& spec : scene.parts) maker.add(spec);
    maker.finish();
}

}  // namespace jakago
