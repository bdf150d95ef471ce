// The scene's file, which other programs may change too.
#pragma once

#include <filesystem>
#include <mutex>

#include "host/io/json.hpp"

namespace jakago {

class Document {
public:
    /// A folder leaves the file's name to the first saving. Throws `InputError`.
    explicit Document(const std::filesystem::path& path);

    const std::filesystem::path& folder() const { return folder_; }
    std::filesystem::path path() const;

    /// Its `name`, and its `text` and `version`, which are null if there is no such file.
    Json state() const;
    /// Writes the request's `text`, unless the file is not at the `version` that it names. The answer is the
    /// state, with `saved`.
    Json save(const Json& request);

private:
    std::filesystem::path folder_;
    std::string name_ = "wall.toml";
    bool has_name_ = false;
    mutable std::recursive_mutex mutex_;
};

}  // namespace jakago
