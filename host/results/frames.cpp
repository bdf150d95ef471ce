#include "host/results/frames.hpp"

#include <fmt/core.h>

#include "host/results/joined_grid.hpp"
#include "host/results/vtu.hpp"
#include "host/support/files.hpp"

namespace jakago {
namespace {

std::string piece_name(const std::string& stem, int rank) {
    return fmt::format("{}/{}-{}.vtu", shares_folder_name, stem, rank);
}

void remove_pieces(const std::filesystem::path& folder, const std::string& stem, int from) {
    if (from == 0) std::filesystem::remove(folder / (stem + ".pvtu"));
    if (!std::filesystem::is_directory(folder / shares_folder_name)) return;
    while (std::filesystem::remove(folder / piece_name(stem, from))) ++from;
}

}  // namespace

void write_frame(const std::filesystem::path& folder, const std::string& stem, const Snapshot& snapshot) {
    const Team& team = snapshot.model.share.team();
    const std::filesystem::path whole = folder / (stem + ".vtu");
    const std::filesystem::path own = team.size == 1 ? whole : folder / piece_name(stem, team.rank);
    std::filesystem::create_directories(own.parent_path());
    std::string declarations;
    write_whole(own, [&](std::ostream& out) { declarations = write_vtu(out, snapshot); });
    if (team.size == 1) return remove_pieces(folder, stem, 0);
    if (!team.leads()) return write_joined_vtu(nullptr, snapshot);
    write_whole(whole, [&](std::ostream& out) { write_joined_vtu(&out, snapshot); });
    std::vector<std::string> pieces(team.size);
    for (int rank = 0; rank < team.size; ++rank) pieces[rank] = piece_name(stem, rank);
    write_whole(folder / (stem + ".pvtu"), [&](std::ostream& out) { write_pvtu(out, declarations, pieces); });
    remove_pieces(folder, stem, team.size);
}

bool remove_frame(const std::filesystem::path& folder, const std::string& stem) {
    remove_pieces(folder, stem, 0);
    return std::filesystem::remove(folder / (stem + ".vtu"));
}

}  // namespace jakago
