#include "host/design/wall/sheet/works.hpp"

#include <fmt/format.h>

namespace jakago {

Works::Works(WallSpec wall, const Scene& scene, const Planar& part)
    : wall_(std::move(wall)),
      say_(wall_.required.notation),
      title_(scene.title),
      as_new_(scene.materials.begin(), scene.materials.end()),
      part_{std::max(part.x, wall_.start), std::min(part.y, wall_.start + wall_.length())} {}

std::vector<Works::Type> Works::types() const {
    std::map<std::pair<int, int>, Type> found;
    for (const Planar& stretch : wall_.stretches()) {
        if (stretch.x < part_.x - 1e-6 || stretch.y > part_.y + 1e-6) continue;
        WallSpec section = wall_.section_at((stretch.x + stretch.y) / 2);
        const std::pair key(-static_cast<int>(section.courses.size()), section.courses[0].number);
        found.try_emplace(key, Type{std::move(section), {}}).first->second.stretches.push_back(stretch);
    }
    std::vector<Type> all;
    for (auto& [key, type] : found) all.push_back(std::move(type));
    return all;
}

/// A width that the stock cannot make up is one basket, made to measure.
std::vector<double> Works::baskets_in(const WallSpec::Course& course) const {
    const auto made = course_widths(wall_.stock, course.width + 1e-4);
    const auto same = made.lower_bound(course.width - 1e-4);
    return same == made.end() ? std::vector{course.width} : same->second;
}

std::vector<design::Polyline> Works::geotextile_of(const WallSpec& section) {
    std::vector<design::Polyline> sheets;
    for (int index = 0; index < section.tiers() && section.backfill; ++index) {
        const std::span tier = section.courses_of(index);
        const double top =
            fill_top_of(tier, std::max(index + 1 < section.tiers() ? section.benches[index].below_crest
                                                                   : section.backfill->below_crest,
                                       0.0))
                .y;
        design::Polyline& sheet = sheets.emplace_back();
        if (!section.foundation.is_rigid || index > 0) sheet.push_back(tier[0].toe);
        for (const WallSpec::Course& course : tier) {
            const double up = std::min((top - course.heel().y) / std::cos(course.batter), course.height);
            if (up > 1e-6)
                sheet.insert(sheet.end(), {course.heel(), course.at(course.back(), course.bottom + up)});
        }
    }
    return sheets;
}

std::string Works::length(double value) const {
    return fmt::format("{:.9g}", std::round(1e3 * value / say_.size_of(design::Unit::length)) / 1e3 + 0.0);
}

void Works::add_title(Drawing& drawing, const std::string& what) const {
    static constexpr Drawing::Layer title{"TITLE", 7, "#1c1c1c"};
    const auto& [number, revision, author, date] = say_.job;
    Planar at = drawing.bounds()[0];
    for (const std::string& line :
         {title_, fmt::format("{} Lengths and levels are in {}.", what, say_.name(design::Unit::length)),
          fmt::format("Job: {}   Revision: {}   Author: {}   Date: {}", number, revision, author, date)})
        drawing.texts.push_back({&title, at = at - Planar{0, 2 * drawing.lettering}, line, 1});
}

std::map<std::string, std::string> Works::files() const {
    const std::vector<Type> all = types();
    Drawing sections;
    double right = 0;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const Drawing one = section_of(all[i], i);
        const auto [low, high] = one.bounds();
        if (i == 0) sections.lettering = one.lettering;
        sections.add(one, {i == 0 ? 0 : right - low.x, 0});
        right += (i == 0 ? high.x : high.x - low.x) + 1;
    }
    add_title(sections, "Sections, each with its toe at level 0.");
    Drawing elevation = elevation_of(all, part_, 0.2);
    add_title(elevation, "The face, laid flat by chainage. Each number in a course is its width.");
    return {{"section.dxf", dxf_of(sections, say_.us_units)},
            {"elevation.dxf", dxf_of(elevation, say_.us_units)},
            {"quantities.csv", bill_as_csv(all)}};
}

void Works::add_to(report::Page& page) const {
    constexpr double strip = 60;
    constexpr double most_strips = 40;
    const std::vector<Type> all = types();
    const std::string units =
        fmt::format(fmt::runtime(say_("Lengths and levels are in {}.", "寸法と高さの単位は {}。")),
                    say_.name(design::Unit::length));
    page.heading(say_("Drawings", "図面"));
    for (std::size_t i = 0; i < all.size(); ++i)
        page.drawing(svg_of(section_of(all[i], i)), i + 1 == all.size() ? units : "");
    const double whole = part_.y - part_.x;
    const int count = static_cast<int>(std::min(std::ceil(whole / strip), most_strips));
    for (int i = 0; i < count; ++i) {
        const auto end_of = [&](int number) {
            return number == count ? part_.y
                                   : part_.x + wall_.basket_length *
                                                   std::round(whole * number / count / wall_.basket_length);
        };
        const Planar part{end_of(i), end_of(i + 1)};
        page.drawing(svg_of(elevation_of(all, part, std::max(whole / count, 4 * wall_.height()) / 130)),
                     i + 1 < count ? ""
                                   : say_("The face, by chainage. Each number in a course is its width. ",
                                          "正面展開図。各段の数字はその幅を示す。") +
                                         units);
    }
    TextTable baskets{{say_("length × width × height", "長さ × 幅 × 高さ"), say_("number", "個数")}};
    TextTable rest{{say_("item", "項目"), "", say_("specification", "仕様"), say_("quantity", "数量"), ""}};
    for (const auto& [item, description, quantity, unit, specification] : totals_of(bill(all))) {
        if (item == "baskets") baskets.push_back({description, rounded(quantity, 0)});
        if (item != "baskets")
            rest.push_back(
                {item, description, specification, rounded(quantity, unit == "each" ? 0 : 1), unit});
    }
    page.heading(say_("Schedule of baskets", "かごの数量表"));
    page.table(baskets);
    page.heading(say_("Bill of quantities", "数量表"));
    page.table(rest, "dense");
}

}  // namespace jakago
