// The nodes, elements, sets and surfaces of an Abaqus or CalculiX deck. Its materials and steps are passed
// over.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>
#include <set>

#include "host/mesh/assembly.hpp"
#include "host/mesh/cards.hpp"
#include "host/scene/input_error.hpp"

namespace jakago::mesh {
namespace {

struct InpType {
    std::string_view stem;  ///< letters for reduced, hybrid and other variants may follow it
    Form form;
    std::size_t nodes;
};

std::optional<InpType> type_named(const std::string& name) {
    using enum Form;
    constexpr std::array<InpType, 31> types{{{"c3d4", tetrahedron, 4},
                                             {"c3d10", tetrahedron, 10},
                                             {"c3d6", wedge, 6},
                                             {"c3d15", wedge, 15},
                                             {"c3d8", hexahedron, 8},
                                             {"c3d20", hexahedron, 20},
                                             {"cpe3", triangle, 3},
                                             {"cpe6", triangle, 6},
                                             {"cpe4", quadrilateral, 4},
                                             {"cpe8", quadrilateral, 8},
                                             {"cps3", triangle, 3},
                                             {"cps6", triangle, 6},
                                             {"cps4", quadrilateral, 4},
                                             {"cps8", quadrilateral, 8},
                                             {"s3", triangle, 3},
                                             {"s6", triangle, 6},
                                             {"s4", quadrilateral, 4},
                                             {"s8", quadrilateral, 8},
                                             {"m3d3", triangle, 3},
                                             {"m3d6", triangle, 6},
                                             {"m3d4", quadrilateral, 4},
                                             {"m3d8", quadrilateral, 8},
                                             {"m3d9", quadrilateral, 9},
                                             {"t2d2", line, 2},
                                             {"t2d3", line, 3},
                                             {"t3d2", line, 2},
                                             {"t3d3", line, 3},
                                             {"b21", line, 2},
                                             {"b22", line, 3},
                                             {"b31", line, 2},
                                             {"b32", line, 3}}};
    for (const InpType& type : types) {
        if (name.starts_with(type.stem) && name.find_first_not_of("rihmtps", type.stem.size()) == name.npos)
            return type;
    }
    return {};
}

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

Placement placement_of(const Card& instance) {
    std::array<double, 10> n{};
    for (std::size_t i = 0; i < std::min<std::size_t>(2, instance.lines.size()); ++i) {
        const std::vector<std::string_view> words = instance.lines[i].words();
        for (std::size_t w = 0; w < std::min(words.size(), 3 + 4 * i); ++w)
            n[3 * i + w] = instance.lines[i].real(words[w]);
    }
    const Point pivot{n[3], n[4], n[5]};
    return {{n[0], n[1], n[2]}, pivot, unit(Point{n[6], n[7], n[8]} - pivot), n[9] * std::numbers::pi / 180};
}

/// The deck itself, or an instance of a part. Each numbers its own nodes and elements.
struct Scope {
    std::string prefix = {};  ///< of its sets' names
    Numbering nodes = {}, cells = {};
};

class InpReader {
public:
    explicit InpReader(const std::filesystem::path& path) : deck_(path) { mesh_.file = path.string(); }

    Mesh read() && {
        Cards top;
        Cards* current = &top;
        std::map<std::string, Cards> parts;
        std::deque<std::pair<const Card*, Cards>> instances;
        for (const Card& card : deck_.cards()) {
            screen(card);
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
        offer_short_names();
        mesh_.nodes_in_file = mesh_.points.size();
        mesh_.warnings.assign(warnings_.begin(), warnings_.end());
        return std::move(mesh_);
    }

private:
    using Cards = std::vector<const Card*>;

    void screen(const Card& card) {
        static const std::set<std::string> generators{"ngen",  "nfill",  "ncopy", "nmap",
                                                      "elgen", "elcopy", "system"};
        static const std::set<std::string> joints{
            "tie", "equation", "mpc", "contactpair", "rigidbody", "coupling", "embeddedelement"};
        const std::string written(card.heading.words()[0]);
        if (generators.contains(card.keyword) && !card.lines.empty()) {
            card.heading.fail(fmt::format(
                "{} is not supported. Export the mesh with every node and element listed", written));
        }
        if (joints.contains(card.keyword))
            warnings_.insert(
                fmt::format("{}: {} is not read, so what it joins is left apart.", mesh_.file, written));
    }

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
    Set& set_named(const Scope& scope, const std::string& name) {
        return mesh_
            .sets[spellings_.try_emplace(lower_case(scope.prefix + name), scope.prefix + name).first->second];
    }

    void read_nodes(const Card& card, Scope& scope, const Placement& placement) {
        if (lower_case(card.option("system").value_or("r")) != "r")
            card.heading.fail("nodes in polar coordinates are not supported");
        const std::optional<std::string> set = card.option("nset");
        std::vector<Index>* members = set ? &set_named(scope, *set).nodes : nullptr;
        for (const DataLine& line : card.lines) {
            std::vector<std::string_view> words = line.words();
            words.resize(4);
            const auto [entry, is_new] =
                scope.nodes.try_emplace(line.whole(words[0]), static_cast<Index>(mesh_.points.size()));
            if (is_new) mesh_.points.emplace_back();
            mesh_.points[entry->second] =
                placement({line.real(words[1]), line.real(words[2]), line.real(words[3])});
            if (members != nullptr) members->push_back(entry->second);
        }
    }

    void read_elements(const Card& card, Scope& scope) {
        const std::string name = card.required("type");
        const std::optional<InpType> type = type_named(lower_case(name));
        if (!type) {
            card.heading.fail(
                fmt::format("elements of type {} are not supported. Solid, plane, shell, membrane, truss and "
                            "beam elements are",
                            excerpt(name)));
        }
        if (type->stem.starts_with("cps"))
            warnings_.insert(mesh_.file + ": its plane-stress elements are analysed in plane strain.");
        const std::optional<std::string> set = card.option("elset");
        std::vector<Index>* members = set ? &set_named(scope, *set).cells : nullptr;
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
            Entry entry{
                numbers[0],
                type->form,
                {numbers.begin() + 1, numbers.begin() + 1 + static_cast<std::ptrdiff_t>(type->nodes)}};
            if (type->form == Form::line && type->nodes == 3) std::swap(entry.nodes[1], entry.nodes[2]);
            const Index cell = add_cell(mesh_, entry, scope.nodes);
            if (!scope.cells.try_emplace(entry.id, cell).second)
                line.fail(fmt::format("element {} is defined twice", entry.id));
            if (members != nullptr) members->push_back(cell);
            ++mesh_.cells_in_file;
            numbers.clear();
        }
    }

