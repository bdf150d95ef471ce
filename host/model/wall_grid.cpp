#include "host/model/wall_grid.hpp"

#include "host/model/spacing.hpp"

namespace jakago {

WallGrid::WallGrid(const WallSpec& wall, Model& model)
    : model_(&model), section_(wall), stations_{0}, basket_ends_{0} {
    const auto extend_to = [&](double y) {
        const std::vector<double> lines = lines_through({stations_.back(), y}, wall.element_size);
        stations_.insert(stations_.end(), lines.begin() + 1, lines.end());
        return last_station();
    };
    std::vector<double> ends = cuts_between(0, wall.length, wall.basket_length);
    ends.push_back(wall.length);
    for (const double end : ends) {
        for (const double y : cuts_between(stations_.back(), end, wall.diaphragm_spacing))
            diaphragms_.push_back(extend_to(y));
        basket_ends_.push_back(extend_to(end));
    }
}

std::vector<int> WallGrid::partitions() const {
    std::vector<int> all;
    std::ranges::merge(basket_ends_, diaphragms_, std::back_inserter(all));
    return all;
}

double WallGrid::share_of(int station) const {
    return (stations_[std::min(station + 1, last_station())] - stations_[std::max(station - 1, 0)]) / 2;
}

Index WallGrid::node(int body, const Lattice::Place& place) {
    const auto [column, station, row] = place;
    const auto [entry, is_new] =
        first_nodes_.try_emplace({body, column, row}, static_cast<Index>(model_->coordinates.size()));
    if (is_new) {
        const Point at = section_.position(column, row);
        for (const double y : stations_) model_->add_node({at.x, y, at.z});
    }
    return entry->second + station;
}

Lattice WallGrid::lattice(int body, const WallSection::Block& block) {
    return {{block.front, 0, block.bottom},
            {block.back, last_station(), block.top},
            [this, body](const Lattice::Place& place) { return node(body, place); }};
}

}  // namespace jakago
