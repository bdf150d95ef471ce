#include "host/materials/wire/surrogate.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include <condition_variable>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>

#include "host/io/files.hpp"
#include "host/materials/wire/training.hpp"
#include "kernels/math/record.hpp"

namespace jakago {
namespace {

/// Raise it whenever the wire analysis, the training or the network's layout changes.
constexpr int format = 1;

template <class Record>
std::string digest(const Record& record) {
    const auto fields = to_fields(record);
    return fmt::format("{:016x}", XXH3_64bits(fields.data(), sizeof(fields)));
}

template <class Source>
std::optional<Surrogate> parse_surrogate(Source&& source, const Weave& weave) {
    try {
        const nlohmann::json json = nlohmann::json::parse(std::forward<Source>(source));
        if (json.at("format") != format || json.at("weave") != to_fields(weave)) return {};
        const auto surrogate = from_fields<Surrogate>(json.at("surrogate").get<Fields<Surrogate>>().data());
        if (json.at("checksum") == digest(surrogate)) return surrogate;
    } catch (const std::exception&) {
        return {};
    }
    return {};
}

/// A user's own file comes first, since their checkpoints were made with it.
std::optional<Surrogate> load(const std::filesystem::path& file, const Weave& weave) {
    static const std::map<std::string, const char*> shipped{
#include "trained_wires.inc"
    };
    if (auto own = parse_surrogate(std::ifstream(file), weave)) return own;
    const auto entry = shipped.find(file.stem().string());
    return entry != shipped.end() ? parse_surrogate(entry->second, weave) : std::nullopt;
}

bool save(const std::filesystem::path& file, const Weave& weave, const Surrogate& surrogate) {
    const nlohmann::ordered_json json{{"format", format},
                                      {"weave", to_fields(weave)},
                                      {"checksum", digest(surrogate)},
                                      {"surrogate", to_fields(surrogate)}};
    try {
        std::filesystem::create_directories(file.parent_path());
        write_whole(file, json.dump());
    } catch (const std::runtime_error&) {
        return false;
    }
    return true;
}

}  // namespace

Surrogate train_surrogate(const Weave& weave, const StopRequest& wants_stop) {
    const LegLimits limits = find_limits(weave);
    LegLimits wider = limits;  // so that the edge of the range is not the edge of the data
    wider.breaking_strain *= 1.08;
    wider.turn *= 1.1;
    std::vector<LegPath> paths = random_paths(weave, wider, PathKind::monotonic, 160, 1, wants_stop);
    std::ranges::move(random_paths(weave, wider, PathKind::unloading, 112, 3, wants_stop),
                      std::back_inserter(paths));
    std::ranges::move(random_paths(weave, wider, PathKind::wandering, 56, 4, wants_stop),
                      std::back_inserter(paths));
    return {train(paths, limits, wants_stop), limits};
}

std::filesystem::path SurrogateCache::default_folder() {
    const auto variable = [](const char* name) {
        const char* value = std::getenv(name);
        return std::filesystem::path(value == nullptr ? "" : value);
    };
    if (auto own = variable("JAKAGO_CACHE"); !own.empty()) return own;
    if (const auto shared = variable("XDG_CACHE_HOME"); !shared.empty()) return shared / "jakago";
    return variable("HOME") / ".cache" / "jakago";
}

std::filesystem::path SurrogateCache::file_for(const Weave& weave) const {
    return folder_ / fmt::format("leg-{}-{}.json", format, digest(weave));
}

bool SurrogateCache::holds(const Weave& weave) const {
    return load(file_for(weave), weave).has_value();
}

/// Threads that want the same wire wait for the first, and it is kept even if the folder cannot be written
/// to.
Surrogate SurrogateCache::get(const Weave& weave, const StopRequest& wants_stop) const {
    static std::mutex mutex;
    static std::condition_variable ended;
    static std::map<std::filesystem::path, std::optional<Surrogate>> unsaved;  // empty while it is trained
    const std::filesystem::path file = file_for(weave);
    std::unique_lock lock(mutex, std::defer_lock);
    while (true) {
        if (const auto stored = load(file, weave)) return *stored;
        stop_if_asked(wants_stop);
        lock.lock();
        const auto [entry, is_new] = unsaved.try_emplace(file);
        if (is_new) break;
        if (const auto& kept = entry->second) return *kept;
        ended.wait_for(lock, std::chrono::milliseconds(50));
        lock.unlock();
    }
    lock.unlock();
    std::optional<Surrogate> kept;
    const std::shared_ptr<void> at_end(nullptr, [&](void*) {
        const std::lock_guard guard(mutex);
        kept ? void(unsaved[file] = kept) : void(unsaved.erase(file));
        ended.notify_all();
    });
    const Surrogate surrogate = train_surrogate(weave, wants_stop);
    if (!save(file, weave, surrogate)) kept = surrogate;
    return surrogate;
}

}  // namespace jakago
