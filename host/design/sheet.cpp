#include "host/design/sheet.hpp"

#include <fmt/format.h>

#include "host/design/section_canvas.hpp"

namespace jakago::design {
namespace {

Unit unit_of(const Check& check) {
    return std::string_view(check.unit) == "m" ? Unit::length
           : *check.unit == '\0'               ? Unit::none
                                               : Unit::pressure;
}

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
        {"any slip circle but the one given", "指定した円弧以外の円弧すべり"},
        {"slip surfaces that are not circles", "円弧以外のすべり面"},
        {"the rigid ground", "剛とした基礎地盤"},
        {"the long term", "長期の安定"},
        {"sway", "水平変位"},
        {"bulge", "はらみ出し"},
        {"settlement", "沈下"},
        {"the ties, which the face does not need", "前面の安定に必要としない控え線"},
        {"the pressure of compaction on the rigid wall", "剛体の壁に対する転圧土圧"},
        {"corrosion", "腐食"},
        {"the wall's other stretches", "他の区間"},
        {"the help of bars and beams on slip circles", "円弧すべりに対する棒材と梁の効果"},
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

std::string slip_drawing(const Notation& say, const SlipSection& section, const Slip& slip,
                         const std::vector<Slice>& slices) {
    const Arc& arc = slip.bishops_arc;
    const double span = arc.entry.x - arc.exit.x;
    Planar low{arc.exit.x - 0.25 * span,
               std::max(section.floor, arc.circle.centre.y - arc.circle.radius - 0.1 * span)};
    Planar high{arc.entry.x + 0.25 * span, std::min(arc.circle.centre.y, arc.entry.y + 0.6 * span)};
    low = {std::max(low.x, section.exits.front().x), std::min(low.y, arc.exit.y - 0.05 * span)};
    high = {std::min(high.x, section.entries.back().x), high.y};
    for (const SlipSection::Region& region : section.regions) {
        for (const Planar& corner : region.is_basket ? region.outline : Polygon{})
            high.y = std::max(high.y, corner.y);
    }
    high.y = std::max(high.y, height_at(section.entries, high.x)) + 0.08 * span;
    SectionCanvas canvas(low, high, 460);
    canvas.add_ground(section);
    for (const Slice& slice : slices) {
        const double x = slice.x - slice.width / 2;
        const double y =
            arc.circle.centre.y -
            std::sqrt(std::max(square(arc.circle.radius) - square(x - arc.circle.centre.x), 0.0));
        canvas.path({{x, y}, Planar{x, y} + canvas.pixels(0, 5)}, "none", "#a83200");
    }
    if (slip.spencer < unlimited)
        canvas.add_arc(slip.spencers_arc, "#0072b2", R"(stroke-width="2" stroke-dasharray="7 5")");
    canvas.add_arc(arc, "#a83200", R"(stroke-width="2")");
    if (arc.circle.centre.y < high.y)
        canvas.path({arc.exit, arc.circle.centre, arc.entry}, "none", "#a83200", R"(stroke-dasharray="2 4")");
    const Planar corner{low.x, high.y};
    canvas.write(corner + canvas.pixels(6, -12), "— Bishop " + say.number(slip.bishop), "start", "#a83200");
    if (slip.spencer < unlimited)
        canvas.write(corner + canvas.pixels(6, -30), "- - Spencer " + say.number(slip.spencer), "start",
                     "#0072b2");
    return canvas.svg();
}

void add_slices(report::Page& page, const Notation& say, const Slip& slip, const std::vector<Slice>& slices,
                const Check* check) {
    using enum Unit;
    const Circle& circle = slip.bishops_arc.circle;
    TextTable table{{say.heading("x", length), say.heading("b", length), "α, °", say.heading("V", force),
                     say.heading("H", force), say.heading("c", pressure), "tan φ", say.heading("u", pressure),
                     say.heading("M", moment), "m", say.heading("S", force)}};
    double driving = 0;
    double resisting = 0;
    for (const Slice& s : slices) {
        const double factor = std::max(slip.bishop, 1e-6);
        table.push_back(
            {say.number(s.x, length), say.number(s.width, length), say.number(std::asin(s.sine), angle),
             say.number(s.vertical, force), say.number(s.horizontal, force), say.number(s.cohesion, pressure),
             say.number(s.friction), say.number(s.pore_pressure, pressure), say.number(s.moment, moment),
             say.number(s.divisor(factor)), say.number(s.resistance(factor), force)});
        driving += s.moment;
        resisting += s.resistance(factor);
    }
    page.paragraph(fmt::format(
        fmt::runtime(say(
            "Bishop's circle has its centre at ({}, {}) from the toe, and a radius R of {}. V and H are the "
            "effective forces on a slice, with its loads and any reinforcement, and M is their moment about "
            "the centre. m = cos α + sin α tan φ / F, and S = (c b + (V − u b) tan φ) / m.",
            "Bishop 法の円弧は、中心がつま先から ({}, {})、半径 R が {} である。V と H "
            "は荷重と補強材を含む分割片の有効力、"
            "M はその中心まわりのモーメントである。m = cos α + sin α tan φ / F、S = (c b + (V − u b) tan φ) "
            "/ m とする。")),
        say.number(circle.centre.x, length), say.number(circle.centre.y, length),
        say.with_name(circle.radius, length)));
    page.table(table, "dense");
    Working working(say);
    working.add(say("Bishop's factor", "Bishop 法の安全率"), "R ΣS / ΣM", "{} × {} / {}",
                {{circle.radius, length}, {resisting, force}, {driving, moment}}, slip.bishop, none);
    if (slip.spencer < unlimited) {
        working.add(say("Spencer's factor, on its own circle", "Spencer 法の安全率（別の円弧）"), "F",
                    slip.spencer, none);
        working.add(say("inclination of its interslice forces", "その側面力の傾き"), "θ", slip.inclination,
                    angle);
    }
    if (check != nullptr) {
        working.add(say("the lesser factor", "小さい方の安全率"), "F", check->found, none);
        working.judge(*check);
    }
    working.write(page);
}

}  // namespace

void Working::add(std::string_view what, std::string_view formula, std::string_view numbers,
                  std::initializer_list<std::pair<double, Unit>> values, double result, Unit unit) {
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
    for (const Check& check : found.checks) {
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
    for (const SlipSection::Region& region : section.regions) {
        const Material& material = region.material;
        const std::optional<SoilStrength> soil = soil_of(material);
        const std::vector<std::string> row{material.name, say.number(material.unit_weight, Unit::unit_weight),
                                           soil ? say.number(soil->friction, Unit::angle) : "–",
                                           soil ? say.number(soil->cohesion, Unit::pressure) : "–",
                                           fmt::format("{:g}", material.porosity)};
        if (std::ranges::count(table, row) == 0) table.push_back(row);
    }
    page.table(table);
}

void add_overall(report::Page& page, const Notation& say, const SlipSection& section,
                 const OverallStability& overall) {
    if (overall.characteristic.empty()) return;
    const Check* check = overall.checks.empty() ? nullptr : &governing(overall.checks);
    const auto& [factors, slip] =
        check == nullptr ? overall.characteristic.back() : overall.cases[check - overall.checks.data()];
    if (slip.bishop >= unlimited) return;
    page.heading(say("Overall stability", "全体安定"));
    TextTable table{{say("slip circle", "円弧すべり"), "Bishop", "Spencer"}};
    const auto add = [&](const std::string& name, const Slip& found) {
        table.push_back(
            {name, say.number(found.bishop), found.spencer < unlimited ? say.number(found.spencer) : "–"});
    };
    for (const SlipCase& found : overall.characteristic)
        add(table.size() == 1 ? say("characteristic values", "特性値")
                              : say("the same, in the earthquake", "特性値（地震時）"),
            found.slip);
    for (std::size_t i = 0; i < overall.checks.size(); ++i)
        add(overall.checks[i].combination, overall.cases[i].slip);
    page.table(table);
    Slicer slicer(section, factors);
    const std::vector<Slice>& slices = slicer.slice(slip.bishops_arc);
    page.drawing(
        slip_drawing(say, section, slip, slices),
        fmt::format(
            fmt::runtime(
                say("The critical circles{}. Weight × {:.3g}, variable loads × {:.3g}, kh {:.3g}, kv {:.3g}.",
                    "最小安全率の円弧{}。自重 × {:.3g}、変動荷重 × {:.3g}、kh {:.3g}、kv {:.3g}。")),
            check == nullptr ? "" : " (" + check->combination + ")", factors.weight, factors.variable,
            factors.horizontal, factors.vertical));
    add_slices(page, say, slip, slices, check);
}

void add_signatures(report::Page& page, const Notation& say) {
    page.table({{"", say("name", "氏名"), say("date", "日付"), say("signature", "署名")},
                {say("designed", "設計"), "", "", ""},
                {say("checked", "照査"), "", "", ""}},
               "signatures");
}

}  // namespace jakago::design
