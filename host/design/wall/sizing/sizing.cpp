#include "host/design/wall/sizing/sizing.hpp"

#include <fmt/format.h>

#include "host/design/situations.hpp"
#include "host/design/wall/assessment.hpp"
#include "host/design/wall/sheet/works.hpp"
#include "host/scene/rewrite.hpp"

namespace jakago {
namespace {

const WallSpec& spec_of(const Scene& scene) {
    return *described_by<WallSpec>(scene);
}

const WallSpec& whole_of(const Scene& scene) {
    return spec_of(scene).whole ? *spec_of(scene).whole : spec_of(scene);
}

double stone_volume(const WallSpec& wall, const Planar& stretch) {
    double volume = 0;
    for (const WallSpec::Course& course : wall.laid_courses())
        volume += course.width * course.height *
                  std::max(std::min(course.to, stretch.y) - std::max(course.from, stretch.x), 0.0);
    return volume;
}

Sections sections_of(const Scene& scene) {
    std::vector<WallSpec> walls{whole_of(scene).with_staged_loads()};
    for (const Scene& other : scene.situations) walls.push_back(whole_of(other).with_staged_loads());
    return Sections(std::move(walls));
}

class Sizer {
public:
    explicit Sizer(const Scene& scene)
        : scene_(scene), sections_(sections_of(scene)), wall_(sections_.wall()) {
        const std::string file = scene.path.string();
        if (const std::string refusal = design::refusal_of(wall_); !refusal.empty())
            throw InputError(file + ": " + refusal);
        if (wall_.required.slip.leaves_any_out())
            throw InputError(wall_.required.slip.place +
                             " limits the slip surfaces, but sizing needs a whole search. Leave it out.");
        if (design::check_wall(wall_).checks.empty())
            throw InputError(
                file +
                ": none of the code's checks applies to this wall, so there is nothing to size it for.");
        if (const std::vector<design::Gap> gaps = design::gaps_of(wall_); !gaps.empty())
            throw InputError(fmt::format("{}: no widths can make this wall pass its classical checks. {}",
                                         file, design::in_words(gaps.front())));
        baskets_ =
            course_widths(wall_.stock, wall_.stock.widest.value_or(std::max(
                                           1.2 * wall_.height(), std::ranges::max(wall_.stock.widths))));
        for (const auto& [width, baskets] : baskets_) choices_.push_back(width);
    }

    SizedDesign run() {
        const WallSpec given = wall_;
        Lightest found;
        for (const WireStep& step : wire_steps(scene_, given)) {
            wire_ = step;
            if (!step.changes.empty()) sections_ = sections_of(read_again(step.changes));
            wall_ = sections_.wall();
            found = lightest(wall_);
            if (!found.wall && !found.obstacle) found.obstacle = nearest_miss();
            if (found.wall || !found.obstacle || !is_of_wire(*found.obstacle)) break;
        }
        json_ = {{"format", 1}, {"passes", false}, {"exhaustive", found.is_exhaustive}};
        found.wall ? describe(*found.wall) : explain_failure(found.obstacle);
        if (!found.is_exhaustive)
            result_.words += wall_.has_tails() || wall_.tiers() > 1
                                 ? "Not every design was tried, so a lighter one may pass.\n"
                                 : "There were too many walls to try them all, so a lighter one may pass. "
                                   "Narrow the choice "
                                   "with model.sizing.\n";
        json_["passes"] = result_.passes;
        result_.files["sizing.json"] = text_of(json_);
        return std::move(result_);
    }

private:
    /// The scene that is written is read back and checked as a user's would be.
    struct Written {
        Scene scene;
        WallSpec wall;  ///< or its one section
        ClassicalChecks checks;
    };

    Scene read_again(const std::vector<std::string>& changes) const {
        return parse_scene(rewritten(scene_, changes), scene_.path, {}, Needs::checks, scene_.encoding);
    }

