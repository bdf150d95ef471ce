#include <fmt/core.h>

#include <sstream>

#include "host/app/calculix/calculix.hpp"
#include "host/app/calculix/job.hpp"
#include "host/app/calculix/sealed_deck.hpp"
#include "host/app/cli/commands.hpp"
#include "host/io/input_error.hpp"

namespace jakago::cli {

int export_deck(const Options& options, const std::string& file, const std::string& solid) {
    if (lower_case(std::filesystem::path(file).extension().string()) != ".inp")
        throw InputError(file + ": the name of a CalculiX deck must end in .inp.");
    const Scene scene = options.read();
    require_replaceable(file, scene.inputs);
    const CommonModel common = common_model(scene);
    const Model& model = common.model;
    print_warnings(model.warnings);
    print_warnings({common.changes.begin(), common.changes.end()});
    std::ostringstream deck;
    write_calculix(deck, model, solid);
    write_sealed_deck(file, deck.view());
    fmt::print("Wrote {}. Its node n is point n - 1 of jakago's results.\n", file);
    if (has_soil(model))
        fmt::print(
            "It is written for CalculiX 2.23. Another may take its soil as elastic, which `compare "
            "--calculix` tests.\n");
    if (std::ranges::any_of(model.stages, &Stage::sets_datum) ||
        std::ranges::any_of(model.parts, &Part::first_stage))
        fmt::print(
            "CalculiX counts displacements from the very start, and not from a datum or from when a part is "
            "placed.\n");
    return exit_code::success;
}

}  // namespace jakago::cli
