// A wall's baskets and its line in plan.
#include <fmt/core.h>

#include <utility>

#include "host/site/wall.hpp"

namespace jakago {
namespace {

using Use = Materials::Use;

std::vector<WallSpec::Leg> read_plan(Table& model) {
    if (!model.has("plan")) return {{model.quantity("length")}};
    if (model.has("length") && !model.is_text("length", "none"))
        model.fail(
            "length",
            "is given as well as a plan, whose pieces set the length. Leave it out, or make it \"none\".");
    std::vector<WallSpec::Leg> plan;
    double corner = 0;
    for (Table& piece : model.tables("plan", true)) {
        const bool is_arc = piece.has("radius");
        if (!is_arc && (piece.has("length") || !piece.has("turn"))) {
            plan.push_back({piece.quantity("length"), 0, std::exchange(corner, 0)});
            if (piece.has("turn"))
                piece.fail(
                    "turn",
                    "is given with a length. Give a radius for an arc, or the turn alone for a corner.");
            continue;
        }
        const double turn = piece.quantity("turn");
        if (!is_arc && std::abs(turn) > 120 * degree)
            piece.fail("turn",
                       fmt::format("is {}, but a corner turns by at most 120 deg.", piece.written("turn")));
        if (is_arc) {
            const double radius = piece.quantity("radius");
            if (turn == 0) piece.fail("turn", "is 0, so the arc has no length.");
            plan.push_back(
                {radius * std::abs(turn), std::copysign(1 / radius, turn), std::exchange(corner, 0)});
        } else if (std::exchange(corner, turn) != 0 || plan.empty()) {
            piece.fail("turn", "is a corner, which needs a length or an arc before it.");
        }
    }
    if (std::abs(corner) > 0) model.fail("plan", "ends in a corner. Add a length after it.");
    return plan;
}

/// ASTM A975's least for a connection. Welded mesh hands its pull to the lacing through the welds on its
/// edge, and these may be weaker.
double usual_lacing(const std::optional<Material>& mesh) {
    if (!mesh) return 0;
    const auto* welded = std::get_if<WeldedSpec>(std::get_if<WireMeshSpec>(&mesh->law));
    return std::min(20.4e3, welded != nullptr ? welded->edge_strength() : unlimited);
}

void read_lacing(Table& model, WallSpec& wall) {
    Table table = model.table_or_defaults("lacing");
    const std::optional<double> strength =
        model.is_text("lacing", "none") ? 0 : table.optional_quantity("strength");
    wall.lacing_stiffness = table.quantity("stiffness");
    for (WallSpec::Course& course : wall.courses)
        course.lacing = strength.value_or(usual_lacing(course.parts.mesh));
}

void stack(Table& table, WallSpec::Course& course, const std::vector<WallSpec::Course>& courses) {
    course.setback = table.optional_quantity("setback");
    if (courses.empty() || courses.back().tier != course.tier) {
        if (std::abs(course.setback.value_or(0)) > 0)
            table.fail("setback", "is given, but no course lies below this one.");
        return;
    }
    course.stand_on(courses.back());
    if (!course.rests_on(courses.back())) {
        table.fail("setback",
                   fmt::format("is {}, so the course does not rest on the one below. A wall that stands "
                               "further back is one of model.tiers.",
                               table.written("setback")));
    }
}

WallSpec::Tail read_tail(Table& table, const Materials& materials) {
    WallSpec::Tail tail{
        .length = table.quantity("length"),
        .friction = table.quantity("friction", 0),
        .connection = table.optional_quantity("connection"),
        .count = table.count("count"),
        .reduction = table.quantity("creep") * table.quantity("damage") * table.quantity("durability"),
        .has_friction = table.has("friction"),
        .has_strength = table.has("strength") || !table.has("material"),
        .has_stiffness = table.has("stiffness")};
    if (tail.has_strength) tail.strength = table.quantity("strength") / tail.reduction;
    if (!table.has("material")) {
        tail.stiffness = table.stiffness("stiffness");
        return tail;
    }
    if (table.has("stiffness")) table.fail("stiffness", "is given as well as a material, which has its own.");
    tail.material = materials.named(table, "material", Use::reinforcement);
    tail.follow_material();
    return tail;
}

/// `blank` has the tier's place.
void read_tier(Table& tier, const WallSpec::Course& blank, const Materials& materials, WallSpec& wall) {
    for (Table& table : tier.tables("courses")) {
        WallSpec::Course course = blank;
        course.number = static_cast<int>(wall.courses.size()) + 1;
        course.width = table.quantity("width");
        course.height = table.quantity("height");
        stack(table, course, wall.courses);
        course.parts = read_basket_parts(table, materials, &blank.parts);
        course.from = table.quantity("from");
        course.to = std::min(table.quantity("to", wall.length()), wall.length());
        if (course.to - course.from < 1e-3 * wall.length())
            table.fail("",
                       fmt::format("has no length: it runs from {:g} to {:g} m.", course.from, course.to));
        if (std::optional<Table> tail = table.table("tail")) course.tail = read_tail(*tail, materials);
        wall.courses.push_back(std::move(course));
    }
}

void read_courses(Table& model, const Materials& materials, WallSpec& wall) {
    constexpr int most_tiers = 8;
    WallSpec::Course blank;
    blank.batter = wall.batter;
    blank.parts = read_basket_parts(model, materials);
    read_tier(model, blank, materials, wall);
    for (Table& tier : model.tables("tiers")) {
        const std::vector<double> toe = tier.quantities("toe");
        if (toe.size() != 2 && tier.is_sound()) tier.fail("toe", "must be an x and a level.");
        if (toe.size() == 2) blank.toe = {toe[0], toe[1]};
        blank.batter = tier.quantity("batter", wall.batter);
        if (++blank.tier == most_tiers) model.fail("tiers", fmt::format("make over {} walls.", most_tiers));
        read_tier(tier, blank, materials, wall);
    }
    if (blank.tier > 0 && model.is_sound() && (wall.changes().size() > 2))
        model.fail("tiers", "are given, so every course must run the whole length of the wall.");
    if ((blank.tier > 0 || wall.has_tails()) && !model.has("ground") &&
        (!model.has("backfill") || model.is_text("backfill", "none")))
        model.fail(blank.tier > 0 ? "tiers" : "courses",
                   blank.tier > 0 ? "have no backfill to stand on."
                                  : "have a tail, which has no backfill to lie in.");
    wall.joint_friction =
        model.quantity("joint_friction", std::min(35 * degree, friction_of(blank.parts.infill)));
}

/// Returns the middle of the tallest stretch.
double check_stretches(Table& model, const WallSpec& wall) {
    std::vector<double> changes = wall.changes();
    if (changes.front() > 0) changes.insert(changes.begin(), 0);
    if (changes.back() < wall.length() - 1e-6) changes.push_back(wall.length());
    std::pair<double, double> tallest;
    for (std::size_t i = 0; i + 1 < changes.size(); ++i) {
        const double middle = (changes[i] + changes[i + 1]) / 2;
        const auto stable = [=](const WallSpec::Course& course) {
            return course.from < middle && middle < course.to;
        };
        const auto lowest = std::ranges::find_if(wall.courses, stable);
        const auto above = std::find_if_not(lowest, wall.courses.end(), stable);
        const char* fault = lowest == above ? "no course stands"
                            : std::any_of(above, wall.courses.end(), stable)
                                ? "a course is missing between two others"
                            : lowest != wall.courses.begin() && wall.foundation.is_rigid
                                ? "the base steps up, which needs a foundation with a material"
                                : nullptr;
        if (fault != nullptr) {
            model.fail("courses", fmt::format("are such that, from {:g} to {:g} m, {}.", changes[i],
                                              changes[i + 1], fault));
        } else if (const double height = above[-1].top() - lowest->bottom; height > tallest.first) {
            tallest = {height, middle};
        }
    }
    return tallest.second;
}

/// A plan's last piece takes up the little by which it may differ from the survey.
std::optional<WallSpec::Profile> read_line(const KindInput& input, WallSpec& wall) {
    Table& model = input.model;
    std::optional<Table> table = model.table("profile");
    if (!table || model.has("plan")) wall.plan = read_plan(model);
    if (!table) return {};
    const WallSpec::Profile profile = read_profile(*table, input, wall);
    const double length = profile.top.back().x - profile.top.front().x;
    if (model.has("length") && !model.is_text("length", "none"))
        model.warn("length", "is not used, since the profile has its own.");
    if (model.has("tiers")) model.fail("tiers", "cannot be given with a profile.");
    if (wall.plan.empty()) wall.plan = {{length}};
    if (model.is_sound() &&
        std::abs(wall.length() - length) > std::min(0.01 * length, wall.plan.back().length / 2))
        model.fail("plan",
                   fmt::format("is {:.6g} m long, but the profile is {:.6g} m.", wall.length(), length));
    wall.plan.back().length += length - wall.length();
    return profile;
}

/// Returns the middle of the tallest stretch.
double lay_along(WallSpec::Profile profile, Table& model, WallSpec& wall) {
    if (wall.changes().size() > 2 || wall.courses[0].to - wall.courses[0].from < wall.length() - 1e-6)
        model.fail("courses", "have a `from` or a `to`, but the profile says where each runs.");
    for (WallSpec::Course& course : wall.courses)
        std::tie(course.from, course.to) = std::pair(wall.start, wall.start + wall.length());
    follow_profile(std::move(profile), model, wall);
    if (!wall.profile) return 0;
    const auto tallest = std::ranges::min(wall.profile->stretches, {}, &WallSpec::Profile::Stretch::lowest);
    return (tallest.from + tallest.to) / 2;
}

void warn_if_coarse(Table& model, const WallSpec& wall) {
    double least_span = std::min({wall.length(), wall.basket_length, wall.diaphragm_spacing});
    for (const WallSpec::Course& course : wall.courses) least_span = std::min(least_span, course.height);
    if (wall.element_size > std::max(0.999 * least_span, WallSpec::usual_element_size())) {
        model.warn("element_size",
                   "is as large as a whole panel, which leaves too few elements to follow its bulge. Use at "
                   "most a quarter of a panel's side.");
    }
    if (wall.height() > 100)
        model.warn("courses", fmt::format("are {:g} m high. Were they meant in millimetres?", wall.height()));
}

/// The wall is checked and simulated as it is at the end of its life.
void corrode(Table& table, WallSpec& wall) {
    Corrosion& corrosion = wall.corrosion.emplace(read_corrosion(table));
    if (!table.is_sound()) return;
    for (WallSpec::Course& course : wall.courses) {
        if (course.parts.mesh) corrosion.thin_mesh(*course.parts.mesh);
        if (course.parts.frame) corrosion.thin_bar(*course.parts.frame, "frame");
        if (auto& tail = course.tail; tail && tail->material && tail->material->is_wire_mesh()) {
            corrosion.thin_mesh(*tail->material);
            tail->follow_material();
        }
        if (course.lacing > 0) course.lacing *= corrosion.lacing_fraction();
    }
    if (wall.ties) corrosion.thin_bar(wall.ties->bar, "ties");
    if (wall.river && wall.river->apron && wall.river->apron->parts.mesh)
        corrosion.thin_mesh(*wall.river->apron->parts.mesh);
}

WallSpec read_wall_model(const KindInput& input, WallSpec wall) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    std::optional<WallSpec::Profile> profile = read_line(input, wall);
    wall.drain = model.is_text("drain", "none") ? 0 : model.quantity("drain");
    wall.batter = model.quantity("batter");
    wall.element_size = model.quantity("element_size");
    wall.basket_length = model.quantity("basket_length");
    wall.diaphragm_spacing =
        model.is_text("diaphragm_spacing", "none") ? wall.basket_length : model.quantity("diaphragm_spacing");
    wall.staggered = model.flag("stagger");
    read_courses(model, materials, wall);
    read_lacing(model, wall);
    if (std::optional<Table> ties = model.table("ties")) {
        wall.ties = {read_bar(*ties, materials), ties->count("levels"), ties->quantity("spacing")};
    }
    const bool section = model.flag("section");
    const std::optional<double> at = model.optional_quantity("section_at");
    if (at && (*at < wall.start || *at > wall.start + wall.length()))
        model.fail("section_at",
                   fmt::format("is past the wall's {}, at {:g} m.", *at < wall.start ? "start" : "end",
                               wall.start + (*at < wall.start ? 0 : wall.length())));
    wall.solves_each_section = section && !at && !wall.required.only_section;
    read_wall_site(input, wall, section || at);
    if (std::optional<Table> life = model.table("design_life")) corrode(*life, wall);
    if (!model.is_sound()) return wall;

    const double tallest =
        profile ? lay_along(std::move(*profile), model, wall) : check_stretches(model, wall);
    if ((section || at) && model.is_sound())
        wall = bay_of(std::make_shared<const WallSpec>(wall), at.value_or(tallest));
    warn_if_coarse(model, wall);
    return wall;
}

}  // namespace

WallSpec read_wall(const KindInput& input) {
    WallSpec wall;
    wall.required = read_requirements(input.root.table_or_defaults("checks"), input.scene);
    input.scene.has_us_units = wall.required.notation.us_units;
    wall.stock = read_stock(input.model.table_or_defaults("sizing"), wall.required.notation.us_units);
    return read_wall_model(input, std::move(wall));
}

}  // namespace jakago
