#include "host/design/situations.hpp"

#include <fmt/format.h>

#include "host/design/sheet.hpp"

namespace jakago {
namespace {

using design::Assessment;

double usage_in(const Assessment& found) {
    return found.checks.empty() ? 0 : design::governing(found.checks).usage();
}

Assessment joined(const std::vector<AssessedSituation>& all) {
    std::vector<design::Check> checks;
    std::vector<design::Gap> gaps;
    std::vector<std::string> unchecked;
    std::string objection;
    bool fails = false;
    for (const auto& [name, found, figures] : all) {
        for (const design::Check& check : found.checks) checks.emplace_back(check).situation = name;
        for (const design::Gap& gap : found.gaps) {
            if (std::ranges::count(gaps, gap) == 0) gaps.push_back(gap);
        }
        // Movements are judged where they are simulated, and so not in the short term.
        for (const std::string& what : found.unchecked) {
            const bool is_a_movement = what == "sway" || what == "bulge" || what == "settlement";
            if (std::ranges::count(unchecked, what) == 0 && (!is_a_movement || name == all[0].name))
                unchecked.push_back(what);
        }
        if (!found.objection.empty())
            objection += fmt::format("{}In the situation \"{}\": {}", objection.empty() ? "" : " ", name,
                                     found.objection);
        fails = fails || found.result == Assessment::Result::fails;
    }
    Assessment found = design::conclude(std::move(checks), std::move(gaps), std::move(unchecked), objection,
                                        all[0].assessment.names_combinations);
    if (fails) found.result = Assessment::Result::fails;
    return found;
}

Json json_of(const std::vector<AssessedSituation>& all) {
    Json list;
    for (const auto& [name, found, figures] : all) {
        Json own = figures;
        found.add_to(own);
        own.erase("list");
        own["name"] = name;
        list.push_back(std::move(own));
    }
    return list;
}

TextTable table_of(const std::vector<AssessedSituation>& all, const design::Notation& say) {
    TextTable table{
        {say("situation", "設計状況"), say("what governs", "支配する照査項目"), say("used", "照査比"), ""}};
    for (const auto& [name, found, figures] : all) {
        const design::Check worst =
            found.checks.empty() ? design::Check{"–", 0, 0} : design::governing(found.checks);
        const bool fails = found.result == Assessment::Result::fails;
        table.push_back({name, say(worst.name.c_str(), worst.japanese_name.c_str()),
                         fmt::format("{:.0f} %", 100 * std::min(usage_in(found), 99.0)),
                         found.result == Assessment::Result::passes ? say("passes", "OK")
                         : fails                                    ? say("FAILS", "NG")
                                 : say(design::name_of(found.result), "未確認")});
    }
    return table;
}

}  // namespace

AllSituations join_situations(const std::vector<AssessedSituation>& all, std::string sheet) {
    return {joined(all), json_of(all), std::move(sheet)};
}

std::string ClassicalChecks::sheet(const std::string& title) const {
    report::Page page(fmt::format("{}: {}", title, notation("calculation", "安定計算書")),
                      notation("en", "ja"));
    const auto& [number, revision, author, date] = notation.job;
    page.number_pages(fmt::format("{}{}{}", number.empty() ? "" : number + " · ", title,
                                  revision.empty() ? "" : notation(" · revision ", " · 改訂 ") + revision));
    page.table({{notation("job", "業務番号"), notation("revision", "改訂"), notation("author", "作成者"),
                 notation("date", "日付")},
                {number, revision, author, date}},
               "job");
    add_to_sheet(page);
    if (add_drawings) add_drawings(page);
    design::add_signatures(page, notation);
    return page.finish();
}

/// The sheet has the arithmetic of the one that governs, and a table for each of the rest.
ClassicalChecks check_situations(const Scene& scene,
                                 const std::function<ClassicalChecks(const Scene&)>& check) {
    std::vector<ClassicalChecks> each{check(scene)};
    if (scene.situations.empty()) return each[0];
    std::vector<AssessedSituation> all{{scene.situation, each[0].assessment, each[0].json}};
    for (const Scene& other : scene.situations) {
        const ClassicalChecks& checks = each.emplace_back(check(other));
        all.push_back({other.situation, checks.assessment, checks.json});
    }
    const auto worst = std::ranges::max_element(
                           all, {}, [](const AssessedSituation& one) { return usage_in(one.assessment); }) -
                       all.begin();
    ClassicalChecks found = each[0];
    found.assessment = joined(all);
    if (found.json.contains("verdict")) found.assessment.add_to(found.json);
    found.json["situations"] = json_of(all);
    found.in_words = [all, each, verdict = found.assessment] {
        std::string text;
        for (std::size_t i = 0; i < all.size() && verdict.checks.empty(); ++i)
            text += fmt::format("\n{}:{}", all[i].name, each[i].in_words());
        return text.empty() ? fmt::format("\n{}{}{}\n", aligned(verdict.table()), aligned(table_of(all, {})),
                                          fmt::join(verdict.sentences, "\n"))
                            : text;
    };
    found.explain = [all, each](const design::Check& one, report::Page& page) {
        return each[std::ranges::find(all, one.situation, &AssessedSituation::name) - all.begin()].explain(
            one, page);
    };
    found.add_to_sheet = [all, each, worst, verdict = found.assessment](report::Page& page) {
        const design::Notation& say = each[0].notation;
        design::add_verdict(page, say, verdict);
        page.table(table_of(all, say));
        page.heading(fmt::format(fmt::runtime(say("The situation that governs: {}", "支配する設計状況: {}")),
                                 all[worst].name));
        each[worst].add_to_sheet(page);
        for (const AssessedSituation& other : all) {
            if (&other == &all[worst]) continue;
            page.heading(fmt::format(fmt::runtime(say("Situation: {}", "設計状況: {}")), other.name));
            design::add_summary(page, say, other.assessment);
        }
    };
    return found;
}

}  // namespace jakago
