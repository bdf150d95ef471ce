#include "host/app/calculix/assembly.hpp"

#include <utility>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/weights.hpp"

#include "host/io/words.hpp"

namespace jakago {
namespace {

/// The stiffness of a stand-in, over that of the real thing. Its joints are the stiffer, so they stay shut.
constexpr double stand_in_solid = 1e-6, stand_in_joint = 1e-4;

std::vector<Index> numbers_in_deck(std::span<const Index> nodes) {
    std::vector<Index> numbers;
    for (const Index node : nodes) numbers.push_back(node + 1);
    return numbers;
}

/// The elements of a part, gathered by a size to four figures, since CalculiX has one spring for each set.
std::map<double, std::vector<std::size_t>> by_size(const std::vector<double>& sizes) {
    std::map<double, std::vector<std::size_t>> groups;
    for (std::size_t e = 0; e < sizes.size(); ++e)
        groups[std::stod(fmt::format("{:.3e}", sizes[e]))].push_back(e);
    return groups;
}

}  // namespace

bool Assembly::is_made_of_springs(const Part& part) {
    const auto* bar = std::get_if<Bar<double>>(&part.set.element);
    return std::holds_alternative<Lacing<double>>(part.set.element) ||
           (bar != nullptr && (bar->steel.buckling_stress == 0 || part.first_stage > 0));
}

void Assembly::come_with(const Part& part, const char* type, const std::string& what) {
    if (part.first_stage == 0) return;
    changes_[0] += fmt::format("*MODEL CHANGE,TYPE={},REMOVE\n{}\n", type, what);
    changes_[part.first_stage] += fmt::format("*MODEL CHANGE,TYPE={},ADD\n{}\n", type, what);
}

void Assembly::go_with(const Part& part, const std::string& set) {
    changes_[part.first_stage] += fmt::format("*MODEL CHANGE,TYPE=ELEMENT,REMOVE\n{}\n", set);
}

void Assembly::write_springs(std::size_t index) {
    const Part& part = model_.parts[index];
    if (const auto* bar = std::get_if<Bar<double>>(&part.set.element)) return write_wires(index, *bar);
    write_ties(fmt::format("P{}", index), part, std::get<Lacing<double>>(part.set.element).stiffness);
    come_with(part, "ELEMENT", fmt::format("P{}", index));
}

/// A spring cannot be added free of strain. So the stand-in for a wire is as stiff as the wire, and keeps it
/// at its length.
void Assembly::write_wires(std::size_t index, const Bar<double>& bar) {
    const Part& part = model_.parts[index];
    int group = 0;
    for (const auto& entry : by_size(model_.sizes(part))) {
        const double length = entry.first;
        const double stiffness = bar.steel.young * bar.area / length;
        const auto write_set = [&](char letter) {
            std::string set = fmt::format("{}{}_{}", letter, index, group);
            deck_.line("*ELEMENT,TYPE=SPRINGA,ELSET={}", set);
            for (const std::size_t e : entry.second) deck_.add_element(numbers_in_deck(part.set.nodes_of(e)));
            return set;
        };
        const bool slackens = bar.steel.buckling_stress == 0;
        const std::string set = write_set('P');
        if (slackens) {
            // The slight slope in compression keeps the stiffness matrix regular.
            deck_.line("*SPRING,ELSET={},NONLINEAR\n\n{:.6e},{:.6e}\n0.,0.\n{:.6e},{:.6e}", set,
                       -1e-5 * stiffness * length, -length, stiffness * length, length);
        } else {
            deck_.line("*SPRING,ELSET={}\n\n{:.6e}", set, stiffness);
        }
        if (slackens && part.first_stage > 0) {
            const std::string stand_in = write_set('G');
            deck_.line("*SPRING,ELSET={}\n\n{:.6e}", stand_in, stiffness);
            come_with(part, "ELEMENT", set);
            go_with(part, stand_in);
        }
        ++group;
    }
}

void Assembly::write_ties(const std::string& set, const Part& part, double stiffness) {
    std::vector<std::string> members;
    for (const auto& [size, elements] : by_size(model_.sizes(part))) {
        for (int axis = 1; axis <= 3; ++axis) {
            members.push_back(fmt::format("{}_{}", set, members.size()));
            deck_.line("*ELEMENT,TYPE=SPRING2,ELSET={}", members.back());
            for (const std::size_t e : elements) deck_.add_element(numbers_in_deck(part.set.nodes_of(e)));
            deck_.line("*SPRING,ELSET={0}\n{1},{1}\n{2:.6e}", members.back(), axis, stiffness * size);
        }
    }
    deck_.line("*ELSET,ELSET={}\n{}", set, fmt::join(members, "\n"));
}

Deck::Face Assembly::add_rigid_face(const Facet& facet, const Point& normal) {
    std::vector<Index> nodes;
    for (const double depth : {0.0, model_.shortest_edge}) {
        for (const Index node : facet) {
            nodes.push_back(deck_.add_node(model_.coordinates[node] + depth * unit(normal)));
            deck_.line("*BOUNDARY\n{},1,3", nodes.back());
        }
    }
    if (!std::exchange(has_rigid_faces_, true)) deck_.line("*MATERIAL,NAME=RIGID\n*ELASTIC\n1e9,0");
    deck_.line("*ELEMENT,TYPE=C3D8,ELSET=R{}", deck_.next_element());
    const Index element = deck_.add_element(nodes);
    deck_.line("*SOLID SECTION,ELSET=R{},MATERIAL=RIGID", element);
    return {element, 1, -normal};
}

/// A side of a solid is in contact if each of its corners has a link that faces the same way.
void Assembly::write_contact(std::size_t index) {
    const Part& part = model_.parts[index];
    std::multimap<Index, std::size_t> links;
    for (std::size_t e = 0; e < part.set.size(); ++e) links.emplace(part.set.nodes_of(e)[0], e);
    const auto partner = [&](Index node, const Point& normal) {
        for (auto [link, end] = links.equal_range(node); link != end; ++link) {
            if (dot(unit(part.set.axes[link->second]), unit(normal)) > 0.7)
                return part.set.nodes_of(link->second)[1];
        }
        return Index{-1};
    };
    std::array<std::string, 2> surfaces;
    for (const Part& solids : model_.parts) {
        for (std::size_t e = 0; solids.set.cell() == Cell::solid && e < solids.set.size(); ++e) {
            for (const Facet& side : sides_of(solids.set.nodes_of(e))) {
                const Deck::Face own = deck_.sides.at(mesh::key_of(side));
                Facet facing{};
                std::ranges::transform(side, facing.begin(),
                                       [&](Index node) { return partner(node, own.normal); });
                if (std::ranges::min(facing) < 0) continue;
                const auto found = deck_.sides.find(mesh::key_of(facing));
                if (found == deck_.sides.end() && !model_.held[facing[0]][model_.up()]) continue;
                const Deck::Face other =
                    found != deck_.sides.end() ? found->second : add_rigid_face(facing, own.normal);
                surfaces[0] += fmt::format("\n{},S{}", own.element, own.number);
                surfaces[1] += fmt::format("\n{},S{}", other.element, other.number);
            }
        }
    }
    const auto& contact = std::get<Interface<double>>(part.set.element);
    deck_.line("*SURFACE,NAME=A{0}{1}\n*SURFACE,NAME=B{0}{2}", index, surfaces[0], surfaces[1]);
    deck_.line("*SURFACE INTERACTION,NAME=I{}\n*SURFACE BEHAVIOR,PRESSURE-OVERCLOSURE=LINEAR\n{:.6e}", index,
               contact.stiffness);
    if (contact.friction > 0) deck_.line("*FRICTION\n{:.8g},{:.6e}", contact.friction, contact.stiffness);
    deck_.line("*CONTACT PAIR,INTERACTION=I{0},TYPE=SURFACE TO SURFACE\nA{0},B{0}", index);
    come_with(part, "CONTACT PAIR", fmt::format("A{0},B{0}", index));
    write_ties(fmt::format("G{}", index), part, stand_in_joint * contact.stiffness);
    contacts_.push_back(index);
}

void Assembly::write_stand_in(std::size_t index) {
    const Part& part = model_.parts[index];
    if (part.first_stage == 0) return;
    come_with(part, "ELEMENT", fmt::format("P{}", index));
    deck_.line("*ELEMENT,TYPE=C3D8,ELSET=G{}", index);
    for (std::size_t e = 0; e < part.set.size(); ++e) {
        const Index element = deck_.add_element(numbers_in_deck(part.set.nodes_of(e)));
        // The surfaces of a contact must be there from the first step.
        for (const Facet& side : sides_of(part.set.nodes_of(e)))
            deck_.sides.at(mesh::key_of(side)).element = element;
    }
    deck_.line("*MATERIAL,NAME=G{0}\n*ELASTIC\n{1:.6e},0\n*SOLID SECTION,ELSET=G{0},MATERIAL=G{0}", index,
               stand_in_solid * elasticity_of(part).young);
}

void Assembly::write_changes(std::size_t stage) {
    if (!changes_[stage].empty()) deck_.line("{}", stripped(changes_[stage]));
}

void Assembly::write_requests(std::size_t stage) {
    for (const std::size_t index : contacts_) {
        if (model_.parts[index].is_present(stage))
            deck_.line("*CONTACT PRINT,SLAVE=A{0},MASTER=B{0},FREQUENCY=1000000\nCF", index);
    }
}

}  // namespace jakago
