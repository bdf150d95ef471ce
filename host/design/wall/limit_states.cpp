#include "host/design/wall/limit_states.hpp"

#include <fmt/core.h>

#include "host/design/wall/slip_section.hpp"
#include "host/design/wall/tiers.hpp"

namespace jakago::design {
namespace {

constexpr std::array english_states{"sliding",
                                    "overturning",
                                    "eccentricity",
                                    "bearing",
                                    "pressure",
                                    "allowable pressure",
                                    "mesh of course {}",
                                    "lacing",
                                    "ties of course {}",
                                    "frame of course {}",
                                    "rupture of tail {}",
                                    "pull-out of tail {}",
                                    "connection of tail {}",
                                    "length of the tails",
                                    "spacing of the tails",
                                    "embedment",
                                    "slenderness",
                                    "piping"};
constexpr std::array japanese_states{"滑動",
                                     "転倒",
                                     "偏心量",
                                     "支持力",
                                     "圧縮応力度",
                                     "地盤反力度",
                                     "{} 段目の金網",
                                     "結束",
                                     "{} 段目の控え線",
                                     "{} 段目の枠線",
                                     "{} 段目の補強材の破断",
                                     "{} 段目の補強材の引抜き",
                                     "{} 段目の補強材の連結部",
                                     "補強材の長さ",
                                     "補強材の間隔",
                                     "根入れ深さ",
                                     "高さと幅の比",
                                     "パイピング"};

void give_names(WorkedCheck& worked) {
    using enum LimitState;
    const FreeBody& body = *worked.body;
    Check& check = worked.check;
    const LimitState state = worked.state;
    const bool is_of_tail = state == rupture || state == pull_out || state == connection;
    const std::string number = is_of_tail ? name_of_tail(body.wall(), worked.part)
                                          : std::to_string(body.wall().courses[body.index].number);
    if (state != slope) {
        const bool is_shear = state == sliding && !body.is_on_ground() && !body.is_block;
        check.name =
            is_shear ? "shear" : fmt::format(fmt::runtime(english_states[static_cast<int>(state)]), number);
        check.japanese_name = fmt::format(fmt::runtime(japanese_states[static_cast<int>(state)]), number);
    }
    if (body.is_block) {
        check.name += " of the reinforced block";
        check.japanese_name = "補強領域の" + check.japanese_name;
    }
    if (!body.is_on_ground() && state != mesh && state != ties && state != frame) {
        check.name += fmt::format(" under course {}", number);
        check.japanese_name = fmt::format("{} 段目下面の{}", number, check.japanese_name);
    }
    if (const int tier = body.wall().courses[0].tier;
        tier > 0 && body.is_on_ground() && !is_of_tail && state != mesh && state != ties && state != frame) {
        check.name += fmt::format(", in tier {}", tier + 1);
        check.japanese_name += fmt::format("（第 {} 壁）", tier + 1);
    }
    if (body.wall().has_toe_cut_back) {
        check.name += ", without the projecting toe";
        check.japanese_name += "（つま先の張出しを除く）";
    }
    if (body.combination.guards_bearing) {
        check.name += ", with the soil's own dilation";
        check.japanese_name += "（ダイレイタンシーを考慮）";
    }
    if (body.combination.guards_strength) {
        check.name += ", with reduced strength";
        check.japanese_name += "（強度低減時）";
    }
    const auto situation = static_cast<int>(body.combination.situation);
    check.name += situation_endings[situation];
    check.japanese_name += japanese_situation_endings[situation];
    check.combination = body.combination.name;
}

/// Keeps the worst of each check, over the patterns and the earthquake's signs of one combination.
class Examiner {
public:
    void examine(const std::shared_ptr<const FreeBody>& body) {
        body_ = body;
        const bool is_guard = body->combination.guards_bearing || body->combination.guards_strength ||
                              body->wall().has_toe_cut_back;
        const std::vector<Pattern> patterns = body->patterns();
        for (const Pattern& pattern : patterns) {
            resultant_ = body->resolve(pattern);
            check_stability();
            if (!body->is_block && !is_guard) check_baskets();
        }
        if (body->is_block || is_guard) return;
        resultant_ = body->resolve(patterns.front());
        check_slenderness();
        if (!body->is_on_ground()) return;
        check_tails();
        check_layout();
        check_slopes();
        check_piping();
    }

