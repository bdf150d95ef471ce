// The table [model.ground].
#include <fmt/format.h>

#include "host/io/borehole.hpp"
#include "host/io/drawn_line.hpp"
#include "host/materials/materials.hpp"
#include "host/site/ground.hpp"

namespace jakago {
namespace {

constexpr std::size_t most_ground_points = 10'000, most_zones = 200, largest_site_file = 256 << 20;

class GroundReader {
public:
    GroundReader(const Materials& materials, Scene& scene) : materials_(materials), scene_(scene) {}

    Ground read(Table& table, design::Action usual) && {
        ground_.surface = line(table, "surface");
        if (ground_.surface.size() == 1) table.fail("surface", "needs at least two points.");
        ground_.material = materials_.named(table, "material", Materials::Use::solid);
        if (table.has("bedrock")) ground_.bedrock = line(table, "bedrock");
        if (table.has("water_table")) ground_.water = line(table, "water_table");
        if (table.has("drawdown_from")) ground_.water_before = line(table, "drawdown_from");
        ground_.water_weight = table.quantity("water_weight");
        if (std::optional<Table> hole = table.table("borehole")) add_borehole(*hole);
        std::vector<Table> zones = table.tables("zones");
        for (Table& zone : zones) add_zone(zone);
        for (Table& load : table.tables("loads")) add_load(load, usual);
        ground_.crack = read_crack(table);
        if (ground_.zones.size() > most_zones)
            table.fail("zones", fmt::format("pass the limit of {}.", most_zones));
        if (table.is_sound()) check_zones(table, zones);
        std::vector<Table> layers = table.tables("reinforcement");
        std::vector<design::Region> regions;
        if (!layers.empty() && table.is_sound())
            regions = ground_.regions({-1e8, 1e8, ground_.described().bottom});
        for (Table& layer : layers) add_reinforcement(layer, regions);
        return std::move(ground_);
    }

private:
    /// Calls `use` with the text of the file that the table names.
    template <class Use>
    void with_file(Table& table, const Use& use) {
        const std::filesystem::path path = table.path("path");
        if (path.empty()) return;
        try {
            const std::string text = table.encoding().read(path, largest_site_file);
            scene_.note_contents(text);
            use(text, path.string());
        } catch (const InputError& error) {
            table.fail("path", fmt::format("cannot be used: {}", error.what()));
        }
    }

    /// A list, a layer of a drawing, or one level.
    std::vector<Planar> points(Table& table, const char* key) {
        std::vector<Planar> found;
        if (std::optional<Table> drawn = table.is_table(key) ? table.table(key) : std::nullopt) {
            const std::string layer = drawn->text("layer");
            const std::string unit = drawn->choice("unit", "");
            const auto metres =
                unit.empty() ? std::nullopt : std::optional(parse_quantity("1 " + unit, dimension::length));
            with_file(*drawn, [&](const std::string& text, const std::string& file) {
                found = drawn_line(text, file, layer, metres);
            });
        } else {
            found = table.is_list(key) || !table.has(key) ? table.points(key)
                                                          : std::vector<Planar>{{0, table.quantity(key)}};
        }
        if (points_ <= most_ground_points && (points_ += found.size()) > most_ground_points)
            table.fail(key, fmt::format("takes the ground past the limit of {} points.", most_ground_points));
        return table.is_sound() ? found : std::vector<Planar>();
    }

    /// It may be drawn from either end. A vertical step is given the least lean, so that it has one level at
    /// each x.
    design::Polyline line(Table& table, const char* key) {
        constexpr double least_run = 1e-6;
        std::vector<Planar> drawn = points(table, key);
        if (!drawn.empty() && drawn.front().x > drawn.back().x) std::ranges::reverse(drawn);
        design::Polyline found;
        for (std::size_t i = 0; i < drawn.size(); ++i) {
            if (i > 0 && drawn[i].x < drawn[i - 1].x - least_run) {
                table.fail(key, fmt::format("turns back at ({:g}, {:g}). It must run one way along x.",
                                            drawn[i - 1].x, drawn[i - 1].y));
                return {};
            }
            if (i == 0 || std::hypot(drawn[i].x - drawn[i - 1].x, drawn[i].y - drawn[i - 1].y) > least_run)
                found.push_back(
                    {i == 0 ? drawn[i].x : std::max(drawn[i].x, found.back().x + least_run), drawn[i].y});
        }
        return found;
    }

    void add_zone(Table& table) {
        Ground::Zone zone{
            materials_.named(table, "material", Materials::Use::solid), {}, {}, table.flag("existing")};
        if (table.has("below") == table.has("outline"))
            return table.fail("", "needs exactly one of below and outline.");
        if (table.has("below")) {
            zone.below = line(table, "below");
        } else {
            zone.outline = points(table, "outline");
            if (const std::optional<Planar> at = design::self_crossing(zone.outline))
                table.fail("outline", fmt::format("crosses itself at ({:g}, {:g}).", at->x, at->y));
        }
        ground_.zones.push_back(std::move(zone));
    }

