#include "host/codes/code.hpp"

#include <fmt/format.h>

#include <utility>

namespace jakago::design {
namespace {

constexpr std::int64_t newest_code_format = 1;
constexpr std::size_t largest_code_file = 1 << 20, most_combinations = 32;

const std::map<std::string, std::string_view>& built_in_codes() {
    static const std::map<std::string, std::string_view> texts{
#include "codes.inc"
    };
    return texts;
}

template <class Record>
void read_settings(Table& table, std::span<const Setting<Record>> settings, Record& record,
                   bool is_built_in) {
    for (const Setting<Record>& setting : settings) {
        double& value = record.*setting.value;
        const double before = value;
        if (table.declared(setting.key).type == Key::Type::flag) {
            value = table.flag(setting.key, value > 0) ? 1 : 0;
        } else if (!table.declared(setting.key).words.empty() && table.is_text(setting.key, "none")) {
            value = 0;
        } else {
            value = table.quantity(setting.key, value);
        }
        if (value != before && !is_built_in) record.changed.insert(setting.key);
    }
}

void read_combination(Table& table, Combination& combination, bool is_built_in) {
    combination.situation = table.choice_of<Situation>("situation", combination.situation);
    combination.clause = table.text("clause", combination.clause);
    const bool follows =
        combination.variable_on_wall == combination.variable && !table.has("variable_on_wall");
    read_settings(table, combination_settings(), combination, is_built_in);
    if (follows) combination.variable_on_wall = combination.variable;
    if (combination.weight_favourable > combination.weight ||
        combination.earth_favourable > combination.earth)
        table.fail("", "has a favourable factor that is greater than its unfavourable one.");
}

bool makes_a_check(const Combination& c) {
    return c.sliding + c.block_sliding + c.overturning + c.bearing + c.block_bearing + c.overall + c.rupture +
               c.pull_out + c.mesh + c.eccentricity + c.allowable + c.joint_pressure >
           0;
}

/// Changes only what the table gives.
void amend(Table& table, Code& code, bool is_built_in) {
    if (std::optional<Table> conventions = table.table("conventions")) {
        code.clause = conventions->text("clause", code.clause);
        read_settings(*conventions, convention_settings(), code.conventions, is_built_in);
    }
    std::optional<Table> combinations = table.table("combinations");
    if (!combinations) return;
    std::vector<std::string> known;
    for (const Combination& combination : code.combinations) known.push_back(combination.name);
    for (const std::string& name : combinations->keys()) {
        auto found = std::ranges::find(code.combinations, lower_case(name),
                                       [](const Combination& other) { return lower_case(other.name); });
        const bool is_new = found == code.combinations.end();
        if (combinations->is_text(name, "none")) {
            if (is_new) combinations->fail(name, "is not a combination of this code. " + advice(name, known));
            if (!is_new) code.combinations.erase(found);
            continue;
        }
        std::optional<Table> entry = combinations->table(name);
        if (!entry) continue;
        if (is_new) found = code.combinations.insert(found, Combination::unfactored(name));
        read_combination(*entry, *found, is_built_in);
        if (is_new && (!entry->has("situation") || !makes_a_check(*found))) {
            entry->fail(
                "", fmt::format("is not a combination of this code. {} A new one needs a situation, and a "
                                "factor for each check that it makes.",
                                advice(name, known)));
        }
    }
    const auto is_persistent = [](const Combination& c) { return c.situation == Situation::persistent; };
    if (std::ranges::none_of(code.combinations, is_persistent) ||
        code.combinations.size() > most_combinations)
        combinations->fail("", "must leave a persistent combination, and at most 32 in all.");
    std::ranges::stable_sort(code.combinations, {}, &Combination::situation);
}

void read_short_keys(Table& table, Code& code, const std::vector<std::string_view>& keys, bool persistent) {
    for (const Setting<Combination>& setting : combination_settings()) {
        if (std::ranges::count(keys, setting.key) == 0 || !table.has(setting.key)) continue;
        const double value = table.quantity(setting.key);
        if (!code.is_global()) {
            table.warn(setting.key,
                       fmt::format("is a global factor, and is not used under {}. Change a code's factors in "
                                   "[checks.combinations].",
                                   code.name));
            continue;
        }
        for (Combination& combination : code.combinations) {
            if ((combination.situation == Situation::persistent) != persistent) continue;
            if (std::exchange(combination.*setting.value, value) != value)
                combination.changed.insert(setting.key);
        }
    }
}

Code built_in(const std::string& name);

void read_code_file(Table& file, Code& code, bool is_built_in) {
    if (const std::int64_t format = file.integer("format"); format > newest_code_format) {
        file.fail("format", fmt::format("is {}, but this version of jakago reads up to {}. Use a newer one.",
                                        format, newest_code_format));
        return file.abandon();
    }
    const std::string base = is_built_in ? file.text("base", "") : file.choice("base");
    if (base.empty() && !is_built_in) return file.abandon();
    if (!base.empty()) code = built_in(base);
    code.title = file.text("title", code.title);
    amend(file, code, is_built_in);
}

Code built_in(const std::string& name) {
    Code code;
    Diagnostics diagnostics;
    Table::read(built_in_codes().at(name), key_set("annex"), name, diagnostics,
                [&](Table& file) { read_code_file(file, code, true); });
    diagnostics.raise();
    code.name = name;
    return code;
}

}  // namespace

Material Combination::factored(Material soil) const {
    if (const std::optional<SoilStrength> own = soil_of(soil);
        own && (friction != 1 || cohesion != 1 || undrained != 1)) {
        soil.law = MohrCoulombSpec{
            {}, own->cohesion / strength_of(own->friction), angle_of(own->friction), own->dilation};
        soil.cohesion_gain /= strength_of(own->friction);
    }
    return soil;
}

double Code::required_overall(const Combination& combination) const {
    return required(combination.overall) * (conventions.overall_on_effects > 0 ? combination.earth : 1);
}

double Code::required_reduction(bool seismic, bool undrained) const {
    double most = 0;
    for (const Combination& c : combinations) {
        if (c.overall > 0 && c.situation == (seismic ? Situation::seismic : Situation::persistent))
            most = std::max(
                most, std::max({c.friction, c.cohesion, undrained ? c.undrained : 0}) * required_overall(c));
    }
    return most;
}

const Code& global_code() {
    static const Code code = built_in("global");
    return code;
}

Code read_code(Table& checks, Scene& scene) {
    Code code = global_code();
    if (checks.is_text("code") && lower_case(checks.text("code")).ends_with(".toml")) {
        const std::filesystem::path path = checks.path("code");
        try {
            const std::string text = checks.encoding().read(path, largest_code_file);
            scene.note_contents(text);
            Table::read(text, key_set("annex"), path.string(), checks.diagnostics(),
                        [&](Table& file) { read_code_file(file, code, false); });
        } catch (const InputError& error) {
            checks.fail("code", fmt::format("cannot be read: {}", error.what()));
        }
    } else if (const std::string name = checks.choice("code"); !name.empty()) {
        code = built_in(name);
    }
    amend(checks, code, false);
    return code;
}

void read_global_factors(Table& checks, Code& code, const std::vector<std::string_view>& keys) {
    read_short_keys(checks, code, keys, true);
    if (std::optional<Table> quake = checks.table("earthquake")) read_short_keys(*quake, code, keys, false);
}

}  // namespace jakago::design
