#include "host/io/archive.hpp"

#include <fmt/core.h>

#include <istream>
#include <ostream>

#include "host/io/input_error.hpp"

namespace jakago {

void refuse_checkpoint(const std::string& why) {
    throw InputError(
        fmt::format("The checkpoint cannot be resumed: {}. To start again, leave out --resume.", why));
}

Archive::Archive(std::istream& in, std::uint64_t size, std::uint64_t file_format)
    : format(file_format), in_(&in), position_(in.tellg()), end_(position_ + size) {
    if (is_named()) scopes_.back().entries = list_entries(true);
}

void Archive::pass_bytes(void* bytes, std::size_t size) {
    if (!reads()) {
        out_->write(static_cast<const char*>(bytes), static_cast<std::streamsize>(size));
        return;
    }
    if (size > end_ - position_ || !in_->read(static_cast<char*>(bytes), static_cast<std::streamsize>(size)))
        refuse_checkpoint("it ends too soon");
    position_ += size;
}

std::size_t Archive::pass_count(std::uint64_t count, std::size_t least_bytes) {
    pass_bytes(&count, sizeof(count));
    if (count > (end_ - position_) / least_bytes) refuse_checkpoint("it claims more than it holds");
    return count;
}

/// A short way forward is read, since a seek would throw away the stream's buffer.
void Archive::seek(std::uint64_t position) {
    constexpr std::uint64_t short_way = 4096;
    if (position >= position_ && position - position_ < short_way) {
        in_->ignore(static_cast<std::streamsize>(position - position_));
    } else {
        in_->seekg(static_cast<std::streamoff>(position));
    }
    position_ = position;
}

/// Those of the record that starts here, without those of the records within it.
std::vector<Archive::Entry> Archive::list_entries(bool to_the_end) {
    std::vector<Entry> entries;
    for (std::size_t depth = 0; !to_the_end || position_ < end_;) {
        Entry entry{};
        pass_bytes(&entry.tag, sizeof(Tag));
        const Tag& tag = entry.tag;
        if (tag.kind == Tag::end) {
            if (depth-- == 0) break;
            continue;
        }
        entry.name.resize(tag.name_size);
        pass_bytes(entry.name.data(), tag.name_size);
        entry.start = position_;
        if (depth == 0) entries.push_back(entry);
        if (tag.kind == Tag::nested) {
            ++depth;
        } else if (tag.width == 0 || tag.count > (end_ - position_) / tag.width) {
            refuse_checkpoint("it claims more than it holds");
        } else {
            seek(position_ + tag.count * tag.width);
        }
    }
    return entries;
}

const Archive::Entry* Archive::find(std::string_view name) const {
    const Scope& scope = scopes_.back();
    const auto found = name.empty() ? scope.entries.begin() + static_cast<std::ptrdiff_t>(scope.next)
                                    : std::ranges::find(scope.entries, name, &Entry::name);
    return found == scope.entries.end() ? nullptr : &*found;
}

Archive::Tag Archive::open(std::string_view name, Tag::Kind kind) {
    const Entry* entry = find(name);
    if (entry == nullptr || entry->tag.kind != kind) refuse_checkpoint(fmt::format("it has no \"{}\"", name));
    if (name.empty()) ++scopes_.back().next;
    seek(entry->start);
    return entry->tag;
}

void Archive::write_tag(std::string_view name, Tag tag) {
    tag.name_size = static_cast<std::uint8_t>(name.size());
    pass_bytes(&tag, sizeof(tag));
    out_->write(name.data(), std::ssize(name));
}

void Archive::write_bytes(std::string_view name, std::span<const std::byte> bytes) {
    begin_values(name, bytes.size(), 1);
    out_->write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

void Archive::read_bytes(std::string_view name, std::uint64_t first, std::span<std::byte> bytes) {
    if (const std::size_t count = begin_values(name, 0, 1); first > count || bytes.size() > count - first)
        refuse_checkpoint("it is of another mesh");
    seek(position_ + first);
    pass_bytes(bytes.data(), bytes.size());
}

Archive& Archive::padding(std::size_t size) {
    if (!is_named()) pass_bytes(std::vector<char>(size).data(), size);
    return *this;
}

void Archive::record(std::string_view name, int newest_version, const std::function<void()>& fields) {
    Scope scope{reads() ? 1 : newest_version};
    if (!reads()) {
        write_tag(name, {Tag::nested, 0, static_cast<std::uint16_t>(newest_version), 0, 0});
    } else if (is_named()) {
        scope.version = open(name, Tag::nested).version;
        if (scope.version > newest_version) {
            refuse_checkpoint(
                fmt::format("its \"{}\" is of version {}, but this version of jakago reads up to {}", name,
                            scope.version, newest_version));
        }
        scope.entries = list_entries(false);
    }
    scopes_.push_back(std::move(scope));
    fields();
    scopes_.pop_back();
    if (!reads()) write_tag("", {});
}

std::size_t Archive::begin_values(std::string_view name, std::size_t count, std::size_t width) {
    if (!is_named()) return pass_count(count, width);
    if (!reads()) {
        write_tag(name, {Tag::values, 0, 0, static_cast<std::uint32_t>(width), count});
        return count;
    }
    const Tag tag = open(name, Tag::values);
    if (tag.width != width) refuse_checkpoint(fmt::format("its \"{}\" is of another type", name));
    return tag.count;
}

void Archive::pass_one(std::string_view name, void* bytes, std::size_t size) {
    if (is_named() && begin_values(name, 1, size) != 1)
        refuse_checkpoint(fmt::format("its \"{}\" is not one value", name));
    pass_bytes(bytes, size);
}

void Archive::list(std::string_view name, std::size_t count, std::size_t least_bytes,
                   const std::function<void(std::size_t)>& items) {
    if (!is_named()) return items(pass_count(count, least_bytes));
    record(name, 1, [&] { items(reads() ? scopes_.back().entries.size() : count); });
}

}  // namespace jakago
