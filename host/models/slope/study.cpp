#include "host/models/slope/study.hpp"

#include <fmt/format.h>

#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

using design::Polyline;
using design::SlipSection;

/// What the stages do to the ground.
struct Staged {
    Water water;
    std::vector<SlipSection::SurfaceLoad> loads = {};
    design::Shakes shakes = {};
};

void add_stage(const Model& model, const Stage& stage, design::Action action, Staged& staged) {
    const auto place = [&](Index node) {
        return Planar{model.coordinates[node].x, model.coordinates[node].y};
    };
    if (stage.water) staged.water = *stage.water;
    if (stage.seismic)
        staged.shakes = norm(*stage.seismic) > 0 ? design::Shakes{{-stage.seismic->x, stage.seismic->y}}
                                                 : design::Shakes{};
    for (const NodalForce& load : std::span(stage.forces).subspan(stage.strip_forces))
        staged.loads.push_back(
            {place(load.node), place(load.node), {load.force.x, load.force.y}, action, false});
    for (const SurfacePressure& load : stage.pressures) {
        for (const Facet& facet : load.facets) {
            const Point area = area_of(model, facet);
            const auto [from, to] = std::minmax({place(facet[0]), place(facet[1])},
                                                [](const Planar& a, const Planar& b) { return a.x < b.x; });
            staged.loads.push_back({from, to, -load.value * Planar{area.x, area.y}, action, false});
        }
    }
}

SlipSection section_within(const Ground::Window& window, const Ground& ground, const Staged& staged) {
    const Polyline surface = design::part_of(ground.surface, window.left, window.right);
    SlipSection section{
        .regions = ground.regions(window),
        .exits = surface,
        .entries = surface,
        .floor = window.bottom,
        .bedrock = ground.bedrock.size() > 1 ? ground.bedrock : Polyline(),
        .water = staged.water.table,
        .water_before = ground.water_before,
        .water_weight = staged.water.table.empty() ? ground.water_weight : staged.water.unit_weight,
        .loads = staged.loads,
        .reinforcement = ground.reinforcement,
        .crack = ground.crack.value_or(design::Crack{})};
    const bool has_sand = std::ranges::any_of(
        section.regions, [](const design::Region& region) { return cohesion_of(region.material) < 1e3; });
    for (const Ground::Load& load : ground.loads) {
        // Sand gives way at the very edge of any load, which is no failure of the slope or of the footing.
        const double as_soil =
            std::max(load.pressure, load.pressure_at_to) / std::max(ground.material.unit_weight, 1.0);
        if (has_sand)
            section.shortest = std::max(
                section.shortest, std::min({3 * as_soil, 2 * (load.to - load.from), ground.relief() / 2}));
        // A ramp is taken in steps.
        const int steps = load.pressure == load.pressure_at_to ? 1 : 16;
        for (int step = 0; step < steps; ++step) {
            const Polyline loaded =
                design::part_of(surface, std::lerp(load.from, load.to, 1.0 * step / steps),
                                std::lerp(load.from, load.to, (step + 1.0) / steps));
            for (std::size_t i = 1; i < loaded.size(); ++i) {
                const double force =
                    load.at((loaded[i - 1].x + loaded[i].x) / 2) * (loaded[i].x - loaded[i - 1].x);
                section.loads.push_back({loaded[i - 1], loaded[i], {0, -force}, load.action, false});
            }
        }
    }
    return section;
}

SlipSection mirrored(SlipSection section) {
    const auto mirror = [](std::vector<Planar>& points) {
        for (Planar& at : points) at.x = -at.x;
        std::ranges::reverse(points);
    };
    const auto mirror_ends = [](Planar& from, Planar& to) {
        std::tie(from, to) = std::pair(Planar{-to.x, to.y}, Planar{-from.x, from.y});
    };
    for (Polyline* line :
         {&section.exits, &section.entries, &section.bedrock, &section.water, &section.water_before})
        mirror(*line);
    for (design::Region& region : section.regions) mirror(region.outline);
    for (SlipSection::SurfaceLoad& load : section.loads) {
        mirror_ends(load.from, load.to);
        load.force.x = -load.force.x;
    }
    for (design::Reinforcement& layer : section.reinforcement) {
        mirror_ends(layer.from, layer.to);
        layer.connection = 0;
    }
    return section;
}

