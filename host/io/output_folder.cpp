#include "host/io/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#include <regex>
#include <sstream>

#include "host/io/files.hpp"
#include "host/io/input_error.hpp"

namespace jakago {
namespace {

namespace fs = std::filesystem;

constexpr const char* ledger_name = ".jakago-files";
constexpr const char* ledger_heading = "jakago files 1";
constexpr const char* being_written = "-";

std::string head_of(const fs::path& file, std::size_t bytes) {
    std::error_code fault;
    const std::uintmax_t size = fs::file_size(file, fault);
    std::string head(fault ? 0 : std::min<std::uintmax_t>(bytes, size), '\0');
    if (!head.empty()) std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
    return head;
}

/// Of its size and its first megabyte, since a frame may have gigabytes.
std::string checksum_of(const fs::path& file) {
    std::error_code absent;
    const std::string head = head_of(file, 1 << 20);
    return fmt::format("{:016x}",
                       XXH3_64bits_withSeed(head.data(), head.size(), fs::file_size(file, absent)));
}

/// A checkpoint and a journal have checksums of their own, and a damaged one is still the command's.
bool checks_itself(const std::string& name) {
    return name.ends_with(".bin") || name.ends_with(".journal");
}

bool is_page(const std::string& name) {
    return name.ends_with(".html");
}

bool is_there(const fs::path& path) {
    return fs::exists(fs::symlink_status(path));
}

/// With those of the folders in it. No command writes deeper.
std::vector<std::string> names_in(const fs::path& folder) {
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder)) {
        const std::string name = names.emplace_back(entry.path().filename().string());
        std::error_code closed;
        for (const auto& inner : fs::directory_iterator(entry.path(), closed))
            names.push_back(name + '/' + inner.path().filename().string());
    }
    return names;
}

/// Throws `std::runtime_error` if it cannot be written to. Returns whether it was not there before.
bool prepare_folder(const fs::path& path) {
    std::error_code fault;
    const bool is_new = fs::create_directories(path, fault);
    if (!fault && access(path.c_str(), W_OK | X_OK) != 0) fault = {errno, std::generic_category()};
    if (fault)
        throw std::runtime_error(
            fmt::format("cannot write to the folder {}: {}", path.string(), fault.message()));
    return is_new;
}

}  // namespace

void remove_if_empty(const fs::path& folder) {
    rmdir(folder.c_str());
}

OutputFolder::OutputFolder(fs::path path, Writer writer, Paths inputs)
    : path_(std::move(path)),
      writer_(std::move(writer)),
      inputs_(std::move(inputs)),
      is_new_(prepare_folder(path_)) {
    lock();
    try {
        read_ledger();
    } catch (...) {
        ::close(ledger_);
        throw;
    }
    try {
        const std::vector<std::string> present = names_in(path_);
        for (const Sign& sign : writer_.signs) adopt(sign, present);
        const std::regex names(writer_.names);
        for (const std::string& name : present) {
            if (!std::regex_match(name, names) || is_free(name)) continue;
            remarks_.push_back(fmt::format("{} is not this command's page, so its own is {}.",
                                           (path_ / name).string(), free_name(name)));
        }
        // A file that was being written is settled as it is, and is noted again before it is next replaced.
        for (auto& [name, sum] : own_) {
            if (sum == being_written && !checks_itself(name)) sum = checksum_of(path_ / name);
        }
        note(own_lines());
        remove_drafts(path_);
    } catch (...) {
        close();
        throw;
    }
}

OutputFolder::~OutputFolder() {
    close();
}

