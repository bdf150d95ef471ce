#include "tests/support/harness.hpp"

#include "host/fem/solve/solve.hpp"

#include <fmt/core.h>

#include "host/io/encoding.hpp"
#include "host/io/input_error.hpp"

namespace jakago::test {

std::filesystem::path source_path(const std::string& relative) {
    return std::filesystem::path(JAKAGO_SOURCE_DIR) / relative;
}

std::string text_of(const std::filesystem::path& path) {
    return read_bytes(path, 1 << 30);
}

Scene shipped(const std::string& name, const Overrides& overrides) {
    return read_scene(source_path("scenes/" + name + ".toml"), overrides);
}

Scene from_text(const std::string& text, const Overrides& overrides) {
    return parse_scene(text, "scene.toml", overrides);
}

const SurrogateCache& cache() {
    static const SurrogateCache shared(JAKAGO_TEST_CACHE);
    return shared;
}

double Solved::probe(const std::string& name, int stage) const {
    const auto index = std::ranges::find(model.probes, name, &Probe::name) - model.probes.begin();
    return (stage < 0 ? outcome.stages.back() : outcome.stages.at(stage)).probes.at(index);
}

ElementOutput Solved::read(const ElementAddress& element) const {
    return outcome.snapshot(model).read(element);
}

Solved run(Model model, const Backend& backend) {
    train_surrogates(model, cache());
    Observer nobody;
    Outcome outcome = solve(model, backend, nobody);
    return {std::move(model), std::move(outcome)};
}

Solved run(const Scene& scene, const Backend& backend) {
    return run(build_model(scene), backend);
}

std::string refusal(const std::string& text, const Overrides& overrides) {
    try {
        build_model(from_text(text, overrides));
    } catch (const InputError& error) {
        return error.what();
    }
    return {};
}

Scratch::Scratch() {
    std::string pattern = std::filesystem::temp_directory_path() / "jakago-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a scratch folder");
    path_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

::testing::AssertionResult within(double fraction, double found, double expected) {
    if (std::abs(found - expected) <= fraction * std::abs(expected)) return ::testing::AssertionSuccess();
    return ::testing::AssertionFailure()
           << found << " is " << 100 * (found / expected - 1) << "% from " << expected;
}

namespace {

void record(const std::string& row) {
    static int count = 0;
    ::testing::Test::RecordProperty(fmt::format("row{}", ++count), row);
}

}  // namespace

void verify(const std::string& section, const std::string& what, double found, double reference,
            double fraction, const Basis& basis) {
    record(fmt::format("{}|{}|{}|{}|{}|{}|{}", basis.kind, section, what, found, reference, fraction,
                       basis.changed));
    EXPECT_TRUE(within(fraction, found, reference)) << what;
}

void verify_error(const std::string& section, const std::string& what, double error, double limit,
                  const Basis& basis) {
    record(fmt::format("{}|{}|{}|{}|limit|{}|{}", basis.kind, section, what, error, limit, basis.changed));
    EXPECT_LT(error, limit) << what;
}

ChainLinkSpec chain_link(double diameter, double opening) {
    const Scene scene = shipped("panel", {fmt::format("materials.mesh.wire_diameter={} mm", diameter),
                                          fmt::format("materials.mesh.opening={} mm", opening)});
    return std::get<ChainLinkSpec>(std::get<WireMeshSpec>(scene.materials.at("mesh").law));
}

}  // namespace jakago::test
