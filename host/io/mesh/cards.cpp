#include "host/io/mesh/cards.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "host/io/input_error.hpp"
#include "host/io/mesh/assembly.hpp"

namespace jakago::mesh {
namespace {

constexpr int deepest_include = 16;
constexpr int most_files = 10'000;

std::string squeezed(std::string_view text) {
    std::string name = lower_case(text);
    std::erase_if(name, [](char letter) { return letter == ' ' || letter == '\t'; });
    return name;
}

std::string_view unquoted(std::string_view text) {
    return text.size() >= 2 && text.front() == '"' && text.back() == '"' ? text.substr(1, text.size() - 2)
                                                                         : text;
}

void add_options(Card& card, std::span<const std::string_view> words) {
    for (const std::string_view word : words) {
        const std::size_t equals = word.find('=');
        card.options[squeezed(word.substr(0, equals))] =
            equals == word.npos ? "" : unquoted(stripped(word.substr(equals + 1)));
    }
}

bool holds_options(const DataLine& line) {
    const std::string first = squeezed(line.text.substr(0, line.text.find(',')));
    return line.text.find('=') != line.text.npos || first == "generate" || first == "internal" ||
           first == "unsorted";
}

}  // namespace

std::vector<std::string_view> DataLine::words() const {
    std::vector<std::string_view> found;
    for (std::string_view rest = text; !rest.empty();) {
        // A comma within quotes is part of a name.
        const std::size_t mark = rest.find_first_of(",\"");
        const std::size_t close =
            mark != rest.npos && rest[mark] == '"' ? rest.find('"', mark + 1) : rest.npos;
        const std::size_t comma = rest.find(',', close == rest.npos ? 0 : close);
        found.push_back(unquoted(stripped(rest.substr(0, comma))));
        rest.remove_prefix(comma == rest.npos ? rest.size() : comma + 1);
    }
    while (!found.empty() && found.back().empty()) found.pop_back();
    return found;
}

Id DataLine::whole(std::string_view word) const {
    if (const std::optional<Id> value = to_whole(word)) return *value;
    fail(fmt::format("found \"{}\" where a whole number should be", excerpt(word)));
}

double DataLine::real(std::string_view word) const {
    const std::optional<double> value = word.empty() ? 0 : to_real(word);
    if (value && std::abs(*value) < 1e12) return *value;
    fail(fmt::format("found \"{}\" where a number, of less than 1e12, should be", excerpt(word)));
}

void DataLine::fail(std::string_view what) const {
    throw InputError(fmt::format("{}:{}: {}.", file, number, what));
}

std::optional<std::string> Card::option(const std::string& name) const {
    const auto found = options.find(name);
    return found == options.end() ? std::nullopt : std::optional(found->second);
}

std::string Card::required(const std::string& name) const {
    if (const auto value = option(name); value && !value->empty()) return *value;
    heading.fail(fmt::format("*{} needs {}=", excerpt(keyword), name));
}

/// Abaqus and CalculiX count from the folder of the job, and a deck from Windows has backslashes.
std::filesystem::path Deck::locate(std::string name, const std::filesystem::path& includer) const {
    std::error_code ignored;
    const std::filesystem::path folder = includer.parent_path();
    if (!std::filesystem::exists(folder / name, ignored)) std::ranges::replace(name, '\\', '/');
    const std::filesystem::path from_job = std::filesystem::path(texts_.front()).parent_path() / name;
    return !std::filesystem::exists(folder / name, ignored) && std::filesystem::exists(from_job, ignored)
               ? from_job
               : folder / name;
}

void Deck::read(const std::filesystem::path& path, int depth) {  // NOLINT(misc-no-recursion): bounded
    const std::string_view file = texts_.emplace_back(path.string());
    std::string_view rest = texts_.emplace_back(encoding_.read(path, largest_file));
    bool heading_goes_on = false;
    for (std::size_t number = 1; !rest.empty(); ++number) {
        const std::size_t end = rest.find('\n');
        const DataLine line{stripped(rest.substr(0, end)), file, number};
        rest.remove_prefix(end == rest.npos ? rest.size() : end + 1);
        if (line.text.empty() || line.text.starts_with("**")) continue;

        if (line.text.starts_with('*')) {
            const std::vector<std::string_view> words = line.words();
            cards_.push_back({line, squeezed(words[0].substr(1)), {}, {}});
            add_options(cards_.back(), std::span(words).subspan(1));
        } else if (heading_goes_on && holds_options(line)) {
            add_options(cards_.back(), line.words());
        } else {
            if (!cards_.empty()) cards_.back().lines.push_back(line);
            heading_goes_on = false;
            continue;
        }
        heading_goes_on = line.text.ends_with(',');
        if (const auto input = cards_.back().option("input"); input && !heading_goes_on) {
            const std::string keyword = cards_.back().keyword;
            if (keyword != "include" && keyword != "node" && keyword != "element") continue;
            if (depth >= deepest_include || ++files_ > most_files)
                line.fail("files are included too deeply or too often, as when one includes itself");
            if (keyword == "include") cards_.pop_back();
            read(locate(*input, path), depth + 1);
        }
    }
}

}  // namespace jakago::mesh
