#include "host/design/wall/sizing/sizing.hpp"

namespace jakago {

/// One that has other courses is left to the check of the finished design.
Sections::Sections(std::vector<WallSpec> situations)
    : situations_(std::move(situations)), finders_(situations_.size()) {
    for (std::size_t i = 0; i < situations_.size(); ++i) {
        const WallSpec& own = situations_[i];
        if (own.courses.size() != wall().courses.size() || own.tiers() != wall().tiers()) continue;
        std::set<std::pair<int, int>> seen;
        for (const Planar& stretch : own.stretches()) {
            const double middle = (stretch.x + stretch.y) / 2;
            const WallSpec section = own.section_at(middle);
            if (seen.emplace(section.courses.front().number, section.courses.back().number).second)
                places_.emplace_back(i, middle);
        }
    }
}

WallSpec Sections::of(const WallSpec& design, std::size_t index) const {
    const auto [situation, chainage] = places_[index];
    if (situation == 0) return design.section_at(chainage);
    WallSpec own = situations_[situation];
    std::vector<double> widths = widths_of(own);
    for (std::size_t i = 0; i < widths.size(); ++i) {
        if (widths[i] == wall().courses[i].width) widths[i] = design.courses[i].width;
        const auto& sized = design.courses[i].tail;
        if (auto& tail = own.courses[i].tail; tail && sized) {
            tail->strength *= sized->strength / wall().courses[i].tail.value().strength;
            std::tie(tail->length, tail->count) = std::pair(sized->length, sized->count);
        }
    }
    return with_widths(own, widths).value_or(own).section_at(chainage);
}

Sections Sections::at(double chainage) const {
    std::vector<WallSpec> sections;
    for (const WallSpec& own : situations_)
        sections.push_back(own.section_at(std::min(chainage, own.length())));
    return Sections(std::move(sections));
}

}  // namespace jakago
