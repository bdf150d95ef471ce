// A folder that one command is writing to. Its ledger says which command wrote each file, with a checksum, so
// that a command replaces and removes only what it wrote itself and nobody has changed since.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <vector>

namespace jakago {

class OutputFolder {
public:
    using Paths = std::vector<std::filesystem::path>;

    /// Results that came without a ledger are known by a file of theirs, and by some text near its start.
    struct Sign {
        const char *file, *text;
        const char* names = nullptr;  ///< of the files that it vouches for, if not all the command's
    };
    struct Writer {
        std::string command;
        std::string names;  ///< a regular expression for all that it may write
        std::vector<Sign> signs;
    };

    /// How each of our JSON files begins.
    static constexpr const char* json_head = "{\n  \"format\": ";

    /// Creates the folder, and keeps other commands out of it. Throws `InputError` if one is there already,
    /// or if any of the writer's names is that of an input or of a file that is not its own.
    OutputFolder(std::filesystem::path path, Writer writer, Paths inputs);
    OutputFolder(const OutputFolder&) = delete;
    OutputFolder& operator=(const OutputFolder&) = delete;
    ~OutputFolder();

    /// Where to write that file. A page whose name is taken has the command's name put before its own.
    std::filesystem::path take(const std::string& name);
    void write(const std::string& name, std::string_view text);

    bool owns(const std::string& name) const { return own_.contains(name); }
    /// Of its own files, those that `chosen` picks.
    void remove(const std::function<bool(const std::string&)>& chosen);
    /// Moves its own files, and those others, to a new folder within it. Returns that folder.
    std::filesystem::path set_aside(const Paths& others = {});

    const std::filesystem::path& path() const { return path_; }
    /// A sentence on each page that cannot have its usual name.
    const std::vector<std::string>& remarks() const { return remarks_; }

private:
    void lock();
    void read_ledger();
    void adopt(const Sign& sign, const std::vector<std::string>& present);
    bool is_input(const std::string& name) const;
    bool is_free(const std::string& name) const;
    std::string free_name(const std::string& name) const;
    void require_free(const std::string& name) const;
    void note(const std::string& lines) const;
    std::string own_lines() const;
    void close();

    std::filesystem::path path_;
    Writer writer_;
    Paths inputs_;
    std::vector<std::string> remarks_;
    bool is_new_ = false;
    int ledger_ = -1;
    std::map<std::string, std::string> own_;  ///< the checksum of each, or a mark while it is being written
    std::map<std::string, std::string> others_;  ///< the ledger's lines for other commands' files, by name
};

void remove_if_empty(const std::filesystem::path& folder);

}  // namespace jakago
