// The filled frame and an empty twin stand side by side and are pushed together, so that one run on any
// solver gives the difference between them.
#include "host/models/frame_dam/frame.hpp"

#include "host/fem/model/parts.hpp"
#include "host/fem/model/patch.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/models/frame_dam/results.hpp"

namespace jakago {
namespace {

using DamMember = design::DamFrame::Member;

class DamBuilder {
public:
    DamBuilder(const FrameDamSpec& dam, Model& model) : dam_(dam), layout_(dam), model_(model) {
        for (int storey = 0; storey < dam.storeys && dam.solids; ++storey) {
            for (const double at : lines_through({0, dam.storey_height}, dam.element_size)) {
                if (at > 0 || storey == 0) levels_.push_back(storey * dam.storey_height + at);
            }
        }
        for (std::size_t i = 0; i < layout_.springs.size() && !dam.solids; i += 2)
            levels_.push_back(layout_.springs[i].from.y);
    }

    void add_frame(double shift, const char* name) {
        // Columns and beams, each between and beside the places where a hinge can form, and then braces.
        std::vector<Part> parts;
        for (const SectionSpec& section : {dam_.columns, dam_.beams}) {
            parts.insert(parts.end(), 2, beam_part(dam_.steel, section, 1 / dam_.spacing));
            std::get<Beam<double>>(parts.back().set.element).three_xi = 1;
        }
        parts.push_back(bar_part(dam_.steel, dam_.braces.area() / dam_.spacing));
        for (const DamMember& member : layout_.members) {
            const Planar span = member.to - member.from;
            const double length = std::hypot(span.x, span.y);
            const auto at = [&](double distance) {
                return node(member.from + distance / length * span + Planar{shift, 0});
            };
            const bool bears_fill = shift == 0 && member.kind == DamMember::column &&
                                    (member.from.x == 0 || member.from.x == dam_.width());
            std::vector<double> hinges{0, length};
            for (const double level : levels_) {
                if (bears_fill && level > member.from.y + 1e-9 && level < member.to.y - 1e-9)
                    hinges.push_back(level - member.from.y);
            }
            const bool braces = member.kind == DamMember::brace;
            const std::vector<double> cuts =
                braces ? hinges : lines_through(hinges, length / dam_.elements_to_a_member);
            for (std::size_t i = 1; i < cuts.size(); ++i) {
                const Line line{at(cuts[i - 1]), at(cuts[i])};
                const bool hinged =
                    std::ranges::find_first_of(hinges, std::array{cuts[i - 1], cuts[i]}) != hinges.end();
                braces ? add_cell(parts.back(), line)
                       : add_beam(parts[2 * member.kind + (hinged ? 1 : 0)], line, {-span.y, span.x, 0});
                model_.groups[name].lines.push_back(line);
            }
            if (member.from.y == 0) model_.groups["feet"].nodes.push_back(at(0));
        }
        for (Part& part : parts) {
            part.weight = 0;
            if (!part.set.nodes.empty()) model_.parts.push_back(std::move(part));
        }
        for (const std::string& group : {std::string("tops"), std::string(name) + "_top"})
            model_.groups[group].nodes.push_back(node({shift, dam_.height()}));
    }

    void add_springs() {
        for (const design::DamFrame::Spring& spring : layout_.springs) {
            const Index anchor = model_.add_node({spring.to.x, spring.to.y, 0});
            const Line line{node(spring.from), anchor};
            model_.held[anchor] = {true, true, true};
            const auto stone =
                Steel<double>::from_hardening(elasticity_of(dam_.fill).young, spring.strength, 0);
            add_cell(model_.parts.emplace_back(Part{spring.name, {Bar<double>{stone, spring.area}}}), line);
            model_.groups["fill"].lines.push_back(line);
        }
    }

    /// The stone rests on a rough base, and bears on the two outer columns alone.
    void add_solids() {
        const std::vector<double> across = lines_through({0, dam_.width()}, dam_.element_size);
        const int columns = static_cast<int>(across.size()) - 1;
        const int rows = static_cast<int>(levels_.size()) - 1;
        const Patch patch(columns, rows, [&](int i, int j) {
            return model_.add_node({across[i], levels_[j], 0});
        });
        Group& fill = model_.groups["fill"];
        patch.add_quads(fill);
        Part stone = solid_part(dam_.fill, model_);
        for (const Quad& quad : fill.quads) add_cell(stone, quad);
        Part screens{"screens",
                     {Interface<double>{5 * stiffness_of(dam_.fill) / dam_.element_size,
                                        std::tan(dam_.wall_friction)}}};
        for (int i = 0; i <= columns; ++i) model_.held[patch.node(i, 0)] = {true, true, true};
        for (int j = 1; j <= rows; ++j) {
            for (const int i : {0, columns}) {
                add_cell(screens, Line{node({across[i], levels_[j]}), patch.node(i, j)});
                screens.set.axes.push_back(
                    {(i == 0 ? 0.5 : -0.5) * (levels_[std::min(j + 1, rows)] - levels_[j - 1]), 0, 0});
            }
        }
        model_.parts.push_back(std::move(stone));
        model_.parts.push_back(std::move(screens));
    }

private:
    Index node(const Planar& at) {
        const auto [entry, is_new] =
            nodes_.try_emplace({std::lround(1e6 * at.x + 0.123), std::lround(1e6 * at.y + 0.123)});
        return is_new ? entry->second = model_.add_node({at.x, at.y, 0}) : entry->second;
    }

    const FrameDamSpec& dam_;
    design::DamFrame layout_;
    Model& model_;
    std::vector<double> levels_;  ///< at which the fill meets the frame
    std::map<std::array<long, 2>, Index> nodes_;
};

}  // namespace

ModelSize size_of(const FrameDamSpec& dam) {
    return {
        dam.solids ? parts_in(dam.width(), dam.element_size) * parts_in(dam.height(), dam.element_size) : 0,
        40.0 * dam.bays * dam.storeys};
}

void generate(const FrameDamSpec& dam, Model& model) {
    DamBuilder builder(dam, model);
    builder.add_frame(0, "filled");
    builder.add_frame(dam.width() + dam.bay_width, "empty");
    dam.solids ? builder.add_solids() : builder.add_springs();
    model.instruments =
        frame_dam_structure({dam, design::follow_events(design::plastic_frame(dam, true), dam.displacement),
                             design::follow_events(design::plastic_frame(dam, false), dam.displacement)});
    model.span = dam.height();
    // Hinges keep whatever a vibration does to them, and the fill's part of the load is a small difference of
    // two forces.
    model.solver.ramp *= 8;
}

}  // namespace jakago
