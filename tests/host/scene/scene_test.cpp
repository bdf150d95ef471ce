#include <gmock/gmock.h>

#include "host/io/units.hpp"
#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::string refused(const std::string& scene, const Overrides& overrides) {
    return refusal(text_of(source_path("scenes/" + scene + ".toml")), overrides);
}

std::string wall_with(const std::string& from, const std::string& to) {
    std::string text = text_of(source_path("scenes/wall.toml"));
    return text.replace(text.find(from), from.size(), to);
}

TEST(Scene, ShippedScenesAreAcceptedWithoutWarnings) {
    for (const auto& file : std::filesystem::directory_iterator(source_path("scenes"))) {
        if (file.path().extension() != ".toml") continue;
        if (text_of(file).find("[model]") == std::string::npos) continue;  // materials alone, for `cell`
        EXPECT_THAT(build_model(read_scene(file)).warnings, ElementsAre()) << file;
    }
}

TEST(Scene, MisspeltKeyIsOneErrorWithItsPlaceAndRemedy) {
    EXPECT_EQ(refusal(wall_with("opening =", "openning =")),
              "scene.toml:25:12: materials.mesh.openning is not a known key. Did you mean \"opening\"?");
}

TEST(Scene, SlipOfUnitsIsNamed) {
    EXPECT_EQ(refusal(wall_with("\"5 mm\"", "5")),
              "scene.toml:24:17: materials.mesh.wire_diameter is 5 m, too thick for the 65 mm opening. Did "
              "you mean \"5 mm\"?");
    EXPECT_THAT(shipped("wall", {"materials.sand.unit_weight=18"}).warnings,
                ElementsAre(HasSubstr("\"18 kN/m3\"")));
}

TEST(Scene, AllErrorsAreListedAtOnce) {
    EXPECT_THAT(refused("wall", {"model.batter=5 kPa", "materials.sand.poisson=0.5", "model.infill=rock"}),
                AllOf(HasSubstr("model.batter"), HasSubstr("sand.poisson"), HasSubstr("model.infill")));
}

TEST(Scene, EachFaultIsRefusedByName) {
    const std::vector<std::array<std::string, 3>> cases{
        {"wall", "model.kind=wal", "Did you mean \"wall\"?"},
        {"wall", "model.length=-1", "model.length is -1, but must be more than 0"},
        {"wall", "model.length=nan", "must be a number"},
        {"wall", "model.length=true", "must be a length"},
        {"wall", "model.courses=[]", "model.courses is empty"},
        {"wall", "model.courses.1.setback=5", "does not rest on the one below"},
        {"wall", "model.courses.7.width=1", "not a position in a list of 3"},
        {"wall", "model.mesh=sand", "must be a material that is wire mesh"},
        {"wall", "model.backfill.material=snad", "no material has that name"},
        {"wall", "model.element_size=0.1 mm", "GB of memory"},
        {"wall", "materials.sand.dilation=40", "more than the friction angle"},
        {"wall", "materials.sand.density=1800", "Give one of them"},
        {"wall", "materials.mesh.thickness=6 mm", "2.5 wire diameters"},
        {"wall", "probes.0.group=crst", "no such group. Did you mean \"crest\"?"},
        {"wall", "probes.0.name=steps", "already heads a column"},
        {"wall", "format=2", "reads up to 1"},
        {"wall", "nonsense", "KEY=VALUE"},
        {"panel", "model.plate=1 m", "does not fit"},
        {"panel", "stages.0.loads.0.pressure=1", "exactly one of"},
        {"panel", "stages.0.loads=[{group='edges', pressure=1}]", "not a surface"},
        {"panel", "probes.0.quantity=axial_force", "no element with"},
        {"block", "model.divisions=[100000, 100000, 100000]",
         "model.divisions asks for about 1e+15 elements"},
        {"block", "model.divisions=[4, 4, 2.5]", "whole number"},
        {"block", "parts.0.group=xmin", "no free volume"},
        {"block", "supports.0.fix=['w']", "supports.0.fix.0"},
        {"block", "probes.0={name='p', at=[0, 0, 2000], quantity='stress.zz'}", "outside the model"},
        {"block", "stages=[]", "stages is empty"},
    };
    for (const auto& [scene, assignment, cause] : cases)
        EXPECT_THAT(refused(scene, {assignment}), HasSubstr(cause)) << assignment;
}

TEST(Scene, BrokenTomlIsRefusedWithItsLine) {
    EXPECT_THAT(refusal(wall_with("\"8 m\"", "8 m")), HasSubstr("scene.toml:6:"));
    EXPECT_THAT(refusal(""), HasSubstr("model is missing"));
}

TEST(Scene, OverridesReachIntoTablesAndLists) {
    const Scene scene = shipped("wall", {"materials.sand.friction=32", "model.courses.0.width=2.5 m",
                                         "model.courses.1.width=\"2 m\""});
    const auto& wall = wall_of(scene);
    EXPECT_DOUBLE_EQ(std::get<MohrCoulombSpec>(scene.materials.at("sand").law).friction, 32 * degree);
    EXPECT_EQ(wall.courses[0].width, 2.5);
    EXPECT_EQ(wall.courses[1].front, 0.5);
}

}  // namespace
}  // namespace jakago::test