/// The system lets go of it when the process ends, however that happens.
void OutputFolder::lock() {
    ledger_ = open((path_ / ledger_name).c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (ledger_ < 0)
        throw std::system_error(errno, std::generic_category(),
                                "cannot write " + (path_ / ledger_name).string());
    struct stat status {};
    const bool is_held = flock(ledger_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    if (!is_held && fstat(ledger_, &status) == 0 && status.st_nlink > 0) return;
    ::close(ledger_);
    throw InputError(path_.string() +
                     ": another jakago command is writing to this folder. Wait for it, or choose another "
                     "folder with -o.");
}

/// Each line has a command, a checksum and a name. The last line for a name holds.
void OutputFolder::read_ledger() {
    std::istringstream lines(head_of(path_ / ledger_name, 1 << 30));
    std::string line;
    if (!std::getline(lines, line)) return note(std::string(ledger_heading) + '\n');
    if (line != ledger_heading)
        throw InputError((path_ / ledger_name).string() +
                         ": it is damaged, or from a newer jakago. Choose another folder with -o.");
    std::map<std::string, std::pair<std::string, std::string>> entries;
    for (std::string command, sum, name; lines >> command >> sum >> name;) entries[name] = {command, sum};
    for (const auto& [name, entry] : entries) {
        const auto& [command, sum] = entry;
        if (fs::path(name).is_absolute() || name.find("..") != std::string::npos || !is_there(path_ / name))
            continue;
        if (command == writer_.command && !is_input(name) &&
            (sum == being_written || sum == checksum_of(path_ / name))) {
            own_[name] = sum;
        } else {
            others_[name] = fmt::format("{} {} {}\n", command, sum, name);
        }
    }
}

/// Several commands wrote pages of the same names, so a page is taken only where one command has been.
void OutputFolder::adopt(const Sign& sign, const std::vector<std::string>& present) {
    if (owns(sign.file) || others_.contains(sign.file) ||
        head_of(path_ / sign.file, 256).find(sign.text) == std::string::npos)
        return;
    const std::regex names(sign.names != nullptr ? sign.names : writer_.names);
    const bool is_shared = std::ranges::any_of(present, [&](const std::string& name) {
        return name.ends_with(".json") && name.find('/') == std::string::npos &&
               !std::regex_match(name, names) && head_of(path_ / name, 64).starts_with(json_head);
    });
    for (const std::string& name : present) {
        if (std::regex_match(name, names) && !others_.contains(name) && !is_input(name) &&
            !(is_shared && is_page(name)))
            own_.emplace(name, being_written);
    }
}

bool OutputFolder::is_input(const std::string& name) const {
    return std::ranges::any_of(inputs_, [&](const fs::path& input) {
        std::error_code absent;
        return fs::equivalent(input, path_ / name, absent);
    });
}

bool OutputFolder::is_free(const std::string& name) const {
    return owns(name) || !is_there(path_ / name);
}

void OutputFolder::require_free(const std::string& name) const {
    if (is_free(name)) return;
    const auto known = others_.find(name);
    const char* why = is_input(name) ? "it is one of its inputs"
                      : known != others_.end() && known->second.starts_with(writer_.command + ' ')
                          ? "it has been changed since it was written"
                          : "it is not one of its own results";
    throw InputError(fmt::format(
        "{}: this command would replace the file, but {}. Move it, or choose another folder with -o.",
        (path_ / name).string(), why));
}

void OutputFolder::note(const std::string& lines) const {
    errno = ENOSPC;  // which is what a short write means
    if (::write(ledger_, lines.data(), lines.size()) != std::ssize(lines))
        throw std::system_error(errno, std::generic_category(),
                                "cannot write " + (path_ / ledger_name).string());
}

std::string OutputFolder::own_lines() const {
    std::string lines;
    for (const auto& [name, sum] : own_) {
        if (!is_there(path_ / name)) continue;
        const bool is_open = sum == being_written && !checks_itself(name);
        lines += fmt::format("{} {} {}\n", writer_.command, is_open ? checksum_of(path_ / name) : sum, name);
    }
    return lines;
}

std::string OutputFolder::free_name(const std::string& name) const {
    const fs::path given = name;
    std::string chosen = name;
    for (int tried = 1; is_page(name) && !is_free(chosen); ++tried) {
        const std::string prefix =
            tried == 1 ? writer_.command : fmt::format("{}-{}", writer_.command, tried);
        chosen = (given.parent_path() / (prefix + '-' + given.filename().string())).string();
    }
    require_free(chosen);
    return chosen;
}

fs::path OutputFolder::take(const std::string& name) {
    const fs::path given = name;
    const std::string chosen = free_name(name);
    if (given.has_parent_path()) prepare_folder(path_ / given.parent_path());
    if (!owns(chosen) || own_[chosen] != being_written)
        note(fmt::format("{} {} {}\n", writer_.command, being_written, chosen));
    own_[chosen] = being_written;
    others_.erase(chosen);
    return path_ / chosen;
}

void OutputFolder::write(const std::string& name, std::string_view text) {
    write_whole(take(name), text);
}

void OutputFolder::remove(const std::function<bool(const std::string&)>& chosen) {
    std::erase_if(own_, [&](const auto& entry) {
        if (!chosen(entry.first)) return false;
        const fs::path name = entry.first;
        fs::remove(path_ / name);
        if (name.has_parent_path()) remove_if_empty(path_ / name.parent_path());
        return true;
    });
}

fs::path OutputFolder::set_aside(const Paths& others) {
    fs::path earlier = path_ / "earlier-1";
    for (int number = 2; is_there(earlier); ++number) earlier = path_ / fmt::format("earlier-{}", number);
    prepare_folder(earlier);
    write_whole(earlier / ledger_name, std::string(ledger_heading) + '\n' + own_lines());
    Paths moved = others;
    for (const auto& [name, sum] : own_) moved.emplace_back(name);
    for (const fs::path& name : moved) {
        prepare_folder((earlier / name).parent_path());
        fs::rename(path_ / name, earlier / name);
    }
    own_.clear();
    return earlier;
}

/// If the ledger cannot be rewritten, files are refused later and none is lost.
void OutputFolder::close() {
    try {
        std::string lines = own_lines();
        for (const auto& [name, line] : others_) lines += line;
        if (lines.empty()) {
            fs::remove(path_ / ledger_name);
            if (is_new_) remove_if_empty(path_);
        } else if (ftruncate(ledger_, 0) == 0) {
            note(std::string(ledger_heading) + '\n' + lines);
        }
    } catch (const std::exception& fault) {
        fmt::print(stderr, "warning: {}\n", fault.what());
    }
    ::close(ledger_);
}

}  // namespace jakago