    std::vector<WorkedCheck> worst;

private:
    void offer(LimitState state, Check check, std::size_t part = 0) {
        const auto same = std::ranges::find_if(worst, [&](const WorkedCheck& other) {
            return other.state == state && other.part == part && other.body->is_block == body_->is_block;
        });
        if (same == worst.end()) {
            worst.push_back({std::move(check), state, body_, resultant_, part});
        } else if (check.usage() > same->check.usage()) {
            *same = {std::move(check), state, body_, resultant_, part};
        }
    }

    void offer_ratio(LimitState state, const Ratio& ratio, double factor, std::size_t part = 0) {
        if (factor == 0) return;
        offer(state,
              {"", ratio.factor(), body_->wall().required.code->required(factor), "", 0, "", "",
               ratio.driving, ratio.resisting},
              part);
    }

    void check_stability() {
        using enum LimitState;
        const Combination& c = body_->combination;
        const WallSpec& wall = body_->wall();
        const Joint& joint = resultant_.joint;
        offer_ratio(sliding, resultant_.sliding,
                    body_->is_block && c.block_sliding > 0 ? c.block_sliding : c.sliding);
        // Where a block below is no wider, this one can fail sooner only by sliding.
        const auto below = std::span(wall.courses).first(body_->index);
        if (body_->is_block && std::ranges::any_of(below, [&](const WallSpec::Course& course) {
                return course.tail && course.tail->length <= wall.courses[body_->index].tail.value().length;
            }))
            return;
        offer_ratio(overturning, resultant_.overturning, c.overturning);
        if (c.eccentricity > 0 &&
            (body_->is_on_ground() || (body_->conventions().joint_eccentricity > 0 && c.sliding > 0)))
            offer(eccentricity, {"", std::abs(joint.eccentricity), c.eccentricity * joint.width, "m", 0, ""});
        if (!body_->is_block && !c.guards_bearing && is_reinforced_soil(wall)) return;
        if (resultant_.capacity) {
            offer_ratio(bearing, {*resultant_.capacity, joint.mean_pressure()},
                        body_->is_block && c.block_bearing > 0 ? c.block_bearing : c.bearing);
        }
        if (body_->is_on_ground() && wall.foundation.allowable_pressure && c.allowable > 0) {
            offer(allowable,
                  {"", body_->conventions().edge_pressure > 0 ? joint.edge_pressure() : joint.mean_pressure(),
                   c.allowable * *wall.foundation.allowable_pressure, "Pa", 0, ""});
        }
    }

    void check_baskets() {
        const Combination& c = body_->combination;
        if (!body_->is_on_ground() && c.joint_pressure > 0) {
            offer(LimitState::joint_pressure,
                  {"", resultant_.joint.mean_pressure(),
                   c.joint_pressure * allowed_pressure(body_->wall(), body_->index), "Pa", 0, ""});
        }
        const std::optional<FaceLoad> face = c.mesh > 0 ? face_load(*body_, resultant_) : std::nullopt;
        if (!face) return;
        offer_ratio(LimitState::mesh, face->mesh(), c.mesh);
        if (!body_->is_on_ground()) offer_ratio(LimitState::lacing, face->lacing(), c.mesh);
        if (face->tie_strength) offer_ratio(LimitState::ties, face->ties(), c.mesh);
        if (face->frame_strength) offer_ratio(LimitState::frame, face->frame(), c.mesh);
    }

    /// Baskets of stone are not rigid. A slender stack of them bulges at its toe and leans, until it topples.
    void check_slenderness() {
        const WallSpec& wall = body_->wall();
        const WallSpec::Course& course = wall.courses[body_->index];
        const double most = body_->conventions().slenderness;
        const double retained = (wall.fill_top().y - body_->thrust.plane.heel.y) / std::cos(wall.batter);
        const bool is_held =
            std::ranges::any_of(std::span(wall.courses).subspan(body_->index),
                                [](const WallSpec::Course& above) { return above.tail.has_value(); });
        if (most == 0 || !wall.backfill || is_held || !soil_of(course.parts.infill) ||
            body_->combination.sliding == 0 || body_->combination.situation != Situation::persistent)
            return;
        const double needed = std::min(retained, wall.height() - course.bottom) / most;
        if (needed > (1 + 1e-9) * course.width)
            offer(LimitState::slenderness,
                  {"", course.width / needed, 1, "", 0, "", "", needed, course.width});
    }

