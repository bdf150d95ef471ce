#include "host/app/checkpoint.hpp"

#include <fmt/core.h>

#define XXH_STATIC_LINKING_ONLY
#include <xxhash.h>

#include "host/io/bytes.hpp"
#include "host/io/files.hpp"
#include "host/io/input_error.hpp"
#include "host/report/frames/frames.hpp"

namespace jakago {
namespace {

struct Header {
    std::array<char, 8> mark{'j', 'a', 'k', 'a', 'g', 'o', 'c', 'p'};
    std::uint64_t format = Archive::newest_format, scene = 0;
};

/// Passes bytes on, if it has somewhere to, and sums them.
class Checksum final : public std::streambuf {
public:
    explicit Checksum(std::ostream* onward = nullptr) : onward_(onward) { XXH3_64bits_reset(&state_); }

    void add(std::string_view bytes) { XXH3_64bits_update(&state_, bytes.data(), bytes.size()); }
    std::uint64_t value() const { return XXH3_64bits_digest(&state_); }

private:
    std::streamsize xsputn(const char* bytes, std::streamsize count) override {
        add({bytes, static_cast<std::size_t>(count)});
        return onward_->write(bytes, count) ? count : 0;
    }

    XXH3_state_t state_{};
    std::ostream* onward_;
};

template <class Plain>
void write_plain(std::ostream& out, const Plain& value) {
    out.write(reinterpret_cast<const char*>(&value), sizeof(value));
}

}  // namespace

std::uint64_t fingerprint(const Scene& scene) {
    Checksum sum;
    sum.add(scene.canonical_text);
    sum.add(bytes_of(scene.file_sums));
    return sum.value();
}

std::filesystem::path PieceSet::path(const std::filesystem::path& folder, int piece) const {
    return folder / shares_folder_name / fmt::format("checkpoint-{:x}-{}.bin", serial, piece);
}

void write_checkpoint(const std::filesystem::path& path, const Scene& scene, PieceSet pieces,
                      const std::function<void(Archive&)>& write) {
    write_whole(
        path,
        [&](std::ostream& file) {
            Checksum sum(&file);
            std::ostream summed(&sum);
            write_plain(summed, Header{.scene = fingerprint(scene)});
            Archive archive(summed);
            bool full_grid = scene.structure->has_full_grid();
            archive("full_grid", full_grid)("pieces", pieces);
            write(archive);
            write_plain(summed, sum.value());
        },
        true);
}

Checkpoint open_checkpoint(std::istream& in, const std::string& name, std::uint64_t scene) {
    const auto refuse = [&](const std::string& why) {
        return InputError(
            fmt::format("{}: cannot resume: {}. To start again, leave out --resume.", name, why));
    };
    const std::streamoff summed = static_cast<std::streamoff>(in.seekg(0, std::ios::end).tellg()) - 8;
    if (summed < static_cast<std::streamoff>(sizeof(Header)))
        throw refuse("the file is damaged, and too short to be a checkpoint");
    Header header;
    in.seekg(0).read(reinterpret_cast<char*>(&header), sizeof(header));
    if (header.mark != Header().mark) throw refuse("the file is damaged, or is not a checkpoint");
    if (header.format > Header().format)
        throw refuse(fmt::format("its format is {}, but this version of jakago reads up to {}", header.format,
                                 Header().format));

    Checksum sum;
    std::vector<char> block(std::min<std::streamoff>(summed, 1 << 20));
    in.seekg(0);
    for (std::streamoff left = summed;
         left > 0 && in.read(block.data(), std::min<std::streamoff>(left, std::ssize(block)));
         left -= in.gcount())
        sum.add({block.data(), static_cast<std::size_t>(in.gcount())});
    std::uint64_t stored = 0;
    if (!in.read(reinterpret_cast<char*>(&stored), sizeof(stored)) || stored != sum.value())
        throw refuse("the file is damaged: its checksum is wrong");
    if (header.scene != scene)
        throw refuse("the scene, its --set options or a file that it reads have changed since");
    Archive archive(in.seekg(sizeof(header)), summed - sizeof(header), header.format);
    bool full_grid = true;
    PieceSet pieces;
    archive.added("full_grid", full_grid).added("pieces", pieces);
    return {archive, full_grid, pieces};
}

}  // namespace jakago
