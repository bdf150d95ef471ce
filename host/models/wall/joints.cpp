#include "host/fem/model/parts.hpp"
#include "host/models/wall/construction.hpp"

namespace jakago {
namespace {

/// An interface gives as much as a layer of the softer body that is this fraction of an element thick.
constexpr double interface_thickness = 0.2;

/// Links that are gathered facet by facet, with their shares of area or length summed.
class Links {
public:
    void add(const Line& pair, int side, const Point& fraction) { shares_.push_back({pair, side, fraction}); }

    void move_into(Part part, Model& model) {
        std::ranges::stable_sort(
            shares_, {}, [](const Tributary& fraction) { return std::pair(fraction.pair, fraction.side); });
        for (std::size_t i = 0; i < shares_.size(); ++i) {
            if (i == 0 || shares_[i].pair != shares_[i - 1].pair || shares_[i].side != shares_[i - 1].side) {
                add_cell(part, shares_[i].pair);
                part.set.axes.emplace_back();
            }
            part.set.axes.back() += shares_[i].size;
        }
        add_unless_empty(std::move(part), model);
    }

private:
    struct Tributary {
        Line pair;
        int side;
        Point size;
    };

    std::vector<Tributary> shares_;
};

class Joiner {
public:
    using Place = WallGrid::Place;
    using Fill = WallGrid::Fill;

    Joiner(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model)
        : wall_(wall),
          grid_(grid),
          order_(order),
          model_(model),
          contacts_(wall),
          tail_sides_(wall.courses.size()) {}

    /// On every side of a course, but for where another rests on it.
    void add_interfaces(int index) {
        const Lattice course = grid_.course(index);
        for (int side = 0; side < 6; ++side) {
            const int axis = side / 2;
            const bool high = side % 2 == 1;
            Place low = course.low();
            Place end = course.high();
            low[axis] = high ? end[axis] : low[axis] - 1;
            end[axis] = low[axis] + 1;
            for (Place cell = low; cell[1] < end[1]; ++cell[1]) {
                for (cell[2] = low[2]; cell[2] < end[2]; ++cell[2]) {
                    for (cell[0] = low[0]; cell[0] < end[0]; ++cell[0])
                        touch(index, course, cell, axis, high);
                }
            }
        }
    }

    /// Wire runs round the area where one basket rests on another: along the front and the back, and across
    /// at the baskets' ends.
    void add_lacing(int index, int below) {
        const Lattice upper = grid_.course(index);
        const Lattice lower = grid_.course(below);
        const Place low{std::max(upper.low()[0], lower.low()[0]), std::max(upper.low()[1], lower.low()[1]),
                        upper.low()[2]};
        const Place high{std::min(upper.high()[0], lower.high()[0]),
                         std::min(upper.high()[1], lower.high()[1]), low[2]};
        const double strength = std::min(wall_.courses[index].lacing, wall_.courses[below].lacing);
        if (strength <= 0 || low[1] >= high[1]) return;
        Links links;
        const auto lace = [&](Place from, int axis, double wires) {
            for (from[axis] = low[axis]; from[axis] < high[axis]; ++from[axis]) {
                Place to = from;
                ++to[axis];
                if (!grid_.stretch().touches(from[1]) || !grid_.stretch().touches(to[1])) continue;
                const double length =
                    norm(model_.coordinates[upper.node(to)] - model_.coordinates[upper.node(from)]);
                for (const Place& place : {from, to})
                    links.add({upper.node(place), lower.node(place)}, 0, {wires * length / 2, 0, 0});
            }
        };
        lace(low, 1, 1);
        lace(high, 1, 1);
        for (const int course : {below, index}) {
            const WallPlan::Run& run = grid_.plan().run(course);
            for (const int end : run.ends) {
                if (end < low[1] || end > high[1] || std::ranges::binary_search(run.diaphragms, end))
                    continue;
                lace({0, end, low[2]}, 0, end == low[1] || end == high[1] ? 0.5 : 1);
            }
        }
        links.move_into(start("lacing", Lacing<double>{wall_.lacing_stiffness, strength},
                              order_.stage_of_course(index), {false, WallRole::joint, index + 1}),
                        model_);
    }

