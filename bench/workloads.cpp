#include "bench/workloads.hpp"

#include "host/fem/model/parts.hpp"

namespace jakago::bench {
namespace {

Model cube(const std::string& material) {
    return shipped_model("block", {"model.divisions=[24, 24, 24]", "materials.soil=" + material,
                                   "solver.large_deformation=true",
                                   "stages=[{loads=[{group='zmax', displacement={z=-0.2}}]}]"});
}

/// The rate is counted in triangles, whether or not their hinges are there.
Model panel(const std::vector<std::string>& material, Cell last_kind) {
    std::vector<std::string> overrides{"model.element_size=9 mm",
                                       "stages=[{loads=[{group='panel', pressure='20 kPa'}]}]"};
    overrides.insert(overrides.end(), material.begin(), material.end());
    Model model = shipped_model("panel", overrides);
    std::erase_if(model.parts, [&](const Part& part) { return part.set.cell() > last_kind; });
    return model;
}

/// The cube's nodes, joined along three edges of each cell by elements with two corners.
Model lattice_of(const Element& element) {
    Model model = cube("{law='elastic', young=1e6, poisson=0}");
    Part links{"links", {element}};
    for (const Brick& brick : model.groups.at("all").bricks) {
        for (const int corner : {1, 3, 4}) {
            add_cell(links, Line{brick[0], brick[corner]});
            links.set.axes.push_back(model.coordinates[brick[corner]] - model.coordinates[brick[0]]);
        }
    }
    model.parts = {links};
    return model;
}

}  // namespace

Model shipped_model(const std::string& name, const std::vector<std::string>& overrides) {
    Model model = build_model(
        read_scene(std::filesystem::path(JAKAGO_SOURCE_DIR) / "scenes" / (name + ".toml"), overrides));
    train_surrogates(model, SurrogateCache());
    return model;
}

Model yielding_cube() {
    return cube("{law='mohr-coulomb', young=5e7, poisson=0.3, cohesion=1, friction=30}");
}

std::vector<Workload> kernel_workloads() {
    return {
        {"solid-elastic", cube("{law='elastic', young=5e7, poisson=0.3}")},
        {"solid-yielding", yielding_cube()},
        {"shell", shipped_model("stiffened-plate", {"model.element_size=20 mm", "model.welding=none"})},
        {"chain-link", panel({}, Cell::membrane)},
        {"chain-link with hinges", panel({}, Cell::hinge)},
        {"welded with hinges", panel({"materials.mesh={law='welded', preset='76x5'}"}, Cell::hinge)},
        {"double-twist with hinges",
         panel({"materials.mesh={law='double-twist', preset='80x3'}"}, Cell::hinge)},
        {"bar", lattice_of(Bar<double>{Steel<double>::from_hardening(2e11, 3e8, 0.01), 1e-4})},
        {"interface", lattice_of(Interface<double>{1e8, 0.5})},
    };
}

}  // namespace jakago::bench
