#include "host/design/wall/slip_section.hpp"

#include "host/design/wall/tails.hpp"

namespace jakago::design {
namespace {

double floor_under(const WallSpec& wall, double usual) {
    const WallSpec::Foundation& foundation = wall.foundation;
    const double heel = std::min(wall.courses[0].heel().y, 0.0);
    if (foundation.is_rigid) return heel;
    if (!wall.bedrock.empty()) return std::min(std::ranges::min(wall.bedrock, {}, &Planar::y).y, heel);
    const double floor =
        heel - (foundation.has_firm_base ? foundation.depth : std::max(usual, foundation.depth));
    if (wall.ground) return floor;
    const std::vector<Strata::Layer> soft = layers_under(wall, {1e-3, 0});
    return std::max(floor, soft.empty() ? heel : soft.back().base);
}

/// Down to where the soil behind would have to pull, by Rankine's theory, but not as far as the heel.
Crack crack_of_theory(const WallSpec& tier, const Planar& surface) {
    const SectionLoads loads(tier, {});
    const double most = 0.9 * (surface.y - tier.courses[0].heel().y);
    const auto pulls = [&](double depth) {
        const Planar at = surface - Planar{0, depth};
        const Material soil = tier.strata.at(at);
        return 2 * cohesion_of(soil) >
               std::tan(std::numbers::pi / 4 - friction_of(soil) / 2) * loads.soil_over(at, surface.y);
    };
    double depth = 0;
    for (const double step : {most / 16, most / 256, most / 4096}) {
        while (step > 0 && depth + step <= most && pulls(depth + step)) depth += step;
    }
    const bool is_wet = tier.required.code->conventions.wet_crack > 0 &&
                        is_undrained(tier.strata.at(surface - Planar{0, 1e-3}));
    return {depth, is_wet ? depth : 0};
}

class SectionBuilder {
public:
    SectionBuilder(const WallSpec& wall, const Window& window) : wall_(wall), window_(window) {
        window_.last = std::min(window.last, wall.tiers() - 1);
        for (int i = 0; i < wall.tiers(); ++i) tiers_.push_back(wall.tier(i));
        WallSpec& last = tiers_.back();
        if (!last.backfill)
            last.backfill.emplace(WallSpec::Backfill{}).below_crest =
                last.crest().y - last.foundation.embedment;
    }

    SlipSection build() && {
        double rear = 0;
        for (const WallSpec::Course& course : wall_.courses) {
            section_.regions.push_back({course.outline(), course.parts.infill,
                                        course.tier >= window_.first && course.tier <= window_.last});
            rear = std::max(rear, std::ranges::max(course.outline(), {}, &Planar::x).x);
        }
        for (const WallSpec::TailLayer& layer : wall_.tail_layers()) rear = std::max(rear, layer.tip.x);
        const double size = window_.scale * size_for_circles(wall_);
        section_.floor = floor_under(wall_, 2 * size);
        if (!wall_.foundation.is_rigid && wall_.bedrock.size() > 1) section_.bedrock = wall_.bedrock;
        trace_surfaces(3 * size + wall_.foundation.surface.back().x, rear + 4 * size);
        add_soils();
        for (int i = 0; i < wall_.tiers(); ++i) add_tails(i);
        add_loads();
        section_.water =
            wall_.water && !wall_.water->found.empty() ? wall_.water->found : wall_.water_table();
        section_.water_before = wall_.water ? wall_.water->before : Polyline();
        section_.water_weight = wall_.water ? wall_.water->unit_weight : 0;
        choose_ends();
        return std::move(section_);
    }

private:
    Planar toe_of(int tier) const { return wall_.courses_of(tier)[0].toe; }

    /// Up a tier's face, from its toe to the ground in front.
    Polyline buried_face(int index) const {
        const double level = tiers_[index].foundation.embedment;
        Polyline face{{0, 0}};
        for (const WallSpec::Course& course : tiers_[index].courses) {
            for (const Planar& at :
                 {course.at(course.front, course.bottom), course.at(course.front, course.top())}) {
                const Planar& last = face.back();
                if (last.y < level)
                    face.push_back(at.y <= level ? at
                                                 : last + (level - last.y) / (at.y - last.y) * (at - last));
            }
        }
        return moved(face, toe_of(index));
    }