    void check_tails() {
        for (std::size_t i = 0, count = body_->wall().tail_layers().size(); i < count; ++i) {
            const TailLoad tail = tail_load(*body_, i);
            offer_ratio(LimitState::rupture, {tail.anchorage.strength, tail.tension()},
                        body_->combination.rupture, i);
            offer_ratio(LimitState::pull_out, {tail.anchorage.grip(), tail.tension()},
                        body_->combination.pull_out, i);
            offer_ratio(LimitState::connection, {tail.anchorage.connection.strength(), tail.tension()},
                        body_->combination.pull_out, i);
        }
    }

    /// These have no factors, so they are checked where the tails' strength is.
    void check_layout() {
        const WallSpec& wall = body_->wall();
        const Combination& c = body_->combination;
        if (!wall.has_tails() || c.rupture == 0 || c.situation != Situation::persistent) return;
        const auto need = [&](LimitState state, const Ratio& ratio) {
            offer(state, {"", ratio.factor(), 1, "", 0, "", "", ratio.driving, ratio.resisting});
        };
        if (body_->conventions().tail_length > 0) need(LimitState::tail_length, tail_length_of(wall));
        if (const double most = body_->conventions().tail_spacing; most > 0)
            need(LimitState::tail_spacing, {(1 + 1e-9) * most, tail_spacing_of(wall)});
        if (body_->conventions().embedded_block > 0 && can_slip(wall))
            need(LimitState::embedment, embedment_of(wall));
    }

    /// No circle under the wall finds a surface that slides by itself. It is listed only if it does.
    void check_slopes() {
        for (const bool in_front : {false, true}) {
            const std::optional<SurfaceSlide> slide = surface_slide(*body_, in_front);
            if (!slide || slide->ratio().factor() >= slide->required) continue;
            const Ratio ratio = slide->ratio();
            offer(LimitState::slope,
                  {in_front ? "slope in front" : "slope of the backfill", ratio.factor(), slide->required, "",
                   0, "", in_front ? "前面のり面の安定" : "背面のり面の安定", ratio.driving, ratio.resisting},
                  in_front ? 1 : 0);
        }
    }

    /// Its limit has the margin in it, so it is the same in each combination that checks sliding.
    void check_piping() {
        const Combination& c = body_->combination;
        const std::optional<Piping> piping = piping_under(body_->wall());
        if (!piping || c.sliding == 0 || c.situation != Situation::persistent) return;
        const Ratio ratio = piping->ratio();
        offer(LimitState::piping, {"", ratio.factor(), 1, "", 0, "", "", ratio.driving, ratio.resisting});
    }

