// A checkpoint is made of named, versioned records. A value is found by its name, so a solver may add, drop
// or reorder what it keeps without changing the format.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <functional>
#include <iosfwd>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace jakago {

class Archive;

/// Throws the error that says why it cannot be resumed, and what to do.
[[noreturn]] void refuse_checkpoint(const std::string& why);

/// A type that is not plain bytes lists its fields in `transfer(Archive&)`, as a member or beside it. If the
/// meaning of one changes, it raises its `record_version` from 1, and asks `Archive::version` what it is
/// reading.
template <class T>
concept HasFields = requires(T& value, Archive& archive) {
    value.transfer(archive);
}
|| requires(T& value, Archive& archive) {
    transfer(archive, value);
};

/// Writes values to a stream, or reads them back, by one and the same list of names.
///
/// Format 1 had no names: its values stand in the order in which they are listed.
class Archive {
public:
    static constexpr std::uint64_t newest_format = 4, first_named_format = 3;

    /// A vector of plain values, whatever their type.
    struct Array {
        std::size_t width, count;
        std::function<std::byte*(std::size_t count)> resize;  ///< it returns where they are
    };
    /// An array has values for each node, or else for each element of the part with this number.
    using Domain = std::optional<std::size_t>;

    explicit Archive(std::ostream& out) : out_(&out) {}
    /// It throws `InputError` rather than read or allocate more than `size` bytes.
    Archive(std::istream& in, std::uint64_t size, std::uint64_t file_format);

    std::uint64_t format = newest_format;

    /// Where each rank holds a fraction of the model, this passes the arrays that follow its mesh.
    std::function<void(Archive&, Domain, const Array&)> pass_partition = {};

    bool reads() const { return in_ != nullptr; }
    /// Of the record that is being read or written.
    int version() const { return scopes_.back().version; }

    /// A field that every checkpoint has.
    template <class T>
    Archive& operator()(std::string_view name, T& value) {
        pass(name, value);
        return *this;
    }

    /// A field that earlier checkpoints may lack. It then keeps its value.
    template <class T>
    Archive& added(std::string_view name, T& value) {
        if (has(name)) pass(name, value);
        return *this;
    }

    /// A field that is empty, or has as many values for each node or element.
    template <class T>
    Archive& over_mesh(std::string_view name, std::vector<T>& values, Domain domain = {}) {
        static_assert(is_plain<T>);
        if (!pass_partition) return (*this)(name, values);
        const auto resize = [&](std::size_t count) {
            values.resize(count);
            return reinterpret_cast<std::byte*>(values.data());
        };
        record(name, 1, [&] { pass_partition(*this, domain, {sizeof(T), values.size(), resize}); });
        return *this;
    }

    /// A list whose items `pass_item(item, number)` passes, each as one field with no name.
    template <class T, class Pass>
    Archive& each(std::string_view name, std::vector<T>& items, const Pass& pass_item) {
        list(name, items.size(), 8, [&](std::size_t count) {
            items.resize(count);
            for (std::size_t i = 0; i < count; ++i) pass_item(items[i], i);
        });
        return *this;
    }

    /// Whether `added` would pass that field.
    bool has(std::string_view name) const { return is_named() && (!reads() || find(name) != nullptr); }

    void write_bytes(std::string_view name, std::span<const std::byte> bytes);
    /// Some of those, from `first` on.
    void read_bytes(std::string_view name, std::uint64_t first, std::span<std::byte> bytes);

    /// Bytes that a struct had between its fields, in the format that stored it whole.
    Archive& padding(std::size_t size);

    void record(std::string_view name, int newest_version, const std::function<void()>& fields);

    /// Writes what reads back as one vector of `records` times `width` plain values, a slice at a time.
    /// `fill(first, slice)` gives the records from `first` on.
    template <class T, class Fill>
    void write_in_slices(std::string_view name, std::size_t records, std::size_t width, const Fill& fill) {
        constexpr std::size_t slices = 8;
        const std::size_t step = records / slices + 1;
        begin_values(name, records * width, sizeof(T));
        for (std::size_t first = 0; first < records && width > 0; first += step) {
            std::vector<T> slice(std::min(step, records - first) * width);
            fill(first, slice);
            pass_bytes(slice.data(), slice.size() * sizeof(T));
        }
    }

private:
    /// Stands before each name. After the name come `count` values of `width` bytes, or a record's own
    /// entries.
    struct Tag {
        enum Kind : std::uint8_t { end, values, nested };

        Kind kind;
        std::uint8_t name_size;
        std::uint16_t version;
        std::uint32_t width;
        std::uint64_t count;
    };
    struct Entry {
        Tag tag;
        std::string name;
        std::uint64_t start;  ///< of what follows the name
    };
    struct Scope {
        int version = 1;
        std::vector<Entry> entries = {};
        std::size_t next = 0;  ///< of a list's items, which have no names
    };

    template <class T>
    static constexpr bool is_plain =
        std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> && !HasFields<T>;

    bool is_named() const { return format >= first_named_format; }
    std::vector<Entry> list_entries(bool to_the_end);
    const Entry* find(std::string_view name) const;
    Tag open(std::string_view name, Tag::Kind kind);
    void write_tag(std::string_view name, Tag tag);
    void seek(std::uint64_t position);

    void pass_bytes(void* bytes, std::size_t size);
    std::size_t pass_count(std::uint64_t count, std::size_t least_bytes);
    /// Returns how many there are.
    std::size_t begin_values(std::string_view name, std::size_t count, std::size_t width);
    void pass_one(std::string_view name, void* bytes, std::size_t size);
    /// `items` is told how many there are.
    void list(std::string_view name, std::size_t count, std::size_t least_bytes,
              const std::function<void(std::size_t)>& items);

    template <class T>
    void pass(std::string_view name, T& value) {
        if constexpr (HasFields<T>) {
            int newest = 1;
            if constexpr (requires { T::record_version; }) newest = T::record_version;
            record(name, newest, [&] { pass_fields(value); });
        } else {
            static_assert(is_plain<T>);
            pass_one(name, &value, sizeof(T));
        }
    }

    template <class T>
    void pass_fields(T& value) {
        if constexpr (requires { value.transfer(*this); }) {
            value.transfer(*this);
        } else {
            transfer(*this, value);
        }
    }

    template <class T>
    void pass(std::string_view name, std::vector<T>& values) {
        if constexpr (is_plain<T>) {
            values.resize(begin_values(name, values.size(), sizeof(T)));
            if (reads()) values.shrink_to_fit();
            pass_bytes(values.data(), values.size() * sizeof(T));
        } else {
            pass_each(name, values);
        }
    }

    template <class T>
    void pass(std::string_view name, std::deque<T>& values) {
        pass_each(name, values);
    }

    template <class List>
    void pass_each(std::string_view name, List& values) {
        list(name, values.size(), 8, [&](std::size_t count) {
            values.resize(count);
            for (auto& value : values) pass("", value);
        });
    }

    template <class T>
    void pass(std::string_view name, std::optional<T>& value) {
        list(name, value ? 1 : 0, 1, [&](std::size_t count) {
            if (count == 0) return value.reset();
            pass("", value ? *value : value.emplace());
        });
    }

    void pass(std::string_view name, std::string& text) {
        text.resize(begin_values(name, text.size(), 1));
        pass_bytes(text.data(), text.size());
    }

    std::ostream* out_ = nullptr;
    std::istream* in_ = nullptr;
    std::uint64_t position_ = 0, end_ = 0;
    std::vector<Scope> scopes_{Scope{}};
};

}  // namespace jakago