    /// From the top tier down, since each loads those below.
    Lightest lightest(const WallSpec& wall) {
        Lightest found{wall, wall.tiers() == 1};
        for (int tier = wall.tiers() - 1; tier >= 0 && found.wall; --tier) {
            const bool is_reinforced = wall.stock.sizes_tails && wall.courses_of(tier)[0].tail;
            const bool was_exhaustive = found.is_exhaustive;
            found =
                (is_reinforced ? lightest_tails : lightest_widths)(*found.wall, tier, choices_, sections_);
            found.is_exhaustive = found.is_exhaustive && was_exhaustive;
        }
        return found;
    }

    Written write_scene(const WallSpec& design, std::optional<double> section_at) const {
        std::vector<std::string> changes = wire_.changes;
        std::ranges::copy(changes_between(wall_, design), std::back_inserter(changes));
        if (section_at) changes.push_back(fmt::format("model.section_at=\"{} m\"", *section_at));
        if (section_at) changes.emplace_back("checks.only_section=true");
        Scene sized = read_again(changes);
        const ClassicalChecks checks = check_situations(sized, [&](const Scene& one) {
            const WallSpec& checked = section_at ? spec_of(one) : whole_of(one);
            return classical_checks({checked, design::check_wall(checked)}, one);
        });
        return {sized, section_at ? spec_of(sized) : whole_of(sized), checks};
    }

    Json add_files(const std::string& folder, const Written& written, const Planar& stretch) {
        const WallSpec& wall = whole_of(written.scene);
        const design::Check& worst = design::governing(written.checks.assessment.checks);
        result_.files[folder + "sized.toml"] = written.scene.text;
        for (auto& [name, text] : Works(wall, written.scene, stretch).files())
            result_.files[folder + name] = std::move(text);
        result_.files[folder + "calculation.html"] = written.checks.sheet(written.scene.title);
        Json json{{"from", stretch.x},       {"to", stretch.y},
                  {"widths", Json::array()}, {"stone", stone_volume(wall, stretch)},
                  {"governing", worst.name}, {"combination", worst.combination},
                  {"usage", worst.usage()}};
        for (const WallSpec::Course& course : written.wall.courses) {
            json["widths"].push_back(course.width);
            if (const auto& tail = course.tail)
                json["tails"].push_back({{"course", course.number},
                                         {"length", tail->length},
                                         {"count", tail->count},
                                         {"strength", tail->strength * tail->reduction}});
        }
        return json;
    }

    TextTable table_of(const WallSpec& design) const {
        const auto [per_si, unit] = unit_for(1, "m");
        const auto shown = [scale = per_si](std::vector<double> widths) {
            for (double& width : widths) width *= scale;
            return fmt::format("{:.4g}", fmt::join(widths, " + "));
        };
        TextTable table{{"course", "width," + unit, "was", "baskets, from the face"}};
        if (design.has_tails()) table[0].emplace_back("tails");
        for (std::size_t i = design.courses.size(); i-- > 0;) {
            const WallSpec::Course& course = design.courses[i];
            table.push_back({std::to_string(i + 1), shown({course.width}), shown({wall_.courses[i].width}),
                             shown(baskets_.at(course.width))});
            if (const auto& tail = course.tail)
                table.back().push_back(fmt::format("{} × {} of {}", tail->count, with_unit(tail->length, "m"),
                                                   with_unit(tail->strength * tail->reduction, "N/m")));
            table.back().resize(table[0].size());
        }
        return table;
    }

    void describe(const WallSpec& design) {
        const Written whole = write_scene(design, {});
        result_.passes = whole.checks.assessment.result == Assessment::Result::passes;
        json_.update(add_files("", whole, {wall_.start, wall_.start + wall_.length()}));
        json_["scene"] = whole.scene.text;
        result_.changes = wire_.changes;
        std::ranges::copy(changes_between(wall_, design), std::back_inserter(result_.changes));
        result_.words =
            fmt::format("The lightest wall that passes{} has {} of stone.{}\n\n{}{}\n",
                        result_.passes ? "" : " the checks that its sizes decide",
                        with_unit(json_["stone"].get<double>(), "m³"),
                        wire_.words.empty() ? "" : " It needs " + wire_.words + '.',
                        aligned(table_of(design)), fmt::join(whole.checks.assessment.sentences, "\n"));
        size_stretches(design);
    }

