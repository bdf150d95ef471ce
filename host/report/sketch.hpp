#pragma once

#include "host/report/pictures.hpp"

namespace jakago::report {

/// Builds a picture on some of a model's nodes.
class Sketch {
public:
    explicit Sketch(const Snapshot& snapshot)
        : snapshot_(snapshot), point_of_(snapshot.model.coordinates.size(), -1) {}

    Index point(Index node) {
        if (point_of_[node] < 0) {
            point_of_[node] = static_cast<Index>(nodes.size());
            nodes.push_back(node);
        }
        return point_of_[node];
    }
    bool has(std::span<const Index> corners) const {
        return std::ranges::all_of(corners, [&](Index node) { return point_of_[node] >= 0; });
    }

    void add_facet(const Facet& facet, bool is_ground) {
        auto& triangles = is_ground ? ground_ : picture.triangles;
        triangles.push_back({point(facet[0]), point(facet[1]), point(facet[2])});
        if (facet[2] != facet[3]) triangles.push_back({point(facet[2]), point(facet[3]), point(facet[0])});
    }

    /// The mean, or the greatest, over the elements round each point. A field that is nowhere felt is left
    /// out.
    template <class Value>
    void add_field(const char* name, std::initializer_list<Cell> cells, bool greatest, const Value& value) {
        std::vector<float> sums(nodes.size());
        std::vector<float> counts(nodes.size());
        for (std::size_t p = 0; p < snapshot_.model.parts.size(); ++p) {
            const ElementSet& set = snapshot_.model.parts[p].set;
            if (!snapshot_.is_present(p) || std::ranges::count(cells, set.cell()) == 0) continue;
            const std::vector<std::size_t>& shown = shown_in(p);
            std::vector<float> values(shown.size());
            snapshot_.with_reader(p, [&](const auto& reading) {
                for_each_index(shown.size(), [&](std::size_t i) {
                    values[i] = static_cast<float>(value(reading(shown[i])));
                });
            });
            const std::size_t corners = set.corners();
            const std::size_t places = set.places();
            for (std::size_t i = 0; i < shown.size(); ++i) {
                const float found = values[i];
                for (const Index node : std::span(set.nodes).subspan(shown[i] * corners, places)) {
                    const Index at = point_of_[node];
                    if (at >= 0)
                        sums[at] +=
                            greatest ? std::max(found - sums[at], 0.0F) : (found - sums[at]) / ++counts[at];
                }
            }
        }
        if (snapshot_.model.partition.any(std::ranges::any_of(sums, [](float sum) { return sum != 0; })))
            picture.fields.push_back({name, std::move(sums)});
    }

    /// `seen` turns a node's place or its displacement into the picture's.
    template <class Seen>
    Picture finish(const Seen& seen) {
        const Model& model = snapshot_.model;
        picture.ground = ground_.size();
        picture.triangles.insert(picture.triangles.end(), ground_.begin(), ground_.end());
        ground_ = decltype(ground_)();
        picture.points.reserve(nodes.size());
        picture.moves.reserve(nodes.size());
        picture.fields.push_back({"displacement, mm", {}});
        for (const Index node : nodes) {
            picture.points.push_back(seen(node, model.coordinates[node]));
            picture.moves.push_back(seen(node, model.coordinates[node] + snapshot_.state.displacement[node]) -
                                    picture.points.back());
            picture.fields[0].values.push_back(
                static_cast<float>(1e3 * norm(snapshot_.state.displacement[node])));
        }
        const int up = model.up();
        const bool has_solids =
            std::ranges::any_of(model.parts, [](const Part& part) { return part.set.cell() == Cell::solid; });
        add_field("plastic strain, %", {has_solids ? Cell::solid : Cell::membrane}, false,
                  [](const ElementOutput& r) { return 100 * r.plastic_strain; });
        add_field("vertical stress, kPa", {Cell::solid}, false,
                  [=](const ElementOutput& r) { return 1e-3 * to_fields(r.stress)[up]; });
        add_field("stress along x, kPa", {Cell::solid}, false,
                  [](const ElementOutput& r) { return 1e-3 * r.stress.xx; });
        add_field("utilisation, %", {Cell::membrane, Cell::bar}, true,
                  [](const ElementOutput& r) { return 100 * r.utilisation; });
        make_ready(picture, model.partition);
        return std::move(picture);
    }

    template <class Visitor>
    void for_each(Cell cell, const Visitor& visit) const {
        for (const Part& part : snapshot_.model.parts) {
            if (!part.is_present(snapshot_.stage) || part.set.cell() != cell) continue;
            const std::span<const Index> all = part.set.nodes;
            for (std::size_t i = 0, corners = part.set.corners(), places = part.set.places(); i < all.size();
                 i += corners)
                visit(all.subspan(i, places), part.role.is_ground);
        }
    }

    Picture picture;
    std::vector<Index> nodes;  ///< of each point

private:
    /// The elements of a part that have a point in the picture, which must have all its points by now.
    const std::vector<std::size_t>& shown_in(std::size_t part) {
        const auto [entry, is_new] = shown_.try_emplace(part);
        const ElementSet& set = snapshot_.model.parts[part].set;
        if (!is_new) return entry->second;
        const std::size_t corners = set.corners();
        const std::size_t places = set.places();
        entry->second =
            collect_over<std::size_t>(set.size(), [&](std::size_t e, std::vector<std::size_t>& shown) {
                const auto is_shown = [&](Index node) { return point_of_[node] >= 0; };
                if (std::ranges::any_of(std::span(set.nodes).subspan(e * corners, places), is_shown))
                    shown.push_back(e);
            });
        return entry->second;
    }

    const Snapshot& snapshot_;
    std::map<std::size_t, std::vector<std::size_t>> shown_;
    std::vector<Index> point_of_;
    std::vector<std::array<Index, 3>> ground_;
};

}  // namespace jakago::report