    /// In front of each tier, and behind the last.
    void trace_surfaces(double reach, double far) {
        const WallSpec::Foundation& foundation = wall_.foundation;
        const Polyline ahead = part_of(foundation.surface, -std::min(buried_face(0).back().x, 0.0), reach);
        Polyline& front = section_.surfaces.emplace_back();
        for (auto point = ahead.rbegin(); point != ahead.rend(); ++point)
            front.push_back({-point->x, foundation.embedment + point->y});
        for (int i = 0; i < wall_.tiers(); ++i) {
            const Polyline line = moved(tiers_[i].backfill.value().surface, toe_of(i) + tiers_[i].fill_top());
            const double end =
                i + 1 < wall_.tiers() ? std::min(toe_of(i + 1).x, buried_face(i + 1).back().x) : far;
            section_.surfaces.push_back(part_of(line, line[0].x, end));
        }
    }

    /// Ground of no known strength is taken as stone, so that surfaces still reach the soil under it.
    void add_soils() {
        const double left = section_.surfaces[0][0].x;
        const double right = section_.surfaces.back().back().x;
        const double bottom = std::min(section_.floor, -wall_.foundation.greatest_fall()) - 1;
        Polygon body{{left, bottom}, {right, bottom}};
        for (int i = wall_.tiers() - 1; i >= 0; --i) {
            const Polyline& behind = section_.surfaces[i + 1];
            const double start = toe_of(i).x + tiers_[i].fill_top().x;
            std::copy_if(behind.rbegin(), behind.rend(), std::back_inserter(body),
                         [&](const Planar& at) { return at.x > start - 1e-9; });
            std::ranges::copy(moved(filled_back(tiers_[i], 0), toe_of(i)), std::back_inserter(body));
            body.push_back(wall_.courses_of(i)[0].heel());
            std::ranges::copy(buried_face(i), std::back_inserter(body));
        }
        body.insert(body.end(), section_.surfaces[0].rbegin(), section_.surfaces[0].rend());
        Polygons bodies{body};
        if (!wall_.bedrock.empty())
            bodies = outside(bodies, under_line(wall_.bedrock, left - 1, right + 1, bottom - 1));
        for (const Polygon& one : bodies) {
            for (Region& region : wall_.strata.regions(one)) section_.regions.push_back(std::move(region));
        }
    }

    void add_tails(int index) {
        const WallSpec& tier = tiers_[index];
        for (const WallSpec::TailLayer& layer : tier.tail_layers()) {
            const WallSpec::Tail& tail = tier.courses[layer.course].tail.value();
            section_.reinforcement.push_back({toe_of(index) + layer.root, toe_of(index) + layer.tip,
                                              tail.strength, tail.friction,
                                              Connection::of(tier, layer, {}).strength()});
        }
    }

    void add_joints() {
        const WallSpec& tier = tiers_[window_.first];
        const bool is_facing =
            tier.has_tails() && tail_spacing_of(tier) < 1.001 && tier.tail_layers()[0].up < 1.001 &&
            std::ranges::max(tier.courses, {}, &WallSpec::Course::width).width < wall_.height() / 3;
        for (std::size_t i = 0; i < tier.courses.size(); ++i) {
            const WallSpec::Course& course = wall_.courses_of(window_.first)[i];
            SlipSection::Joint joint{course.at(course.front, course.bottom),
                                     course.heel(),
                                     tier.foundation.base_friction,
                                     tier.foundation.adhesion,
                                     i == 0,
                                     is_facing};
            if (i > 0) {
                const bool counts = tier.required.code->conventions.joint_cohesion > 0;
                joint.friction = tier.joint_friction;
                joint.cohesion =
                    counts ? cohesion_of_mesh(tier, i, Joint::under(tier, i).width) / course.width : 0;
            }
            if (tier.courses[i].heel().y < tier.fill_top().y) section_.joints.push_back(joint);
        }
    }