    /// A tail is a row of strips that take tension alone, with soil pressing on both their sides.
    void add_tail(int layer) {
        const int index = grid_.tails()[layer].course;
        const int row = grid_.tails()[layer].row;
        const int tip = grid_.tails()[layer].tip;
        const WallSpec::Tail& tail = wall_.courses[index].tail.value();
        const Lattice course = grid_.course(index);
        const std::size_t stage = order_.stage_of({course.high()[0], course.low()[1], row});
        std::map<long, Part> strips;  // by their width in micrometres
        std::vector<int> lines;       // the stations that have one
        for (int station = course.low()[1]; station <= course.high()[1]; ++station) {
            if (grid_.coarsening().merged({tip, station, row})[1] == station) lines.push_back(station);
        }
        const auto root = [&](std::size_t line) {
            return grid_.plan().place(grid_.section().position(course.high()[0], row), lines[line]);
        };
        for (std::size_t line = 0; line < lines.size(); ++line) {
            const double width = (norm(root(std::min(line + 1, lines.size() - 1)) - root(line)) +
                                  norm(root(line) - root(std::max<std::size_t>(line, 1) - 1))) /
                                 2;
            const Bar<double> strip{Steel<double>::from_hardening(tail.stiffness, tail.strength, 0, 0), width,
                                    std::max(tail.elongation - tail.strength / tail.stiffness, 0.0)};
            Part& part = strips
                             .try_emplace(std::lround(1e6 * width),
                                          start("tail", strip, stage, {false, WallRole::tail, index + 1}))
                             .first->second;
            for (int column = course.high()[0]; column < tip && grid_.stretch().touches(lines[line]);
                 ++column)
                add_cell(part, Line{grid_.tail_node(layer, column, lines[line]),
                                    grid_.tail_node(layer, column + 1, lines[line])});
        }
        for (int station = course.low()[1]; station < course.high()[1]; ++station) {
            for (int column = course.high()[0]; column < tip; ++column) {
                for (const bool above : {false, true}) {
                    const Place cell{column, station, above ? row : row - 1};
                    const Fill fill = grid_.fill_of(cell);
                    if (fill == Fill::air || fill == Fill::basket) continue;
                    link(
                        seam(contacts_.tails[index], index, stage, cell, WallRole::none), cell, 2, above,
                        [&](const Place& place) { return grid_.tail_node(layer, place[0], place[1]); }, -1);
                }
            }
        }
        for (auto& [width, part] : strips) model_.parts.push_back(std::move(part));
        if (model_.partition.is_cut()) return;
        const Lattice sheet({course.high()[0], course.low()[1], row}, {tip, course.high()[1], row},
                            [&](const Place& place) { return grid_.tail_node(layer, place[0], place[1]); });
        std::ranges::copy(sheet.side(2, true), std::back_inserter(tail_sides_[index]));
    }

    void finish() {
        for (auto& [key, entry] : seams_) entry.links.move_into(std::move(entry.part), model_);
        contacts_.add_rules(tail_sides_, model_);
    }

private:
    struct Seam {
        Part part;
        Links links;
    };

    Part start(const char* name, const Element& element, std::size_t stage, const PartRole& role) const {
        return {.name = name, .set = {element}, .first_stage = stage, .role = role};
    }

    Links& seam(const WallContacts::Law& law, int index, std::size_t stage, const Place& cell,
                WallRole::Kind kind) {
        const auto [entry, is_new] = seams_.try_emplace({stage, index, law.name});
        if (is_new) {
            const Fill fill = grid_.fill_of(cell);
            const Material& infill = wall_.courses[index].parts.infill;
            const bool is_firm =
                fill == Fill::ground && (wall_.foundation.is_rigid || grid_.whole_of(cell).is_rock);
            const Material& other = fill == Fill::basket
                                        ? wall_.courses[grid_.locate(cell).course].parts.infill
                                    : is_firm ? infill
                                              : wall_.strata.soils[grid_.whole_of(cell).zone];
            const double modulus = std::min(stiffness_of(infill), stiffness_of(other));
            entry->second.part = start(law.name,
                                       Interface<double>{modulus / (interface_thickness * wall_.element_size),
                                                         std::tan(law.friction), law.adhesion},
                                       stage, {false, kind, index + 1});
        }
        return entry->second.links;
    }

