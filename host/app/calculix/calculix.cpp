// Plane strain becomes one layer of bricks, whose far nodes are tied to the model's own. A beam gains a
// middle node, since only CalculiX's quadratic beam bends rightly. A membrane becomes a very thin shell,
// since CalculiX's own membrane takes no pressure.
#include "host/app/calculix/calculix.hpp"

#include <fmt/format.h>

#include "host/app/calculix/assembly.hpp"
#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"
#include "host/fem/model/weights.hpp"
#include "host/fem/solve/loading.hpp"
#include "host/io/units.hpp"

namespace jakago {
namespace {

struct LateHold {
    std::size_t stage;
    Index free, driven;  ///< the deck's numbers
};

class Writer : private Deck {
public:
    Writer(std::ostream& out, const Model& model, const std::string& solid)
        : Deck(out, model),
          model_(model),
          solid_(solid),
          places_(static_cast<Index>(model.node_count())),
          assembly_(*this, model) {
        for (const auto& [node, turning] : model.turning) owners_[turning] = node;
    }

    void write() {
        std::string title = model_.title;
        std::ranges::replace_if(
            title, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
        line("** Written by jakago, in SI: {:.60}", title);
        line("*NODE,NSET=NALL");
        for (Index node = 0; node < places_; ++node) write_node(node + 1, model_.coordinates[node]);
        for (std::size_t part = 0; part < model_.parts.size(); ++part) write_part(part);
        for (std::size_t part = 0; part < model_.parts.size(); ++part) {
            if (Assembly::is_made_of_springs(model_.parts[part])) assembly_.write_springs(part);
        }
        for (std::size_t part = 0; part < model_.parts.size(); ++part) {
            if (std::holds_alternative<Interface<double>>(model_.parts[part].set.element))
                assembly_.write_contact(part);
        }
        write_ties();
        write_late_holds();
        write_initial_stress();
        Loading loading(model_);
        const State rest = model_.initial_state();
        for (std::size_t stage = 0; stage < model_.stages.size(); ++stage) {
            loading.enter(stage, rest);
            write_step(model_.stages[stage], loading);
        }
    }

private:
    std::vector<Index> numbers_of(const ElementSet& set, std::size_t e) {
        std::vector<Index> numbers;
        for (const Index node : set.places_of(e)) numbers.push_back(node + 1);
        for (const Index node :
             model_.plane&& set.cell() == Cell::solid ? set.places_of(e) : std::span<const Index>()) {
            if (!far_.contains(node)) far_[node] = add_node(model_.coordinates[node] + model_.depth());
            numbers.push_back(far_[node]);
        }
        if (set.places() == 2 && set.corners() == 4) {
            numbers.insert(numbers.begin() + 1, add_node(0.5 * (model_.coordinates[numbers[0] - 1] +
                                                                model_.coordinates[numbers[1] - 1])));
        }
        return numbers;
    }

    void write_material(std::size_t index, const Elastic<double>& elastic, double density,
                        double yield_stress = unlimited, double plastic_modulus = 0) {
        line("*MATERIAL,NAME=M{}\n*ELASTIC\n{:.12g},{:.12g}", index, elastic.young,
             elastic.lame / (2 * (elastic.lame + elastic.shear)));
        if (density > 0) line("*DENSITY\n{:.12g}", density);
        if (yield_stress < unlimited)
            line("*PLASTIC\n{:.12g},0\n{:.12g},10", yield_stress, yield_stress + 10 * plastic_modulus);
    }

    void write_part(std::size_t index) {
        const Part& part = model_.parts[index];
        const ElementSet& set = part.set;
        nonlinear_ = nonlinear_ || set.cell() == Cell::membrane || set.cell() == Cell::bar;
        if (Assembly::is_made_of_springs(part) || set.cell() == Cell::link) return;
        std::vector<std::vector<Index>> elements;
        for (std::size_t e = 0, count = set.size(); e < count; ++e) elements.push_back(numbers_of(set, e));
        line("*ELEMENT,TYPE={},ELSET=P{}",
             set.cell() == Cell::solid      ? solid_
             : set.cell() == Cell::membrane ? (set.places() == 3 ? "S3" : "S4")
             : part.section                 ? "B32R"
                                            : "T3D2",
             index);
        const Index first = next_element();
        for (std::size_t e = 0; e < elements.size(); ++e) {
            const Index element = add_element(elements[e]);
            if (set.cell() == Cell::membrane)
                sheets_[mesh::key_of(set.places_of(e))] = {element, 0, normal_of(set.places_of(e))};
            if (set.cell() != Cell::solid) continue;
            solids_.push_back(element);
            int number = model_.plane ? 3 : 1;
            for (const Facet& side : sides_of(set.nodes_of(e)))
                sides[mesh::key_of(side)] = {element, number++, normal_of(side)};
        }
        set.visit([&](const auto& element) { write_section(index, element, first); });
        if (set.cell() == Cell::solid) assembly_.write_stand_in(index);
    }

    template <class E>
    void write_section(std::size_t index, const E& element, Index first) {
        const Part& part = model_.parts[index];
        const double mass = part.weight / gravity;
        if constexpr (requires { strength_of(element.law); }) {
            line("{}", soil_cards(fmt::format("P{}", index), element.law));
        } else if constexpr (E::cell == Cell::solid) {
            const std::optional<VonMisesForm> form = element.law.as_von_mises();
            if (!form) throw std::logic_error("a law that CalculiX lacks was not refused");
            write_material(index, element.law.elasticity(), mass, form->yield_stress, form->plastic_modulus);
            line("*SOLID SECTION,ELSET=P{0},MATERIAL=M{0}", index);
        } else if constexpr (std::is_same_v<E, Membrane<ElasticSheet<double>>>) {
            const double thickness = 0.01 * model_.shortest_edge;  // only its product with the modulus counts
            const auto [stiffness, poisson] = element.law;
            write_material(
                index, Elastic<double>::from_young(stiffness * (1 - poisson * poisson) / thickness, poisson),
                mass / thickness);
            line("*SHELL SECTION,ELSET=P{0},MATERIAL=M{0}\n{1:.12g}", index, thickness);
        } else if constexpr (std::is_same_v<E, Shell<double>>) {
            const auto [bulk, shear, yield_stress, plastic_modulus] = element.steel;
            write_material(index,
                           Elastic<double>::from_young(4 * bulk * shear / (bulk + shear),
                                                       (bulk - shear) / (bulk + shear)),
                           mass / element.thickness, yield_stress, plastic_modulus);
            line("*SHELL SECTION,ELSET=P{0},MATERIAL=M{0}\n{1:.12g}", index, element.thickness);
        } else if constexpr (std::is_same_v<E, Bar<double>>) {
            write_material(index, Elastic<double>::from_young(element.steel.young, 0), mass / element.area,
                           element.steel.yield_stress, element.steel.plastic_modulus);
            line("*SOLID SECTION,ELSET=P{0},MATERIAL=M{0}\n{1:.12g}", index, element.area);
        } else if constexpr (std::is_same_v<E, Beam<double>>) {
            write_beams(index, element, first);
        }
    }

    /// Spacing scales the material, so that the section keeps its shape.
    void write_beams(std::size_t index, const Beam<double>& beam, Index first) {
        const Part& part = model_.parts[index];
        const SectionSpec section = part.section.value_or(SectionSpec{});
        const Steel<double>& steel = beam.section.steel;
        const double young = beam.section.rigidity().x / section.area();
        const double members = young / steel.young;
        write_material(index,
                       Elastic<double>::from_young(
                           young, young * section.torsion_constant / (2 * beam.torsional_rigidity) - 1),
                       part.weight / gravity / section.area(),
                       steel.yield_stress < unlimited ? members * steel.yield_stress : unlimited,
                       members * steel.plastic_modulus);
        for (std::size_t e = 0; e < part.set.size(); ++e) {
            const Index number = first + static_cast<Index>(e);
            const Point up = part.set.shape<Beam<double>>(e, model_.coordinates).up;
            line("*ELSET,ELSET=B{0}\n{0}\n*BEAM SECTION,ELSET=B{0},MATERIAL=M{1},SECTION=RECT", number,
                 index);
            line("{:.12g},{:.12g}\n{:.12g},{:.12g},{:.12g}", section.height, section.width, up.x, up.y, up.z);
        }
    }

    void write_ties() {
        const auto tie = [&](Index number, Index master, int axes) {
            for (int axis = 1; axis <= axes; ++axis)
                line("*EQUATION\n2\n{0},{2},1,{1},{2},-1", number, master + 1, axis);
        };
        for (const auto& [node, number] : far_) {
            tie(number, node, 2);
            line("*BOUNDARY\n{},3,3", number);
        }
        for (Index node = 0; node < places_; ++node) {
            if (model_.master[node] != node) tie(node + 1, model_.master[node], 3);
        }
    }

    /// A stage moves a group from where it is, but *BOUNDARY counts from the first shape. So what is free
    /// before it is moved becomes the sum of two spare nodes. One is free until then, and the other is moved.
    void write_late_holds() {
        for (const auto& [dof, stage] : late_holds(model_)) {
            const LateHold& hold = late_holds_[dof] = {stage, add_node({}), add_node({})};
            line("*EQUATION\n3\n{0},{1},1,{2},1,-1,{3},1,-1\n*BOUNDARY\n{3},1,1", dof.first + 1,
                 dof.second + 1, hold.free, hold.driven);
        }
    }

    /// CalculiX's explicit method gives nonsense with C3D8I, and cannot take nodes that have no mass. The
    /// implicit one is given steps short enough to follow a wave across an element, and no damping.
    void write_dynamic(double duration) {
        if (solid_ != "C3D8I" && late_holds_.empty())
            return line("*DYNAMIC,EXPLICIT\n{0:.12g},{0:.12g}", duration);
        double crossing = unlimited;
        for (const Part& part : model_.parts) {
            if (part.set.cell() != Cell::solid || part.weight == 0) continue;
            crossing = std::min(crossing, model_.shortest_edge *
                                              std::sqrt(part.weight / gravity / elasticity_of(part).young));
        }
        const double steps = std::clamp(std::ceil(2 * duration / crossing), 100.0, 5000.0);
        line("*DYNAMIC,DIRECT,ALPHA=0\n{:.12g},{:.12g}", duration / steps * (1 + 1e-10), duration);
    }

    void write_initial_stress() {
        const auto* s = std::get_if<Sym3<double>>(&model_.stages[0].initial_stress);
        if (s == nullptr) return;
        line("*INITIAL CONDITIONS,TYPE=STRESS");
        for (const Index element : solids_) {
            for (int point = 1; point <= (solid_ == "C3D8R" ? 1 : 8); ++point) {
                line("{},{},{:.12g},{:.12g},{:.12g},{:.12g},{:.12g},{:.12g}", element, point, s->xx, s->yy,
                     s->zz, s->xy, s->xz, s->yz);
            }
        }
    }

    /// A pressure that follows its surface goes on the element beneath. Any other becomes nodal forces.
    void write_pressures(const Stage& stage) {
        for (const SurfacePressure& pressure : stage.pressures) {
            for (const Facet& facet : pressure.facets) {
                if (pressure.large_deformation && add_follower(facet, pressure.value)) continue;
                const Corners<double, 4> areas = area_shares(model_, facet);
                for (int c = 0; c < 4; ++c) pressed_[model_.master[facet[c]]] -= pressure.value * areas[c];
            }
        }
        if (!followers_.empty()) line("*DLOAD");
        for (const auto& [face, value] : followers_)
            line("{},P{},{:.12g}", face.first, face.second > 0 ? std::to_string(face.second) : "", value);
    }

    Point normal_of(std::span<const Index> corners) const {
        const Corners<double, 4> areas =
            area_shares(model_, {corners[0], corners[1], corners[2], corners.back()});
        return areas[0] + areas[2];
    }

    /// CalculiX presses into a solid, but along a shell's normal. A facet may face either way on both.
    bool add_follower(const Facet& facet, double value) {
        const auto against = [&](const Face& face) {
            return dot(normal_of(facet), face.normal) > 0 ? value : -value;
        };
        if (const auto side = sides.find(mesh::key_of(facet)); side != sides.end()) {
            followers_[{side->second.element, side->second.number}] += against(side->second);
            return true;
        }
        std::set<Index> pressed;
        for (int c = 0; c < 4; ++c) {
            const auto sheet =
                sheets_.find(mesh::key_of(std::array{facet[c], facet[(c + 1) % 4], facet[(c + 2) % 4]}));
            if (sheet != sheets_.end() && pressed.insert(sheet->second.element).second)
                followers_[{sheet->second.element, 0}] -= against(sheet->second);
        }
        return !pressed.empty();
    }

    void write_step(const Stage& stage, const Loading& loading) {
        line("*STEP,INC=1000000{}", nonlinear_ || model_.solver.large_deformation ? ",NLGEOM" : "");
        if (stage.dynamics) {
            write_dynamic(stage.dynamics->duration);
        } else {
            line("*STATIC\n{0:.12g},1,1e-6,{0:.12g}", 1.0 / stage.increments);
        }
        assembly_.write_changes(loading.stage());
        for (const NodalMove& move : stage.moves) moved_[move.node][move.axis] += move.distance;
        write_pressures(stage);
        std::string forces;
        for (const auto& [dof, hold] : late_holds_) {
            if (hold.stage == loading.stage()) line("*BOUNDARY,FIXED\n{},1,1", hold.free);
        }
        line("*BOUNDARY");
        const std::vector<bool> attached = model_.attached(model_.stages.size() - 1);
        for (Index node = 0; node < std::ssize(attached); ++node) {
            if (!attached[node] || model_.master[node] != node) continue;
            const bool turns = node >= places_;
            const Index number = 1 + (turns ? owners_.at(node) : node);
            const double lever = turns ? model_.lever : 1;
            const Point force = lever * (loading.dead_load(node, 1) +
                                         (pressed_.contains(node) ? pressed_.at(node) : Point{}));
            for (int axis = 0; axis < 3; ++axis) {
                const int dof = axis + (turns ? 4 : 1);
                const auto late = late_holds_.find({node, axis});
                const bool merely_plane =
                    turns && model_.plane &&
                    axis < 2;  // symmetry holds these, and CalculiX is stiffened by them
                if (loading.held()[node][axis] && !merely_plane)
                    line("{0},{1},{1},{2:.12g}", late != late_holds_.end() ? late->second.driven : number,
                         late != late_holds_.end() ? 1 : dof,
                         moved_.contains(node) ? moved_.at(node)[axis] / lever : 0.0);
                if (force[axis] != 0) forces += fmt::format("\n{},{},{:.12g}", number, dof, force[axis]);
            }
        }
        line("*CLOAD,OP=NEW{}", forces);
        line("*NODE PRINT,NSET=NALL,FREQUENCY=1000000\nU\n*NODE FILE,OUTPUT=2D,FREQUENCY=1000000\nU");
        assembly_.write_requests(loading.stage());
        line("*END STEP");
    }

    const Model& model_;
    const std::string& solid_;
    Index places_;
    Assembly assembly_;
    bool nonlinear_ = false;
    std::map<Index, Index> owners_, far_;
    std::vector<Index> solids_;
    std::map<mesh::Key, Face> sheets_;
    std::map<std::pair<Index, int>, double> followers_;
    std::map<Index, Point> pressed_, moved_;
    std::map<std::pair<Index, int>, LateHold> late_holds_;
};

}  // namespace

/// CalculiX 2.23 reads every *MATERIAL and every contact before any *MOHR COULOMB card, and gives that card
/// to whichever came last. The other soils then stay elastic, with no warning. A *SPRING card is read in its
/// place, and opens a material whose two constants are Young's modulus and Poisson's ratio.
std::string soil_cards(const std::string& set, const MohrCoulomb<double>& soil) {
    const auto [cohesion, friction, dilation] = strength_of(soil);
    const Elastic<double>& elastic = soil.elastic;
    return fmt::format(
        "** This *SPRING is the soil's elasticity. CalculiX 2.23 would part a *MATERIAL from its strength.\n"
        "*SPRING,ELSET={0}\n\n{1:.9e},{2:.9e}\n*MOHR COULOMB\n{3:.10g},{4:.10g}\n"
        "*MOHR COULOMB HARDENING\n{5:.10g},0\n{5:.10g},10",
        set, elastic.young, elastic.lame / (2 * (elastic.lame + elastic.shear)), friction / degree,
        dilation / degree, cohesion);
}

void write_calculix(std::ostream& out, const Model& model, const std::string& solid) {
    Writer(out, model, solid).write();
}

}  // namespace jakago