    void add_loads() {
        Polyline top;
        for (const Polyline& surface : section_.surfaces)
            std::ranges::copy_if(surface, std::back_inserter(top),
                                 [&](const Planar& at) { return top.empty() || at.x > top.back().x; });
        const double start = wall_.fill_top().x;
        for (const WallSpec::Strip& strip :
             wall_.backfill ? wall_.backfill->all_loads() : std::vector<WallSpec::Strip>()) {
            const Polyline loaded =
                part_of(top, start + strip.from, std::min(start + strip.to, top.back().x));
            for (std::size_t i = 1; i < loaded.size(); ++i)
                section_.loads.push_back({loaded[i - 1],
                                          loaded[i],
                                          {0, -strip.pressure * (loaded[i].x - loaded[i - 1].x)},
                                          strip.action});
        }
        const WallSpec::Course& course = wall_.courses.back();
        const Planar front = course.at(course.front, course.top());
        if (wall_.crest_load > 0)
            section_.loads.push_back({front,
                                      wall_.crest(),
                                      {0, -wall_.crest_load * (wall_.crest().x - front.x)},
                                      wall_.crest_action});
        if (const auto& barrier = wall_.barrier) {
            const Planar at = 0.5 * (front + wall_.crest()) + Planar{0, barrier->height};
            section_.loads.push_back({at, at, {-barrier->force, 0}, barrier->action, false});
        }
    }

    /// The part of the surface behind a tier that no basket of it is under.
    Polyline clear_of(int tier) const {
        const Polyline& surface = section_.surfaces[tier + 1];
        double rear = surface[0].x;
        for (const WallSpec::Course& course : wall_.courses_of(tier))
            rear = std::max(rear, std::ranges::max(course.outline(), {}, &Planar::x).x);
        return part_of(surface, std::min(rear + 1e-3, surface.back().x), surface.back().x);
    }

    void choose_ends() {
        section_.exits = section_.surfaces[window_.first];
        section_.entries = clear_of(window_.last);
        const WallSpec& last = tiers_[window_.last];
        if (wall_.crack) {
            section_.crack = *wall_.crack;
        } else if (wall_.backfill && window_.place != Window::in_front) {
            section_.crack =
                crack_of_theory(last, section_.entries[0] - toe_of(window_.last) + Planar{1e-3, 0});
        }
        if (window_.place == Window::under_wall) {
            if (wall_.backfill) add_joints();
            const bool is_whole = window_.first == 0 && window_.last + 1 == wall_.tiers();
            if (can_slip(wall_) && is_whole) apply(wall_.required.slip, section_);
            section_.pore_pressure_ratio = wall_.required.slip.pore_pressure_ratio;
            return;
        }
        section_.limits = wall_.required.slip;
        section_.pore_pressure_ratio = wall_.required.slip.pore_pressure_ratio;
        // A shorter arc is only a load's own failure in bearing.
        section_.shortest = wall_.height();
        if (window_.place == Window::behind) section_.exits = section_.entries;
        if (window_.place == Window::in_front) section_.entries = section_.exits;
    }

    const WallSpec& wall_;
    Window window_;
    std::vector<WallSpec> tiers_;  ///< each has a backfill, which may be only the ground that it stands in
    SlipSection section_;
};

}  // namespace

bool can_slip(const WallSpec& section) {
    return section.foundation.material && (section.ground || !layers_under(section, {1e-3, 0}).empty());
}

bool needs_slip_surfaces(const WallSpec& section) {
    return can_slip(section) || section.ground || section.has_tails() || !section.benches.empty();
}

double size_for_circles(const WallSpec& section) {
    const double reach = 4 * section.height();
    const double fall =
        section.ground ? -std::ranges::min(part_of(section.foundation.surface, 0, reach), {}, &Planar::y).y
                       : section.foundation.greatest_fall();
    return std::max(section.height() + fall, section.courses[0].width);
}

SlipSection slip_section_of(const WallSpec& section, const Window& window) {
    return SectionBuilder(section, window).build();
}

}  // namespace jakago::design
