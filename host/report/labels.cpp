#include "host/report/labels.hpp"

#include <utility>

#include "host/io/keys.hpp"
#include "host/io/words.hpp"
#include "host/site/wall.hpp"

namespace jakago {
namespace {

std::string spaced(std::string words) {
    std::ranges::replace(words, '_', ' ');
    std::ranges::replace(words, '.', ' ');
    return words;
}

/// It is null if there is none.
const Key* declaration_of(const KeySet& set, std::string_view name) {
    if (const Key* own = set.find(name)) return own;
    const auto selector = std::ranges::find(set.keys, true, &Key::selects);
    if (selector == set.keys.end()) return nullptr;
    for (const std::string& option : selector->options) {
        if (const Key* key = key_set(selector->name + '.' + option).find(name)) return key;
    }
    return nullptr;
}

}  // namespace

Plot::Axis axis_of_key(const std::string& key) {
    const KeySet* set = &key_set("scene");
    const Key* known = nullptr;
    std::string owner;
    std::string name;
    for (std::size_t start = 0; start < key.size();) {
        const std::size_t end = std::min(key.find('.', start), key.size());
        const std::string word = key.substr(start, end - start);
        start = end + 1;
        if (const auto index = to_whole(word)) {
            name = name.substr(0, name.size() - (name.ends_with('s') ? 1 : 0)) + ' ' +
                   std::to_string(*index + 1);
            continue;
        }
        owner = std::exchange(name, word);
        const bool names_entry = known != nullptr && !known->each.empty();
        const std::string inner = names_entry ? known->each : "";
        known = names_entry || set == nullptr ? nullptr : declaration_of(*set, word);
        set = names_entry                                ? &key_set(inner)
              : known != nullptr && !known->keys.empty() ? &key_set(known->keys)
                                                         : nullptr;
    }
    name = spaced(name == "young"     ? "Young's modulus"
                  : name == "poisson" ? "Poisson's ratio"
                                      : name) +
           (owner.empty() || owner == "model" || owner == "checks" ? "" : " of " + spaced(owner));
    static const std::map<std::string_view, const char*> shown{{"m", "m"},     {"Pa", "Pa"},     {"N", "N"},
                                                               {"N/m", "N/m"}, {"N/m3", "N/m³"}, {"deg", "°"},
                                                               {"s", "s"},     {"m/s", "m/s"}};
    const auto unit = known == nullptr ? shown.end() : shown.find(known->dimension.bare);
    const bool is_fine =
        name.starts_with("wire") || name.starts_with("diameter") || name.starts_with("opening");
    Plot::Axis axis = axis_for(name, unit == shown.end() ? "" : unit->second, is_fine ? 0 : 1);
    axis.from_zero = false;
    return axis;
}

ResultLabel label_of_result(const Scene& scene, const std::string& path) {
    const auto* wall = described_by<WallSpec>(scene);
    const Requirements required = wall != nullptr ? wall->required : Requirements{};
    const auto positive = [](double value) { return value > 0 ? std::optional(value) : std::nullopt; };
    if (path == "wall.sway") return {"sway", "m", required.sway};
    if (path == "wall.bulge") return {"bulge", "m", required.bulge};
    if (path == "wall.settlement") return {"settlement", "m", required.settlement};
    if (path == "checks.usage") return {"usage of the governing check", "%", 1};
    if (path == "safety_factor")
        return {"safety factor", "",
                required.code ? positive(required.code->required_reduction(false, false)) : 1};
    if (path == "basket.peak_stress") return {"peak stress", "Pa"};
    if (path.ends_with("utilisation") && path.find('.') != path.npos)
        return {spaced(path.starts_with("wall.") ? path.substr(5) : path), "%",
                positive(required.wire > 0 ? 1 / required.wire : 0)};
    const auto probe = std::ranges::find(scene.probes, path, &ProbeSpec::name);
    return probe != scene.probes.end() ? ResultLabel{path, probe->quantity.unit}
                                       : ResultLabel{spaced(path), ""};
}

}  // namespace jakago
