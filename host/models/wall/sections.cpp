// A long wall's results, from one bay of each distinct section.
#include "host/models/wall/structure.hpp"

namespace jakago {
namespace {

WallResults own_results(const Outcome& outcome) {
    WallResults found = WallMeasurements::of(outcome).found;
    found.mesh_utilisation = outcome.results.mesh ? outcome.results.mesh->utilisation : 0;
    return found;
}

std::pair<int, int> courses_in(const WallSpec& section) {
    return {section.courses.front().number, section.courses.back().number};
}

}  // namespace

WallResults results_of(const WallLayout& layout, const Outcome& outcome, bool has_others) {
    WallResults worst = own_results(outcome);
    if (!has_others || !layout.spec.solves_each_section) return worst;
    std::map<std::pair<int, int>, WallResults> solved{{courses_in(layout.spec), worst}};
    for (const auto& section : outcome.sections) {
        const WallResults& own = solved[courses_in(layout_of(section->model).spec)] =
            own_results(section->outcome);
        for (double WallResults::*result :
             {&WallResults::sway, &WallResults::bulge, &WallResults::settlement,
              &WallResults::mesh_utilisation, &WallResults::frame_utilisation, &WallResults::tie_utilisation,
              &WallResults::lacing_utilisation, &WallResults::tail_utilisation}) {
            if (std::abs(own.*result) > std::abs(worst.*result)) worst.*result = own.*result;
        }
    }
    const WallSpec& whole = *layout.spec.whole;
    const std::vector<WallSpec::Course> laid = whole.laid_courses();
    for (const auto& [from, to] : whole.stretches()) {
        std::pair courses(std::numeric_limits<int>::max(), 0);
        for (const WallSpec::Course& course : laid) {
            if (course.from < to - 1e-6 && course.to > from + 1e-6)
                courses = {std::min(courses.first, course.number), std::max(courses.second, course.number)};
        }
        if (const auto own = solved.find(courses); own != solved.end())
            worst.sections.push_back({from, to, own->second.sway, own->second.bulge, own->second.settlement});
    }
    return worst;
}

}  // namespace jakago
