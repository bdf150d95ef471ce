#include "host/models/wall/results.hpp"

#include <fmt/core.h>

#include "host/fem/model/groups.hpp"
#include "host/fem/model/parts.hpp"

namespace jakago {
namespace {

/// How much of what acts at each station belongs to the design's stretch, over the stretch's length.
std::vector<double> station_weights(const WallLayout& layout, int course) {
    const design::Design& design = layout.design;
    const WallSpec::Course& own = layout.spec.courses[course - layout.spec.courses[0].number];
    std::vector<double> weights;
    for (std::size_t s = 0; s < layout.stations.size(); ++s) {
        const double at = layout.stations[s].chainage;
        const double low = (layout.stations[s == 0 ? 0 : s - 1].chainage + at) / 2;
        const double high = (layout.stations[std::min(s + 1, layout.stations.size() - 1)].chainage + at) / 2;
        const auto within = [=](double from, double to) {
            return std::max(std::min(high, to) - std::max(low, from), 0.0);
        };
        weights.push_back(within(design.from, design.to) / std::max(within(own.from, own.to), tiny) /
                          (design.to - design.from));
    }
    return weights;
}

/// Force and area, gathered by their place along a line.
class Gathered {
public:
    void add(double at, double force, double area) {
        Planar& sum = sums_[std::lround(1e4 * at)];
        sum = sum + Planar{force, area};
    }

