// The nodes, elements, sets and surfaces of an Abaqus or CalculiX deck. The rest of it is passed over.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>
#include <utility>

#include "host/io/input_error.hpp"
#include "host/io/mesh/assembly.hpp"
#include "host/io/mesh/inp_contact.hpp"
#include "host/io/mesh/inp_surface.hpp"

namespace jakago::mesh {
namespace {

/// Where an instance stands: a shift, and then a turn about an axis.
struct Placement {
    Point shift{}, pivot{}, axis{};
    double angle = 0;

    Point operator()(const Point& at) const {
        if (angle == 0) return at + shift;
        const Point arm = at + shift - pivot;
        return pivot + std::cos(angle) * arm + std::sin(angle) * cross(axis, arm) +
               ((1 - std::cos(angle)) * dot(axis, arm)) * axis;
    }
};

/// The line of the shift may be blank.
Placement placement_of(const Card& instance) {
    std::array<double, 10> n{};
    for (const DataLine& line : instance.lines) {
        const std::vector<std::string_view> words = line.words();
        const std::size_t first = words.size() > 3 || &line != instance.lines.data() ? 3 : 0;
        if (words.size() > 7 || instance.lines.size() > 2)
            line.fail("an instance has a shift of three numbers, and then a turn of seven");
        for (std::size_t w = 0; w < words.size(); ++w) n[first + w] = line.real(words[w]);
    }
    const Point pivot{n[3], n[4], n[5]};
    const Point axis = Point{n[6], n[7], n[8]} - pivot;
    if (n[9] != 0 && norm(axis) < 1e-12)
        instance.heading.fail("the two points of this instance's axis are the same");
    return {{n[0], n[1], n[2]}, pivot, unit(axis), n[9] * std::numbers::pi / 180};
}

/// The deck itself, or an instance of a part. Each numbers its own nodes and elements.
struct Scope {
    std::string prefix = {};  ///< of its sets' names
    Numbering nodes = {}, cells = {};
};

class InpReader {
public:
    InpReader(const std::filesystem::path& path, const Encoding& encoding) : deck_(path, encoding) {
        mesh_.file = path.string();
    }

    Mesh read() && {
        mesh_.warnings = screen_keywords(deck_, mesh_.file);
        Cards top;
        Cards* current = &top;
        std::map<std::string, Cards> parts;
        std::deque<std::pair<const Card*, Cards>> instances;
        for (const Card& card : deck_.cards()) {
            if (card.keyword == "part") current = &parts[lower_case(card.required("name"))];
            if (card.keyword == "instance") current = &instances.emplace_back(&card, Cards{}).second;
            if (card.keyword == "endpart" || card.keyword == "endinstance") current = &top;
            current->push_back(&card);
        }
        for (auto& [card, own] : instances) {
            const auto part = parts.find(lower_case(card->required("part")));
            if (part == parts.end())
                card->heading.fail("this instance is of a part that the deck does not define");
            own.insert(own.begin(), part->second.begin(), part->second.end());
            const std::string name = card->required("name");
            read_scope(own, scopes_[lower_case(name)] = {name + "."}, placement_of(*card));
        }
        // A deck with parts and no assembly is taken as if it had each part once.
        for (const auto& [name, cards] : parts) {
            if (instances.empty()) read_scope(cards, scopes_[name] = {cards[0]->required("name") + "."}, {});
        }
        read_scope(top, scopes_[""], {});
        for (Sets* sets : mesh_.name_spaces()) offer_short_names(*sets);
        read_contacts(deck_, mesh_);
        mesh_.nodes_in_file = mesh_.points.size();
        for (const std::string& warning : warnings_) mesh_.warnings.push_back(mesh_.file + ": " + warning);
        return std::move(mesh_);
    }

private:
    using Cards = std::vector<const Card*>;

    void read_scope(const Cards& cards, Scope& scope, const Placement& placement) {
        for (const Card* card : cards) {
            if (card->keyword == "node") read_nodes(*card, scope, placement);
        }
        for (const Card* card : cards) {
            if (card->keyword == "element") read_elements(*card, scope);
        }
        for (const Card* card : cards) {
            if (card->keyword == "nset" || card->keyword == "elset") read_set(*card, scope);
        }
        for (const Card* card : cards) {
            if (card->keyword == "surface") read_surface(*card, scope);
        }
    }

    /// Names mean the same in any letter case. The first spelling is kept.
    Set& set_named(Sets& sets, const Scope& scope, const std::string& name) {
        return sets[spellings_.try_emplace(lower_case(scope.prefix + name), scope.prefix + name)
                        .first->second];
    }

    /// Null if there is none.
    const Set* find_set(const Sets& sets, const Scope& scope, std::string_view name) const {
        const auto spelling = spellings_.find(lower_case(scope.prefix + std::string(name)));
        const auto found = spelling == spellings_.end() ? sets.end() : sets.find(spelling->second);
        return found == sets.end() ? nullptr : &found->second;
    }

