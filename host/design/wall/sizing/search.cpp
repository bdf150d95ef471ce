// A best-first search. It fixes the base, and then the courses from the top down, because a joint's checks
// depend only on what stands on it. Courses that are still open are as narrow as they may be, so a partial
// wall's weight is a lower bound, and the first whole wall that passes is the lightest.
#include <queue>

#include "host/design/wall/sizing/sizing.hpp"

namespace jakago {
namespace {

/// Each counts once for each stretch. It is some seconds' work.
constexpr std::size_t most_trials = 150'000;

class WidthSearch {
public:
    WidthSearch(const WallSpec& wall, int tier, const std::vector<double>& choices, Sections& sections)
        : wall_(wall),
          tier_(tier),
          courses_(wall.courses_of(tier)),
          choices_(choices),
          sections_(sections),
          circles_(sections.size()) {
        for (const WallSpec::Course& course : courses_)
            lengths_.push_back(std::max(wall.length_of(course), 1.0));
    }

    Lightest run() {
        const std::size_t count = courses_.size();
        for (std::size_t base = 0; base < choices_.size(); ++base) {
            Choice choice(count, 0);
            choice[0] = base;
            push(std::move(choice), count - 1);
        }
        for (std::size_t trials = 0; !queue_.empty(); trials += sections_.size()) {
            if (trials > most_trials) return {trim_greedily(), false};
            const auto [weight, open, choice] = queue_.top();
            queue_.pop();
            if (open == 0 && passes(choice)) return {wall_of(choice)};
            if (open == 0 || !settled_joints_pass(choice, open)) continue;
            for (std::size_t width = choice[open]; width <= choice[0]; ++width) {
                Choice next = choice;
                std::fill_n(next.begin() + 1, open, width);
                push(std::move(next), open - 1);
            }
        }
        return {};
    }

private:
    using Choice = std::vector<std::size_t>;
    /// The weight, the highest course that is still open, and the widths.
    using Partial = std::tuple<long, std::size_t, Choice>;

    /// One that failed for an earlier wall, and so may save a search.
    struct KnownCircle {
        design::SlipFactors factors;
        design::Slip slip;
        double limit;
        design::Window window;
    };

    std::optional<WallSpec> wall_of(const Choice& choice) const {
        std::vector<double> widths = widths_of(wall_);
        for (std::size_t i = 0; i < choice.size(); ++i)
            widths[courses_.data() - wall_.courses.data() + i] = choices_[choice[i]];
        return with_widths(wall_, widths);
    }

    /// Weightless fill is given a little, so that the least volume wins.
    void push(Choice choice, std::size_t open) {
        double weight = 0;
        for (std::size_t i = 0; i < choice.size(); ++i) {
            const WallSpec::Course& course = courses_[i];
            weight +=
                choices_[choice[i]] * course.height * lengths_[i] * (course.parts.infill.unit_weight + 1);
        }
        queue_.emplace(std::lround(weight), open, std::move(choice));
    }

    bool joint_passes(const WallSpec& section, std::size_t index, std::size_t place) {
        return std::ranges::all_of(
            design::check_joint(section, index, sections_.finder(place), true),
            [](const design::WorkedCheck& worked) { return worked.check.usage() <= 1; });
    }

    /// The joint under the course that was chosen last can be judged only if that course lies wholly on the
    /// next, which may yet grow. Otherwise it waits for the whole wall.
    bool settled_joints_pass(const Choice& choice, std::size_t open) {
        const std::optional<WallSpec> wall = open + 1 < choice.size() ? wall_of(choice) : std::nullopt;
        if (!wall) return true;
        for (std::size_t i = 0; i < sections_.size(); ++i) {
            const WallSpec section = sections_.of(*wall, i).tier(tier_);
            const int index = courses_[open + 1].number - section.courses.front().number;
            if (index == 0 && wall_.profile && !joint_passes(section, 0, i)) return false;
            if (index > 0 && index < std::ssize(section.courses) &&
                design::Joint::under(section, index).width >= section.courses[index].width - 1e-9 &&
                !joint_passes(section, index, i))
                return false;
        }
        return true;
    }