    /// Its strata are level, and the first also lies above its top.
    void add_borehole(Table& table) {
        std::map<std::string, Material> named;
        for (const auto& [name, material] : materials_.all()) named[lower_case(name)] = material;
        for (Table& stratum : table.tables("strata"))
            named[lower_case(stratum.text("code"))] =
                materials_.named(stratum, "material", Materials::Use::solid);
        const std::string id = table.text("id", "");
        const bool is_existing = table.flag("existing");
        const std::optional<double> given = table.optional_quantity("level");
        with_file(table, [&](const std::string& text, const std::string& file) {
            const Borehole hole = parse_borehole(text, file, id);
            if (!given && !hole.level)
                throw InputError(file + ": the borehole has no LOCA_GL. Give its level.");
            const double level = given.value_or(hole.level.value_or(0));
            for (const Borehole::Stratum& stratum : hole.strata) {
                const auto name = std::ranges::find_if(stratum.names, [&](const std::string& one) {
                    return named.contains(lower_case(one)) && named.at(lower_case(one)).is_solid();
                });
                if (name == stratum.names.end())
                    throw InputError(
                        fmt::format("{}: no material is named after this stratum. Give one of its codes "
                                    "under strata: \"{}\".",
                                    stratum.place, fmt::join(stratum.names, "\", \"")));
                const double top =
                    ground_.zones.empty() ? table.declared("level").range.high : level - stratum.top;
                ground_.zones.push_back({named.at(lower_case(*name)), {}, {{0, top}}, is_existing});
            }
            ground_.zones.push_back(
                {ground_.material, {}, {{0, level - hole.strata.back().base}}, is_existing});
        });
    }

    /// A line load is spread over a width, because soil could not carry it on a line.
    void add_load(Table& table, design::Action usual) {
        const auto action = table.choice_of<design::Action>("action", usual);
        if (table.has("at") || table.has("force")) {
            const double at = table.quantity("at");
            const double width = table.quantity("width");
            const double force = table.quantity("force");
            if (force > 0 && force < 100)
                table.warn_of_unit("force", "is under 100 N/m. Is a unit such as \"kN/m\" missing?");
            ground_.loads.push_back({{at - width / 2, at + width / 2, force / width, force / width}, action});
            return;
        }
        const double pressure = table.quantity("pressure");
        ground_.loads.push_back({{table.quantity("from"), table.quantity("to"), pressure,
                                  table.quantity("pressure_at_to", pressure)},
                                 action});
        if (ground_.loads.back().to <= ground_.loads.back().from)
            table.fail("to", "must be greater than from.");
    }

    void check_zones(Table& table, std::vector<Table>& zones) const {
        const auto pieces = ground_.pieces(ground_.described());
        if (std::ranges::all_of(pieces, &std::vector<design::Polygon>::empty)) {
            table.fail(table.has("bedrock") ? "bedrock" : "surface", "leaves no ground.");
            return;
        }
        for (std::size_t i = 0; i < zones.size(); ++i) {
            if (pieces[pieces.size() - zones.size() + i].empty())
                zones[i].fail(
                    "",
                    "is empty: it has no area between the surface and the bedrock that later zones leave.");
        }
    }

    void add_reinforcement(Table& table, const std::vector<design::Region>& regions) {
        std::vector<Planar> ends = points(table, "line");
        const std::optional<double> friction = table.optional_quantity("friction");
        design::Reinforcement layer{{},
                                    {},
                                    table.quantity("strength"),
                                    0,
                                    table.quantity("connection"),
                                    table.stiffness("stiffness")};
        if (layer.strength < 100)
            table.warn_of_unit("strength", "is under 100 N/m. Is a unit such as \"kN/m\" missing?");
        if (!table.is_sound()) return;
        std::ranges::sort(ends, {}, &Planar::x);
        if (ends.size() != 2 || std::abs(ends[1].y - ends[0].y) >= 2 * (ends[1].x - ends[0].x))
            return table.fail("line", "must be two points, and no steeper than 2 to 1.");
        std::tie(layer.from, layer.to) = std::pair(ends[0], ends[1]);
        double least = unlimited;
        for (int i = 0; i < 50; ++i) {
            const Planar at = layer.from + ((i + 0.5) / 50) * (layer.to - layer.from);
            const design::Region* around = region_at(regions, at - Planar{0, 1e-5});
            if (around == nullptr)
                return table.fail("line", fmt::format("leaves the ground at ({:.4g}, {:.4g}).", at.x, at.y));
            least = std::min(least, friction_of(around->material));
        }
        layer.friction = friction.value_or(std::atan(0.8 * std::tan(least)));
        ground_.reinforcement.push_back(layer);
    }

    const Materials& materials_;
    Scene& scene_;
    Ground ground_;
    std::size_t points_ = 0;
};

}  // namespace

std::optional<design::Crack> read_crack(Table& table) {
    if (!table.has("crack")) return {};
    std::optional<Table> crack = table.table("crack");
    if (!crack) return design::Crack{};
    const double depth = crack->quantity("depth");
    const double water = crack->quantity("water_depth", crack->flag("water") ? depth : 0);
    if (water > depth) crack->fail("water_depth", "is more than the crack's depth.");
    return design::Crack{depth, water};
}

Ground read_ground(Table& table, const Materials& materials, design::Action usual, Scene& scene) {
    return GroundReader(materials, scene).read(table, usual);
}

}  // namespace jakago
