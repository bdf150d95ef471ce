#include "host/models/wall/grid.hpp"

#include "kernels/parallel.hpp"

namespace jakago {
namespace {

/// Evens out the steps in a level along the wall, by raising it or by lowering it.
void ease_steps(std::vector<double>& levels, const std::vector<Station>& stations, double slope, bool raise) {
    const auto limit = [&](std::size_t s, std::size_t from) {
        const double fall = slope * std::abs(stations[s].chainage - stations[from].chainage);
        levels[s] =
            raise ? std::max(levels[s], levels[from] - fall) : std::min(levels[s], levels[from] + fall);
    };
    for (std::size_t s = 1; s < levels.size(); ++s) limit(s, s - 1);
    for (std::size_t s = levels.size() - 1; s > 0; --s) limit(s - 1, s);
}

}  // namespace

WallGrid::WallGrid(const WallSpec& wall, Model& model, WallLayout& layout)
    : wall_(wall),
      model_(model),
      layout_(layout),
      sizes_(wall),
      section_(wall, sizes_),
      plan_(wall, sizes_),
      of_courses_(wall.courses.size()),
      strata_(wall.ground ? strata_of(wall, 0.02) : wall.strata) {
    layout.stations = plan_.stations();
    stacks_.resize(plan_.last_station());
    for (int course = 0; course < std::ssize(wall.courses); ++course) {
        for (int cell = plan_.run(course).ends.front(); cell < plan_.run(course).ends.back(); ++cell)
            stacks_[cell].push_back(course);
    }
    lay_tails();
    shape_surfaces();
    const std::size_t columns = section_.last_column();
    const std::size_t rows = section_.last_row();
    fills_.resize(plan_.last_station() * rows * columns);
    for_each_index(fills_.size(), [&](std::size_t i) {
        fills_[i] = find_fill({static_cast<int>(i % columns), static_cast<int>(i / columns / rows),
                               static_cast<int>(i / columns % rows)});
    });
    if (wall.is_zoned() || !wall.benches.empty()) cut_by_strata();
    coarsening_ = Coarsening(wall, sizes_, section_, plan_, needs_of_ground());
    stretch_ = stretch_for(model.partition.communicator(), *this);
    for (std::size_t i = 0; i < wall.courses.size(); ++i)
        meshed_runs_.push_back(stretch_.part_of(plan_.run(i)));
    const std::size_t stations = stretch_.high - stretch_.low + 1;
    soil_.assign(stations * (section_.last_column() + 1) * (section_.last_row() + 1), -1);
}

WallSection::Whereabouts WallGrid::locate(const Place& cell) const {
    if (wall_.tallest == 0) return section_.locate(cell[0], cell[2]);
    const std::vector<int>& stack = stacks_[std::clamp(cell[1], 0, plan_.last_station() - 1)];
    const int course = *std::find_if(stack.begin(), stack.end() - 1,
                                     [&](int index) { return cell[2] < section_.courses()[index].top; });
    const WallSection::Block& block = section_.courses()[course];
    if (cell[0] >= block.back) return {1, -1};
    return {cell[0] >= block.front && cell[2] >= block.top ? 1 : 0, cell[0] < block.front ? -1 : course};
}

int WallGrid::next_course(int index, int station, bool above) const {
    const std::vector<int>& stack = stacks_[station];
    const auto place = std::ranges::find(stack, index) - stack.begin() + (above ? 1 : -1);
    return place >= 0 && place < std::ssize(stack) &&
                   wall_.courses[stack[place]].tier == wall_.courses[index].tier
               ? stack[place]
               : -1;
}

void WallGrid::lay_tails() {
    tail_at_.assign(section_.node_at(0, section_.last_row() + 1), {});
    for (const WallSpec::TailLayer& layer : wall_.tail_layers()) {
        const int row = section_.row_in(wall_.courses[layer.course].tier, layer.up);
        const int root = section_.courses()[layer.course].back;
        const auto reach = [&](int column) {
            return section_.position(column, row).x - section_.position(root, row).x;
        };
        int tip = root + 1;
        while (tip + 1 < section_.last_column() &&
               reach(tip) + reach(tip + 1) < 2 * (layer.tip.x - layer.root.x))
            ++tip;
        for (int column = root; column < tip; ++column)
            tail_at_[section_.node_at(column, row)].push_back(static_cast<int>(tails_.size()));
        tails_.push_back({static_cast<int>(layer.course), row, root, tip});
    }
}

/// Where the wall changes height, the ground ramps along it at half its friction angle, so that it never
/// stands above the wall behind, or below its base in front.
void WallGrid::find_levels() {
    const int far = section_.last_column();
    const double below_crest = wall_.backfill ? wall_.backfill->below_crest : 0;
    front_level_.assign(plan_.stations().size(), -unlimited);
    back_level_.assign(plan_.stations().size(), unlimited);
    for (int cell = 0; cell < plan_.last_station(); ++cell) {
        const int low = stacks_[cell].front();
        const int high = stacks_[cell].back();
        const auto level_of = [&](int course, int row) {
            return section_.position(section_.tiers() > 1 ? section_.courses()[course].back : far, row).y;
        };
        const double fill_level = level_of(high, section_.courses()[high].top) - below_crest;
        int filled = high;
        while (next_course(filled, cell, false) >= 0 &&
               level_of(filled, section_.courses()[filled].bottom) > fill_level - 1e-9)
            filled = next_course(filled, cell, false);
        crest_column_ = std::max(crest_column_, section_.courses()[filled].back);
        for (const int s : {cell, cell + 1}) {
            front_level_[s] =
                std::max(front_level_[s],
                         section_.position(0, section_.courses()[low].bottom).y + wall_.foundation.embedment);
            back_level_[s] = std::min(back_level_[s], fill_level);
        }
    }
    const auto ramp = [](const Material& soil) { return std::tan(std::max(friction_of(soil) / 2, 0.15)); };
    if (wall_.foundation.material)
        ease_steps(front_level_, plan_.stations(), ramp(*wall_.foundation.material), true);
    if (wall_.backfill)
        ease_steps(back_level_, plan_.stations(), ramp(strata_.at(wall_.fill_top() + Planar{1e-3, -1e-3})),
                   false);
}

/// Behind a lone wall the rows are level. Elsewhere a column may lean, so its x is found with its row.
double WallGrid::surface_behind(int tier, int column, int station) const {
    const bool is_last = tier + 1 == section_.tiers();
    const WallSpec::Retained& retained =
        is_last ? static_cast<const WallSpec::Retained&>(wall_.backfill.value()) : wall_.benches[tier];
    const WallSection::Block& top = section_.courses()[section_.course_beside(tier, section_.last_row())];
    if (section_.tiers() == 1 && (column >= top.back || retained.below_crest >= 0))
        return section_.row_at(section_.last_column(),
                               back_level_[station] + retained.rise_at(std::max(behind_crest(column), 0.0)));
    const Planar start = fill_top_of(wall_.courses_of(tier), retained.below_crest);
    double row = top.top;
    for (int round = 0; round < 3; ++round) {
        const double distance = section_.position(column, row).x - start.x;
        if (column < top.back && retained.below_crest < 0 && distance < retained.surface[0].x) return top.top;
        row = section_.row_at(column, start.y + retained.rise_at(distance));
    }
    if (column >= top.back) return row;
    return retained.below_crest < 0 ? std::max<double>(row, top.top) : std::min<double>(row, top.top);
}

void WallGrid::shape_surfaces() {
    find_levels();
    for (int s = 0; s <= plan_.last_station(); ++s) {
        for (int column = 0; column <= section_.last_column(); ++column) {
            const double ahead = surface_rows_.emplace_back(section_.row_at(0, level_in_front(column, s)));
            for (int tier = 0; tier < section_.tiers(); ++tier)
                surface_rows_.push_back(wall_.backfill ? surface_behind(tier, column, s) : ahead);
        }
    }
}

Coarsening::Ground WallGrid::needs_of_ground() const {
    Coarsening::Ground ground;
    for (const WallSection::Block& block : section_.courses()) ground.tips.push_back(block.back);
    for (const Tail& tail : tails_) ground.tips[tail.course] = std::max(ground.tips[tail.course], tail.tip);
    if (wall_.backfill) {
        const auto lowest = static_cast<int>(std::ranges::min_element(back_level_) - back_level_.begin());
        for (int column = 0; column <= section_.last_column(); ++column) {
            const int side = std::max(section_.locate(column, section_.last_row()).side, 1);
            ground.surface.push_back(static_cast<int>(std::lround(surface_row(side, column, lowest))));
        }
    }
    for (int s = 1; s <= plan_.last_station(); ++s) {
        if (std::abs(front_level_[s] - front_level_[s - 1]) + std::abs(back_level_[s] - back_level_[s - 1]) >
            1e-9)
            ground.ramps.insert(ground.ramps.end(), {s - 1, s});
    }
    return ground;
}

double WallGrid::level_in_front(int column, int station) const {
    return front_level_[station] +
           design::height_at(wall_.foundation.surface, -section_.position(column, section_.ground_row()).x);
}

double WallGrid::fill_start() const {
    if (section_.tiers() > 1 || wall_.ground) return wall_.fill_top().x;
    return section_.position(crest_column_, section_.last_row()).x -
           (wall_.backfill ? wall_.backfill->below_crest * std::tan(wall_.batter) : 0);
}

double WallGrid::behind_crest(int column) const {
    return section_.position(column, section_.last_row()).x - fill_start();
}

double WallGrid::surface_row(int side, int column, int station) const {
    return surface_rows_[(static_cast<std::size_t>(station) * (section_.last_column() + 1) + column) *
                             (section_.tiers() + 1) +
                         side];
}

bool WallGrid::is_under_wall(const Place& cell) const {
    const int course = locate(cell).course;
    return cell[2] < section_.ground_row() || (course >= 0 && (course < stacks_[cell[1]].front() ||
                                                               cell[2] < section_.courses()[course].bottom));
}

WallGrid::Fill WallGrid::fill_of(const Place& cell) const {
    const auto [column, station, row] = cell;
    if (column < 0 || column >= section_.last_column() || station < 0 || station >= plan_.last_station() ||
        row >= section_.last_row())
        return Fill::air;
    if (row < 0) return Fill::ground;
    return fills_[(static_cast<std::size_t>(station) * section_.last_row() + row) * section_.last_column() +
                  column];
}

WallGrid::Fill WallGrid::find_fill(const Place& cell) const {
    const auto [column, station, row] = cell;
    const auto [side, course] = locate(cell);
    const bool is_below = wall_.tallest > 0 && row < section_.courses()[stacks_[station].front()].bottom;
    if (is_under_wall(cell)) return side > 0 && row >= section_.ground_row() ? Fill::backfill : Fill::ground;
    if (course >= 0 && row < section_.courses()[course].top)
        return plan_.run(course).covers(station) ? Fill::basket : Fill::air;
    if (course >= 0 && !wall_.ground) return Fill::air;
    for (int corner = 0; corner < 4; ++corner) {
        if (std::lround(surface_row(side, column + corner % 2, station + corner / 2)) > row)
            return side > 0 && wall_.backfill && !is_below ? Fill::backfill : Fill::ground;
    }
    return Fill::air;
}

WallGrid::Place WallGrid::settled(const Place& cell, Place place) const {
    if (fill_of(cell) != Fill::basket && !is_under_wall(cell))
        place[2] = std::min(
            place[2], static_cast<int>(std::lround(surface_row(locate(cell).side, place[0], place[1]))));
    return coarsening_.merged(place);
}

Index WallGrid::add_node(const Planar& at, int station) {
    layout_.station_of.resize(model_.coordinates.size());
    layout_.station_of.push_back(station);
    return model_.add_node(plan_.place(at, station));
}

Planar WallGrid::soil_position(const Place& place) const {
    const auto [column, station, row] = place;
    if (const auto moved = moved_.find(section_.node_at(column, row)); moved != moved_.end())
        return moved->second;
    const double surface = surface_row(locate(place).side, column, station);
    const bool on_surface = std::lround(surface) == row && !section_.is_on_a_joint(column, row);
    Planar at = on_surface ? section_.position(column, surface) : section_.position(column, row);
    // Where the ground in front falls below the base, the foundation's rows are pressed down under it.
    if (row <= section_.ground_row() && column < section_.courses().front().front) {
        const double fall =
            section_.position(column, section_.ground_row()).y - level_in_front(column, station);
        at.y -= std::max(fall, 0.0) * (1 - section_.up()[row] / std::min(section_.up().front(), -tiny));
    }
    return at;
}

Lattice WallGrid::element_at(const Place& cell) {
    return {cell, {cell[0] + 1, cell[1] + 1, cell[2] + 1}, [this, cell](const Place& place) {
                return corner(cell, place);
            }};
}

Index WallGrid::corner(const Place& cell, const Place& place) {
    if (fill_of(cell) == Fill::basket) return course(locate(cell).course).node(place);
    return soil_node(cell, settled(cell, place));
}

Brick WallGrid::soil_brick(const Place& cell) {
    const bool can_settle = !is_under_wall(cell);
    const int side = locate(cell).side;
    Brick brick{};
    for (int c = 0; c < 8; ++c) {
        Place at{cell[0] + (c + 1) / 2 % 2, cell[1] + c / 2 % 2, cell[2] + c / 4};
        if (const double surface = surface_row(side, at[0], at[1]); can_settle && surface < at[2])
            at[2] = static_cast<int>(std::lround(surface));
        brick[c] = soil_node(cell, coarsening_.merged(at));
    }
    return brick;
}

/// `at` has settled.
Index WallGrid::soil_node(const Place& cell, const Place& at) {
    const auto is_there = [&](int tail) {
        return plan_.run(tails_[tail].course).covers(at[1]) ||
               plan_.run(tails_[tail].course).covers(at[1] - 1);
    };
    if (cell[2] >= at[2] && at[2] >= 0 &&
        std::ranges::any_of(tail_at_[section_.node_at(at[0], at[2])], is_there)) {
        const auto [entry, is_new] = over_tails_.try_emplace(at);
        return is_new ? entry->second = add_soil_node(at) : entry->second;
    }
    Index& node = soil_[(static_cast<std::size_t>(at[1] - stretch_.low) * (section_.last_row() + 1) + at[2]) *
                            (section_.last_column() + 1) +
                        at[0]];
    return node < 0 ? node = add_soil_node(at) : node;
}

Lattice WallGrid::course(int index) {
    const WallSection::Block& block = section_.courses()[index];
    const Place low{block.front, plan_.run(index).ends.front(), block.bottom};
    const Place high{block.back, plan_.run(index).ends.back(), block.top};
    const std::vector<int>& meshed = meshed_runs_[index].ends;
    const int first = meshed.empty() ? 0 : meshed.front();
    const auto number = [low, first, columns = high[0] - low[0] + 1,
                         rows = high[2] - low[2] + 1](const Place& at) {
        return (static_cast<std::size_t>(at[1] - first) * rows + at[2] - low[2]) * columns + at[0] - low[0];
    };
    std::vector<Index>& nodes = of_courses_[index];
    if (nodes.empty() && !meshed.empty()) {
        for (int station = first; station <= meshed.back(); ++station) {
            for (int row = low[2]; row <= high[2]; ++row) {
                for (int column = low[0]; column <= high[0]; ++column) {
                    const Place place{column, station, row};
                    nodes.push_back(coarsening_.merged(place) == place
                                        ? add_node(section_.position(column, row), station)
                                        : -1);
                }
            }
        }
    }
    return {low, high,
            [this, &nodes, number](const Place& at) { return nodes[number(coarsening_.merged(at))]; }};
}

Lattice WallGrid::meshed_course(int index) {
    const std::vector<int>& meshed = meshed_runs_[index].ends;
    return course(index).slice(1, meshed.empty() ? 0 : meshed.front(), meshed.empty() ? -1 : meshed.back());
}

int WallGrid::tail_under(const Place& cell) const {
    for (const int tail : tail_at_[section_.node_at(cell[0], cell[2])]) {
        if (plan_.run(tails_[tail].course).covers(cell[1])) return tail;
    }
    return -1;
}

Index WallGrid::tail_node(int tail, int column, int station) {
    const auto [index, row, root, tip] = tails_[tail];
    const Place place = coarsening_.merged({column, station, row});
    if (column == root) return course(index).node(place);
    const auto [entry, is_new] = on_tails_.try_emplace(place);
    return is_new ? entry->second = add_node(section_.position(column, row), place[1]) : entry->second;
}

}  // namespace jakago