    /// What a word stands for: a number, a set, or either of an instance, as in `Part-1.5`.
    std::vector<Index> resolve(const DataLine& line, std::string_view word, const Scope& scope, bool nodes) {
        if (const auto set = spellings_.find(lower_case(scope.prefix + std::string(word)));
            set != spellings_.end() && !to_whole(word)) {
            const Set& named = mesh_.sets.at(set->second);
            return nodes ? named.nodes : named.cells;
        }
        const std::size_t dot = word.rfind('.');
        const auto instance =
            dot == word.npos ? scopes_.end() : scopes_.find(lower_case(word.substr(0, dot)));
        const Scope& owner = instance == scopes_.end() ? scope : instance->second;
        const std::optional<Id> id = to_whole(instance == scopes_.end() ? word : word.substr(dot + 1));
        if (!id)
            line.fail(fmt::format("\"{}\" is not a number, nor a set that has been defined", excerpt(word)));
        const Numbering& numbering = nodes ? owner.nodes : owner.cells;
        if (const auto found = numbering.find(*id); found != numbering.end()) return {found->second};
        warnings_.insert(mesh_.file +
                         ": some sets name nodes or elements that are not defined. These are left out.");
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
        Set& set = set_named(own, card.required(card.keyword));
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

    /// Each face that a surface names becomes a cell of its own.
    void read_surface(const Card& card, const Scope& scope) {
        const bool nodes = lower_case(card.option("type").value_or("element")) == "node";
        if (!nodes && lower_case(card.option("type").value_or("element")) != "element") return;
        Set found;
        for (const DataLine& line : card.lines) {
            std::vector<std::string_view> words = line.words();
            words.resize(2);
            const Id side = words[1].size() == 2 ? to_whole(words[1].substr(1)).value_or(0) : 0;
            for (const Index member : resolve(line, words[0], scope, nodes)) {
                if (nodes || side < 1 || side > std::ssize(mesh_.cells[member].topology().faces)) {
                    (nodes ? found.nodes : found.cells).push_back(member);
                    continue;
                }
                const Cell whole = mesh_.cells[member];
                const std::vector<int>& corners = whole.topology().faces[side - 1];
                found.cells.push_back(static_cast<Index>(mesh_.cells.size()));
                Cell& face = mesh_.cells.emplace_back(Cell{whole.id, static_cast<Form>(corners.size() - 1)});
                for (std::size_t c = 0; c < corners.size(); ++c) face.nodes[c] = whole.nodes[corners[c]];
            }
        }
        Set& set = set_named(scope, card.required("name"));
        std::ranges::copy(found.nodes, std::back_inserter(set.nodes));
        std::ranges::copy(found.cells, std::back_inserter(set.cells));
    }

    /// An instance's set also goes by its own name, for all the instances that have it.
    void offer_short_names() {
        std::map<std::string, Set> merged;
        for (const auto& [name, set] : mesh_.sets) {
            for (const auto& [key, scope] : scopes_) {
                if (key.empty() || !name.starts_with(scope.prefix)) continue;
                const std::string own = name.substr(scope.prefix.size());
                if (spellings_.contains(lower_case(own))) continue;
                std::ranges::copy(set.nodes, std::back_inserter(merged[own].nodes));
                std::ranges::copy(set.cells, std::back_inserter(merged[own].cells));
            }
        }
        mesh_.sets.merge(merged);
    }

    Deck deck_;
    Mesh mesh_;
    std::map<std::string, Scope> scopes_;
    std::map<std::string, std::string> spellings_;
    std::set<std::string> warnings_;
};

}  // namespace

Mesh read_inp(const std::filesystem::path& path) {
    return InpReader(path).read();
}

}  // namespace jakago::mesh
