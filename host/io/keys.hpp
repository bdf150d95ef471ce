// The keys of scenes and annexes, as the folders' keys.toml declare them. io/keys.toml has the format.
#pragma once

#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "host/io/units.hpp"

namespace jakago {

/// The values that a quantity may take, in its bare unit.
struct Range {
    double low = -1e15, high = 1e15;
    bool low_allowed = true, high_allowed = true;
};

struct Key {
    enum class Type { quantity, integer, flag, text, choice, points, table };
    enum class Count { one, list, either };

    std::string name;
    Type type = Type::text;
    std::string holds;  ///< in words, such as "length" or "material"
    Count count = Count::one;
    Dimension dimension = dimension::none;
    Range range;
    bool has_own_range = false;  ///< and not that of its measure
    std::variant<std::monostate, double, bool, std::string, std::vector<double>> fallback;
    std::optional<double> stand_in;
    std::string unit, otherwise, means, retired;
    std::vector<std::string> options, words;
    bool or_text = false, selects = false;
    std::string keys, each;

    bool is_required() const { return fallback.index() == 0 && otherwise.empty() && retired.empty(); }
};

struct KeySet {
    std::string name;
    std::vector<Key> keys;  ///< its own, as they were written
    std::vector<const KeySet*> with;

    /// Among its own, and those that it has with them. It is null if there is none.
    const Key* find(std::string_view key) const;
};

const std::map<std::string, KeySet, std::less<>>& key_sets();
/// Throws `std::logic_error` if there is none.
const KeySet& key_set(std::string_view name);

/// The default of a number, in SI with angles in degrees. A flag gives 0 or 1, and a key with no default 0.
double default_of(std::string_view set, std::string_view key);

}  // namespace jakago
