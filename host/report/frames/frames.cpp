#include "host/report/frames/frames.hpp"

#include <fmt/core.h>

#include "host/io/files.hpp"
#include "host/report/frames/joined_grid.hpp"
#include "host/report/frames/vtu.hpp"

namespace jakago {
namespace {

std::string piece_name(const std::string& stem, int rank) {
    return fmt::format("{}/{}-{}.vtu", shares_folder_name, stem, rank);
}

}  // namespace

void remove_pieces(const std::filesystem::path& folder, const std::string& stem, int from) {
    if (!std::filesystem::is_directory(folder / shares_folder_name)) return;
    while (std::filesystem::remove(folder / piece_name(stem, from))) ++from;
}

void write_frame(const std::filesystem::path& folder, OutputFolder* ledger, const std::string& stem,
                 const Snapshot& snapshot) {
    const Communicator& communicator = snapshot.model.partition.communicator();
    const std::filesystem::path own =
        communicator.size == 1 ? ledger->take(stem + ".vtu") : folder / piece_name(stem, communicator.rank);
    std::filesystem::create_directories(own.parent_path());
    std::string declarations;
    write_whole(own, [&](std::ostream& out) { declarations = write_vtu(out, snapshot); });
    if (communicator.size == 1) {
        ledger->remove([&](const std::string& name) { return name == stem + ".pvtu"; });
        return remove_pieces(folder, stem);
    }
    if (!communicator.leads()) return write_joined_vtu(nullptr, snapshot);
    write_whole(ledger->take(stem + ".vtu"), [&](std::ostream& out) { write_joined_vtu(&out, snapshot); });
    std::vector<std::string> pieces(communicator.size);
    for (int rank = 0; rank < communicator.size; ++rank) pieces[rank] = piece_name(stem, rank);
    write_whole(ledger->take(stem + ".pvtu"),
                [&](std::ostream& out) { write_pvtu(out, declarations, pieces); });
    remove_pieces(folder, stem, communicator.size);
}

}  // namespace jakago
