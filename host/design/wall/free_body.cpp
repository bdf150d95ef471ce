#include "host/design/wall/free_body.hpp"

#include "host/materials/wire/unit_cells.hpp"
#include "kernels/elements/interface.hpp"

namespace jakago::design {

using Source = BodyForce::Source;

/// Practice lumps the mesh into an apparent cohesion. It is kept within what the lacing can carry.
double cohesion_of_mesh(const WallSpec& wall, std::size_t index, double width) {
    constexpr double steel_density = 7850;
    double least = unlimited;
    for (const WallSpec::Course* course : {&wall.courses[index - 1], &wall.courses[index]}) {
        if (!course->parts.mesh) return 0;
        const double partitions = 1 + std::ceil(wall.basket_length / wall.diaphragm_spacing - 0.05);
        const double area = 2 / course->width + 2 / course->height + partitions / wall.basket_length;
        const double mass = steel_density * area *
                            std::visit([](const auto& mesh) { return wire_volume(mesh); },
                                       std::get<WireMeshSpec>(course->parts.mesh->law));
        least = std::min({least, 98.1e3 * std::max(0.03 * mass - 0.05, 0.0) * width,
                          course->lacing * 2 * (1 + width / wall.basket_length)});
    }
    return least;
}

WallSpec design_section(const WallSpec& wall, const Combination& combination) {
    WallSpec section = wall;
    if (auto& backfill = section.backfill) {
        const double fraction = combination.wall_friction > 0 ? combination.wall_friction : 1;
        backfill->wall_friction =
            combination.angle_of(std::min(backfill->wall_friction, fraction * wall.least_friction()));
    }
    for (Material& soil : section.strata.soils) soil = combination.factored(soil);
    WallSpec::Foundation& foundation = section.foundation;
    foundation.adhesion /=
        combination.strength_of(foundation.material ? friction_of(*foundation.material) : 1);
    foundation.base_friction = combination.angle_of(foundation.base_friction);
    if (foundation.material) foundation.material = combination.factored(*foundation.material);
    if (wall.required.passive > 0 && combination.sliding + combination.overturning > 0) {
        const double retained = std::max(wall.fill_top().y - foundation.embedment, 0.0);
        foundation.embedment -=
            std::min({wall.required.code->conventions.overdig * retained, 0.5, foundation.embedment});
    }
    section.joint_friction = combination.angle_of(wall.joint_friction);
    for (WallSpec::Course& course : section.courses) {
        course.parts.infill = combination.factored(course.parts.infill);
        if (course.tail) course.tail->friction = combination.angle_of(course.tail->friction);
    }
    return section;
}

Connection Connection::of(const WallSpec& wall, const WallSpec::TailLayer& layer, const Planar& shake) {
    const WallSpec::Course& own = wall.courses[layer.course];
    const WallSpec::Tail& tail = own.tail.value();
    Connection found{tail.friction, 0, own.lacing, tail.connection};
    if (layer.index > 0) return found;
    found.lacing = layer.course == 0 ? 0 : std::min(own.lacing, wall.courses[layer.course - 1].lacing);
    if (!found.stated && tail.material && own.parts.mesh && tail.material->name == own.parts.mesh->name)
        found.stated = tail.strength;
    const SectionLoads loads(wall, {shake});
    for (const WallSpec::Course& above : std::span(wall.courses).subspan(layer.course))
        found.clamping -= loads.on(above.outline(), above.parts.infill).force.y;
    found.clamping = std::max(found.clamping, 0.0);
    return found;
}

Anchorage FreeBody::anchorage(const WallSpec::TailLayer& layer) const {
    const WallSpec::Tail& tail = wall().courses[layer.course].tail.value();
    const auto run_of = [](const Thrust& one) {
        return one.wedge.reach.x / std::max(one.wedge.reach.y, tiny);
    };
    double run = run_of(thrust);
    for (const Thrust& lesser : lesser_thrusts) run = std::max(run, run_of(lesser));
    const double slip = thrust.plane.heel.x + run * (layer.root.y - thrust.plane.heel.y);
    const double anchored = std::clamp(layer.tip.x - slip, 0.0, tail.length);
    return {layer.root,
            tail.strength,
            anchored,
            SectionLoads(wall(), {shake}).overburden(layer.tip - Planar{anchored / 2, 0}, anchored),
            tail.friction,
            Connection::of(wall(), layer, shake),
            conventions().on_grip(combination.is_seismic())};
}

FreeBody::FreeBody(std::shared_ptr<const WallSpec> section, Combination chosen, const Planar& shaken_by,
                   std::size_t course, bool as_block, ThrustFinder& finder)
    : combination(std::move(chosen)),
      shake(shaken_by),
      index(course),
      is_block(as_block),
      section_(std::move(section)) {
    const SectionLoads loads(wall(), {shake});
    Polygon between;
    const ThrustPlane plane = place(loads, between);
    if (wall().backfill) soil = loads.on_soil(between);
    add_weights(plane, between);
    add_free_water();
    add_thrusts(plane, finder);
    add_loads(loads);
    add_resistances(loads);
}

/// Baskets that stand out behind the plane count as negative soil, since the wedge takes them for soil.
ThrustPlane FreeBody::place(const SectionLoads& loads, Polygon& between) {
    const WallSpec::Course& course = wall().courses[index];
    const Planar root = wall().tilted(course.back(), course.bottom);
    const double wall_friction = wall().backfill ? wall().backfill->wall_friction : 0;
    joint = Joint::under(wall(), index);
    between = filled_back(wall(), index);
    if (!is_block) {
        tilt = wall().batter;
        return {root, between.empty() ? root : between.front(), wall_friction};
    }
    const Planar start = wall().fill_top();
    const Planar heel{std::max(root.x + course.tail.value().length, start.x), root.y};
    const Planar top{heel.x, loads.surface_at(heel.x)};
    joint = {course.number, {joint.toe.x, root.y}, heel.x - joint.toe.x};
    between.insert(between.end(), {heel, top});
    const Polyline& surface = wall().backfill.value().surface;
    for (auto point = surface.rbegin(); point != surface.rend(); ++point) {
        if (point->x >= 0 && start.x + point->x < heel.x) between.push_back(start + *point);
    }
    const double reach = 2 * (top.y - heel.y);
    const double slope = std::atan2(std::max(loads.surface_at(start.x + reach) - start.y, 0.0), reach);
    const bool along_slope = conventions().block_thrust_along_slope > 0 && !combination.is_seismic();
    return {heel, top, along_slope ? std::min(slope, wall().least_friction()) : wall_friction};
}

/// Each weight is given dry, and all that water does to them as one force.
void FreeBody::add_weights(const ThrustPlane& plane, const Polygon& between) {
    const Loading loading{{conventions().wall_inertia * shake.x, shake.y}};
    const SectionLoads loads(wall(), loading);
    Load water;
    for (std::size_t i = wall().courses.size(); i-- > index;) {
        const WallSpec::Course& course = wall().courses[i];
        const Polygon outline = course.outline();
        const Load dry = spread_over(outline, course.parts.infill.unit_weight * loading.pull());
        forces.push_back(
            {Source::course, ForceGroup::weight, dry, course.number, course.width * course.height});
        water = water + loads.of_water(outline, course.parts.infill.porosity);
    }
    const bool has_soil =
        wall().backfill && (is_block || conventions().soil_on_steps > 0) && plane.top.y > plane.heel.y;
    for (const Source source : {Source::soil, Source::overlap}) {
        const Polygon part =
            left_of(between, plane.heel, (source == Source::soil ? 1.0 : -1.0) * (plane.top - plane.heel));
        if (!has_soil || std::abs(area_of(part)) < 1e-9) continue;
        const Load wet = loads.of_water(part);
        forces.push_back({source, ForceGroup::weight, loads.on_soil(part) - wet, 0, area_of(part)});
        water = water + wet;
    }
    if (water.size() > 1e-6) forces.push_back({Source::water, ForceGroup::weight, water});
}

/// Westergaard's. Water that is free to move draws away from the face as the wall is thrown outward, and
/// presses on a bare back.
void FreeBody::add_free_water() {
    if (!wall().water || shake.x == 0) return;
    const WallSpec::WaterLevels& water = wall().water.value();
    const double bed = wall().foundation.embedment;
    Load load;
    for (const auto& [level, low] :
         {std::pair{water.front, bed}, {water.behind, wall().backfill ? wall().fill_top().y : bed}}) {
        const double from = std::max(level - wall().crest().y, 0.0);
        const double to = level - std::max(low, joint.toe.y);
        if (to <= from) continue;
        const double sum = std::pow(to, 1.5) - std::pow(from, 1.5);
        const double centre = 0.6 * (std::pow(to, 2.5) - std::pow(from, 2.5)) / sum;
        load = load + Load::at({0, level - centre},
                               {-7.0 / 12 * shake.x * water.unit_weight * std::sqrt(level - low) * sum, 0});
    }
    if (load.size() > 0) forces.push_back({Source::free_water, ForceGroup::weight, load});
}

double FreeBody::factor_on(Action action, bool on_wall) const {
    if (action == Action::permanent) return combination.weight;
    if (action == Action::variable) return on_wall ? combination.variable_on_wall : combination.variable;
    return combination.situation == Situation::accidental ? combination.accidental : 0;
}

/// Cohesion makes a thrust no sum of its parts, so the other loads go into the wedge at their factored size.
void FreeBody::add_thrusts(const ThrustPlane& plane, ThrustFinder& finder) {
    load_scale = combination.variable / combination.earth;
    permanent = finder.find({wall(), {shake, 0, 0}}, plane, combination);
    const SectionLoads loads(wall(),
                             {shake, load_scale, factor_on(Action::accidental, false) / combination.earth});
    thrust = finder.find(loads, plane, combination);
    if (wall().has_tails() && !is_block && !loads.strips().empty()) {
        lesser_thrusts.push_back(finder.find(loads.with_only({}), plane, combination));
        for (std::size_t i = 0; i < loads.strips().size(); ++i) {
            if (!loads.strips()[i].is_of_tier)
                lesser_thrusts.push_back(finder.find(loads.with_only(i), plane, combination));
        }
    }
    if (permanent.load.size() > 0) forces.push_back({Source::earth, ForceGroup::earth, permanent.load});
    if (load_scale == 0) load_scale = 1;
    Load added = (1 / load_scale) * (thrust.load - permanent.load);
    if (added.size() < 1e-6) return;
    if (conventions().horizontal_surcharge > 0)
        added = Load::at(plane.heel + Planar{0, added.height_above(plane.heel)}, {-added.size(), 0});
    forces.push_back({Source::variable_earth, ForceGroup::variable_earth, added});
}

/// What lies over the body is given with its factors, since its strips may be of different kinds.
void FreeBody::add_loads(const SectionLoads& loads) {
    if (wall().crest_load * factor_on(wall().crest_action, true) > 0)
        forces.push_back({Source::crest, ForceGroup::crest, loads.on_crest()});
    if (const auto& barrier = wall().barrier;
        barrier && barrier->force * factor_on(barrier->action, true) > 0) {
        const WallSpec::Course& top = wall().courses.back();
        const Planar foot = wall().tilted(top.front + top.width / 2, top.top());
        forces.push_back({Source::barrier, ForceGroup::barrier,
                          Load::at(foot + Planar{0, barrier->height}, {-barrier->force, 0})});
    }
    const WallSpec::Course& top = wall().courses.back();
    const double front = wall().ground ? top.at(top.front, top.top()).x : wall().fill_top().x;
    Load over;
    Load tier;
    for (const WallSpec::Strip& strip : loads.strips()) {
        const Load load = loads.of_strip(strip, front, is_block ? thrust.plane.top.x : wall().fill_top().x);
        if (strip.is_of_tier && strip.action == Action::permanent) {
            tier = tier + load;
        } else {
            over = over + factor_on(strip.action, false) * load;
        }
    }
    if (tier.force.y != 0) forces.push_back({Source::tier, ForceGroup::weight, tier.vertical()});
    if (tier.force.x != 0) forces.push_back({Source::tier, ForceGroup::earth, tier.horizontal()});
    if (over.size() > 1e-3) forces.push_back({Source::over_block, ForceGroup::over_block, over});
}

void FreeBody::add_resistances(const SectionLoads& loads) {
    const Code& code = *wall().required.code;
    const auto divisor = [&](double factor) {
        return conventions().factored_tails > 0 && factor > 0 ? code.required(factor) : 1;
    };
    for (const WallSpec::TailLayer& layer : wall().tail_layers()) {
        if (is_block || layer.course < index) continue;
        const Anchorage tail = anchorage(layer);
        const double held =
            std::min(tail.strength / divisor(combination.rupture),
                     std::min(tail.grip(), tail.connection.strength()) / divisor(combination.pull_out));
        if (held > 0) tails = tails + reserves_.emplace_back(Load::at(tail.root, {held, 0}));
    }
    // The factor on sliding divides all the resistance later, so here it is only what the passive one adds.
    const double on_sliding = combination.sliding > 0 ? code.required(combination.sliding) : 1;
    passive = std::min(on_sliding / code.required(combination.passive), 1.0) *
              passive_above(loads, joint.toe, combination.guards_bearing);
    if (passive.force.x > 0) reserves_.push_back(passive);
    std::ranges::stable_sort(reserves_, {}, [](const Load& one) { return one.height_above({}); });

    const WallSpec::Foundation& foundation = wall().foundation;
    friction = is_on_ground() ? foundation.base_friction : wall().joint_friction;
    if (is_block) friction = std::min(friction, wall().courses[index].tail.value().friction);
    if (!is_on_ground()) {
        if (!is_block && conventions().joint_cohesion > 0)
            mesh_cohesion = cohesion_of_mesh(wall(), index, joint.width);
        return;
    }
    adhesion = foundation.adhesion;
    if (!foundation.material) return;
    footing_.emplace(loads, joint, tilt, combination.guards_bearing);
    if (is_undrained(*foundation.material)) undrained = cohesion_of(*foundation.material);
    if (undrained && conventions().undrained_cap > 0 && wall().water &&
        std::max(wall().water->front, wall().water->behind) >= 0)
        grip_cap = conventions().undrained_cap;
    // Under a block the fill lies on a tail, and may slide over that.
    if (is_block && adhesion > 0)
        grip_cap = std::min(grip_cap, std::tan(wall().courses[index].tail.value().friction));
}

std::vector<Pattern> FreeBody::patterns() const {
    const Combination& c = combination;
    const auto of_thrust = [&](double most, double least) {
        std::vector<Planar> options{{most, most}, {least, least}};
        if (conventions().single_source == 0) options.push_back({most, least});
        return options;
    };
    const auto of_load = [&](Action action) {
        const double least = action == Action::permanent ? c.weight_favourable : 0;
        return std::vector<Planar>{{factor_on(action, true), factor_on(action, true)}, {least, least}};
    };
    const std::array<std::vector<Planar>, force_groups> options{
        std::vector<Planar>{{c.water, c.weight}, {c.water, c.weight_favourable}},
        of_thrust(c.earth, c.earth_favourable),
        of_thrust(load_scale * c.earth, 0),
        of_load(wall().crest_action),
        of_load(wall().barrier ? wall().barrier->action : Action::variable),
        std::vector<Planar>{{1, 1}, {0, 0}}};
    std::vector<Pattern> all(1);
    for (std::size_t group = 0; group < force_groups; ++group) {
        const Planar& first = options[group].front();
        for (Pattern& pattern : all) pattern[group] = first;
        if (std::ranges::count(forces, static_cast<ForceGroup>(group), &BodyForce::group) == 0) continue;
        const std::size_t count = all.size();
        for (const Planar& option : options[group]) {
            for (std::size_t i = 0; i < count && (option.x != first.x || option.y != first.y); ++i)
                all.emplace_back(Pattern(all[i]))[group] = option;
        }
    }
    return all;
}

/// Tails and the ground in front push back no harder than they are pushed, nor past the joint's middle. That
/// moment takes the least force from the highest, and the most from the lowest. Any force between the two can
/// be had, and the one that leaves the least shear is taken. So a stronger tail only widens the choice.
Load FreeBody::call_on(const Load& unaided, const Planar& middle) const {
    double moment = 0;
    double least = 0;
    for (auto one = reserves_.rbegin(); one != reserves_.rend() && one->height_above(middle) > 1e-9; ++one) {
        const double arm = one->height_above(middle);
        const double taken = std::max(
            std::min({one->force.x, -unaided.force.x - least, (unaided.tipping(middle) - moment) / arm}),
            0.0);
        least += taken;
        moment += taken * arm;
    }
    double most = 0;
    double left = moment;
    for (const Load& one : reserves_) {
        const double arm = std::max(one.height_above(middle), 0.0);
        const double taken = arm * one.force.x > left + 1e-6 ? std::max(left, 0.0) / arm : one.force.x;
        most += taken;
        left -= taken * arm;
    }
    const double without_shear = unaided.force.y * std::tan(tilt) - unaided.force.x;
    const double force = std::max(std::min(most, without_shear), least);
    return force > 0 ? Load::at(middle + Planar{0, moment / force}, {force, 0}) : Load{};
}

Resultant FreeBody::resolve(const Pattern& pattern) const {
    Resultant found;
    found.pattern = pattern;
    found.joint = joint;
    for (const BodyForce& force : forces) {
        Load& sum = force.group == ForceGroup::earth || force.group == ForceGroup::variable_earth
                        ? found.thrust
                        : found.rest;
        sum = sum + force.load.factored(pattern[static_cast<int>(force.group)]);
    }
    const Load driving = found.thrust + found.rest.horizontal();
    const Load unaided = found.thrust + found.rest;
    const Load reserve = tails + passive;

    const Planar inward{std::cos(tilt), -std::sin(tilt)};
    found.called_on = call_on(unaided, joint.toe + (joint.width / 2) * inward);
    found.joint.carry(tilt, unaided + found.called_on);

    const double normal = std::max(found.joint.normal_force, 0.0);
    const double contact = found.joint.effective_width();
    found.adhesion = mesh_cohesion + std::min(adhesion * contact, adhesion_over_pressure * normal);
    found.grip =
        std::min({normal * std::tan(friction) + found.adhesion, undrained ? *undrained * contact : unlimited,
                  grip_cap < unlimited ? grip_cap * normal : unlimited});
    found.sliding = {found.grip + dot((found.rest.vertical() + reserve).force, inward),
                     -dot(driving.force, inward)};
    found.overturning = {-(unaided.vertical() + reserve).tipping(joint.toe),
                         driving.horizontal().tipping(joint.toe)};
    if (!is_on_ground()) return found;
    found.capacity = wall().foundation.bearing_capacity;
    if (footing_ && !found.capacity) found.bearing = footing_->bearing(found.joint);
    if (found.bearing) found.capacity = found.bearing->at_the_base();
    return found;
}

}  // namespace jakago::design