    bool passes(const Choice& choice) {
        const std::optional<WallSpec> wall = wall_of(choice);
        if (!wall) return false;
        std::vector<WallSpec> sections;
        for (std::size_t i = 0; i < sections_.size(); ++i) {
            const WallSpec& section = sections.emplace_back(sections_.of(*wall, i));
            if (fails_on_a_known_circle(section, circles_[i]) || !joint_passes(section.tier(tier_), 0, i))
                return false;
        }
        for (std::size_t i = 0; i < sections.size(); ++i) {
            const WallSpec section = sections[i].tier(tier_);
            for (std::size_t index = 1; index < section.courses.size(); ++index) {
                if (!joint_passes(section, index, i)) return false;
            }
        }
        for (std::size_t i = 0; i < sections_.size(); ++i) {
            if (!circles_pass(sections[i], circles_[i])) return false;
        }
        return true;
    }

    static bool fails_on_a_known_circle(const WallSpec& section, const std::vector<KnownCircle>& known) {
        std::map<design::Window, design::SlipSection> grounds;
        return std::any_of(known.rbegin(), known.rend(), [&](const KnownCircle& circle) {
            const auto [entry, is_new] = grounds.try_emplace(circle.window);
            if (is_new) entry->second = design::slip_section_of(section, circle.window);
            const design::SlipSection& ground = entry->second;
            design::Slicer slicer(ground, circle.factors);
            if (circle.slip.any_shape.factor < circle.slip.on_circles())
                return design::factor_near(circle.slip, ground, slicer) < circle.limit;
            const std::optional<design::Arc> arc = design::like(circle.slip.critical_arc(), ground);
            return arc && (slicer.bishop(*arc) < circle.limit || slicer.spencer(*arc).factor < circle.limit);
        });
    }

    bool circles_pass(const WallSpec& section, std::vector<KnownCircle>& known) const {
        const design::Circles found = design::search_circles(section, tier_);
        const design::OverallStability& overall = found.overall;
        if (overall.checks.empty()) return true;
        const design::Check& worst = design::governing(overall.checks);
        if (worst.usage() <= 1) return true;
        const auto index = &worst - overall.checks.data();
        known.push_back(
            {overall.cases[index].factors, overall.cases[index].slip, worst.limit, found.windows[index]});
        return false;
    }

    /// From the narrowest wall of one width that passes, it narrows courses from the top for as long as it
    /// can.
    std::optional<WallSpec> trim_greedily() {
        Choice choice(courses_.size(), 0);
        while (!passes(choice)) {
            if (choice[0] + 1 == choices_.size()) return {};
            choice.assign(choice.size(), choice[0] + 1);
        }
        for (bool trimmed = true; std::exchange(trimmed, false);) {
            for (std::size_t i = choice.size(); i-- > 0;) {
                if (choice[i] == (i + 1 < choice.size() ? choice[i + 1] : 0)) continue;
                --choice[i];
                const bool holds = passes(choice);
                trimmed = trimmed || holds;
                if (!holds) ++choice[i];
            }
        }
        return wall_of(choice);
    }

    const WallSpec& wall_;
    int tier_;
    std::span<const WallSpec::Course> courses_;
    const std::vector<double>& choices_;
    Sections& sections_;
    std::vector<double> lengths_;
    std::vector<std::vector<KnownCircle>> circles_;
    std::priority_queue<Partial, std::vector<Partial>, std::greater<>> queue_;
};

}  // namespace

std::optional<WallSpec> with_widths(const WallSpec& wall, const std::vector<double>& widths) {
    WallSpec changed = wall;
    for (std::size_t i = 0; i < widths.size(); ++i) {
        changed.courses[i].width = widths[i];
        if (i == 0 || changed.courses[i].tier != changed.courses[i - 1].tier) continue;
        changed.courses[i].stand_on(changed.courses[i - 1]);
        if (!changed.courses[i].rests_on(changed.courses[i - 1])) return {};
    }
    if (changed.backfill) {
        for (WallSpec::Layer& layer : changed.backfill->layers)
            layer.base += changed.crest().y - wall.crest().y;
    }
    if (settle(changed)) return {};
    return changed;
}

std::vector<double> widths_of(const WallSpec& wall) {
    std::vector<double> widths;
    std::ranges::transform(wall.courses, std::back_inserter(widths), &WallSpec::Course::width);
    return widths;
}

Lightest lightest_widths(const WallSpec& wall, int tier, const std::vector<double>& choices,
                         Sections& sections) {
    return WidthSearch(wall, tier, choices, sections).run();
}

}  // namespace jakago