    /// A scene has one width for each course, so a stretch that can be lighter by itself gets a scene of its
    /// own.
    void size_stretches(const WallSpec& whole) {
        const std::vector<Planar> stretches = wall_.stretches();
        json_["stretches"] = Json::array();
        if (stretches.size() < 2 || wall_.profile) return;
        TextTable table{{"stretch", "chainage", "widths from the bottom", "stone", "what governs"}};
        double volume = 0;
        for (const Planar& stretch : stretches) {
            const double middle = (stretch.x + stretch.y) / 2;
            const WallSpec section = whole.section_at(middle);
            std::vector<double> widths = widths_of(whole);
            Sections of_stretch = sections_.at(middle);
            if (const auto own = lightest_widths(of_stretch.wall(), 0, choices_, of_stretch).wall) {
                for (int i = 0; i < std::ssize(widths); ++i)
                    widths[i] = own->courses[std::clamp(i + 1 - section.courses.front().number, 0,
                                                        static_cast<int>(own->courses.size()) - 1)]
                                    .width;
            }
            Written written = write_scene(with_widths(whole, widths).value_or(whole), middle);
            if (written.checks.assessment.result != Assessment::Result::passes)
                written = write_scene(whole, middle);
            const std::string name = fmt::format("stretch-{}", table.size());
            const Json json = add_files(name + '/', written, stretch);
            json_["stretches"].push_back(json);
            volume += json["stone"].get<double>();
            std::vector<std::string> shown;
            for (const double width : json["widths"]) shown.push_back(with_unit(width, "m"));
            table.push_back({name, chainages(stretch.x, stretch.y), fmt::format("{}", fmt::join(shown, ", ")),
                             with_unit(json["stone"].get<double>(), "m³"),
                             json["governing"].get<std::string>()});
        }
        result_.words +=
            fmt::format("\nSized stretch by stretch, it has {}. Each stretch has its own folder.\n\n{}",
                        with_unit(volume, "m³"), aligned(table));
    }

    /// Of a few walls of one width, the one that comes nearest to passing.
    std::optional<design::Check> nearest_miss() {
        std::optional<design::Check> nearest;
        const std::size_t stride = choices_.size() / 4 + 1;
        for (std::size_t back = 0; back < choices_.size(); back += stride) {
            const double width = choices_[choices_.size() - 1 - back];
            const std::optional<WallSpec> wall = with_widths(wall_, std::vector(wall_.courses.size(), width));
            if (!wall) continue;
            std::vector<design::Check> checks;
            for (std::size_t i = 0; i < sections_.size(); ++i)
                std::ranges::move(design::check_wall(sections_.of(*wall, i)).checks,
                                  std::back_inserter(checks));
            const design::Check& worst = design::governing(checks);
            if (!nearest || worst.usage() < nearest->usage())
                std::tie(nearest, nearest_width_) = std::pair(worst, width);
        }
        return nearest;
    }

    void explain_failure(const std::optional<design::Check>& obstacle) {
        result_.words =
            fmt::format("No wall of stock baskets up to {} wide passes{}.\n", with_unit(choices_.back(), "m"),
                        wire_.words.empty() ? "" : ", even with " + wire_.words);
        if (!obstacle) {
            result_.words += "Its setbacks or its tiers leave a course with nothing to rest on.\n";
            return;
        }
        const design::Check& check = *obstacle;
        json_.update({{"governing", check.name},
                      {"combination", check.combination},
                      {"usage", std::min(check.usage(), unlimited)}});
        result_.words += fmt::format("{} governs is {}\n",
                                     nearest_width_ > 0 ? fmt::format("With every course {} wide, what",
                                                                      with_unit(nearest_width_, "m"))
                                                        : "What",
                                     design::in_words(check, !wall_.required.code->is_global()));
    }

    const Scene& scene_;
    Sections sections_;
    WallSpec wall_;
    std::map<double, std::vector<double>> baskets_;
    std::vector<double> choices_;
    WireStep wire_;
    double nearest_width_ = 0;
    Json json_;
    SizedDesign result_;
};

}  // namespace

SizedDesign size_wall(const Scene& scene) {
    return Sizer(scene).run();
}

}  // namespace jakago
