// Helpers that many tests share.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "host/models/wall/structure.hpp"
#include "kernels/cpu/backend.hpp"

namespace jakago::test {

using Overrides = std::vector<std::string>;

std::filesystem::path source_path(const std::string& relative);
std::string text_of(const std::filesystem::path& path);

/// One of the scenes in scenes/, by its name.
Scene shipped(const std::string& name, const Overrides& overrides = {});
Scene from_text(const std::string& text, const Overrides& overrides = {});

inline const WallSpec& wall_of(const Scene& scene) {
    return dynamic_cast<const MadeOfBaskets<WallSpec>&>(*scene.structure).spec();
}

/// Surrogates are shared through the build folder, so that each is trained once in a test run.
const SurrogateCache& cache();

struct Solved {
    Model model;
    Outcome outcome;

    Status status() const { return outcome.verdict.status; }
    /// At the end of the run, or of the given stage.
    double probe(const std::string& name, int stage = -1) const;
    WallResults wall() const { return WallMeasurements::of(outcome).found; }
    MeshResults mesh() const { return outcome.results.mesh.value(); }
    ElementOutput read(const ElementAddress& element) const;
};

Solved run(Model model, const Backend& backend = cpu::backend());
Solved run(const Scene& scene, const Backend& backend = cpu::backend());

/// The message with which a scene is refused, or an empty string.
std::string refusal(const std::string& text, const Overrides& overrides = {});

/// A folder that is removed afterwards.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

::testing::AssertionResult within(double fraction, double found, double expected);

/// Where a reference comes from, and what was not left at the product's defaults.
struct Basis {
    const char* kind = "outside";  ///< or "calibration" or "ourselves"
    const char* changed = "";
};

/// Checks a value against a reference, and records both for the verification page.
void verify(const std::string& section, const std::string& what, double found, double reference,
            double fraction, const Basis& basis = {});
/// The same, for an error that must stay under a limit.
void verify_error(const std::string& section, const std::string& what, double error, double limit,
                  const Basis& basis = {});

/// The chain-link mesh of the plate tests, with another wire or opening in millimetres.
ChainLinkSpec chain_link(double diameter = 5, double opening = 65);

}  // namespace jakago::test
