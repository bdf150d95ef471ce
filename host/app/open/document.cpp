#include "host/app/open/document.hpp"

#include <xxhash.h>

#include "host/io/files.hpp"
#include "host/io/input_error.hpp"

namespace jakago {
namespace {

constexpr std::size_t largest_document = 1 << 20;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

}  // namespace

Document::Document(const std::filesystem::path& path) : has_name_(!std::filesystem::is_directory(path)) {
    const std::filesystem::path whole = std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    folder_ = has_name_ ? whole.parent_path() : whole;
    if (!std::filesystem::is_directory(folder_))
        throw InputError(path.string() + ": its folder is not there.");
    if (has_name_) name_ = whole.filename().string();
    state();
}

std::filesystem::path Document::path() const {
    const std::lock_guard lock(mutex_);
    return folder_ / name_;
}

Json Document::state() const {
    const std::lock_guard lock(mutex_);
    Json json{{"name", name_}, {"has_name", has_name_}, {"text", nullptr}, {"version", nullptr}};
    if (!has_name_ || !std::filesystem::exists(path())) return json;
    const std::string bytes = read_bytes(path(), largest_document);
    Encoding().decode(bytes, path().string());
    json["text"] = bytes.substr(bytes.starts_with(byte_order_mark) ? byte_order_mark.size() : 0);
    json["version"] = std::to_string(XXH3_64bits(bytes.data(), bytes.size()));
    return json;
}

Json Document::save(const Json& request) {
    const std::lock_guard lock(mutex_);
    const std::string text = request.at("text");
    if (text.size() > largest_document) throw InputError("The scene passes the limit of 1 MB.");
    if (!has_name_) {
        const std::string name = request.value("name", name_);
        if (!name.ends_with(".toml") || name.starts_with('.') || name.size() > 200 ||
            name.find_first_of(std::string_view("/\\\0", 3)) != std::string::npos)
            throw InputError("Give the scene a plain name that ends in .toml.");
        if (std::filesystem::exists(std::filesystem::symlink_status(folder_ / name)))
            throw InputError(name + " is there already. Choose another name.");
        std::tie(name_, has_name_) = std::pair(name, true);
    }
    const Json before = state();
    const bool exists = !before["version"].is_null();
    const bool may_write = !exists || before["version"] == request.value("version", Json());
    if (may_write && before["text"] != text) {
        const bool is_marked = exists && read_bytes(path(), largest_document).starts_with(byte_order_mark);
        const std::filesystem::perms rights =
            exists ? std::filesystem::status(path()).permissions() : std::filesystem::perms::all;
        if ((rights & std::filesystem::perms::owner_write) == std::filesystem::perms::none)
            throw InputError(name_ + " is read-only.");
        write_whole(
            path(), [&](std::ostream& out) { out << (is_marked ? byte_order_mark : "") << text; }, true);
        if (exists) std::filesystem::permissions(path(), rights);
    }
    Json after = state();
    after["saved"] = may_write;
    return after;
}

}  // namespace jakago
