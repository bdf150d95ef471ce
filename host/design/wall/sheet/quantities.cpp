// The bill is net, with nothing for laps or waste.
#include <fmt/core.h>

#include "host/design/wall/sheet/works.hpp"
#include "host/io/csv.hpp"

namespace jakago {
namespace {

template <class Item>
void add_to_bill(std::vector<Item>& bill, const Item& added) {
    const auto same = std::ranges::find_if(bill, [&](const Item& other) {
        return other.item == added.item && other.description == added.description;
    });
    same == bill.end() ? bill.push_back(added) : void(same->quantity += added.quantity);
}

template <class Item>
Item in_us_units(Item item) {
    constexpr double foot = 0.3048;
    static const std::map<std::string, std::pair<const char*, double>> units{
        {"m", {"ft", foot}},
        {"m2", {"ft2", foot * foot}},
        {"m3", {"yd3", 27 * foot * foot * foot}},
        {"t", {"short tons", 0.90718474}}};
    if (const auto found = units.find(item.unit); found != units.end()) {
        item.unit = found->second.first;
        item.quantity /= found->second.second;
    }
    return item;
}

/// Behind each tier: out to the working space or the longest tail, and from there up at 45°. Existing ground
/// stays.
double area_of_fill(const WallSpec& section) {
    double area = 0;
    for (int index = 0; index < section.tiers() && section.backfill; ++index) {
        const WallSpec tier = section.tier(index);
        const Planar heel = tier.courses[0].heel();
        const Planar top = tier.fill_top();
        double reach = heel.x + Works::working_space;
        for (const WallSpec::TailLayer& layer : tier.tail_layers()) reach = std::max(reach, layer.tip.x);
        design::Polygon outline;
        for (const WallSpec::Course& course : tier.courses)
            outline.insert(outline.begin(), {course.at(course.back(), course.top()), course.heel()});
        const double rise = outline[0].y - heel.y;
        outline.insert(outline.end(), {{reach, heel.y}, {reach + rise, heel.y + rise}});
        tier.strata.for_each_part(design::between_heights(outline, heel.y, top.y),
                                  [&](const design::Polygon& part, const Strata::Band& band) {
                                      if (!tier.strata.is_existing(band.zone)) area += design::area_of(part);
                                  });
    }
    return area;
}

}  // namespace

std::string Works::wire_size(const char* name, double area) const {
    double diameter = std::sqrt(4 * area / std::numbers::pi);
    if (wall_.corrosion && area > 0) diameter += 2 * wall_.corrosion->loss();
    return fmt::format("{} of {}", name, with_unit(diameter, "m"));
}

std::string Works::specification_of(const Material& mesh) const {
    const auto& spec = std::get<WireMeshSpec>(as_new_.at(mesh.name).law);
    const auto* welded = std::get_if<WeldedSpec>(&spec);
    std::string words = fmt::format(
        "{}, {}, {} {}, yielding at {}", std::array{"chain-link", "welded", "double-twist"}[spec.index()],
        "wire of " + with_unit(wire_of(spec).diameter, "m"), welded != nullptr ? "centres of" : "openings of",
        with_unit(welded != nullptr ? welded->spacing : opening_of(spec), "m"),
        say_.us_units ? fmt::format("{:.3g} ksi", wire_of(spec).yield_stress / 6.894757e6)
                      : fmt::format("{:.3g} MPa", wire_of(spec).yield_stress / 1e6));
    if (const auto& rust = wall_.corrosion)
        words += rust->coating_life ? ", coated with " + rust->protection
                                    : fmt::format(", with {:g} g/m2 of zinc", 1e3 * rust->coating);
    return words;
}

/// It has six sides and its own diaphragms. Each of its edges is laced once.
void Works::add_basket(const WallSpec::Course& course, double width, double long_side,
                       std::vector<Item>& items) const {
    const double height = course.height;
    const double cells = std::max(std::ceil(long_side / wall_.diaphragm_spacing - 0.05), 1.0);
    const double edges = 4 * long_side + 2 * (cells + 1) * (width + height);
    const char* unit = say_.name(design::Unit::length);
    items.push_back({"baskets",
                     fmt::format("{} x {} x {} {}", length(long_side), length(width), length(height), unit),
                     1, "each"});
    if (const auto& mesh = course.parts.mesh)
        items.push_back({"mesh", mesh->name, 2 * long_side * (width + height) + (cells + 1) * width * height,
                         "m2", specification_of(*mesh)});
    if (course.lacing > 0)
        items.push_back({"lacing", "edges", edges, "m",
                         wall_.corrosion ? "wire of " + with_unit(wall_.corrosion->lacing_diameter, "m")
                                         : "to hold " + with_unit(course.lacing, "N/m")});
    if (const auto& frame = course.parts.frame)
        items.push_back({"frame", frame->material.name, edges, "m", wire_size("bar", frame->area)});
    if (const auto& ties = wall_.ties)
        items.push_back({"ties", fmt::format("{} {} long", length(width), unit),
                         cells * ties->levels * (ties->parts_of(long_side / cells) - 1), "each",
                         wire_size("wire", ties->bar.area)});
}

/// A basket belongs to the stretch in which its middle lies.
std::vector<Works::Item> Works::items_of(const WallSpec::Course& course, const Planar& stretch) const {
    std::vector<Item> items;
    const std::vector<double> ends = partitions_of(wall_, course).ends;
    const std::vector<double> widths = baskets_in(course);
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const double middle = (ends[i - 1] + ends[i]) / 2;
        if (middle < stretch.x || middle >= stretch.y) continue;
        for (const double width : widths) add_basket(course, width, ends[i] - ends[i - 1], items);
    }
    const double run = std::min(stretch.y, course.to) - std::max(stretch.x, course.from);
    const Material& stone = course.parts.infill;
    const double volume = run * course.width * course.height;
    items.push_back({"stone", stone.name, volume, "m3",
                     stone.particle_size ? "D50 of " + with_unit(*stone.particle_size, "m") : ""});
    items.push_back({"stone by mass", stone.name, volume * stone.unit_weight / gravity / 1e3, "t"});
    if (const auto& tail = course.tail)
        items.push_back({"geogrid", with_unit(tail->reduction * tail->strength, "N/m"),
                         tail->count * run * tail->length, "m2", tail->material ? tail->material->name : ""});
    return items;
}

