#include "host/io/mesh/inp_contact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "host/io/text.hpp"
#include "host/io/words.hpp"

namespace jakago::mesh {
namespace {

/// Some decks give a huge one, for a contact that cannot slip.
constexpr double greatest_friction = 100;

/// The coefficient of each *SURFACE INTERACTION, by its name in lower case.
std::map<std::string, double> frictions_of(const Deck& deck, std::set<std::string>& warnings) {
    std::map<std::string, double> frictions;
    double* current = nullptr;
    for (const Card& card : deck.cards()) {
        if (card.keyword == "surfaceinteraction")
            current = &frictions[lower_case(card.option("name").value_or(""))];
        if (card.keyword == "step") current = nullptr;
        if (card.keyword != "friction") continue;
        if (current == nullptr || !card.options.empty() || card.lines.size() != 1)
            warnings.insert("of *FRICTION, only one constant coefficient for each interaction is read.");
        if (current == nullptr || card.lines.empty() || card.lines[0].words().empty()) continue;
        const double given = to_real(card.lines[0].words()[0]).value_or(-1);
        if (!(given >= 0))
            warnings.insert("a coefficient of friction is negative or is not a number, and is taken as 0.");
        if (given > greatest_friction)
            warnings.insert(fmt::format("a coefficient of friction is cut to {}.", greatest_friction));
        *current = given >= 0 ? std::min(given, greatest_friction) : 0;
    }
    return frictions;
}

/// Its name as the mesh spells it, or nothing if it has no faces.
std::string faces_named(const Mesh& mesh, std::string_view word) {
    for (const auto& [name, set] : mesh.surfaces) {
        if (lower_case(name) == lower_case(word) && !(set.cells.empty() && set.nodes.empty())) return name;
    }
    return {};
}

}  // namespace

void read_contacts(const Deck& deck, Mesh& mesh) {
    std::set<std::string> warnings;
    const std::map<std::string, double> frictions = frictions_of(deck, warnings);
    for (const Card& card : deck.cards()) {
        if (card.keyword != "tie" && card.keyword != "contactpair") continue;
        const auto friction = frictions.find(lower_case(card.option("interaction").value_or("")));
        const bool is_tie = card.keyword == "tie" || card.option("tied");
        const bool is_special = card.option("cyclicsymmetry") || card.option("multistage") ||
                                card.option("fluidperiodic") || card.option("fluidcyclic");
        if (card.option("adjust") && lower_case(card.option("adjust").value_or("")) != "no")
            warnings.insert("ADJUST is not read, so the surfaces of a contact stay where they were drawn.");
        for (const DataLine& line : card.lines) {
            std::vector<std::string_view> words = line.words();
            words.resize(2);
            const ContactPair pair{
                {faces_named(mesh, words[0]), faces_named(mesh, words[1].empty() ? words[0] : words[1])},
                friction != frictions.end() ? friction->second : 0,
                is_tie};
            if (is_special || pair.surfaces[0].empty() || pair.surfaces[1].empty() ||
                (!is_tie && friction == frictions.end())) {
                warnings.insert(fmt::format("the {} of \"{}\" is not read, so what it joins is left apart.",
                                            excerpt(card.heading.words()[0]), excerpt(words[0])));
            } else {
                mesh.contacts.push_back(pair);
            }
        }
    }
    for (const std::string& warning : warnings) mesh.warnings.push_back(mesh.file + ": " + warning);
}

}  // namespace jakago::mesh
