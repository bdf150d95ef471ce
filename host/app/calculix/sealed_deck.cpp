#include "host/app/calculix/sealed_deck.hpp"

#include <fmt/core.h>
#include <xxhash.h>

#include "host/io/encoding.hpp"
#include "host/io/files.hpp"
#include "host/io/input_error.hpp"

namespace jakago {
namespace {

std::string seal_of(std::string_view deck) {
    return fmt::format("** jakago deck 1 {:016x}\n", XXH3_64bits(deck.data(), deck.size()));
}

}  // namespace

void require_replaceable(const std::filesystem::path& file,
                         const std::vector<std::filesystem::path>& inputs) {
    if (!std::filesystem::is_regular_file(file)) return;
    for (const std::filesystem::path& input : inputs) {
        if (std::error_code absent; std::filesystem::equivalent(input, file, absent))
            throw InputError(file.string() +
                             ": this is the scene's own mesh, and would be lost. Choose another name.");
    }
    const std::string text = read_bytes(file, std::filesystem::file_size(file));
    const std::string_view deck(text.data(), text.size() - std::min(text.size(), seal_of("").size()));
    if (!text.ends_with(seal_of(deck)))
        throw InputError(file.string() +
                         ": this command would replace the file, but it is not a deck as this version of "
                         "jakago wrote it. Move it, or choose another name.");
}

void write_sealed_deck(const std::filesystem::path& file, std::string_view deck) {
    write_whole(file, [&](std::ostream& out) { out << deck << seal_of(deck); });
}

}  // namespace jakago