    /// Links `own` nodes to the side of a cell that lies further up `axis` if it is `beyond`. If that side is
    /// under a tail, the tail stands in for it.
    template <class Nodes>
    void link(Links& links, const Place& cell, int axis, bool beyond, const Nodes& own, int tail) {
        if (!grid_.stretch().meshes(cell[1])) return;
        std::vector<Place> places;
        const Lattice corners({cell}, {cell[0] + 1, cell[1] + 1, cell[2] + 1}, [&](const Place& place) {
            places.push_back(place);
            return tail < 0 ? grid_.corner(cell, place) : grid_.tail_node(tail, place[0], place[1]);
        });
        for (const Facet& facet : corners.side(axis, !beyond)) {
            const Corners<double, 4> shares = area_shares(model_, facet);
            for (int c = 0; c < 4; ++c) {
                if (norm(shares[c]) > 1e-6 * square(wall_.element_size))
                    links.add({own(grid_.settled(cell, places[c])), facet[c]}, 2 * axis + (beyond ? 1 : 0),
                              -shares[c]);
            }
        }
    }

    void touch(int index, const Lattice& course, const Place& cell, int axis, bool high) {
        const Fill fill = grid_.fill_of(cell);
        const bool under = axis == 2 && !high;
        if (fill == Fill::air || (fill == Fill::basket && !under && !(axis == 1 && high))) return;
        const std::size_t stage = std::max(order_.stage_of_course(index), order_.stage_of(cell));
        const int tier = wall_.courses[index].tier;
        const bool is_base =
            under && (fill == Fill::ground || &wall_.courses[index] == wall_.courses_of(tier).data());
        Links& links =
            fill == Fill::basket
                ? seam(under ? contacts_.joint : WallContacts::Law{"end friction", contacts_.joint.friction},
                       index, stage, cell, under ? WallRole::joint : WallRole::none)
            : is_base                ? seam(contacts_.bases[tier], index, stage, cell, WallRole::joint)
            : fill == Fill::backfill ? seam(contacts_.backs[tier], index, stage, cell, WallRole::back)
                                     : seam(contacts_.front, index, stage, cell, WallRole::none);
        const auto own = [&](Place place) {
            place[2] = std::max(place[2], course.low()[2]);
            return course.node(place);
        };
        link(links, cell, axis, high, own, axis == 2 && high ? grid_.tail_under(cell) : -1);
    }

    const WallSpec& wall_;
    WallGrid& grid_;
    const Construction& order_;
    Model& model_;
    WallContacts contacts_;
    std::vector<std::vector<Facet>> tail_sides_;
    std::map<std::tuple<std::size_t, int, std::string_view>, Seam> seams_;
};

}  // namespace

void add_wall_joints(const WallSpec& wall, WallGrid& grid, const Construction& order, Model& model) {
    Joiner joiner(wall, grid, order, model);
    for (int i = 0; i < static_cast<int>(wall.courses.size()); ++i) {
        joiner.add_interfaces(i);
        std::set<int> below;
        for (int cell = grid.plan().run(i).ends.front(); cell < grid.plan().run(i).ends.back(); ++cell)
            below.insert(grid.next_course(i, cell, false));
        below.erase(-1);
        for (const int other : below) joiner.add_lacing(i, other);
        for (int layer = 0; layer < std::ssize(grid.tails()); ++layer) {
            if (grid.tails()[layer].course == i) joiner.add_tail(layer);
        }
    }
    joiner.finish();
}

}  // namespace jakago
