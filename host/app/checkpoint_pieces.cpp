#include "host/app/checkpoint_pieces.hpp"

#include <fmt/core.h>

#include <fstream>
#include <numeric>
#include <random>

#include "host/io/input_error.hpp"
#include "host/report/frames/frames.hpp"

namespace jakago {
namespace {

/// How many nodes, or elements of a part, this rank has.
struct Extent {
    std::uint64_t owned, held;

    static Extent of(Archive::Domain domain, const Model& model) {
        const std::size_t nodes = model.coordinates.size();
        if (!domain) return {model.partition.owned(nodes), nodes};
        const std::size_t elements = *domain < model.parts.size() ? model.parts[*domain].set.size() : 0;
        return {elements, elements};
    }
};

/// Where each rank's run starts, and where the last ends.
std::vector<std::uint64_t> starts_of(std::uint64_t own, const Partition& partition) {
    std::vector<std::uint64_t> starts = partition.from_all(std::vector{own});
    starts.push_back(0);
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), std::uint64_t{0});
    return starts;
}

/// What the checkpoint itself says of an array.
struct Whereabouts {
    std::uint64_t number = 0;                ///< which is its name in the pieces
    std::uint64_t width = 0;                 ///< of one value
    std::vector<std::uint64_t> starts = {};  ///< of each piece's values

    void pass(Archive& archive) { archive("number", number)("width", width)("starts", starts); }
};

class PieceReader {
public:
    PieceReader(std::filesystem::path folder, const PieceSet& pieces, std::uint64_t scene)
        : folder_(std::move(folder)), pieces_(pieces), scene_(scene) {}

    void read(Archive& archive, const Extent& extent, const Partition& partition,
              const Archive::Array& array) {
        Whereabouts stored;
        stored.pass(archive);
        const std::vector<std::uint64_t> records = starts_of(extent.owned, partition);
        const bool is_sound = stored.width == array.width && std::ssize(stored.starts) == pieces_.count + 1 &&
                              stored.starts[0] == 0 && std::ranges::is_sorted(stored.starts);
        const std::uint64_t fields =
            is_sound && records.back() > 0 ? stored.starts.back() / records.back() : 0;
        if (!is_sound || fields > most_fields || fields * records.back() != stored.starts.back())
            refuse_checkpoint("it is of another mesh");

        const std::uint64_t first = records[partition.communicator().rank] * fields;
        const std::uint64_t end = first + extent.held * fields;
        const std::span bytes(array.resize(end - first), (end - first) * array.width);
        for (int piece = 0; piece < pieces_.count; ++piece) {
            const std::uint64_t from = std::max(first, stored.starts[piece]);
            const std::uint64_t to = std::min(end, stored.starts[piece + 1]);
            if (from >= to) continue;
            archive_of(piece).read_bytes(
                std::to_string(stored.number), (from - stored.starts[piece]) * array.width,
                bytes.subspan((from - first) * array.width, (to - from) * array.width));
        }
    }

private:
    static constexpr std::uint64_t most_fields = 10'000;

    struct Opened {
        std::ifstream file;
        std::optional<Checkpoint> contents;
    };

    Archive& archive_of(int piece) {
        Opened& opened = opened_[piece];
        if (opened.contents) return opened.contents->archive;
        const std::string name = pieces_.path(folder_, piece).string();
        opened.file.open(name, std::ios::binary);
        if (!opened.file)
            throw InputError(name +
                             ": cannot resume: this piece of the checkpoint cannot be opened. Every rank "
                             "must see the same folder. To start again, leave out --resume.");
        Checkpoint& contents = opened.contents.emplace(open_checkpoint(opened.file, name, scene_));
        int rank = 0;
        contents.archive("rank", rank);
        if (contents.pieces.serial != pieces_.serial || rank != piece)
            throw InputError(name +
                             ": cannot resume: it is not the piece that its name says. To start again, "
                             "leave out --resume.");
        return contents.archive;
    }

    std::filesystem::path folder_;
    PieceSet pieces_;
    std::uint64_t scene_;
    std::map<int, Opened> opened_;
};

}  // namespace

PieceSet write_in_pieces(const std::filesystem::path& path, const Scene& scene, const Model& model,
                         const std::function<void(Archive&)>& write) {
    const Communicator& communicator = model.partition.communicator();
    const PieceSet pieces{model.partition.total<std::uint64_t>(std::random_device()()), communicator.size};
    const std::filesystem::path own = pieces.path(path.parent_path(), communicator.rank);
    std::filesystem::create_directories(own.parent_path());
    const auto write_both = [&](Archive& archive) {
        write_checkpoint(own, scene, pieces, [&](Archive& piece) {
            int rank = communicator.rank;
            piece("rank", rank);
            std::uint64_t arrays = 0;
            archive.pass_partition = [&](Archive& main, Archive::Domain domain, const Archive::Array& array) {
                const Extent extent = Extent::of(domain, model);
                const std::uint64_t count = extent.held == 0 ? 0 : array.count / extent.held * extent.owned;
                Whereabouts stored{arrays++, array.width, starts_of(count, model.partition)};
                stored.pass(main);
                piece.write_bytes(std::to_string(stored.number),
                                  {array.resize(array.count), count * array.width});
            };
            write(archive);
        });
        communicator.wait_for_all();
    };
    if (communicator.leads()) {
        write_checkpoint(path, scene, pieces, write_both);
    } else {
        std::ostream nowhere(nullptr);
        Archive archive(nowhere);
        write_both(archive);
    }
    return pieces;
}

void attach_pieces(Checkpoint& checkpoint, const std::filesystem::path& folder, std::uint64_t scene,
                   const Model& model) {
    checkpoint.archive.pass_partition =
        [&model, reader = std::make_shared<PieceReader>(folder, checkpoint.pieces, scene)](
            Archive& archive, Archive::Domain domain, const Archive::Array& array) {
            reader->read(archive, Extent::of(domain, model), model.partition, array);
        };
}

void remove_checkpoint_pieces(const std::filesystem::path& folder, const PieceSet& kept) {
    const std::filesystem::path shares = folder / shares_folder_name;
    if (!std::filesystem::is_directory(shares)) return;
    const std::string keep = fmt::format("checkpoint-{:x}-", kept.serial);
    for (const auto& entry : std::filesystem::directory_iterator(shares)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with("checkpoint-") && name.ends_with(".bin") &&
            (kept.count == 0 || !name.starts_with(keep)))
            std::filesystem::remove(entry.path());
    }
}

}  // namespace jakago