    std::shared_ptr<const FreeBody> body_;
    Resultant resultant_;
};

std::vector<WorkedCheck> check_combination(const WallSpec& section, const Combination& combination,
                                           std::size_t index, ThrustFinder& finder) {
    const Shakes shakes = combination.is_seismic() ? shakes_of(section) : Shakes{{0, 0}};
    if (shakes.empty() || (combination.situation == Situation::accidental && !has_accidental_load(section)))
        return {};
    const WallSpec::Course& course = section.courses[index];
    const bool has_block =
        course.tail && section.tilted(course.back(), course.bottom).y < section.fill_top().y - 1e-6;
    Examiner examiner;
    for (const Planar& shake : shakes) {
        const std::shared_ptr<const WallSpec> factored = section_in(combination, shake, section, finder);
        examiner.examine(std::make_shared<FreeBody>(factored, combination, shake, index, false, finder));
        if (has_block)
            examiner.examine(std::make_shared<FreeBody>(factored, combination, shake, index, true, finder));
    }
    std::ranges::for_each(examiner.worst, &give_names);
    return std::move(examiner.worst);
}

/// The combinations, of no code, that the base must also pass.
std::vector<Combination> guards_of(const WallSpec& section) {
    const Code& code = *section.required.code;
    std::vector<Combination> guards;
    if (section.foundation.bearing_capacity || !can_slip(section)) return guards;
    for (const Situation situation : {Situation::persistent, Situation::seismic}) {
        Combination guard = Combination::unfactored("characteristic", situation);
        if (code.conventions.least_bearing > 0) {
            Combination& dilating = guards.emplace_back(guard);
            dilating.guards_bearing = true;
            dilating.bearing = code.required(code.conventions.least_bearing);
        }
        const double fraction = code.conventions.least_reduction;
        guard.guards_strength = true;
        guard.friction = guard.cohesion = fraction * code.required_reduction(guard.is_seismic(), false);
        guard.undrained = fraction * code.required_reduction(guard.is_seismic(), true);
        guard.sliding = guard.bearing = 1;
        if (guard.friction > 1) guards.push_back(guard);
    }
    return guards;
}

/// A survey's small bumps count as level.
std::optional<SurfaceSlide> slide_between(const Planar& from, const Planar& to, const FreeBody& base,
                                          bool in_front) {
    constexpr double least_rise = 0.05;
    const WallSpec& wall = base.wall();
    const bool is_unbounded = !in_front && base.thrust.wedge.fallback;
    const double rise = std::abs(to.y - from.y);
    const double slope = rise < least_rise ? 0 : std::atan2(rise, std::abs(to.x - from.x));
    const Planar under{0, -0.01};
    std::optional<SurfaceSlide> worst;
    wall.strata.along(
        from + under, to + under,
        [&](const Planar& a, const Planar& b, const Strata::Band& band, const Point&) {
            const Material& material = wall.strata.soils[band.zone];
            const std::optional<SoilStrength> soil = soil_of(material);
            const double rock = wall.bedrock.empty() ? -unlimited : height_at(wall.bedrock, (a.x + b.x) / 2);
            if (!soil || (!is_unbounded && (soil->cohesion > 0 || base.combination.overall == 0)) ||
                (a.y + b.y) / 2 < rock || std::hypot(b.x - a.x, b.y - a.y) < least_rise)
                return;
            const double water = band.is_wet ? wall.water.value().unit_weight : 0;
            const double weight = material.unit_weight + material.porosity * water;
            SurfaceSlide slide{
                soil->friction, slope,
                std::atan2(base.shake.x * weight, std::max((1 - base.shake.y) * weight - water, tiny)),
                base.combination.overall > 0 && soil->cohesion == 0
                    ? wall.required.code->required_overall(base.combination)
                    : 1};
            const double lesser = davis_friction(
                std::atan(base.combination.friction * std::tan(soil->friction)), soil->dilation);
            if (in_front && std::tan(lesser) < std::tan(slide.friction) / slide.required)
                std::tie(slide.friction, slide.required) = std::pair(lesser, 1);
            if (!worst || slide.ratio().factor() / slide.required < worst->ratio().factor() / worst->required)
                worst = slide;
        });
    return worst;
}

}  // namespace

bool has_accidental_load(const WallSpec& wall) {  // NOLINT(misc-no-recursion): once for each tier
    return (wall.above && has_accidental_load(*wall.above)) ||
           (wall.barrier && wall.barrier->action == Action::accidental) ||
           (wall.crest_load > 0 && wall.crest_action == Action::accidental) ||
           (wall.backfill &&
            std::ranges::count(wall.backfill->all_loads(), Action::accidental, &WallSpec::Strip::action) > 0);
}

std::optional<WallSpec> with_toe_cut_back(const WallSpec& section, std::size_t index) {
    const double spread = section.required.code->conventions.toe_spread;
    std::vector<double> fronts(section.courses.size(), section.courses.back().front);
    for (std::size_t i = fronts.size() - 1; i-- > index;) {
        const WallSpec::Course& course = section.courses[i];
        fronts[i] = std::max(
            course.front, soil_of(course.parts.infill) ? fronts[i + 1] - spread * course.height : -unlimited);
    }
    if (spread == 0 || fronts[index] < section.courses[index].front + 1e-6) return {};
    WallSpec cut = section;
    cut.has_toe_cut_back = true;
    for (std::size_t i = index; i < fronts.size(); ++i) {
        cut.courses[i].width = std::max(cut.courses[i].back() - fronts[i], 1e-3);
        cut.courses[i].front = section.courses[i].back() - cut.courses[i].width;
    }
    return cut;
}

std::optional<Piping> piping_under(const WallSpec& section) {
    constexpr double most_permeable_silt = 1e-5;
    const WallSpec::Foundation& foundation = section.foundation;
    const double usual = section.required.code->conventions.gradient;
    if (!section.water || usual == 0 || !can_slip(section)) return {};
    const WallSpec::WaterLevels& water = *section.water;
    const Planar heel = section.tilted(section.courses[0].back(), 0);
    const double behind = water.found.empty() ? water.behind : height_at(water.found, heel.x);
    const double head = behind - std::max(water.front, foundation.embedment);
    if (head <= 0) return {};
    const Material& soil = foundation.material.value();
    const bool is_fine = is_undrained(soil) || soil.permeability.value_or(1) < most_permeable_silt;
    return Piping{head, section.courses[0].width + foundation.embedment, is_fine ? 2 * usual / 3 : usual};
}

/// A tier's bench is the slope behind the one below, and is no slope in front.
std::optional<SurfaceSlide> surface_slide(const FreeBody& base, bool in_front) {
    const WallSpec& wall = base.wall();
    if (in_front ? !wall.foundation.material || wall.courses[0].tier > 0 || wall.foundation.falls_by_scour
                 : !wall.backfill)
        return {};
    Polyline surface = in_front ? wall.foundation.surface : wall.backfill.value().surface;
    if (!in_front && wall.above) surface.pop_back();
    if (surface.size() == 1) surface.push_back({1, 0});
    const Planar start = in_front ? Planar{ahead_of(wall), wall.foundation.embedment} : wall.fill_top();
    for (Planar& at : surface) at = start + Planar{in_front ? -at.x : at.x, at.y};
    std::optional<SurfaceSlide> worst;
    for (std::size_t i = 1; i < surface.size(); ++i) {
        const std::optional<SurfaceSlide> slide = slide_between(surface[i - 1], surface[i], base, in_front);
        if (slide &&
            (!worst || slide->ratio().factor() / slide->required < worst->ratio().factor() / worst->required))
            worst = slide;
    }
    return worst;
}

double allowed_pressure(const WallSpec& wall, std::size_t index) {
    const double stone = std::min(wall.courses[index - 1].parts.infill.unit_weight,
                                  wall.courses[index].parts.infill.unit_weight);
    return wall.required.joint_pressure.value_or(std::max(50 * stone - 294e3, 0.0));
}

Shakes shakes_of(const WallSpec& wall) {
    if (!wall.earthquake) return {};
    Shakes shakes{*wall.earthquake};
    if (wall.earthquake->y != 0) shakes.push_back({wall.earthquake->x, -wall.earthquake->y});
    return shakes;
}

std::vector<WorkedCheck> check_joint(const WallSpec& section, std::size_t index, ThrustFinder& finder,
                                     bool stop_at_failure) {
    const Code& code = *section.required.code;
    std::vector<WorkedCheck> all;
    bool fails = false;
    const auto add = [&](const WallSpec& wall, const Combination& combination, bool only_failures) {
        if (fails && stop_at_failure) return;
        for (WorkedCheck& worked : check_combination(wall, combination, index, finder)) {
            fails = fails || worked.check.usage() > 1;
            if (!only_failures || worked.check.usage() > 1) all.push_back(std::move(worked));
        }
    };
    const std::optional<WallSpec> cut = with_toe_cut_back(section, index);
    for (Combination combination : code.combinations) {
        if (cut) {
            add(*cut, combination, false);
            combination.eccentricity =
                0;  // a toe that carries nothing leaves the force far behind the middle
        }
        add(section, combination, false);
    }
    if (index > 0) return all;
    for (const Combination& guard : guards_of(section)) add(cut ? *cut : section, guard, true);
    return all;
}

}  // namespace jakago::design
