#include "host/results/fields.hpp"

#include "host/model/weights.hpp"
#include "host/solve/mesh_patches.hpp"
#include "host/solve/sliding.hpp"

namespace jakago {
namespace {

using FieldVisitor = std::function<void(const FieldArray&)>;

/// Visits each part that is drawn, with the number of its first cell. Returns how many cells there are.
template <class Visitor>
std::size_t for_each_drawn_part(const Snapshot& snapshot, const Visitor& visit) {
    std::size_t first = 0;
    for (const Cell cell : {Cell::solid, Cell::membrane, Cell::bar}) {
        for (std::size_t part = 0; part < snapshot.model.parts.size(); ++part) {
            const ElementSet& set = snapshot.model.parts[part].set;
            if (!snapshot.is_present(part) || set.cell() != cell) continue;
            visit(part, set, first);
            first += set.size();
        }
    }
    return first;
}

void visit_cells(const Snapshot& snapshot, const FieldVisitor& visit) {
    std::size_t corners = 0;
    const std::size_t count = for_each_drawn_part(
        snapshot,
        [&](std::size_t, const ElementSet& set, std::size_t) { corners += set.size() * set.places(); });
    std::vector<Index> connectivity;
    std::vector<Index> offsets(count);
    std::vector<std::uint8_t> types(count);
    connectivity.reserve(corners);
    for_each_drawn_part(snapshot, [&](std::size_t, const ElementSet& set, std::size_t first) {
        const auto type = static_cast<std::uint8_t>(set.output_shape());
        const std::size_t start = connectivity.size();
        const std::size_t places = set.places();
        const std::size_t size = set.size();
        if (set.places() == set.corners())
            connectivity.insert(connectivity.end(), set.nodes.begin(), set.nodes.end());
        for (std::size_t e = 0; set.places() != set.corners() && e < size; ++e)
            std::ranges::copy(set.places_of(e), std::back_inserter(connectivity));
        for (std::size_t e = 0; e < size; ++e)
            offsets[first + e] = static_cast<Index>(start + (e + 1) * places);
        std::ranges::fill(std::span(types).subspan(first, size), type);
    });
    visit({FieldArray::cells, "connectivity", 1, connectivity});
    visit({FieldArray::cells, "offsets", 1, offsets});
    visit({FieldArray::cells, "types", 1, types});
}

void visit_cell_data(const Snapshot& snapshot, const FieldVisitor& visit) {
    constexpr std::array scalars{
        std::pair{"plastic_strain", &ElementOutput::plastic_strain},
        std::pair{"axial_force", &ElementOutput::axial_force},
        std::pair{"bending_moment", &ElementOutput::bending_moment},
        std::pair{"utilisation", &ElementOutput::utilisation}};  // last, for the patches below
    const std::size_t count = drawn_cell_count(snapshot);
    std::vector<Index> parts(count);
    std::vector<std::uint8_t> broken(count);
    std::vector<float> stress(6 * count);
    std::vector<float> values(scalars.size() * count);
    for_each_drawn_part(snapshot, [&](std::size_t part, const ElementSet& set, std::size_t first) {
        const std::size_t size = set.size();
#pragma omp parallel for schedule(dynamic, 1024) if (size > 4096)
        for (std::size_t e = 0; e < size; ++e) {
            const ElementOutput output = snapshot.read({part, e});
            parts[first + e] = static_cast<Index>(part);
            broken[first + e] = output.broken ? 1 : 0;
            std::ranges::copy(to_fields<float>(converted<float>(output.stress)), &stress[6 * (first + e)]);
            for (std::size_t i = 0; i < scalars.size(); ++i)
                values[i * count + first + e] = static_cast<float>(output.*scalars[i].second);
        }
    });
    const std::span<float> utilisations = std::span(values).last(count);
    if (snapshot.model.patch_radius)
        visit({FieldArray::cell_data, "peak_utilisation", 1, std::span<const float>(utilisations)});
    for_each_drawn_part(snapshot, [&](std::size_t part, const ElementSet&, std::size_t first) {
        if (!has_patches(snapshot.model, snapshot.model.parts[part])) return;
        std::ranges::transform(patch_utilisations(snapshot, part), utilisations.data() + first,
                               [](double mean) { return static_cast<float>(mean); });
    });
    visit({FieldArray::cell_data, "part", 1, parts});
    visit({FieldArray::cell_data, "broken", 1, broken});
    for (std::size_t i = 0; i < scalars.size(); ++i)
        visit({FieldArray::cell_data, scalars[i].first, 1,
               std::span<const float>(values).subspan(i * count, count)});

    // The membranes' forces step aside while the stresses are visited.
    std::tie(parts, values) = std::pair(std::vector<Index>(), std::vector<float>());
    std::size_t first_sheet = count;
    std::size_t sheets = 0;
    for_each_drawn_part(snapshot, [&](std::size_t, const ElementSet& set, std::size_t first) {
        if (set.cell() == Cell::membrane)
            std::tie(first_sheet, sheets) = std::pair(std::min(first_sheet, first), sheets + set.size());
    });
    values.resize(6 * sheets);
    std::swap_ranges(values.begin(), values.end(), stress.data() + 6 * first_sheet);
    visit({FieldArray::cell_data, "stress", 6, stress});
    std::ranges::fill(stress, 0);
    std::ranges::copy(values, stress.data() + 6 * first_sheet);
    visit({FieldArray::cell_data, "membrane_force", 6, stress});
}

}  // namespace

std::size_t drawn_cell_count(const Snapshot& snapshot) {
    return for_each_drawn_part(snapshot, [](std::size_t, const ElementSet&, std::size_t) {});
}

std::vector<const ElementSet*> drawn_sets(const Snapshot& snapshot) {
    std::vector<const ElementSet*> sets;
    for_each_drawn_part(snapshot,
                        [&](std::size_t, const ElementSet& set, std::size_t) { sets.push_back(&set); });
    return sets;
}

void for_each_field(const Snapshot& snapshot, const FieldVisitor& visit) {
    const Model& model = snapshot.model;
    const auto nodal = [&](FieldArray::Kind kind, const char* name, const std::vector<Point>& field) {
        if (!field.empty()) visit({kind, name, 3, std::span(&field[0].x, 3 * model.node_count())});
    };
    nodal(FieldArray::points, "Points", model.coordinates);
    visit_cells(snapshot, visit);
    nodal(FieldArray::point_data, "displacement", snapshot.state.displacement);
    nodal(FieldArray::point_data, "reaction", snapshot.equilibrium.reactions);
    nodal(FieldArray::point_data, "velocity", snapshot.state.velocity);
    std::vector<Point> rotations(model.turning.empty() ? 0 : model.node_count());
    for (const auto& [node, turning] : model.turning)
        rotations[node] = (1 / model.lever) * snapshot.state.displacement[turning];
    nodal(FieldArray::point_data, "rotation", rotations);
    if (const Water water = water_in(model, snapshot.stage); !water.table.empty()) {
        std::vector<float> pressures(model.node_count());
        for (Index node = 0; node < std::ssize(pressures); ++node)
            pressures[node] = static_cast<float>(pore_pressure(water, model, node));
        visit({FieldArray::point_data, "pore_pressure", 1, pressures});
    }
    if (const std::vector<float> pressures = contact_pressures(model, snapshot.state); !pressures.empty())
        visit({FieldArray::point_data, "contact_pressure", 1, pressures});
    visit_cell_data(snapshot, visit);
}

}  // namespace jakago