/// The trench is upright, and goes from the ground in front down to the base.
std::vector<Works::Item> Works::earthworks_of(const WallSpec& section, const Planar& stretch) const {
    const double run = stretch.y - stretch.x;
    const WallSpec::Course& base = section.courses[0];
    double side = (section.foundation.embedment + section.foundation.excavation) * run;
    if (wall_.profile) {
        side = 0;
        for (const WallSpec::Profile::Stretch& step : wall_.profile->stretches) {
            if (step.from < stretch.x - 1e-6 || step.to > stretch.y + 1e-6) continue;
            design::Polygon outline = design::part_of(wall_.profile->toe, step.from + 1e-9, step.to - 1e-9);
            outline.insert(outline.end(), {{step.to, step.base}, {step.from, step.base}});
            side -= design::area_of(outline);
        }
    }
    const double wedge = std::max(-base.heel().y, 0.0) * (base.heel().x / 2 + working_space) * run;
    std::vector<Item> items{{"digging", say_("for the base", "床掘り"),
                             side * (base.heel().x + 2 * working_space) + wedge, "m3"}};
    if (const auto& river = section.river; river && river->apron) {
        const auto& [reach, thickness, parts] = *river->apron;
        items.push_back(
            {"apron",
             fmt::format("{} x {} {}", length(reach), length(thickness), say_.name(design::Unit::length)),
             run * reach, "m2", parts.mesh ? specification_of(*parts.mesh) : ""});
        items.push_back({"stone", parts.infill.name, run * reach * thickness, "m3"});
    }
    if (!section.backfill) return items;
    double girth = 0;
    for (const design::Polyline& sheet : geotextile_of(section)) {
        for (std::size_t i = 1; i < sheet.size(); ++i)
            girth += std::hypot(sheet[i].x - sheet[i - 1].x, sheet[i].y - sheet[i - 1].y);
    }
    const double opening =
        section.river && section.river->filter ? section.river->filter->opening.value_or(0) : 0;
    items.push_back({"geotextile", say_("behind and under the baskets", "吸出し防止材"), run * girth, "m2",
                     opening > 0 ? "O95 of " + with_unit(opening, "m") : ""});
    if (wall_.drain > 0) items.push_back({"drain", with_unit(wall_.drain, "m"), run, "m", "perforated pipe"});
    items.push_back({"fill", say_("behind the wall", "埋戻し"), run * area_of_fill(section), "m3"});
    return items;
}

std::vector<Works::Billed> Works::bill(const std::vector<Type>& types) const {
    const std::vector<WallSpec::Course> laid = wall_.laid_courses();
    std::map<std::pair<double, int>, Billed> found;
    for (const auto& [section, stretches] : types) {
        for (const Planar& stretch : stretches) {
            const auto add = [&](int course, const std::vector<Item>& items) {
                Billed& billed =
                    found.try_emplace({stretch.x, course}, Billed{stretch, course, {}}).first->second;
                for (const Item& item : items)
                    add_to_bill(billed.items, say_.us_units ? in_us_units(item) : item);
            };
            add(0, earthworks_of(section, stretch));
            for (const WallSpec::Course& course : laid) {
                if (course.from < stretch.y - 1e-6 && course.to > stretch.x + 1e-6)
                    add(course.number, items_of(course, stretch));
            }
        }
    }
    std::vector<Billed> all;
    for (auto& [key, billed] : found) all.push_back(std::move(billed));
    return all;
}

std::vector<Works::Item> Works::totals_of(const std::vector<Billed>& bill) {
    std::vector<Item> totals;
    for (const Billed& billed : bill) {
        for (const Item& item : billed.items) add_to_bill(totals, item);
    }
    std::ranges::sort(totals, {}, [](const Item& one) { return std::tie(one.item, one.description); });
    return totals;
}

std::string Works::bill_as_csv(const std::vector<Type>& types) const {
    Csv csv;
    for (const char* heading :
         {"stretch", "course", "item", "description", "quantity", "unit", "specification"})
        csv.text(heading);
    csv.end_row();
    const auto write = [&](const Item& item) {
        csv.text(item.item)
            .text(item.description)
            .number(std::round(1e3 * item.quantity) / 1e3)
            .text(item.unit)
            .text(item.specification)
            .end_row();
    };
    const std::vector<Billed> all = bill(types);
    for (const auto& [stretch, course, items] : all) {
        for (const Item& item : items) {
            csv.text(chainages(stretch.x, stretch.y));
            course > 0 ? csv.number(course) : csv.text("");
            write(item);
        }
    }
    for (const Item& item : totals_of(all)) {
        csv.text("total").text("");
        write(item);
    }
    return csv.str();
}

}  // namespace jakago
