#include "host/models/frame_dam/frame.hpp"

#include <fmt/core.h>

#include <map>

namespace jakago::design {
namespace {

using Spot = Vec2<double>;

/// The triangle stands on the whole base. Above its apex, springs are anchored over the apex.
void add_springs(const FrameDamSpec& dam, std::vector<DamFrame::Spring>& springs) {
    const double area = dam.storey_height / dam.springs;
    const double root = std::tan(std::numbers::pi / 4 + friction_of(dam.fill) / 2);
    for (int i = 0; i < dam.springs * dam.storeys; ++i) {
        const double height = (i + 0.5) * area;
        const double length = std::min(height / std::tan(dam.dead_angle), dam.width() / 2);
        const double overburden = dam.fill.unit_weight * (dam.height() - height);
        const double passive = overburden * (root * root - dam.k0) + 2 * root * cohesion_of(dam.fill);
        const double active = overburden * (dam.k0 - 1 / (root * root)) + 2 * cohesion_of(dam.fill) / root;
        springs.push_back({{0, height},
                           {length, height},
                           area,
                           std::max(passive, 1e-3),
                           fmt::format("upstream spring at {:.3g} m", height)});
        springs.push_back({{dam.width(), height},
                           {dam.width() - length, height},
                           area,
                           std::max(active, 1e-3),
                           fmt::format("downstream spring at {:.3g} m", height)});
    }
}

}  // namespace

DamFrame::DamFrame(const FrameDamSpec& dam) {
    for (int storey = 1; storey <= dam.storeys; ++storey) {
        for (int line = 0; line <= dam.bays; ++line) {
            const auto joint = [&](int right, int up) {
                return Spot{(line + right) * dam.bay_width, (storey - 1 + up) * dam.storey_height};
            };
            const auto named = [&](const char* kind) {
                return fmt::format("{} {} of storey {}", kind, line + 1, storey);
            };
            members.push_back({Member::column, joint(0, 0), joint(0, 1), named("column")});
            if (line == dam.bays) continue;
            members.push_back({Member::beam, joint(0, 1), joint(1, 1), named("beam")});
            if (dam.bracing != FrameDamSpec::Bracing::none)
                members.push_back({Member::brace, joint(0, 0), joint(1, 1), named("rising brace")});
            if (dam.bracing == FrameDamSpec::Bracing::cross)
                members.push_back({Member::brace, joint(0, 1), joint(1, 0), named("falling brace")});
        }
    }
    add_springs(dam, springs);
}

const SectionSpec& section_of(const FrameDamSpec& dam, const DamFrame::Member& member) {
    return member.kind == DamFrame::Member::column ? dam.columns
           : member.kind == DamFrame::Member::beam ? dam.beams
                                                   : dam.braces;
}

PlasticFrame plastic_frame(const FrameDamSpec& dam, bool filled) {
    const DamFrame layout(dam);
    const auto& steel = std::get<VonMisesSpec>(dam.steel.law);
    PlasticFrame frame;
    std::map<std::array<long, 2>, int> numbers;
    const auto node = [&](const Spot& at) {
        const auto [entry, is_new] =
            numbers.try_emplace({std::lround(1e6 * at.x), std::lround(1e6 * at.y)}, frame.nodes.size());
        if (is_new) frame.nodes.push_back({at, {at.y == 0, at.y == 0, at.y == 0 && !dam.pinned}});
        return entry->second;
    };
    const auto axial_faces = [](double strength) {
        return std::vector<Spot>{{1 / strength, 0}, {-1 / strength, 0}};
    };
    for (const DamFrame::Member& member : layout.members) {
        const SectionSpec& section = section_of(dam, member);
        const Point rigidity =
            FibreSection<double>{{steel.elastic.young / dam.spacing, 0, 0, 0}, section.quadrant}.rigidity();
        if (member.kind == DamFrame::Member::brace) {
            frame.members.push_back({{node(member.from), node(member.to)},
                                     rigidity.x,
                                     0,
                                     axial_faces(section.area() * steel.yield_stress / dam.spacing),
                                     {member.name}});
            continue;
        }
        std::vector<Spot> points{member.from};
        for (const DamFrame::Spring& spring : layout.springs) {
            if (filled && member.to.x == spring.from.x && member.from.y < spring.from.y &&
                spring.from.y < member.to.y)
                points.push_back(spring.from);
        }
        points.push_back(member.to);
        const bool vertical = member.kind == DamFrame::Member::column;
        for (std::size_t i = 1; i < points.size(); ++i) {
            const std::string far = i + 1 < points.size() ? fmt::format("at {:.3g} m", points[i].y)
                                    : vertical            ? "head"
                                                          : "downstream end";
            frame.members.push_back({{node(points[i - 1]), node(points[i])},
                                     rigidity.x,
                                     rigidity.y,
                                     yield_faces(section, steel.yield_stress / dam.spacing),
                                     {i > 1 ? "" : member.name + (vertical ? ", foot" : ", upstream end"),
                                      member.name + ", " + far}});
        }
    }
    for (const DamFrame::Spring& spring : filled ? layout.springs : std::vector<DamFrame::Spring>()) {
        const int from = node(spring.from);
        frame.nodes.push_back({spring.to, {true, true, true}});
        frame.members.push_back({{from, static_cast<int>(frame.nodes.size()) - 1},
                                 elasticity_of(dam.fill).young * spring.area,
                                 0,
                                 axial_faces(spring.strength * spring.area),
                                 {spring.name}});
    }
    const int top = node({0, dam.height()});
    frame.nodes[top].load[0] = 1;
    return frame;
}

}  // namespace jakago::design
