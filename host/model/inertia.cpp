#include "host/model/inertia.hpp"

#include "host/scene/units.hpp"

namespace jakago {

std::vector<double> lumped_masses(const Model& model, std::size_t stage) {
    std::vector<double> masses(model.coordinates.size());
    for (const Part& part : model.parts) {
        if (!part.is_present(stage) || part.weight == 0) continue;
        const std::vector<double> sizes = model.sizes(part);
        for (std::size_t e = 0; e < sizes.size(); ++e) {
            for (const Index node : part.set.places_of(e))
                masses[model.leader[node]] += part.weight / gravity * sizes[e] / part.set.places();
        }
    }
    // The section's own rotary inertia. On a slender beam or a thin shell it is so small that it would set
    // the step, so a little is added that vanishes with the square of the element's length.
    for (const Part& part : model.parts) {
        const int places = part.set.places();
        if (places == part.set.corners() || !part.is_present(stage)) continue;
        const auto* beam = std::get_if<Beam<double>>(&part.set.element);
        const Point rigidity =
            beam != nullptr ? beam->section.rigidity()
                            : Point{12, square(std::get<Shell<double>>(part.set.element).thickness), 0};
        const double gyration = (rigidity.y + (model.plane ? 0 : rigidity.z)) / rigidity.x;
        const std::vector<double> sizes = model.sizes(part);
        for (std::size_t e = 0; e < sizes.size(); ++e) {
            const std::span<const Index> nodes = part.set.nodes_of(e);
            for (int end = 0; end < places; ++end) {
                const double inertia = part.weight / gravity * sizes[e] / places * gyration +
                                       masses[model.leader[nodes[end]]] *
                                           (beam != nullptr ? square(sizes[e]) / 200 : sizes[e] / 800);
                masses[nodes[places + end]] += inertia / square(model.lever);
            }
        }
    }
    return masses;
}

Elastic<double> elasticity_of(const Part& solids) {
    return solids.set.visit([]<class E>(const E& element) -> Elastic<double> {
        if constexpr (E::cell == Cell::solid) return element.law.elasticity();
        return {};
    });
}

}  // namespace jakago
