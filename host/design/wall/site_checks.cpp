#include "host/design/wall/site_checks.hpp"

namespace jakago::design {
namespace {

/// Khosla's, with the baskets taken as tight, as they are for the uplift. A filter under an apron holds the
/// bed down.
void add_exit_gradient(const WallSpec& wall, const River& river, std::vector<ShortCheck>& checks) {
    const WallSpec::WaterLevels& water = wall.water.value();
    const Material& bed = wall.foundation.material.value();
    const double head = water.behind - std::max(water.front, wall.foundation.embedment);
    if (head < 1e-3 || (river.apron && river.filter)) return;
    const double width = wall.courses[0].width;
    const double buried = wall.foundation.embedment;
    const double critical = (bed.unit_weight - (1 - bed.porosity) * water.unit_weight) / water.unit_weight;
    const double khosla =
        head /
        (std::numbers::pi * std::sqrt(std::max(buried * (buried + std::hypot(buried, width)) / 2, 1e-6)));
    checks.push_back(ratio_check("exit gradient at the toe", "つま先の浸出動水勾配",
                                 "(γ′ / γw) / (Δh / (π D √λ))", critical, khosla, Unit::none, 3));
}

}  // namespace

Bank bank_of(const WallSpec& section) {
    Bank bank{section.water.value().unit_weight,
              section.backfill ? steepest_of(section.backfill->surface) : 0,
              {},
              &section.courses[0].parts.infill};
    const auto add = [&](const Material& soil) {
        if (std::ranges::count(bank.soils, soil.name, &Material::name) == 0) bank.soils.push_back(soil);
    };
    if (section.foundation.material) add(*section.foundation.material);
    for (const WallSpec::Course& course : section.courses) {
        const Material& stone = course.parts.infill;
        if (stone.particle_size < bank.face->particle_size && stone.particle_size) bank.face = &stone;
        for (const double part : {0.1, 0.5, 0.9}) {
            const Planar behind = course.at(course.back() + 0.01, course.bottom + part * course.height);
            if (section.backfill && behind.y < section.fill_top().y) add(section.strata.at(behind));
        }
    }
    return bank;
}

std::vector<ShortCheck> check_site(const WallSpec& section) {
    std::vector<ShortCheck> checks;
    if (const auto& river = section.river) {
        constexpr double least_cover = 0.6;  // FHWA NHI-10-024, 2.8
        checks = check_river(*river, bank_of(section));
        if (section.foundation.material && !river->apron)
            checks.push_back(ratio_check("depth of the toe, below the scour", "洗掘に対する根入れ",
                                         "(D − s) / 0.6 m", section.foundation.scoured_embedment + 1e-9,
                                         least_cover, Unit::length));
        if (section.foundation.material) add_exit_gradient(section, *river, checks);
    }
    if (const auto& rust = section.corrosion; rust && !rust->wires.empty()) {
        const Corrosion::Thinned first = std::ranges::min(
            rust->wires, {}, [&](const Corrosion::Thinned& wire) { return rust->years_of(wire); });
        checks.push_back(ratio_check("life of the wire of the " + first.name, "線材の寿命", "T / design life",
                                     rust->years_of(first), rust->years, Unit::none));
    }
    return checks;
}

}  // namespace jakago::design
