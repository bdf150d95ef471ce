#include "tests/support/specimens.hpp"

#include "host/fem/model/parts.hpp"
#include "host/materials/wire/unit_cells.hpp"
#include "host/scene/readers.hpp"
#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

const Elastic<double> specimen_elasticity = Elastic<double>::from_young(1000, 0.3);

}  // namespace

MohrCoulomb<double> specimen_soil(double dilation, double tension) {
    return MohrCoulomb<double>::from_strength(specimen_elasticity, 1, 0.5, dilation, tension);
}

std::vector<ElementSet> specimens() {
    const Wire wire{0.003, 200e9, 400e6, 0.01, 0.1};
    ChainLink<double> woven = law_of(chain_link());
    static const Surrogate surrogate = cache().get(chain_link().weave);
    install(woven, surrogate);
    const VonMises<double> metal{specimen_elasticity, 3, 50};
    const Material steel{"steel", VonMisesSpec{{1000, 0.3}, 1, 0.05}};
    const HardeningSoil<double> sand = HardeningSoilSpec{.e50 = 300,
                                                         .e_oedometer = 300,
                                                         .e_unloading = 1000,
                                                         .reference_stress = 10,
                                                         .strength = {1, 0.5, 0.1},
                                                         .least_stress = 0.1}
                                           .law();
    const LimitedDilation<double> dense{specimen_soil(0.2, 0.5), 1e-3};
    const std::vector<Index> brick{0, 1, 2, 3, 4, 5, 6, 7};
    const std::vector<Index> quad{0, 1, 2, 3};
    const std::vector<Point> axis{{1, 0.3, 0.2}};
    return {
        {Hexahedron<Elastic<double>>{specimen_elasticity, 1}, brick},
        {Hexahedron<MohrCoulomb<double>>{specimen_soil(0.2, 0.5), 1}, brick},
        {Hexahedron<LimitedDilation<double>>{dense, 1}, brick},
        {Hexahedron<HardeningSoil<double>>{sand, 1}, brick},
        {Hexahedron<VonMises<double>>{metal, 1}, brick},
        {Quadrilateral<Elastic<double>>{specimen_elasticity, 1}, quad},
        {Quadrilateral<MohrCoulomb<double>>{specimen_soil(0), 1}, quad},
        {Quadrilateral<LimitedDilation<double>>{dense, 1}, quad},
        {Quadrilateral<HardeningSoil<double>>{sand, 1}, quad},
        {Quadrilateral<VonMises<double>>{metal, 1}, quad},
        {Membrane<ElasticSheet<double>>{{1000, 0.3}}, {0, 1, 2}, axis},
        {Membrane<ChainLink<double>>{woven}, {0, 1, 2}, axis},
        {Membrane<Welded<double>>{law_of(WeldedSpec{wire, 0.075, 0.7})}, {0, 1, 2}, axis},
        {Membrane<DoubleTwist<double>>{law_of(DoubleTwistSpec{wire, 0.08, 0.04, 0.8, 0.9})}, {0, 1, 2}, axis},
        {Hinge<double>{{10, 5}, {0.1, 0.1}}, {0, 2, 3, 1}, axis},
        {bar_part(steel, 1).set.element, {0, 6}},
        {beam_part(steel, round_section(0.3, 0.15), 1).set.element, {0, 6, 0, 6}, {{0, 0, 1}}},
        {Bond<double>{1000, 5, 0.5, 0}, {0, 1}, axis},
        {Contact<double>{}, brick, axis},
        {Interface<double>{1000, 0.5}, {0, 1}, axis},
        {Lacing<double>{1000, 5}, {0, 1}, axis},
        {Pressure<double>{1, 2, 1}, quad},
        {shell_part(steel, 0.1).set.element, {0, 1, 2, 3, 0, 1, 2, 3}, axis}};
}

}  // namespace jakago::test
