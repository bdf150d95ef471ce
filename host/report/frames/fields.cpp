#include "host/report/frames/fields.hpp"

#include "host/fem/model/weights.hpp"
#include "host/fem/solve/mesh_patches.hpp"
#include "host/fem/solve/sliding.hpp"

namespace jakago {
namespace {

/// The parts that are present in a stage, or else all.
struct Drawn {
    const Model& model;
    std::optional<std::size_t> stage;
};

/// Visits each part that is drawn, with the number of its first cell. Returns how many cells there are.
template <class Visitor>
std::size_t for_each_drawn_part(const Drawn& drawn, const Visitor& visit) {
    std::size_t first = 0;
    for (const Cell cell : {Cell::solid, Cell::membrane, Cell::bar}) {
        for (std::size_t part = 0; part < drawn.model.parts.size(); ++part) {
            const ElementSet& set = drawn.model.parts[part].set;
            if ((drawn.stage && !drawn.model.parts[part].is_present(*drawn.stage)) || set.cell() != cell)
                continue;
            visit(part, set, first);
            first += set.size();
        }
    }
    return first;
}

void visit_mesh(const Drawn& drawn, const FieldVisitor& visit) {
    visit({FieldArray::points, "Points", 3,
           std::span(&drawn.model.coordinates[0].x, 3 * drawn.model.node_count())});
    std::size_t corners = 0;
    const std::size_t count = for_each_drawn_part(
        drawn,
        [&](std::size_t, const ElementSet& set, std::size_t) { corners += set.size() * set.places(); });
    PageVector<Index> connectivity(corners);
    PageVector<Index> offsets(count);
    std::vector<std::uint8_t> types(count);
    std::size_t start = 0;
    for_each_drawn_part(drawn, [&](std::size_t, const ElementSet& set, std::size_t first) {
        const std::size_t places = set.places();
        const std::size_t stride = set.corners();
        for_each_index(set.size(), [&](std::size_t e) {
            for (std::size_t c = 0; c < places; ++c)
                connectivity[start + e * places + c] = set.nodes[e * stride + c];
            offsets[first + e] = static_cast<Index>(start + (e + 1) * places);
        });
        std::ranges::fill(std::span(types).subspan(first, set.size()),
                          static_cast<std::uint8_t>(set.output_shape()));
        start += set.size() * places;
    });
    visit({FieldArray::cells, "connectivity", 1, connectivity});
    visit({FieldArray::cells, "offsets", 1, offsets});
    visit({FieldArray::cells, "types", 1, types});
}

void visit_cell_data(const Snapshot& snapshot, const FieldVisitor& visit) {
    const std::size_t count = drawn_cell_count(snapshot);
    PageVector<Index> parts(count);
    PageVector<std::uint8_t> broken(count);
    PageVector<float> plastic_strain(count);
    PageVector<float> axial_force(count);
    PageVector<float> bending_moment(count);
    PageVector<float> utilisation(count);
    PageVector<float> stress(6 * count);
    PageVector<float> membrane_force(6 * count);
    // Each kind of element has few of the fields, and pages that stay zeros take no room.
    const auto put = [](float& to, double value) {
        if (value != 0) to = static_cast<float>(value);
    };
    for_each_drawn_part({snapshot.model, snapshot.stage},
                        [&](std::size_t part, const ElementSet& set, std::size_t first) {
                            float* tensors = (set.cell() == Cell::membrane ? membrane_force : stress).data();
                            snapshot.read_all(part, [&](std::size_t e, const ElementOutput& output) {
                                const std::size_t cell = first + e;
                                parts[cell] = static_cast<Index>(part);
                                broken[cell] = output.broken ? 1 : 0;
                                put(plastic_strain[cell], output.plastic_strain);
                                put(axial_force[cell], output.axial_force);
                                put(bending_moment[cell], output.bending_moment);
                                put(utilisation[cell], output.utilisation);
                                const Fields<Sym3<double>> components = to_fields(output.stress);
                                JAKAGO_UNROLL
                                for (std::size_t i = 0; i < components.size(); ++i)
                                    put(tensors[6 * cell + i], components[i]);
                            });
                        });
    if (snapshot.model.patch_radius) visit({FieldArray::cell_data, "peak_utilisation", 1, utilisation});
    for_each_drawn_part(
        {snapshot.model, snapshot.stage}, [&](std::size_t part, const ElementSet&, std::size_t first) {
            if (!has_patches(snapshot.model, snapshot.model.parts[part])) return;
            std::ranges::transform(patch_utilisations(snapshot, part), utilisation.data() + first,
                                   [](double mean) { return static_cast<float>(mean); });
        });
    visit({FieldArray::cell_data, "part", 1, parts});
    visit({FieldArray::cell_data, "broken", 1, broken});
    visit({FieldArray::cell_data, "plastic_strain", 1, plastic_strain});
    visit({FieldArray::cell_data, "axial_force", 1, axial_force});
    visit({FieldArray::cell_data, "bending_moment", 1, bending_moment});
    visit({FieldArray::cell_data, "utilisation", 1, utilisation});
    if (std::ranges::any_of(snapshot.model.stages,
                            [](const Stage& stage) { return stage.consolidation.has_value(); })) {
        PageVector<float> excess(count);
        for_each_drawn_part({snapshot.model, snapshot.stage},
                            [&](std::size_t part, const ElementSet& set, std::size_t first) {
                                for (std::size_t e = 0; e < set.size(); ++e)
                                    put(excess[first + e], snapshot.excess_pressure({part, e}));
                            });
        visit({FieldArray::cell_data, "excess_pressure", 1, excess});
    }
    visit({FieldArray::cell_data, "stress", 6, stress});
    visit({FieldArray::cell_data, "membrane_force", 6, membrane_force});
}

}  // namespace

std::size_t drawn_cell_count(const Snapshot& snapshot) {
    return for_each_drawn_part({snapshot.model, snapshot.stage},
                               [](std::size_t, const ElementSet&, std::size_t) {});
}

std::vector<const ElementSet*> drawn_sets(const Snapshot& snapshot) {
    std::vector<const ElementSet*> sets;
    for_each_drawn_part({snapshot.model, snapshot.stage},
                        [&](std::size_t, const ElementSet& set, std::size_t) { sets.push_back(&set); });
    return sets;
}

void for_each_mesh_array(const Model& model, const FieldVisitor& visit) {
    visit_mesh({model, {}}, visit);
    std::vector<Index> parts;
    for_each_drawn_part({model, {}}, [&](std::size_t part, const ElementSet& set, std::size_t) {
        parts.insert(parts.end(), set.size(), static_cast<Index>(part));
    });
    visit({FieldArray::cell_data, "part", 1, parts});
}

void for_each_field(const Snapshot& snapshot, const FieldVisitor& visit) {
    const Model& model = snapshot.model;
    const auto nodal = [&](const char* name, const std::vector<Point>& field) {
        if (!field.empty())
            visit({FieldArray::point_data, name, 3, std::span(&field[0].x, 3 * model.node_count())});
    };
    visit_mesh({model, snapshot.stage}, visit);
    nodal("displacement", snapshot.state.displacement);
    nodal("reaction", snapshot.equilibrium.reactions);
    nodal("velocity", snapshot.state.velocity);
    std::vector<Point> rotations(model.turning.empty() ? 0 : model.node_count());
    for (const auto& [node, turning] : model.turning)
        rotations[node] = (1 / model.lever) * snapshot.state.displacement[turning];
    nodal("rotation", rotations);
    if (const Water water = water_in(model, snapshot.stage); !water.table.empty()) {
        std::vector<float> pressures(model.node_count());
        for_each_index(pressures.size(), [&](Index node) {
            pressures[node] = static_cast<float>(pore_pressure(water, model, node));
        });
        visit({FieldArray::point_data, "pore_pressure", 1, pressures});
    }
    if (const std::vector<float> pressures = contact_pressures(model, snapshot.state); !pressures.empty())
        visit({FieldArray::point_data, "contact_pressure", 1, pressures});
    visit_cell_data(snapshot, visit);
}

}  // namespace jakago
