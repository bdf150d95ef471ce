#include "host/io/table.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <cmath>
#include <limits>
#include <sstream>
#include <utility>

#include "host/io/text.hpp"

#include "host/io/words.hpp"

namespace jakago {
namespace {

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

std::string as_written(const toml::node& node) {
    constexpr std::size_t longest = 60;
    if (node.is_table()) return "a table";
    if (node.is_array()) return "a list";
    if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
    if (const auto* text = node.as_string()) {
        return text->get().size() > longest ? "a long text" : '"' + text->get() + '"';
    }
    std::ostringstream out;
    node.visit([&](const auto& value) { out << value; });
    return out.str();
}

std::string bound(double value, const Dimension& dimension) {
    return value == 0 || *dimension.bare == '\0' ? fmt::format("{:g}", value)
                                                 : fmt::format("{:g} {}", value, dimension.bare);
}

/// Why the value is out of range, or an empty string.
std::string range_fault(double value, const Key& key) {
    const Range& range = key.range;
    if (std::isnan(value)) return "a number";
    if (value < range.low || (value == range.low && !range.low_allowed)) {
        if (value <= 0 && range.low > 0) return "more than 0";
        return (range.low_allowed ? "at least " : "more than ") + bound(range.low, key.dimension);
    }
    if (value > range.high || (value == range.high && !range.high_allowed)) {
        return (range.high_allowed ? "at most " : "less than ") + bound(range.high, key.dimension);
    }
    return key.type == Key::Type::integer && value != std::round(value) ? "a whole number" : "";
}

double in_si(double value, const Key& key) {
    return key.dimension.powers == dimension::angle.powers ? value * degree : value;
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& file) {
    // A fence further down may be within a string.
    const std::string unfenced = stripped(text).starts_with("```") ? without_fences(text) : std::string(text);
    try {
        return toml::parse(as_strict_toml(unfenced, file), file);
    } catch (const toml::parse_error& error) {
        const toml::source_position& at = error.source().begin;
        throw InputError(
            fmt::format("{}:{}:{}: this is not valid TOML: {}. Text, and numbers with units, go in "
                        "straight quotes, as in \"5 mm\". Write a path with / between its folders.",
                        file, at.line, at.column, error.description()));
    }
}

void Table::read(std::string_view text, const KeySet& keys, const std::string& file, Diagnostics& diagnostics,
                 const std::function<void(Table&)>& reader) {
    const toml::table parsed = parse_toml(text, file);
    Table root(parsed, keys, file, diagnostics);
    reader(root);
}

Table::Table(const toml::table& table, const KeySet& keys, std::string file, Diagnostics& diagnostics)
    : table_(&table), sets_{&keys}, file_(std::move(file)), diagnostics_(&diagnostics) {}

Table::Table(const toml::table& table, const Table& parent, std::string_view name, const Key& key)
    : table_(&table), path_(parent.path_of(name)), file_(parent.file_), diagnostics_(parent.diagnostics_) {
    if (key.each.empty()) {
        sets_ = {&key_set(key.keys)};
    } else {
        Key& each = each_.emplace(key);
        each.keys = std::exchange(each.each, {});
    }
}

Table::Table(Table&& other) noexcept
    : table_(std::exchange(other.table_, nullptr)),
      sets_(std::move(other.sets_)),
      each_(std::move(other.each_)),
      path_(std::move(other.path_)),
      file_(std::move(other.file_)),
      diagnostics_(other.diagnostics_),
      asked_(std::move(other.asked_)),
      missing_(std::move(other.missing_)) {}

Table::~Table() {
    if (table_ != nullptr) report_keys();
}

/// A misspelt key is one fault, not an unknown key and a missing one.
void Table::report_keys() {
    const std::vector<std::string> known(asked_.begin(), asked_.end());
    for (const auto& [key, node] : *table_) {
        if (asked_.contains(key.str())) continue;
        if (const Key* known_once = declaration(key.str());
            known_once != nullptr && !known_once->retired.empty()) {
            warn(key.str(), known_once->retired);
            continue;
        }
        missing_.erase(closest(key.str(), known));
        diagnostics_->error(
            fmt::format("{} is not a known key. {}", place(key.str()), advice(key.str(), known)));
    }
    for (const std::string& key : missing_) diagnostics_->error(place(key) + " is missing.");
}

std::string Table::path_of(std::string_view key) const {
    return fmt::format("{}{}{}", path_, path_.empty() || key.empty() ? "" : ".", key);
}

std::string Table::place(std::string_view key, const toml::node& node) const {
    const toml::source_region& source = node.source();
    if (!source.path || *source.path != file_) return fmt::format("{}: --set {}", file_, path_of(key));
    return fmt::format("{}:{}:{}: {}", file_, source.begin.line, source.begin.column, path_of(key));
}

std::string Table::place(std::string_view key) const {
    const toml::node* node = table_->get(key);
    return place(key, node != nullptr ? *node : *table_);
}

std::string Table::written(std::string_view key) const {
    const toml::node* node = table_->get(key);
    return node != nullptr ? as_written(*node) : "left at its default";
}

void Table::fail(std::string_view key, std::string_view what) {
    diagnostics_->error(fmt::format("{} {}", place(key), what));
}

void Table::fail(std::string_view key, const toml::node& node, std::string_view what) {
    diagnostics_->error(fmt::format("{} is {}{}", place(key, node), as_written(node), what));
}

void Table::warn(std::string_view key, std::string_view what) {
    diagnostics_->warn(fmt::format("{} {}", place(key), what));
}

void Table::warn_of_unit(std::string_view key, std::string_view what) {
    warn(key, what);
    if (!is_text(key)) diagnostics_->lacking_units.push_back(path_of(key));
}

const Key* Table::declaration(std::string_view key) const {
    for (const KeySet* set : sets_) {
        if (const Key* found = set->find(key)) return found;
    }
    return each_ ? &*each_ : nullptr;
}

const Key& Table::declared(std::string_view key) const {
    if (const Key* found = declaration(key)) return *found;
    throw std::logic_error(fmt::format("the key {} is read, but is not declared", path_of(key)));
}

const toml::node* Table::find(std::string_view key, bool required) {
    declared(key);
    asked_.emplace(key);
    const toml::node* node = table_->get(key);
    if (node == nullptr && required) missing_.emplace(key);
    return node;
}

bool Table::has(std::string_view key) {
    return find(key) != nullptr;
}

bool Table::is_list(std::string_view key) {
    const toml::node* node = find(key);
    return node != nullptr && node->is_array();
}

bool Table::is_table(std::string_view key) {
    const toml::node* node = find(key);
    return node != nullptr && node->is_table();
}

bool Table::is_text(std::string_view key) {
    const toml::node* node = find(key);
    return node != nullptr && node->is_string();
}

bool Table::is_text(std::string_view key, std::string_view text) {
    const toml::node* node = find(key);
    return node != nullptr && node->is_string() && lower_case(node->as_string()->get()) == text;
}

std::vector<std::string> Table::keys() {
    std::vector<std::string> names;
    for (const auto& [key, node] : *table_) names.emplace_back(key.str());
    return names;
}

double Table::read_quantity(std::string_view name, const toml::node& node, const Key& key) {
    double value = unknown;
    if (const auto* text = node.as_string()) {
        try {
            value = parse_quantity(text->get(), key.dimension);
        } catch (const InputError& error) {
            fail(name, node, fmt::format(", which {}", error.what()));
            return unknown;
        }
    } else if (node.is_number()) {
        value = node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.value_or(unknown);
        if (key.dimension.powers == dimension::stress.powers && value != 0 && std::abs(value) < 1000 &&
            name != "young") {
            diagnostics_->lacking_units.push_back(path_of(name));
            diagnostics_->warn(
                fmt::format("{} is only {:g} Pa. Is a unit such as \"kPa\" or \"MPa\" missing?",
                            place(name, node), value));
        }
    } else {
        fail(name, node, fmt::format(", but must be {}.", key.dimension.name));
        return unknown;
    }
    if (const std::string needed = range_fault(value, key); !needed.empty()) {
        fail(name, node, fmt::format(", but must be {}.", needed));
        return unknown;
    }
    return in_si(value, key);
}

double Table::quantity(std::string_view key) {
    const Key& known = declared(key);
    const double* usual = std::get_if<double>(&known.fallback);
    const toml::node* node = find(key, usual == nullptr);
    if (node != nullptr) return read_quantity(key, *node, known);
    return usual != nullptr ? in_si(*usual, known) : unknown;
}

double Table::quantity(std::string_view key, double fallback) {
    return optional_quantity(key).value_or(fallback);
}

std::optional<double> Table::optional_quantity(std::string_view key) {
    return has(key) ? std::optional(quantity(key)) : std::nullopt;
}

const toml::array* Table::list(std::string_view key, std::string_view of, bool required) {
    const toml::node* node = find(key, required);
    if (node == nullptr) return nullptr;
    if (!node->is_array()) {
        fail(key, *node, fmt::format(", but must be a list of {}.", of));
    } else if (required && node->as_array()->empty()) {
        fail(key, "is empty.");
    }
    return node->as_array();
}

std::optional<double> Table::quantity_if(std::string_view key, const Dimension& kind) {
    if (!is_text(key)) return {};
    try {
        const Amount amount = parse_amount(find(key)->value_or(std::string()));
        return amount.powers == kind.powers ? std::optional(amount.value) : std::nullopt;
    } catch (const InputError&) {
        return {};  // the usual reading names the fault
    }
}

double Table::stiffness(std::string_view key) {
    if (has(key) || !diagnostics_->missing_stiffness) return quantity(key);
    diagnostics_->missing_stiffness->push_back(path_of(key));
    return declared(key).stand_in.value_or(unknown);
}

std::vector<double> Table::quantities(std::string_view key) {
    const Key& known = declared(key);
    if (const auto* usual = std::get_if<std::vector<double>>(&known.fallback); usual != nullptr && !has(key))
        return *usual;
    std::vector<double> values;
    if (const toml::array* items =
            list(key, known.type == Key::Type::integer ? "whole numbers" : "quantities")) {
        for (const toml::node& item : *items)
            values.push_back(read_quantity(fmt::format("{}.{}", key, values.size()), item, known));
    }
    return values;
}

std::vector<Vec2<double>> Table::points(std::string_view key) {
    std::vector<Vec2<double>> found;
    const toml::array* items = list(key, "points, as in [[0, 20], [30, 25]]");
    for (std::size_t i = 0; items != nullptr && i < items->size(); ++i) {
        const std::string name = fmt::format("{}.{}", key, i);
        const toml::array* pair = (*items)[i].as_array();
        if (pair == nullptr || pair->size() != 2) {
            fail(name, (*items)[i], ", but must be a pair: [x, level].");
            return {};
        }
        found.push_back(
            {read_quantity(name, (*pair)[0], declared(key)), read_quantity(name, (*pair)[1], declared(key))});
    }
    return found;
}

std::int64_t Table::integer(std::string_view key, std::optional<std::int64_t> fallback) {
    if (fallback && !has(key)) return *fallback;
    const double value = quantity(key);
    return std::llround(std::isnan(value) ? declared(key).range.low : value);
}

std::vector<int> Table::counts(std::string_view key) {
    std::vector<int> values;
    for (const double value : quantities(key))
        values.push_back(std::isnan(value) ? 1 : static_cast<int>(value));
    return values;
}

bool Table::flag(std::string_view key, std::optional<bool> fallback) {
    const toml::node* node = find(key);
    if (node == nullptr) return fallback.value_or(std::get<bool>(declared(key).fallback));
    if (node->is_boolean()) return node->as_boolean()->get();
    if (!is_text(key, "true") && !is_text(key, "false")) fail(key, *node, ", but must be true or false.");
    return is_text(key, "true");
}

std::string Table::text(std::string_view key, const std::optional<std::string>& fallback) {
    const toml::node* node = find(key, !fallback);
    if (node == nullptr) return fallback.value_or("");
    if (!node->is_string()) {
        fail(key, *node, ", but must be text in quotes.");
    } else if (!fallback && node->as_string()->get().empty()) {
        fail(key, "is empty.");
    }
    return node->value_or(std::string());
}

Reference Table::reference(std::string_view key) {
    return {text(key), place(key)};
}

std::vector<Reference> Table::references(std::string_view key) {
    if (const toml::node* node = find(key); node != nullptr && node->is_string()) return {reference(key)};
    std::vector<Reference> names;
    if (const toml::array* items = list(key, "names", false)) {
        for (const toml::node& item : *items) {
            const std::string name = fmt::format("{}.{}", key, names.size());
            if (!item.is_string()) fail(name, item, ", but must be text in quotes.");
            names.push_back({item.value_or(std::string()), place(name, item)});
        }
    }
    return names;
}

std::filesystem::path Table::path(std::string_view key) {
    std::string name = text(key);
    std::ranges::replace(name, '\\', '/');
    if (name.empty()) return {};
    const std::filesystem::path file = std::filesystem::path(file_).parent_path() / name;
    require_readable(file);
    return diagnostics_->files.emplace_back(file);
}

std::string Table::read_choice(std::string_view name, const toml::node& node, const Key& key) {
    std::string word = lower_case(plain_ascii(node.value_or(std::string())));
    std::erase(word, ' ');
    if (std::ranges::count(key.options, word) == 0) {
        fail(name, node, ", which is not known. " + advice(word, key.options));
        return {};
    }
    if (key.selects) sets_.push_back(&key_set(key.name + '.' + word));
    return word;
}

std::string Table::choice(std::string_view key, const std::optional<std::string>& fallback) {
    const Key& known = declared(key);
    if (const toml::node* node = find(key)) return read_choice(key, *node, known);
    if (fallback) return *fallback;
    if (const auto* usual = std::get_if<std::string>(&known.fallback)) return *usual;
    fail(key, "is missing. " + advice("", known.options));
    return {};
}

std::size_t Table::place_of_choice(std::string_view key) {
    const std::vector<std::string>& options = declared(key).options;
    return (std::ranges::find(options, choice(key)) - options.begin()) % options.size();
}

std::vector<std::string> Table::choices(std::string_view key) {
    if (is_text(key)) return {choice(key)};
    std::vector<std::string> words;
    if (const toml::array* items = list(key, "names")) {
        for (const toml::node& item : *items)
            words.push_back(read_choice(fmt::format("{}.{}", key, words.size()), item, declared(key)));
    }
    return words;
}

std::optional<Table> Table::table(std::string_view key, bool needed) {
    const Key& known = declared(key);
    const toml::node* node = find(key, needed || known.is_required());
    const auto stands_for_it = [&](const std::string& word) { return is_text(key, word); };
    if (node == nullptr || (known.each.empty() && std::ranges::any_of(known.words, stands_for_it))) return {};
    if (node->is_table()) return Table(*node->as_table(), *this, key, known);
    fail(key, *node, ", but must be a table.");
    return {};
}

Table Table::table_or_defaults(std::string_view key) {
    static const toml::table empty;
    std::optional<Table> given = table(key);
    return given ? std::move(*given) : Table(empty, *this, key, declared(key));
}

std::vector<Table> Table::tables(std::string_view key, bool needed) {
    const Key& known = declared(key);
    std::vector<Table> found;
    const toml::array* items = list(key, fmt::format("tables, each headed [[{}]] or written in braces", key),
                                    needed || known.is_required());
    for (std::size_t i = 0; items != nullptr && i < items->size(); ++i) {
        const std::string name = fmt::format("{}.{}", key, i);
        if (const toml::table* item = (*items)[i].as_table()) {
            found.push_back(Table(*item, *this, name, known));
        } else {
            fail(name, (*items)[i], ", but must be a table.");
        }
    }
    return found;
}

}  // namespace jakago
