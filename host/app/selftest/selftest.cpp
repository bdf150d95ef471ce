#include "host/app/selftest/selftest.hpp"

#include <fmt/core.h>

#include "host/app/backend_choice.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cuda/backend.hpp"

namespace jakago {
namespace {

constexpr double most_difference = 0.01;

struct SelftestCase {
    const char *name, *scene;
    std::vector<std::string> changes = {};
};

/// Together they have every element and every law.
std::vector<SelftestCase> selftest_cases() {
    return {{"solids of each law", "solids"},
            {"the same in plane strain",
             "solids",
             {"model.size=[5, 1]", "model.divisions=[5, 1]",
              "supports=[{group='xmin', fix=['x']}, {group='ymin', fix=['y']}]"}},
            {"sheets, a shell and a beam", "sheets"},
            {"a wall of chain-link baskets", "wall"},
            {"the coarse space", "column"},
            {"frozen history", "column", {"solver.history=frozen", "model.divisions=[1, 1, 4]"}},
            {"contact and dynamics", "impact"}};
}

Model selftest_model(const SelftestCase& which, const char* precision) {
    static const std::map<std::string, const char*> scenes{
#include "selftest.inc"
    };
    std::vector<std::string> changes = which.changes;
    changes.push_back(fmt::format("solver.precision={}", precision));
    Model model = build_model(parse_scene(scenes.at(which.scene), which.scene, changes));
    train_surrogates(model, SurrogateCache());
    return model;
}

Outcome solve_unwatched(const Model& model, const Backend& backend) {
    Observer nobody;
    return solve(model, backend, nobody);
}

/// The greatest in any displacement, over the greatest displacement, or in any probe.
double difference_between(const Outcome& found, const Outcome& reference) {
    if (found.verdict.status != Status::converged || reference.verdict.status != Status::converged)
        return std::numeric_limits<double>::infinity();
    double greatest = tiny;
    double worst = 0;
    const auto widen = [&](double difference) { worst = difference <= worst ? worst : difference; };
    const std::vector<Point>& expected = reference.state.displacement;
    for (const Point& displacement : expected) greatest = std::max(greatest, norm(displacement));
    for (std::size_t node = 0; node < expected.size() && !std::isnan(worst); ++node)
        widen(norm(found.state.displacement[node] - expected[node]) / greatest);
    for (std::size_t i = 0; i < reference.stages.back().probes.size() && !std::isnan(worst); ++i)
        widen(std::abs(found.stages.back().probes[i] / reference.stages.back().probes[i] - 1));
    return worst;
}

/// On a cube that grows until its steps take long enough to time.
std::string rate_of(const Backend& backend, const char* precision) {
    constexpr int longest_side = 100;
    constexpr double long_enough = 0.2;
    for (int side = 6;; side = std::min(side * 8 / 5, longest_side)) {
        const Model model =
            selftest_model({"",
                            "column",
                            {fmt::format("model.divisions=[{0}, {0}, {0}]", side), "model.size=[8, 8, 8]",
                             "solver={max_steps=100}", "materials.soil.law=mohr-coulomb",
                             "materials.soil.cohesion=0", "materials.soil.friction=30"}},
                           precision);
        const Outcome outcome = solve_unwatched(model, backend);
        if (outcome.seconds > long_enough || side == longest_side)
            return fmt::format("{}, {}: {:.3g} million updates a second, on {} Mohr-Coulomb hexahedra",
                               backend.name, precision, outcome.element_steps / outcome.seconds / 1e6,
                               model.element_count());
    }
}

}  // namespace

bool selftest_job(const Job& job, const std::function<void(const std::string&)>& print) {
    const ThreadLimit limit(job.thread_count());
    Job chosen = job;
    chosen.communicator = {};  // the first rank alone gets here
    if (lower_case(job.backend) == "auto") {
        const cuda::FoundDevice found = cuda::find_device();
        chosen.backend = found.device ? "cuda" : "cpu";
        if (!found.device) print("No GPU is tested, because " + found.why_not + ".");
        if (!found.device && cuda::has_driver()) {
            print(
                "This machine has NVIDIA's driver, so that is a failure. --backend cpu tests the CPU back "
                "end.");
            return false;
        }
    }
    const Backend backend = choose_backend(chosen, job.thread_count(), Model()).backend;
    const Backend scalar = cpu::backend(cpu::Lanes::one, 1);
    print(fmt::format("jakago {}: the {} back end ({}), against the scalar one in double\n", JAKAGO_VERSION,
                      backend.name, backend.detail));
    print(fmt::format("{:<30}{:>10}{:>10}", "greatest difference", "mixed", "double"));
    bool all_agree = true;
    for (const SelftestCase& which : selftest_cases()) {
        const Outcome reference = solve_unwatched(selftest_model(which, "double"), scalar);
        const auto difference_in = [&](const char* precision) {
            Model model = selftest_model(which, precision);
            model.solver.max_steps = 3 * reference.steps;
            return difference_between(solve_unwatched(model, backend), reference);
        };
        const double mixed = difference_in("mixed");
        const double full = difference_in("double");
        const bool agrees = mixed <= most_difference && full <= most_difference;
        print(fmt::format("{:<30}{:>10.1e}{:>10.1e}  {}", which.name, mixed, full,
                          agrees ? "agrees" : "DIFFERS"));
        all_agree = all_agree && agrees;
    }
    print("");
    for (const char* precision : {"mixed", "double"}) print(rate_of(backend, precision));
    print(rate_of(scalar, "mixed"));
    print(all_agree
              ? "\nEvery case agrees within 1%."
              : "\nThis back end gives other answers. Do not design with it, and please report these lines.");
    return all_agree;
}

}  // namespace jakago
