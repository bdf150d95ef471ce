#include <fmt/core.h>

#include "host/design/wall/sizing/sizing.hpp"
#include "host/io/csv.hpp"

namespace jakago {
namespace {

struct BillItem {
    std::string item, description;
    double quantity;
    const char* unit;
};

/// One basket, or several side by side in a course's width. Each has six sides and its own diaphragms.
void add_basket(const WallSpec& wall, const WallSpec::Course& course, double width, double length,
                std::vector<BillItem>& items) {
    const double height = course.height;
    const double cells = std::max(std::ceil(length / wall.diaphragm_spacing - 0.05), 1.0);
    items.push_back({"baskets", fmt::format("{:.4g} x {:.4g} x {:.4g} m", length, width, height), 1, "each"});
    if (course.parts.mesh)
        items.push_back({"mesh", course.parts.mesh->name,
                         2 * length * (width + height) + (cells + 1) * width * height, "m2"});
    if (course.parts.frame)
        items.push_back({"frame", course.parts.frame->material.name,
                         4 * length + 2 * (cells + 1) * (width + height), "m"});
    if (!wall.ties) return;
    const double ties = cells * wall.ties->levels * (wall.ties->parts_of(length / cells) - 1);
    items.push_back({"ties", fmt::format("{:.4g} m long", width), ties, "each"});
}

/// A basket belongs to the stretch in which its middle lies.
std::vector<BillItem> items_of(const WallSpec& wall, const WallSpec::Course& course, const Planar& stretch,
                               const std::vector<double>& widths) {
    std::vector<BillItem> items;
    const std::vector<double> ends = partitions_of(wall, course).ends;
    for (std::size_t i = 1; i < ends.size(); ++i) {
        const double middle = (ends[i - 1] + ends[i]) / 2;
        if (middle < stretch.x || middle >= stretch.y) continue;
        for (const double width : widths) add_basket(wall, course, width, ends[i] - ends[i - 1], items);
    }
    const double length = stretch.y - stretch.x;
    const Material& stone = course.parts.infill;
    items.push_back({"stone", stone.name, length * course.width * course.height, "m3"});
    items.push_back(
        {"stone by mass", stone.name, items.back().quantity * stone.unit_weight / gravity / 1e3, "t"});
    if (course.tail)
        items.push_back({"geogrid",
                         fmt::format("{:g} kN/m", course.tail->reduction * course.tail->strength / 1e3),
                         course.tail->count * length * course.tail->length, "m2"});
    return items;
}

void add_to_bill(std::vector<BillItem>& bill, const BillItem& added) {
    const auto same = std::ranges::find_if(bill, [&](const BillItem& other) {
        return other.item == added.item && other.description == added.description;
    });
    same == bill.end() ? bill.push_back(added) : void(same->quantity += added.quantity);
}

void write_item(Csv& csv, const BillItem& item) {
    csv.text(item.item)
        .text(item.description)
        .number(std::round(1e3 * item.quantity) / 1e3)
        .text(item.unit)
        .end_row();
}

}  // namespace

std::vector<Planar> stretches_within(const WallSpec& wall, double from, double to) {
    const std::vector<double> changes = wall.changes();
    std::vector<Planar> stretches;
    for (std::size_t i = 1; i < changes.size(); ++i) {
        if (changes[i - 1] > from - 1e-6 && changes[i] < to + 1e-6)
            stretches.push_back({changes[i - 1], changes[i]});
    }
    return stretches;
}

std::string bill_of_quantities(const WallSpec& wall, double from, double to,
                               const std::map<double, std::vector<double>>& baskets) {
    Csv csv;
    for (const char* heading : {"stretch", "course", "item", "description", "quantity", "unit"})
        csv.text(heading);
    csv.end_row();
    std::vector<BillItem> totals;
    for (const Planar& stretch : stretches_within(wall, from, to)) {
        for (const WallSpec::Course& course : wall.courses) {
            if (course.from > stretch.x + 1e-6 || course.to < stretch.y - 1e-6) continue;
            std::vector<BillItem> own;
            for (const BillItem& item :
                 items_of(wall, course, stretch, baskets.lower_bound(course.width - 1e-5)->second))
                add_to_bill(own, item);
            for (const BillItem& item : own) {
                write_item(
                    csv.text(fmt::format("{:g} to {:g} m", stretch.x, stretch.y)).number(course.number),
                    item);
                add_to_bill(totals, item);
            }
        }
    }
    std::ranges::stable_sort(totals, {}, &BillItem::item);
    for (const BillItem& item : totals) write_item(csv.text("total").text(""), item);
    return csv.str();
}

}  // namespace jakago
