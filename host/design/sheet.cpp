#include "host/design/sheet.hpp"

#include <fmt/format.h>

namespace jakago::design {
namespace {

std::string limit_of(const Notation& say, const Check& check) {
    return (*check.unit == '\0' ? "≥ " : "≤ ") + say.with_name(check.limit, unit_of(check));
}

const char* verdict_of(const Notation& say, const Check& check) {
    return check.usage() <= 1 ? say("passes", "OK") : say("FAILS", "NG");
}

std::string usage_of(const Check& check) {
    return check.usage() < 100 ? fmt::format("{:.0f} %", 100 * check.usage()) : "–";
}

std::string in_japanese(const std::string& unchecked) {
    static const std::map<std::string_view, const char*> names{
        {"the slip surfaces that [checks.slip] leaves out", "[checks.slip] で除外したすべり面"},
        {"the rigid ground", "剛とした基礎地盤"},
        {"the long term", "長期の安定"},
        {"sway", "水平変位"},
        {"bulge", "はらみ出し"},
        {"settlement", "沈下"},
        {"the ties, which the face does not need", "前面の安定に必要としない控え線"},
        {"the pressure of compaction on the rigid wall", "剛体の壁に対する転圧土圧"},
        {"corrosion", "腐食"},
        {"the wall's other stretches", "他の区間"},
        {"the help of bars and beams on slip surfaces", "すべりに対する棒材と梁の効果"},
        {"the dynamic stages", "動的解析の段階"}};
    const auto found = names.find(unchecked);
    return found == names.end() ? unchecked : found->second;
}

template <class Record>
std::string cell_of(const Notation& say, const Setting<Record>& setting, const Record& record) {
    const double value = record.*setting.value;
    const Key& key = *key_set(Record::keys).find(setting.key);
    const std::string text = key.type == Key::Type::flag
                                 ? (value > 0 ? say("yes", "はい") : say("no", "いいえ"))
                             : !key.words.empty() && value == 0 ? "–"
                                                                : fmt::format("{:.3g}", value);
    return record.changed.contains(setting.key) ? text + " *" : text;
}

}  // namespace

Unit unit_of(const Check& check) {
    return std::string_view(check.unit) == "m" ? Unit::length
           : *check.unit == '\0'               ? Unit::none
                                               : Unit::pressure;
}

void Working::add(std::string_view what, std::string_view formula, std::string_view numbers,
                  const std::vector<std::pair<double, Unit>>& values, double result, Unit unit) {
    std::string text(numbers);
    for (const auto& [value, its_unit] : values) {
        const std::string number = notation_.number(value, its_unit) + (its_unit == Unit::angle ? "°" : "");
        text.replace(text.find("{}"), 2, number.starts_with("−") ? "(" + number + ")" : number);
    }
    rows_.push_back(
        {std::string(what), std::string(formula), text, notation_.with_name(result, unit), "", ""});
}

void Working::judge(const Check& check) {
    rows_.back()[4] = limit_of(notation_, check);
    rows_.back()[5] = verdict_of(notation_, check);
}

void Working::write(report::Page& page) const {
    TextTable table{
        {"", notation_("formula", "式"), notation_("numbers", "数値"), notation_("result", "結果"), "", ""}};
    table.insert(table.end(), rows_.begin(), rows_.end());
    if (std::ranges::all_of(rows_, [](const std::vector<std::string>& row) { return row.back().empty(); })) {
        for (std::vector<std::string>& row : table) row.resize(4);
    }
    page.table(table, "working");
}

void add_verdict(report::Page& page, const Notation& say, const Assessment& found) {
    using Tone = report::Page::Tone;
    const bool passes = found.result == Assessment::Result::passes;
    const bool fails = found.result == Assessment::Result::fails;
    std::vector<std::string> sentences = found.sentences;
    if ((say.japanese || say.us_units) && !found.checks.empty()) {
        const Check& worst = governing(found.checks);
        sentences = {
            fmt::format(fmt::runtime(say("What governs is {} ({}): {}, where {} is required.",
                                         "最も厳しい照査項目は {}（{}）で、計算値 {}、制限値 {} である。")),
                        say(worst.name.c_str(), worst.japanese_name.c_str()), worst.combination,
                        say.with_name(worst.found, unit_of(worst)), limit_of(say, worst))};
        for (const Gap& gap : found.gaps)
            sentences.push_back(say.japanese ? fmt::format("照査できない項目: {}。", gap.japanese)
                                             : in_words(gap));
        std::vector<std::string> names = found.unchecked;
        if (say.japanese) std::ranges::transform(names, names.begin(), &in_japanese);
        if (!names.empty())
            sentences.push_back(fmt::format(fmt::runtime(say("Not checked: {}.", "未照査の項目: {}。")),
                                            fmt::join(names, say(", ", "、"))));
    }
    page.verdict(passes  ? Tone::good
                 : fails ? Tone::bad
                         : Tone::open,
                 passes  ? say("The classical checks pass", "すべての安定照査を満足する")
                 : fails ? say("The classical checks fail", "安定照査を満足しない")
                 : found.checks.empty()
                     ? say("No check was made", "照査を行っていない")
                     : say("The classical checks are not enough", "安定照査だけでは安全を確認できない"),
                 sentences);
}

void add_summary(report::Page& page, const Notation& say, const Assessment& found) {
    if (found.checks.empty()) return;
    page.heading(say("Summary of the checks", "照査結果の一覧"));
    TextTable table{{say("check", "照査項目"), say("combination", "組合せ"), say("found", "計算値"),
                     say("required", "制限値"), say("used", "照査比"), ""}};
    for (const std::size_t index : worst_of_each(found.checks)) {
        const Check& check = found.checks[index];
        table.push_back({say(check.name.c_str(), check.japanese_name.c_str()), check.combination,
                         say.with_name(check.found, unit_of(check)), limit_of(say, check), usage_of(check),
                         verdict_of(say, check)});
    }
    page.table(table, "dense");
}

void add_code(report::Page& page, const Notation& say, const Code& code, const std::vector<Check>& checks,
              bool with_conventions) {
    page.heading(fmt::format("{}: {}", say("Factors", "係数"), code.title));
    std::vector<const Combination*> used;
    TextTable table{{""}};
    std::vector<std::string> clauses;
    for (const Combination& combination : code.combinations) {
        if (std::ranges::count(checks, combination.name, &Check::combination) == 0) continue;
        used.push_back(&combination);
        table[0].push_back(combination.name);
        clauses.push_back(combination.name + ": " + combination.clause);
    }
    const Combination blank = Combination::unfactored("");
    for (const Setting<Combination>& setting : combination_settings()) {
        std::vector<std::string> row{say(setting.english, setting.japanese)};
        for (const Combination* combination : used) row.push_back(cell_of(say, setting, *combination));
        if (std::ranges::any_of(used, [&](const Combination* c) {
                return c->*setting.value != blank.*setting.value || c->changed.contains(setting.key);
            }))
            table.push_back(row);
    }
    page.table(table, "dense");
    page.list(clauses);
    if (with_conventions) {
        TextTable conventions{{say("convention", "計算上の取り決め"), ""}};
        for (const Setting<Conventions>& setting : convention_settings())
            conventions.push_back(
                {say(setting.english, setting.japanese), cell_of(say, setting, code.conventions)});
        page.table(conventions, "dense");
        page.paragraph(code.clause);
    }
    page.paragraph(
        say("A factor on an action or a material that is not listed is 1. An asterisk marks what the scene "
            "or its annex "
            "changed. The built-in factors come from public summaries and worked examples, and not from the "
            "standards "
            "themselves, and a dagger marks what was checked against no source. Check them against the "
            "edition in force.",
            "記載のない荷重係数と材料係数は 1 である。* "
            "は入力または付属書で変更した値を示す。組込みの係数は公開された要約と計算例によるもので、"
            "基準の原文によるものではない。† は出典で確認していない事項を示す。適用する版と照合すること。"));
}

void add_soils(report::Page& page, const Notation& say, const SlipSection& section) {
    TextTable table{{say("material", "材料"), say.heading("γ", Unit::unit_weight), "φ, °",
                     say.heading("c", Unit::pressure), say("porosity", "間隙率")}};
    for (const Region& region : section.regions) {
        const Material& material = region.material;
        const std::optional<SoilStrength> soil = soil_of(material);
        const std::string gain =
            material.cohesion_gain == 0
                ? ""
                : fmt::format(" + {} × ({} − y)", say.number(material.cohesion_gain, Unit::unit_weight),
                              say.number(material.gain_from, Unit::length));
        const std::vector<std::string> row{material.name, say.number(material.unit_weight, Unit::unit_weight),
                                           soil ? say.number(soil->friction, Unit::angle) : "–",
                                           soil ? say.number(soil->cohesion, Unit::pressure) + gain : "–",
                                           fmt::format("{:g}", material.porosity)};
        if (std::ranges::count(table, row) == 0) table.push_back(row);
    }
    page.table(table);
}

void add_signatures(report::Page& page, const Notation& say) {
    page.table({{"", say("name", "氏名"), say("date", "日付"), say("signature", "署名")},
                {say("designed", "設計"), "", "", ""},
                {say("checked", "照査"), "", "", ""}},
               "signatures");
}

}  // namespace jakago::design
