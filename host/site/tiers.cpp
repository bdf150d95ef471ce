// A tier, or a stretch, as a wall by itself.
#include "host/site/wall.hpp"

namespace jakago {
namespace {

/// The wall below holds the bench up, so past that the ground counts as level.
void stand_on_bench(WallSpec& upper, const WallSpec::Bench& bench, const Planar& start) {
    WallSpec::Foundation& foundation = upper.foundation;
    const Planar front = upper.courses[0].toe + Planar{0, bench.embedment};
    foundation = {.is_rigid = false, .material = {}, .embedment = bench.embedment};
    for (auto point = bench.surface.rbegin(); point != bench.surface.rend(); ++point) {
        const Planar ahead{front.x - start.x - point->x, start.y + point->y - front.y};
        if (ahead.x > 1e-3 && point->x >= 0) foundation.surface.push_back(ahead);
    }
}

void end_at_bench(WallSpec& lower, const WallSpec::Bench& bench, const WallSpec& whole) {
    WallSpec::Backfill& backfill = lower.backfill.value();
    static_cast<WallSpec::Retained&>(backfill) = bench;
    const double start = lower.fill_top().x;
    const double shift = whole.fill_top().x - start;
    for (WallSpec::Strip& strip : backfill.strips) {
        strip.from += shift;
        strip.to = std::min(strip.to + shift, lower.above->origin.x - whole.origin.x - start);
    }
    std::erase_if(backfill.strips, [](const WallSpec::Strip& strip) { return strip.to <= strip.from; });
    backfill.surcharge = lower.crest_load = 0;
    backfill.is_endless = false;
    lower.barrier.reset();
}

}  // namespace

void move_origin(WallSpec& wall, const Planar& to) {
    wall.origin = wall.origin + to;
    wall.strata.move(-1 * to);
    wall.bedrock = design::moved(wall.bedrock, -1 * to);
    for (WallSpec::Layer& layer : wall.foundation.layers) layer.base -= to.y;
    if (wall.backfill) {
        for (WallSpec::Layer& layer : wall.backfill->layers) layer.base -= to.y;
    }
    if (auto& water = wall.water) {
        water->front -= to.y;
        water->behind -= to.y;
        water->found = design::moved(water->found, -1 * to);
        water->before = design::moved(water->before, -1 * to);
        water->given = design::moved(water->given, -1 * to);
    }
}

WallSpec WallSpec::tier(int index) const {  // NOLINT(misc-no-recursion): once for each tier
    WallSpec one = *this;
    if (benches.empty()) return one;
    one.benches.clear();
    one.courses.assign(courses_of(index).begin(), courses_of(index).end());
    one.batter = one.courses[0].batter;
    one.keeps_surface = true;
    if (index + 1 < tiers()) {
        one.above = std::make_shared<const WallSpec>(tier(index + 1));
        end_at_bench(one, benches[index], *this);
    }
    if (index > 0)
        stand_on_bench(one, benches[index - 1],
                       fill_top_of(courses_of(index - 1), benches[index - 1].below_crest));
    if (one.water) one.water->given = water_table();
    move_origin(one, one.courses[0].toe);
    for (Course& course : one.courses) course.toe = {};
    read_off_the_strata(one);
    return one;
}

}  // namespace jakago
