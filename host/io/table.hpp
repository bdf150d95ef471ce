#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <set>

#include "host/io/input_error.hpp"
#include "host/io/keys.hpp"
#include "host/io/reference.hpp"
#include "kernels/math/vector.hpp"

namespace toml {
inline namespace v3 {
class array;
class node;
class table;
}  // namespace v3
}  // namespace toml

namespace jakago {

/// Forgives what people type and paste. Throws `InputError` with the place of any other fault.
toml::table parse_toml(std::string_view text, const std::string& file);

/// Reads one TOML table, whose keys are declared in a `KeySet`. That gives each its unit, its range and its
/// default, and a `fallback` is a default that the reader works out. A fault is noted and reading goes on,
/// with NaN for a number that is missing or wrong, so that a comparison with it raises no second error. When
/// the `Table` goes out of scope, it reports every key that nobody asked for. Angles come out in radians.
class Table {
public:
    Table(const toml::table& table, const KeySet& keys, std::string file, Diagnostics& diagnostics);
    Table(Table&& other) noexcept;
    ~Table();

    /// Parses a file's text, and hands its root to `reader`. Throws `InputError` if it is not TOML.
    static void read(std::string_view text, const KeySet& keys, const std::string& file,
                     Diagnostics& diagnostics, const std::function<void(Table&)>& reader);

    bool has(std::string_view key);
    bool is_list(std::string_view key);
    bool is_table(std::string_view key);
    bool is_text(std::string_view key);
    bool is_text(std::string_view key, std::string_view text);
    std::vector<std::string> keys();

    double quantity(std::string_view key);
    double quantity(std::string_view key, double fallback);
    std::optional<double> optional_quantity(std::string_view key);
    /// In SI, if it is written with a unit of that kind instead of its own.
    std::optional<double> quantity_if(std::string_view key, const Dimension& kind);
    /// One that only a simulation needs. A scene that is only checked may leave it out, and gets its
    /// stand-in.
    double stiffness(std::string_view key);
    std::vector<double> quantities(std::string_view key);
    /// A list of pairs, as in [[0, 20], [30, 25]].
    std::vector<Vec2<double>> points(std::string_view key);
    std::int64_t integer(std::string_view key, std::optional<std::int64_t> fallback = {});
    int count(std::string_view key, std::optional<int> fallback = {}) {
        return static_cast<int>(integer(key, fallback));
    }
    std::vector<int> counts(std::string_view key);
    bool flag(std::string_view key, std::optional<bool> fallback = {});
    std::string text(std::string_view key, const std::optional<std::string>& fallback = {});
    Reference reference(std::string_view key);
    /// A list of names, or a single one. The key may be left out.
    std::vector<Reference> references(std::string_view key);
    /// A file's name, which counts from the scene's folder.
    std::filesystem::path path(std::string_view key);

    /// One of its options, in any letter case. After a fault it is empty.
    std::string choice(std::string_view key, const std::optional<std::string>& fallback = {});
    /// For an enumeration in the order of the options. After a fault it is the first.
    template <class Enumeration>
    Enumeration choice_of(std::string_view key, std::optional<Enumeration> fallback = {}) {
        return fallback && !has(key) ? *fallback : static_cast<Enumeration>(place_of_choice(key));
    }
    std::vector<std::string> choices(std::string_view key);

    /// There is none if it is left out, or is one of its words, such as "none".
    std::optional<Table> table(std::string_view key, bool needed = false);
    /// In its place, one that leaves every key at its default.
    Table table_or_defaults(std::string_view key);
    std::vector<Table> tables(std::string_view key, bool needed = false);

    const Key& declared(std::string_view key) const;

    /// "wall.toml:24:17: materials.mesh.opening". With no key, it names the table.
    std::string place(std::string_view key = {}) const;
    /// The value as the user wrote it.
    std::string written(std::string_view key) const;
    void fail(std::string_view key, std::string_view what);
    void warn(std::string_view key, std::string_view what);
    /// Of a value that seems to be in another unit. Unless its unit is written, no design passes with it.
    void warn_of_unit(std::string_view key, std::string_view what);

    /// Whether nothing read so far, here or elsewhere, was wrong or missing.
    bool is_sound() const { return missing_.empty() && !diagnostics_->has_errors(); }

    Diagnostics& diagnostics() const { return *diagnostics_; }
    const Encoding& encoding() const { return diagnostics_->encoding; }

    /// Stops the report of unknown keys, when a fault has left it unclear which are known.
    void abandon() { table_ = nullptr; }

private:
    Table(const toml::table& table, const Table& parent, std::string_view name, const Key& key);

    const Key* declaration(std::string_view key) const;
    std::size_t place_of_choice(std::string_view key);
    const toml::node* find(std::string_view key, bool required = false);
    const toml::array* list(std::string_view key, std::string_view of, bool required = true);
    std::string place(std::string_view key, const toml::node& node) const;
    std::string path_of(std::string_view key) const;
    void fail(std::string_view key, const toml::node& node, std::string_view what);
    double read_quantity(std::string_view name, const toml::node& node, const Key& key);
    std::string read_choice(std::string_view name, const toml::node& node, const Key& key);
    void report_keys();

    const toml::table* table_;
    std::vector<const KeySet*> sets_;  ///< its own, and any that a choice has selected
    std::optional<Key> each_;          ///< if it has tables by name in their place
    std::string path_, file_;
    Diagnostics* diagnostics_;
    std::set<std::string, std::less<>> asked_, missing_;
};

}  // namespace jakago