    void read_nodes(const Card& card, Scope& scope, const Placement& placement) {
        if (lower_case(card.option("system").value_or("r")) != "r")
            card.heading.fail("nodes in polar coordinates are not supported");
        const std::optional<std::string> set = card.option("nset");
        std::vector<Index>* members = set ? &set_named(mesh_.node_sets, scope, *set).nodes : nullptr;
        for (const DataLine& line : card.lines) {
            std::vector<std::string_view> words = line.words();
            words.resize(4);
            const auto [entry, is_new] =
                scope.nodes.try_emplace(line.whole(words[0]), static_cast<Index>(mesh_.points.size()));
            const Point at = placement({line.real(words[1]), line.real(words[2]), line.real(words[3])});
            if (is_new) mesh_.points.push_back(at);
            if (norm(std::exchange(mesh_.points[entry->second], at) - at) > 0)
                warnings_.insert(
                    "some nodes are defined twice, at different places. The last place is taken.");
            if (members != nullptr) members->push_back(entry->second);
        }
    }

    void read_elements(const Card& card, Scope& scope) {
        const std::string name = card.required("type");
        const std::optional<InpType> type = type_named(name);
        if (!type) {
            card.heading.fail(
                fmt::format("elements of type {} are not supported. Solid, plane, shell, membrane, truss and "
                            "beam elements are",
                            excerpt(name)));
        }
        mesh_.has_plane_stress = mesh_.has_plane_stress || type->is_plane_stress();
        if (type->is_rigid())
            warnings_.insert(fmt::format(
                "its {} elements are not rigid here, but have the material that the scene gives them.",
                name));
        const std::optional<std::string> set = card.option("elset");
        std::vector<Index>* members = set ? &set_named(mesh_.element_sets, scope, *set).cells : nullptr;
        std::vector<Id> numbers;
        for (const DataLine& line : card.lines) {
            const bool continues = !numbers.empty();
            for (const std::string_view word : line.words()) numbers.push_back(line.whole(word));
            if (numbers.size() <= type->nodes) {
                if (&line == &card.lines.back())
                    line.fail(fmt::format("a {} element needs {} nodes", name, type->nodes));
                continue;
            }
            // As CalculiX does, pass over more numbers on an element's one line, such as the node that turns
            // a beam.
            if (continues && numbers.size() > type->nodes + 1) {
                line.fail(fmt::format("element {} does not have the {} nodes of a {}", numbers[0],
                                      type->nodes, name));
            }
            if (numbers.size() > type->nodes + 1) {
                warnings_.insert(fmt::format(
                    "some {} elements list more than {} nodes. The rest are passed over{}.", name,
                    type->nodes,
                    type->form == Form::line ? ", so give a beam's direction as up in its part" : ""));
            }
            Entry entry{
                numbers[0],
                type->form,
                {numbers.begin() + 1, numbers.begin() + 1 + static_cast<std::ptrdiff_t>(type->nodes)}};
            if (type->form == Form::line && type->nodes == 3) std::swap(entry.nodes[1], entry.nodes[2]);
            const Index cell = add_cell(mesh_, entry, scope.nodes);
            families_.resize(cell);
            families_.emplace_back(type->family);
            if (!scope.cells.try_emplace(entry.id, cell).second)
                line.fail(fmt::format("element {} is defined twice", entry.id));
            if (members != nullptr) members->push_back(cell);
            ++mesh_.cells_in_file;
            numbers.clear();
        }
    }

    /// What a word stands for: a number, a set, or either of an instance, as in `Part-1.5`.
    std::vector<Index> resolve(const DataLine& line, std::string_view word, const Scope& scope, bool nodes) {
        if (const Set* set = find_set(nodes ? mesh_.node_sets : mesh_.element_sets, scope, word);
            set != nullptr && !to_whole(word))
            return nodes ? set->nodes : set->cells;
        const std::size_t dot = word.rfind('.');
        const auto instance =
            dot == word.npos ? scopes_.end() : scopes_.find(lower_case(word.substr(0, dot)));
        const Scope& owner = instance == scopes_.end() ? scope : instance->second;
        const std::optional<Id> id = to_whole(instance == scopes_.end() ? word : word.substr(dot + 1));
        if (!id)
            line.fail(fmt::format("\"{}\" is not a number, nor a set of {} that has been defined",
                                  excerpt(word), nodes ? "nodes" : "elements"));
        const Numbering& numbering = nodes ? owner.nodes : owner.cells;
        if (const auto found = numbering.find(*id); found != numbering.end()) return {found->second};
        warnings_.insert("some sets name nodes or elements that are not defined. These are left out.");
        return {};
    }

    /// A range may be far wider than the mesh, so then it is the mesh that is searched.
    static void generate(const DataLine& line, const Numbering& numbering, std::vector<Index>& members) {
        std::vector<std::string_view> words = line.words();
        words.resize(3);
        const auto [first, last, step] = std::array{line.whole(words[0]), line.whole(words[1]),
                                                    words[2].empty() ? 1 : line.whole(words[2])};
        if (first < 0 || last < first || step < 1)
            line.fail("GENERATE needs a first number, a last that is no less, and a positive step");
        const Id count = (last - first) / step;
        if (count > std::ssize(numbering)) {
            for (const auto& [id, index] : numbering) {
                if (id >= first && id <= last && (id - first) % step == 0) members.push_back(index);
            }
            return;
        }
        for (Id i = 0; i <= count; ++i) {
            if (const auto found = numbering.find(first + i * step); found != numbering.end())
                members.push_back(found->second);
        }
    }