    /// Of what all ranks have gathered.
    design::Diagram diagram(const Partition& partition) const {
        struct Entry {
            long at;
            Planar sum;
        };
        std::vector<Entry> own;
        for (const auto& [at, sum] : sums_) own.push_back({at, sum});
        std::map<long, Planar> all;
        for (const auto& [at, sum] : partition.from_all(own)) all[at] = all[at] + sum;
        design::Diagram diagram;
        for (const auto& [at, sum] : all) {
            diagram.at.push_back(1e-4 * static_cast<double>(at));
            diagram.pressure.push_back(sum.x / sum.y);
        }
        return diagram;
    }

private:
    std::map<long, Planar> sums_;
};

/// What another body exerts on a course at one node.
struct Touch {
    int kind, course;
    Index node;
    Point force, area;
};

/// From the interfaces and the lacing, or from the sliding contact that has taken over.
void for_each_touch(const Snapshot& snapshot, const WallLayout& layout,
                    const std::function<void(const Touch&)>& visit) {
    const Model& model = snapshot.model;
    for (std::size_t p = 0; p < model.parts.size(); ++p) {
        const Part& part = model.parts[p];
        if ((part.role.kind != WallRole::back && part.role.kind != WallRole::joint) ||
            !snapshot.is_present(p) || snapshot.state.sets.contains(p))
            continue;
        for (std::size_t e = 0, count = part.set.size(); e < count; ++e)
            visit({part.role.kind, part.role.number, part.set.nodes_of(e)[0], snapshot.link_force({p, e}),
                   part.set.axes[e]});
    }
    if (!snapshot.state.sets.contains(model.parts.size())) return;
    std::vector<int> courses(model.coordinates.size());
    for (const WallSpec::Course& course : layout.spec.courses) {
        for (const Index node : model.groups.at(fmt::format("course{}", course.number)).nodes)
            courses[node] = course.number;
    }
    const std::vector<bool> wall = mask_of(model, model.groups.at("wall").nodes);
    const std::vector<bool> foundation = mask_of(model, model.groups.at("foundation").nodes);
    for_each_contact_force(
        model, snapshot.state, [&](Index node, const Facet& other, const Point& force, const Point& area) {
            const bool is_back = !all_in(wall, other) && !all_in(foundation, other);
            if (courses[node] > 0 && (is_back || unit(area).z < -0.7))
                visit({is_back ? WallRole::back : WallRole::joint, courses[node], node, force, area});
        });
}

double sway_of(const Lid& lid, const Snapshot& snapshot, const WallLayout& layout) {
    double moved = 0;
    double area = 0;
    for (const Facet& facet : lid.facets) {
        const Corners<double, 4> shares = area_shares(snapshot.model, facet);
        for (int c = 0; c < 4; ++c) {
            moved -=
                norm(shares[c]) * dot(snapshot.state.displacement[facet[c]], layout.station(facet[c]).inward);
            area += norm(shares[c]);
        }
    }
    return snapshot.model.partition.sum(moved) / snapshot.model.partition.sum(area);
}

/// Of a whole wall along a profile, between each step of its crest or its base and the next.
std::vector<WallResults::Section> sections_in(const Snapshot& snapshot, const WallLayout& layout,
                                              const std::vector<WallResults::Basket>& baskets) {
    std::vector<WallResults::Section> sections;
    for (const WallSpec::Profile::Stretch& stretch : layout.spec.profile->stretches) {
        const auto is_in = [&](Index node) {
            return std::abs(layout.station(node).chainage + layout.spec.start -
                            (stretch.from + stretch.to) / 2) < (stretch.to - stretch.from) / 2 - 1e-6;
        };
        Lid lid;
        for (const Lid& run : layout.lids)
            std::ranges::copy_if(run.facets, std::back_inserter(lid.facets),
                                 [&](const Facet& facet) { return std::ranges::any_of(facet, is_in); });
        WallResults::Section& own = sections.emplace_back(
            WallResults::Section{stretch.from, stretch.to, sway_of(lid, snapshot, layout), 0, 0});
        for (const WallResults::Basket& basket : baskets) {
            if (basket.from < stretch.to - 1e-6 && basket.to > stretch.from + 1e-6)
                own.bulge = std::max(own.bulge, basket.bulge);
        }
        for (const Index node : snapshot.model.groups.at("base").nodes) {
            if (is_in(node)) own.settlement = std::max(own.settlement, -snapshot.state.displacement[node].z);
        }
        own.settlement = snapshot.model.partition.greatest(own.settlement);
    }
    return sections;
}

}  // namespace

double sway_of(const Snapshot& snapshot, const WallLayout& layout) {
    std::map<int, const Lid*> highest;
    for (const Lid& lid : layout.lids) {
        if (lid.first_stage <= snapshot.stage) highest[lid.tier] = &lid;
    }
    double most = 0;
    for (const auto& [tier, lid] : highest) {
        const double sway = sway_of(*lid, snapshot, layout);
        if (std::abs(sway) > std::abs(most)) most = sway;
    }
    return most;
}

std::vector<double> bulges_of(const Snapshot& snapshot, const Bay& bay) {
    const auto& at = snapshot.model.coordinates;
    const Point outward = bay.outward(at);
    const auto out = [&](Index node) { return dot(snapshot.state.displacement[node], outward); };
    const std::vector<Index>& bottom = bay.rows.front();
    const std::vector<Index>& top = bay.rows.back();
    std::vector<double> bulges;
    for (const std::vector<Index>& row : bay.rows) {
        const double up = (at[row[0]].z - at[bottom[0]].z) / (at[top[0]].z - at[bottom[0]].z);
        const double left = std::lerp(out(bottom.front()), out(top.front()), up);
        const double right = std::lerp(out(bottom.back()), out(top.back()), up);
        for (const Index node : row) {
            const double along = norm(at[node] - at[row.front()]) / norm(at[row.back()] - at[row.front()]);
            bulges.push_back(bay.belly[bulges.size()] + out(node) - std::lerp(left, right, along));
        }
    }
    return bulges;
}

WallResults examine_wall(const Snapshot& snapshot, const WallLayout& layout) {
    WallResults wall{.sway = sway_of(snapshot, layout)};
    const Partition& partition = snapshot.model.partition;
    std::vector<WallResults::Basket> bays;
    for (const Bay& bay : layout.bays)
        bays.push_back({bay.course, layout.spec.start + bay.basket[0], layout.spec.start + bay.basket[1],
                        std::ranges::max(bulges_of(snapshot, bay))});
    bays = partition.from_all(bays);
    std::ranges::stable_sort(bays, {}, &WallResults::Basket::course);
    for (const WallResults::Basket& bay : bays) {
        if (wall.baskets.empty() || wall.baskets.back().course != bay.course ||
            wall.baskets.back().from != bay.from)
            wall.baskets.push_back({bay.course, bay.from, bay.to, 0});
        double& bulge = wall.baskets.back().bulge;
        bulge = std::max(bulge, bay.bulge);
        wall.bulge = std::max(wall.bulge, bulge);
    }
    for (const Index node : snapshot.model.groups.at("base").nodes)
        wall.settlement = std::max(wall.settlement, -snapshot.state.displacement[node].z);
    snapshot.for_each_output(Cell::bar, [&](const ElementAddress& element, const ElementOutput& bar) {
        const int kind = snapshot.model.parts[element.part].role.kind;
        double& most = kind == WallRole::tail  ? wall.tail_utilisation
                       : kind == WallRole::tie ? wall.tie_utilisation
                                               : wall.frame_utilisation;
        most = std::max(most, bar.utilisation);
    });
    snapshot.for_each_output(Cell::link, [&](const ElementAddress& element, const ElementOutput& link) {
        if (std::holds_alternative<Lacing<double>>(snapshot.model.parts[element.part].set.element))
            wall.lacing_utilisation = std::max(wall.lacing_utilisation, link.utilisation);
    });
    for (double* most : {&wall.settlement, &wall.frame_utilisation, &wall.tie_utilisation,
                         &wall.lacing_utilisation, &wall.tail_utilisation})
        *most = partition.greatest(*most);
    if (layout.spec.profile) wall.sections = sections_in(snapshot, layout, wall.baskets);
    return wall;
}

WallForces measure_forces(const Snapshot& snapshot, const WallLayout& layout, const design::Case& classical) {
    const WallSpec& section = layout.design.tiers[0];
    const int lowest = section.courses.front().number;
    const WallSpec::Course& base = layout.spec.courses[lowest - layout.spec.courses[0].number];
    const Planar toe = layout.spec.tilted(base.front, base.bottom);
    std::vector<design::Load> joints(section.courses.size());
    WallForces found{};
    Gathered back;
    Gathered under;
    std::vector<std::vector<double>> weights;
    for (const WallSpec::Course& course : section.courses)
        weights.push_back(station_weights(layout, course.number));
    for_each_touch(snapshot, layout, [&](const Touch& touch) {
        const int index = touch.course - lowest;
        const double weight =
            index >= 0 && index < std::ssize(joints) ? weights[index][layout.station_at(touch.node)] : 0;
        if (weight == 0) return;
        const auto flat = [&](const Point& vector) {
            return weight * Planar{dot(vector, layout.station(touch.node).inward), vector.z};
        };
        const Planar at = layout.in_section(touch.node, snapshot.model.coordinates[touch.node]) - toe;
        const Planar force = flat(touch.force);
        const Planar area = flat(touch.area);
        if (touch.kind == WallRole::back) {
            found.thrust = found.thrust + design::Load::at(at, force);
            if (area.x > std::abs(area.y)) back.add(at.y, -force.x, area.x);
            return;
        }
        joints[index] = joints[index] + design::Load::at(at, -1 * force);
        const Planar up = section.tilted(0, 1);
        if (index == 0 && dot(area, up) < 0)
            under.add(dot(at, section.tilted(1, 0)), dot(force, up), -dot(area, up));
    });
    const Partition& partition = snapshot.model.partition;
    found.thrust = partition.total(found.thrust) + -1 * classical.steps;
    for (std::size_t i = 0; i < joints.size(); ++i)
        found.joints.emplace_back(design::Joint::under(section, i))
            .carry(section.batter, partition.total(joints[i]));
    found.back = back.diagram(partition);
    found.base = under.diagram(partition);
    return found;
}

void WallMeasurements::after_stage(const Snapshot& snapshot) {
    const std::size_t next = forces.size();
    if (next < layout_->case_stages.size() && layout_->case_stages[next] == snapshot.stage)
        forces.push_back(measure_forces(snapshot, *layout_, layout_->design.cases[next]));
}

}  // namespace jakago