/// One that holds any surface that is given.
Ground::Window first_window(const SlopeSpec& slope) {
    Ground::Window window = slope.window;
    Polyline given = slope.slip.surface;
    if (const auto& circle = slope.slip.circle)
        given = {circle->centre - Planar{circle->radius, circle->radius},
                 circle->centre + Planar{circle->radius, 0}};
    for (const Planar& at : slope.bank ? Polyline() : given)
        window = {std::min(window.left, at.x), std::max(window.right, at.x),
                  slope.ground.bedrock.empty() ? std::min(window.bottom, at.y - 1) : window.bottom};
    return window;
}

/// The window widens for as long as a critical surface is at its edge, and that gains.
SlopeStudy::Side search_side(const SlopeSpec& slope, const Staged& staged, bool is_back) {
    const auto side_within = [&](const Ground::Window& window) {
        SlipSection section = section_within(window, slope.ground, staged);
        if (is_back) section = mirrored(std::move(section));
        design::apply(slope.slip, section);
        return SlopeStudy::Side{std::move(section)};
    };
    const auto search = [&](SlopeStudy::Side& side) {
        side.overall =
            design::check_overall(side.section, slope.code ? &*slope.code : nullptr, staged.shakes);
        std::vector<design::SlipCase> cases = side.overall.characteristic;
        cases.insert(cases.end(), side.overall.cases.begin(), side.overall.cases.end());
        return cases;
    };
    Ground::Window window = first_window(slope);
    SlopeStudy::Side side = side_within(window);
    std::vector<design::SlipCase> cases = search(side);
    for (int round = 0; round < 5 && !slope.bank && !slope.slip.gives_one(); ++round) {
        window = slope.ground.widened(window, window.right - window.left);
        SlopeStudy::Side wider = side_within(window);
        if (std::ranges::none_of(cases, [&](const design::SlipCase& one) {
                return is_on_an_edge(one.slip, side.section, wider.section);
            }))
            break;
        std::vector<design::SlipCase> others = search(wider);
        if (std::ranges::equal(cases, others,
                               [](const design::SlipCase& known, const design::SlipCase& other) {
                                   return other.slip.least() > 0.998 * known.slip.least();
                               }))
            break;
        std::tie(side, cases) = std::pair(std::move(wider), std::move(others));
    }
    return side;
}

}  // namespace

SlopeStudy study_of(const SlopeSpec& slope, const Model& model) {
    Staged staged{{slope.ground.water, slope.ground.water_weight}};
    SlopeStudy study{{section_within(slope.window, slope.ground, staged)}};
    const auto safety = std::find_if(model.stages.rbegin(), model.stages.rend(),
                                     [](const Stage& stage) { return stage.finds_safety; });
    const auto end = safety == model.stages.rend() ? model.stages.end() : safety.base();
    for (auto stage = model.stages.begin(); stage != end; ++stage) {
        if (stage->finds_safety && stage + 1 != end) continue;
        add_stage(model, *stage, slope.loads, staged);
        if (stage->removes || !stage->moves.empty())
            study.refusal =
                fmt::format("the stage \"{}\" digs the ground or moves its supports", stage->name);
        if (stage->dynamics) study.unchecked = {"the dynamic stages"};
    }
    for (const Part& part : model.parts) {
        if (part.set.cell() == Cell::solid && part.first_stage > 0) study.refusal = "a stage adds ground";
    }
    if (std::ranges::count(model.parts, Cell::bar, [](const Part& part) { return part.set.cell(); }) >
        std::ssize(slope.ground.reinforcement))
        study.unchecked.emplace_back("the help of bars and beams on slip surfaces");
    for (const design::Region& region : study.front.section.regions) {
        if (!soil_of(region.material))
            study.refusal = fmt::format("\"{}\" is not a soil with a friction angle", region.material.name);
    }
    if (!study.refusal.empty()) {
        study.refusal = "There are no slip surfaces, because " + study.refusal + '.';
        return study;
    }
    study.front = search_side(slope, staged, false);
    study.critical_acceleration =
        design::critical_acceleration(study.front.section, study.front.overall.characteristic[0]);
    if (slope.slip.leaves_any_out()) {
        study.unchecked.push_back(design::other_surfaces().what);
    } else if (!std::ranges::is_sorted(slope.ground.surface, {}, &Planar::y)) {
        for (Planar& shake : staged.shakes) shake.x = std::abs(shake.x);
        study.back = search_side(slope, staged, true);
    }
    return study;
}

}  // namespace jakago
