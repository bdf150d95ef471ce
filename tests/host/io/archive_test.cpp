#include "host/io/archive.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "jakago/error.hpp"

namespace jakago::test {
namespace {

struct FirstSolver {
    int steps = 0;
    std::vector<double> dropped = {};
    std::vector<std::optional<std::string>> notes = {};

    void transfer(Archive& archive) { archive("steps", steps)("dropped", dropped)("notes", notes); }
};

/// It lists its fields in another order, has lost one and gained one, and now counts steps in pairs.
struct LaterSolver {
    static constexpr int record_version = 2;

    std::vector<std::optional<std::string>> notes = {};
    double gained = 7;
    int steps = 0;

    void transfer(Archive& archive) {
        archive("notes", notes).added("gained", gained)("steps", steps);
        if (archive.version() < 2) steps /= 2;
    }
};

template <class Read, class Written>
Read read_back(Written written, const char* name = "solver") {
    std::stringstream stream;
    Archive out(stream);
    out("solver", written);
    Read read{};
    Archive(stream, stream.str().size(), Archive::newest_format)(name, read);
    return read;
}

auto is_refused_for(const char* cause) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
}

TEST(Archive, LaterSolverReadsAnEarlierRecordByItsNamesAndItsVersion) {
    const auto later = read_back<LaterSolver>(FirstSolver{10, {1, 2, 3}, {"a", std::nullopt, "b"}});
    EXPECT_EQ(later.steps, 5);
    EXPECT_EQ(later.gained, 7);
    EXPECT_THAT(later.notes, testing::ElementsAre("a", std::nullopt, "b"));
    EXPECT_EQ(read_back<LaterSolver>(LaterSolver{{}, 3, 10}).gained, 3);
}

TEST(Archive, RecordThatIsNewerMissingOrOfAnotherTypeIsRefusedByName) {
    EXPECT_THAT([] { read_back<FirstSolver>(LaterSolver{}); }, is_refused_for("\"solver\" is of version 2"));
    EXPECT_THAT([] { read_back<FirstSolver>(FirstSolver{}, "other"); }, is_refused_for("no \"other\""));
    EXPECT_THAT([] { read_back<int>(1.5); }, is_refused_for("\"solver\" is of another type"));
}

}  // namespace
}  // namespace jakago::test
