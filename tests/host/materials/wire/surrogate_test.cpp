#include "host/materials/wire/surrogate.hpp"

#include <fmt/core.h>
#include <omp.h>

#include "host/io/files.hpp"
#include "host/materials/wire/cell_study.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random.hpp"

namespace jakago::test {
namespace {

/// Goes round and round a loop of poses, and checks that the work put in is never less than none. The steps
/// are fine enough for the trapezium rule, whose error the allowance covers.
RC_GTEST_PROP(Surrogate, NoCycleCreatesEnergyInsideOrOutsideTheTrainedRange, ()) {
    static const Surrogate surrogate = cache().get(chain_link().weave);
    const double size = std::pow(10, between(-3, 0.3));
    const auto any_pose = [&] {
        return size *
               Vec2<double>{surrogate.limits.breaking_strain * between(-0.5, 1), 0.45 * between(-1, 1)};
    };
    const std::array<Vec2<double>, 4> loop{Vec2<double>{}, any_pose(), any_pose(), any_pose()};

    LegNetwork<double>::Memory sets{};
    LegSample last{};
    double work = 0;
    double traffic = 0;
    for (int side = 0; side < 12; ++side) {
        for (int i = 1; i <= 300; ++i) {
            const Vec2<double> pose = loop[side % 4] + (i / 300.0) * (loop[(side + 1) % 4] - loop[side % 4]);
            const Vec2<double> force = surrogate.network.update(sets, pose);
            const double step = dot(force + last.force, pose - last.pose) / 2;
            work += step;
            traffic += std::abs(step);
            last = {pose, force};
            RC_ASSERT(work >= -1e-5 * traffic);
        }
    }
}

void check_accuracy(double diameter, double opening) {
    const Weave weave = chain_link(diameter, opening).weave;
    const Surrogate surrogate = cache().get(weave);
    for (const auto& [kind, limit] :
         {std::pair{PathKind::monotonic, 0.03}, {PathKind::unloading, 0.1}, {PathKind::wandering, 0.15}}) {
        const SurrogateError error = surrogate_error(weave, surrogate, kind);
        verify_error("The surrogate",
                     fmt::format("{} mm wire, {} mm opening, {}: greatest error over peak force (over a "
                                 "path's own peak: worst {:.1f}%, mean {:.1f}%)",
                                 diameter, opening, error.by_path.name, 100 * error.worst, 100 * error.mean),
                     error.overall, limit, {"ourselves"});
        EXPECT_LT(error.worst, 3 * limit);
        EXPECT_LT(error.mean, limit);
    }
}

TEST(Surrogate, FollowsTheWireAnalysisOnUnseenPaths) {
    check_accuracy(5, 65);
    check_accuracy(3, 65);
}

TEST(SlowSurrogate, FollowsTheWireAnalysisAtTheCornersOfItsRange) {
    for (const double diameter : {2, 8}) {
        for (const double opening : {40, 150}) check_accuracy(diameter, opening);
    }
}

TEST(SurrogateCache, ShippedWireNeedsNoTrainingAndAnotherStopsWhenAsked) {
    const Scratch folder;
    const SurrogateCache empty(folder / "");
    const auto stop = [] { return true; };
    EXPECT_TRUE(empty.holds(chain_link().weave));
    EXPECT_NO_THROW(empty.get(chain_link().weave, stop));
    const Weave other = chain_link(3, 65).weave;
    EXPECT_THROW(empty.get(other, stop), Interrupted);
    EXPECT_FALSE(empty.holds(other));
}

TEST(SurrogateCache, DamagedFileIsReplacedByTheSameWeightsOnAnyThreadCount) {
    const Weave weave = chain_link(3, 65).weave;
    const Surrogate first = cache().get(weave);
    const std::string stored = text_of(cache().file_for(weave));

    const Scratch folder;
    const SurrogateCache other(folder / "");
    write_whole(other.file_for(weave), stored);
    EXPECT_TRUE(other.holds(weave));
    std::string damaged = stored;
    damaged.insert(damaged.rfind('.'), "1");
    for (const std::string& text : {stored.substr(0, 100), damaged}) {
        write_whole(other.file_for(weave), text);
        EXPECT_FALSE(other.holds(weave));
    }

    const int threads = omp_get_max_threads();
    omp_set_num_threads(threads + 1);
    EXPECT_EQ(to_fields(other.get(weave)), to_fields(first));
    omp_set_num_threads(threads);
    EXPECT_EQ(text_of(other.file_for(weave)), stored);
}

}  // namespace
}  // namespace jakago::test
