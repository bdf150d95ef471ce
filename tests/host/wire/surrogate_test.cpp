#include "host/wire/surrogate.hpp"

#include <omp.h>

#include "host/support/files.hpp"
#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

Weave usual_weave() {
    return std::get<ChainLinkSpec>(shipped("wall").materials.at("mesh").law).weave;
}

TEST(SurrogateCache, DamagedFileIsReplacedByTheSameWeightsOnAnyThreadCount) {
    const Weave weave = usual_weave();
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
