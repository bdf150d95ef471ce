// Each way in which a wall's bodies can touch is declared here, once. The interfaces of joints.cpp are its
// fast path, for as long as nothing has slid far.
#include "host/fem/model/groups.hpp"
#include "host/models/wall/construction.hpp"

namespace jakago {

WallContacts::WallContacts(const WallSpec& wall)
    : joint{"joint friction", wall.joint_friction},
      front{"front friction", wall.foundation.base_friction},
      soil{"soil friction", wall.foundation.base_friction} {
    for (int i = 0; i < wall.tiers(); ++i) {
        const WallSpec tier = wall.tier(i);
        backs.push_back({"wall friction", tier.backfill ? tier.backfill->wall_friction : 0});
        bases.push_back({"base friction", tier.foundation.base_friction, tier.foundation.adhesion});
    }
    if (const auto fill = soil_of(wall.strata.at({wall.courses[0].heel().x + 0.01, 0.01}));
        fill && wall.backfill)
        soil.friction = fill->friction;
    for (const WallSpec::Course& course : wall.courses)
        tails.push_back({"tail friction", course.tail.value_or(WallSpec::Tail{}).friction});
}

/// The first rule that names two sides is theirs.
void WallContacts::add_rules(std::span<const std::vector<Facet>> tail_sides, Model& model) const {
    const auto nodes_of = [&](std::initializer_list<const char*> names) {
        std::vector<Index> nodes;
        for (const char* name : names) {
            if (const auto group = model.groups.find(name); group != model.groups.end())
                std::ranges::copy(group->second.nodes, std::back_inserter(nodes));
        }
        return mask_of(model, nodes);
    };
    const auto add = [&](const Law& law, std::vector<bool> first, std::vector<bool> second) {
        model.contacts.push_back({.name = law.name,
                                  .nodes = {std::move(first), std::move(second)},
                                  .friction = std::tan(law.friction),
                                  .adhesion = law.adhesion,
                                  .replaces_links = true,
                                  .skips_supported = true});
    };
    model.groups["base"].complete();
    const std::vector<bool> baskets = nodes_of({"wall"});
    const std::vector<bool> ground = nodes_of({"backfill", "foundation"});
    const Law back = std::ranges::min(backs, {}, &Law::friction);
    add(joint, baskets, baskets);
    if (bases.size() > 1)
        add(std::ranges::min(std::span(bases).subspan(1), {}, &Law::friction), nodes_of({"base"}),
            nodes_of({"backfill"}));
    if (model.groups.contains("backfill")) add(back, baskets, nodes_of({"backfill"}));
    add(bases[0], nodes_of({"base"}), ground);
    add(soil, ground, ground);
    add(front, baskets, ground);
    for (std::size_t i = 0; i < tail_sides.size(); ++i) {
        if (tail_sides[i].empty()) continue;
        std::ranges::copy(tail_sides[i], std::back_inserter(model.geogrid_sides));
        const std::vector<bool> tail = mask_of(model, Group{.facets = tail_sides[i]}.complete().nodes);
        add(tails[i], tail, ground);
        add(back, baskets, tail);
    }
}

}  // namespace jakago
