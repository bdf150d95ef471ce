#include <fmt/core.h>
#include <omp.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "host/app/backend_choice.hpp"
#include "host/app/cli/commands.hpp"
#include "host/io/input_error.hpp"

/// OpenBLAS starts its threads as it is loaded, and they spin for about as long as a small model takes to
/// solve. This ends them, as it does itself before a fork. They come back if Newton's method needs them.
extern "C" [[gnu::weak]] int end_blas_threads() asm("blas_thread_shutdown_");

namespace jakago::cli {
namespace {

constexpr const char* examples = R"help(Examples:
  jakago open wall.toml
  jakago new wall > wall.toml
  jakago check wall.toml --set checks.code=eurocode-7-da1 -o results/sheet
  jakago size wall.toml -o results/sized
  jakago run wall.toml --set materials.sand.friction=32 -o results/firmer
  jakago run wall.toml --refine
  jakago scan wall.toml --vary materials.sand.friction=28:36:5 --vary model.batter=0,6
  jakago scan wall.toml --vary "materials.sand.friction=normal(30,2)" --samples 100

Exit codes: 0 converged, 1 the machine failed, 2 bad input, 3 collapsed, 4 undecided,
5 a check fails (with --strict) or no wall passes (size), 130 interrupted.)help";

CLI::App* add_machine_options(CLI::App* command, Options& options) {
    command
        ->add_option("--backend", options.backend,
                     "auto takes a GPU if the model suits it; scalar is the one-lane reference")
        ->transform(CLI::IsMember({"auto", "cuda", "cpu", "scalar"}, CLI::ignore_case));
    command->add_option("--threads", options.threads, "CPU threads (default: one for each core)")
        ->check(CLI::Range(1, 1024));
    return command;
}

CLI::App* add_scene_command(CLI::App& app, const char* name, const char* job, Options& options) {
    CLI::App* command = app.add_subcommand(name, job);
    command
        ->add_option_function<std::string>(
            "SCENE", [&](const std::string& path) { options.scene = path; }, "The scene's TOML file")
        ->required();
    command
        ->add_option_function<std::string>(
            "-o,--output", [&](const std::string& path) { options.output = path; },
            "Where results go (default: results/<scene name>)")
        ->type_name("DIR");
    command->add_option("--set", options.overrides, "Change a key of the scene; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    command
        ->add_option_function<std::string>(
            "--encoding", [&](const std::string& named) { options.encoding = Encoding(named); },
            "Of the text files that are not UTF-8, such as shift_jis, cp1252 or utf-16")
        ->type_name("NAME");
    add_machine_options(command, options);
    command->add_flag("--resume", options.resume,
                      "Carry on from what an earlier run or scan left in the folder");
    command->add_flag("-q,--quiet", options.quiet, "Show no progress");
    return command;
}

CLI::App* add_run_command(CLI::App& app, Options& options) {
    CLI::App* command = add_scene_command(app, "run", "Solve a scene, and write its results", options);
    command
        ->add_option("--checkpoint", options.checkpoint_interval,
                     "Seconds between checkpoints (default: 300)")
        ->check(CLI::NonNegativeNumber);
    return command;
}

CLI::App* add_scan_command(CLI::App& app, Options& options, ScanPlan& plan) {
    CLI::App* command =
        add_scene_command(app, "scan", "Solve many variants of a scene, and write scan.csv", options);
    command
        ->add_option(
            "--vary", plan.vary,
            "A,B,C or FROM:TO:COUNT; or normal, lognormal, uniform or triangular(...); may be repeated")
        ->type_name("KEY=VALUES")
        ->allow_extra_args(false);
    command
        ->add_option_function<std::string>(
            "--cases", [&](const std::string& path) { plan.cases = path; },
            "A table with a key over each column, and a case in each row")
        ->type_name("FILE.csv");
    command
        ->add_option("--samples", plan.samples,
                     "How many to draw from the distributions, as a Latin hypercube")
        ->check(CLI::Range(1, 1'000'000));
    command->add_option("--seed", plan.seed, "Of the samples (default: 1)");
    command
        ->add_option("--correlate", plan.correlate, "The correlation of two distributions; may be repeated")
        ->type_name("KEY,KEY=R")
        ->allow_extra_args(false);
    command
        ->add_option_function<std::string>(
            "--failure", [&](const std::string& event) { plan.failure = event; },
            "Aim the samples at an event such as \"checks.usage>1\", and estimate its probability, however "
            "small")
        ->type_name("RESULT>LIMIT");
    command->add_flag("--checks-only", plan.checks_only,
                      "Make the classical checks of each variant, and solve none");
    return command;
}

CLI::App* add_fit_command(CLI::App& app, Options& options, FitPlan& plan) {
    CLI::App* command = add_scene_command(
        app, "fit", "Find the properties that explain a survey, and the safety that follows", options);
    command
        ->add_option_function<std::string>(
            "--to", [&](const std::string& path) { plan.readings = path; },
            "A table with result, value and error")
        ->type_name("READINGS.csv")
        ->required();
    command
        ->add_option("--vary", plan.vary,
                     "What is known of a key beforehand, such as uniform(28,36); may be repeated")
        ->type_name("KEY=DISTRIBUTION")
        ->allow_extra_args(false);
    command->add_option("--built", plan.built, "When the building began, if the readings have dates")
        ->type_name("YYYY-MM-DD");
    command->add_option("--seed", plan.seed, "Of the runs (default: 1)");
    return command;
}

CLI::App* add_open_command(CLI::App& app, Options& options, int& port, bool& has_no_browser) {
    CLI::App* command =
        app.add_subcommand("open", "Draw a wall or a slope in the browser, and watch its checks change");
    command->add_option_function<std::string>(
        "SCENE", [&](const std::string& path) { options.scene = path; },
        "The scene's TOML file (default: a choice of templates)");
    command->add_option("--port", port, "On this machine (default: any that is free)")
        ->check(CLI::Range(0, 65535));
    command->add_flag("--no-browser", has_no_browser, "Only print the address");
    command
        ->add_option_function<std::string>(
            "--encoding", [&](const std::string& named) { options.encoding = Encoding(named); },
            "Of the files that the scene names, if they are not UTF-8")
        ->type_name("NAME");
    command->preparse_callback([&](std::size_t /*words*/) { options.scene = "."; });
    return add_machine_options(command, options);
}

CLI::App* add_compare_command(CLI::App& app, Options& options, std::optional<std::string>& calculix) {
    CLI::App* command = add_scene_command(
        app, "compare", "Solve a scene by relaxation and by Newton or CalculiX, side by side", options);
    command
        ->add_option_function<std::string>(
            "--calculix", [&](const std::string& program) { calculix = program; },
            "Compare with CalculiX, whose program is usually ccx")
        ->type_name("PROGRAM");
    return command;
}

CLI::App* add_export_command(CLI::App& app, Options& options, std::string& deck, std::string& solid) {
    CLI::App* command = add_scene_command(app, "export", "Write a scene as a CalculiX deck", options);
    command->add_option("FILE", deck, "The .inp file to write")->required();
    command->add_option("--solid", solid, "CalculiX's element for solids")
        ->transform(CLI::IsMember({"C3D8I", "C3D8R", "C3D8"}, CLI::ignore_case));
    return command;
}

CLI::App* add_refine_option(CLI::App* command, Options& options) {
    command->add_flag("--refine", options.refine,
                      "Solve again on a finer mesh with a slower ramp, and set the results side by side");
    return command;
}

CLI::App* add_proof_command(CLI::App& app, ProofPlan& plan) {
    CLI::App* command =
        app.add_subcommand("prove-gpu", "Prove and measure this machine's GPU, in under 8 minutes");
    command
        ->add_option_function<std::string>(
            "-o,--output", [&](const std::string& path) { plan.folder = path; },
            "Where proof.json and the logs go (default: results/gpu-proof)")
        ->type_name("DIR");
    command->add_flag("--small", plan.small, "Make every check on a tiny model, whose times say nothing");
    command->add_flag("--card", plan.only_card)->group("");  // the proof asks itself for this
    return command;
}

int dispatch(int argc, char** argv, const Communicator& communicator) {
    CLI::App app("jakago: how gabion walls lean, bulge and break", "jakago");
    app.set_version_flag("--version", [] { return "jakago " JAKAGO_VERSION "\n" + list_backends(); });
    app.footer(examples);
    app.require_subcommand(0, 1);

    Options options;
    options.communicator = communicator;
    ScanPlan plan;
    std::string kind;
    int port = 0;
    bool has_no_browser = false;
    const CLI::App* open_command = add_open_command(app, options, port, has_no_browser);
    CLI::App* run_command = add_refine_option(add_run_command(app, options), options);
    const CLI::App* scan_command = add_refine_option(add_scan_command(app, options, plan), options);
    FitPlan readings;
    const CLI::App* fit_command = add_fit_command(app, options, readings);
    CLI::App* check_command = add_scene_command(
        app, "check", "Validate a scene and make its classical checks; with -o, write the calculation sheet",
        options);
    for (CLI::App* command : {run_command, check_command})
        command->add_flag("--strict", options.strict, "Exit with 5 unless the design passes its checks");
    const CLI::App* size_command = add_scene_command(
        app, "size", "Find the lightest wall of stock baskets that passes the classical checks", options);
    const CLI::App* cell_command = add_scene_command(
        app, "cell", "Draw the curves of a scene's wire meshes and soils, and fit the soils to their tests",
        options);
    std::optional<std::string> calculix;
    const CLI::App* compare_command = add_compare_command(app, options, calculix);
    std::string deck;
    std::string solid = "C3D8I";
    const CLI::App* export_command = add_export_command(app, options, deck, solid);
    CLI::App* new_command = app.add_subcommand("new", "Print a commented scene to start from");
    new_command->add_option("KIND", kind, "The kind of model, such as wall")->required();
    const CLI::App* schema_command =
        app.add_subcommand("schema", "Print the JSON Schema of scenes, for an editor");
    const CLI::App* selftest_command = add_machine_options(
        app.add_subcommand("selftest", "Test a back end against the scalar one, and print its rates"),
        options);
    ProofPlan proof{argv[0]};
    const CLI::App* proof_command = add_proof_command(app, proof);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? exit_code::success : exit_code::bad_input;
    }

    // No rank begins until every rank has read its command line.
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    communicator.require_the_same(std::hash<std::string>()(chosen.empty() ? "" : chosen[0]->get_name()),
                                  "command");

    if (options.threads > 0) omp_set_num_threads(options.threads);
    if (run_command->parsed()) return run(options);
    if (scan_command->parsed()) return scan(options, plan);
    if (fit_command->parsed()) return fit(options, readings);
    if (!communicator.leads()) return exit_code::success;
    if (open_command->parsed()) return open_page(options, port, !has_no_browser);
    if (check_command->parsed()) return check(options);
    if (size_command->parsed()) return size(options);
    if (cell_command->parsed()) return cell(options);
    if (compare_command->parsed()) return compare(options, calculix);
    if (export_command->parsed()) return export_deck(options, deck, solid);
    if (selftest_command->parsed()) return selftest(options);
    if (proof_command->parsed()) return prove_gpu(proof);
    if (new_command->parsed()) return print_template(kind);
    if (schema_command->parsed()) return print_schema();
    fmt::print(stderr, "{}", app.help());
    return exit_code::bad_input;
}

}  // namespace
}  // namespace jakago::cli

int main(int argc, char** argv) {
    using namespace jakago::cli;
    std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then fails the write, which can be cleaned up
    if (end_blas_threads != nullptr) end_blas_threads();
    int code = exit_code::machine_failed;
    std::string fault;
    try {
        const int result = dispatch(argc, argv, jakago::Communicator::join());
        if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to standard output");
        code = result;
    } catch (const jakago::InputError& error) {
        fault = error.what();
        code = exit_code::bad_input;
    } catch (const std::bad_alloc&) {
        fault = "jakago: out of memory";
    } catch (const std::exception& error) {
        fault = std::string("jakago: ") + error.what();
    }
    return jakago::Communicator::leave(
        code, code == exit_code::machine_failed || code == exit_code::bad_input, fault);
}