    void read_set(const Card& card, const Scope& own) {
        const bool nodes = card.keyword == "nset";
        const auto instance = scopes_.find(lower_case(card.option("instance").value_or("")));
        if (card.option("instance") && instance == scopes_.end())
            card.heading.fail("the deck has no instance of that name");
        const Scope& scope = card.option("instance") ? instance->second : own;
        Set& set = set_named(nodes ? mesh_.node_sets : mesh_.element_sets, own, card.required(card.keyword));
        std::vector<Index>& members = nodes ? set.nodes : set.cells;
        if (const auto elements = card.option("elset"); nodes && elements) {
            for (const Index cell : resolve(card.heading, *elements, scope, false)) {
                std::ranges::copy(mesh_.cells[cell].corners(), std::back_inserter(members));
            }
        }
        for (const DataLine& line : card.lines) {
            if (card.option("generate")) {
                generate(line, nodes ? scope.nodes : scope.cells, members);
            } else {
                for (const std::string_view word : line.words()) {
                    if (!word.empty())
                        std::ranges::copy(resolve(line, word, scope, nodes), std::back_inserter(members));
                }
            }
            if (members.size() > 2 * (mesh_.points.size() + mesh_.cells.size())) tidy(members);
        }
        tidy(members);
    }

    static void tidy(std::vector<Index>& members) {
        std::ranges::sort(members);
        members.erase(std::unique(members.begin(), members.end()), members.end());
    }

    void read_surface(const Card& card, const Scope& scope) {
        const std::string name = card.required("name");
        const std::string type = lower_case(card.option("type").value_or("element"));
        const std::string combination = lower_case(card.option("combine").value_or("union"));
        std::optional<Set> found;
        if (card.option("combine") && combination == "union") {
            found = union_of_surfaces(card, scope);
        } else if (combination == "union" && !card.option("crop") && (type == "node" || type == "element")) {
            found = type == "node" ? surface_of_nodes(card, scope) : surface_of_faces(card, scope);
        }
        if (found) return set_named(mesh_.surfaces, scope, name).append(*found);
        warnings_.insert(
            fmt::format("the surface \"{}\" is not read. It must list nodes, or the faces of solids and "
                        "shells, or be a union.",
                        excerpt(name)));
    }

    Set surface_of_nodes(const Card& card, const Scope& scope) {
        Set found;
        for (const DataLine& line : card.lines) {
            const std::string_view first = line.words().empty() ? "" : line.words()[0];
            std::ranges::copy(resolve(line, first, scope, true), std::back_inserter(found.nodes));
            if (found.nodes.size() > 2 * mesh_.points.size()) tidy(found.nodes);
        }
        return found;
    }

    std::optional<Set> surface_of_faces(const Card& card, const Scope& scope) {
        SurfaceMaker maker(mesh_, families_);
        for (const DataLine& line : card.lines) {
            std::vector<std::string_view> words = line.words();
            words.resize(2);
            if (lower_case(words[1]) == "interior" || lower_case(words[1]) == "edge") return {};
            for (const Index cell : resolve(line, words[0], scope, false)) {
                if (!maker.add(cell, words[1], line)) return {};
            }
        }
        if (maker.names_both_sides()) {
            warnings_.insert(fmt::format(
                "the surface \"{}\" names both sides of some elements. A pressure acts on one of them alone.",
                excerpt(card.required("name"))));
        }
        return std::move(maker).finish();
    }

    std::optional<Set> union_of_surfaces(const Card& card, const Scope& scope) const {
        Set found;
        for (const DataLine& line : card.lines) {
            for (const std::string_view word : line.words()) {
                const Set* part = find_set(mesh_.surfaces, scope, word);
                if (part == nullptr) return {};
                found.append(*part);
                for (std::vector<Index>* members : {&found.nodes, &found.cells, &found.reversed})
                    tidy(*members);
            }
        }
        return found;
    }

    /// An instance's set also goes by its own name, for all the instances that have it.
    void offer_short_names(Sets& sets) const {
        Sets merged;
        for (const auto& [name, set] : sets) {
            for (const auto& [key, scope] : scopes_) {
                if (key.empty() || !name.starts_with(scope.prefix)) continue;
                const std::string own = name.substr(scope.prefix.size());
                if (!spellings_.contains(lower_case(own))) merged[own].append(set);
            }
        }
        sets.merge(merged);
    }

    Deck deck_;
    Mesh mesh_;
    std::vector<std::optional<Family>> families_;  ///< of each cell that is an element, and not a face
    std::map<std::string, Scope> scopes_;
    std::map<std::string, std::string> spellings_;
    std::set<std::string> warnings_;
};

}  // namespace

Mesh read_inp(const std::filesystem::path& path, const Encoding& encoding) {
    return InpReader(path, encoding).read();
}

}  // namespace jakago::mesh
