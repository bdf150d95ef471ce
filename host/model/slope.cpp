#include "host/model/generators.hpp"
#include "host/model/patch.hpp"
#include "host/model/spacing.hpp"

namespace jakago {

ModelSize size_of(const SlopeSpec& slope) {
    const auto parts = [&](double length) { return parts_in(length, slope.element_size); };
    const double columns = parts(slope.run + slope.crest);
    return {.solids = columns * parts(slope.height) +
                      (slope.depth > 0 ? parts(slope.depth) * (columns + parts(slope.toe)) : 0)};
}

void generate(const SlopeSpec& slope, Model& model) {
    const auto parts = [&](double length) { return static_cast<int>(parts_in(length, slope.element_size)); };
    const double back = slope.run + slope.crest;
    const int columns = parts(back);
    const int rows = parts(slope.height);
    const Patch bank(columns, rows, [&](int i, int j) {
        const double up = static_cast<double>(j) / rows;
        return model.add_node(
            {std::lerp(up * slope.run, back, static_cast<double>(i) / columns), up * slope.height, 0});
    });
    for (const char* name : {"all", "bank"}) bank.add_quads(model.groups[name]);
    bank.add_side(model.groups["face"], 0, false);
    bank.add_side(model.groups["crest"], 1, true);
    bank.add_side(model.groups["xmax"], 0, true);
    model.groups["toe"].nodes = {bank.node(0, 0)};
    model.runaway = 0.25 * slope.height;
    if (slope.depth == 0) return bank.add_side(model.groups["ymin"], 1, false);

    const int ahead = parts(slope.toe);
    const int below = parts(slope.depth);
    const Patch ground(ahead + columns, below, [&](int i, int j) {
        if (j == below && i >= ahead) return bank.node(i - ahead, 0);
        const double x = i < ahead ? slope.toe * (i - ahead) / ahead : back * (i - ahead) / columns;
        return model.add_node({x, slope.depth * (j - below) / below, 0});
    });
    for (const char* name : {"all", "foundation"}) ground.add_quads(model.groups[name]);
    ground.add_side(model.groups["xmin"], 0, false);
    ground.add_side(model.groups["xmax"], 0, true);
    ground.add_side(model.groups["ymin"], 1, false);
    ground.add_side(model.groups["floor"], 1, true, 0, ahead);
}

}  // namespace jakago
