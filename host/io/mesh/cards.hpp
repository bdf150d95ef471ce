// The syntax of an Abaqus or CalculiX deck: keywords with options, each followed by lines of data.
#pragma once

#include <deque>
#include <optional>

#include "host/io/mesh/mesh.hpp"

namespace jakago::mesh {

struct DataLine {
    std::string_view text, file;
    std::size_t number;

    /// Between the commas. A comma at the end adds none.
    std::vector<std::string_view> words() const;
    Id whole(std::string_view word) const;
    /// An empty word is 0.
    double real(std::string_view word) const;
    [[noreturn]] void fail(std::string_view what) const;
};

struct Card {
    DataLine heading;
    std::string keyword;  ///< in lower case and without blanks, as the options' names are
    std::map<std::string, std::string> options;  ///< the values are as written, less any quotes
    std::vector<DataLine> lines;

    std::optional<std::string> option(const std::string& name) const;
    std::string required(const std::string& name) const;
};

/// A deck's cards, with the files that it includes read in their places.
class Deck {
public:
    Deck(const std::filesystem::path& path, Encoding encoding) : encoding_(std::move(encoding)) {
        read(path, 0);
    }

    const std::vector<Card>& cards() const { return cards_; }

private:
    void read(const std::filesystem::path& path, int depth);
    std::filesystem::path locate(std::string name, const std::filesystem::path& includer) const;

    Encoding encoding_;
    std::deque<std::string> texts_;  ///< what the lines refer to
    std::vector<Card> cards_;
    int files_ = 0;
};

}  // namespace jakago::mesh
