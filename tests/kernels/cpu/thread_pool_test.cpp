#include "kernels/cpu/thread_pool.hpp"

#include <gmock/gmock.h>

namespace jakago::test {
namespace {

/// More threads than cores, so that some are asleep or have no core when a round begins.
TEST(ThreadPool, DoesEachTaskOfEachRoundOnce) {
    cpu::ThreadPool pool(9);
    std::vector<int> done(40);
    std::vector<int> expected(40);
    for (std::size_t round = 0; round < 4000; ++round) {
        const std::size_t count = round % 41;
        pool.run(count, [&](std::size_t task) { ++done[task]; });
        for (std::size_t task = 0; task < count; ++task) ++expected[task];
        ASSERT_EQ(done, expected);
        if (round % 500 == 0) std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
}

TEST(ThreadPool, PassesOnAnExceptionAndCarriesOn) {
    cpu::ThreadPool pool(3);
    const auto fail_at_the_end = [](std::size_t task) {
        if (task == 19) throw std::bad_alloc();
    };
    EXPECT_THROW(pool.run(20, fail_at_the_end), std::bad_alloc);
    std::atomic<std::size_t> sum = 0;
    pool.run(19, [&](std::size_t task) { sum += task; });
    EXPECT_EQ(sum, 171);
}

}  // namespace
}  // namespace jakago::test
