#include <fmt/core.h>
#include <omp.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "host/cli/commands.hpp"
#include "host/scene/input_error.hpp"

namespace jakago::cli {
namespace {

constexpr const char* examples = R"(Examples:
  jakago new wall > wall.toml
  jakago check wall.toml
  jakago run wall.toml --set materials.sand.friction=32 -o results/firmer

Exit codes: 0 converged, 1 the machine failed, 2 bad input, 3 collapsed, 4 undecided, 130 interrupted.)";

CLI::App* add_scene_command(CLI::App& app, const char* name, const char* job, Options& options) {
    CLI::App* command = app.add_subcommand(name, job);
    command->add_option("SCENE", options.scene, "The scene's TOML file")->required();
    command->add_option("-o,--output", options.output, "Where results go (default: results/<scene name>)")
        ->type_name("DIR");
    command->add_option("--set", options.overrides, "Change a key of the scene; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    command
        ->add_option("--backend", options.backend,
                     "auto takes a GPU if there is one; scalar is the one-lane reference")
        ->transform(CLI::IsMember({"auto", "cuda", "cpu", "scalar"}, CLI::ignore_case));
    command->add_option("--threads", options.threads, "CPU threads (default: one for each core)")
        ->check(CLI::Range(1, 1024));
    command->add_flag("-q,--quiet", options.quiet, "Show no progress");
    return command;
}

int dispatch(int argc, char** argv) {
    CLI::App app("jakago: how gabion walls lean, bulge and break", "jakago");
    app.set_version_flag("--version", "jakago " JAKAGO_VERSION);
    app.footer(examples);
    app.require_subcommand(0, 1);

    Options options;
    std::string kind;
    const CLI::App* run_command =
        add_scene_command(app, "run", "Solve a scene, and write its results", options);
    const CLI::App* check_command =
        add_scene_command(app, "check", "Read, mesh and validate a scene, without solving", options);
    const CLI::App* cell_command = add_scene_command(
        app, "cell", "Analyse a scene's wire meshes: curves, strengths and surrogate errors", options);
    const CLI::App* compare_command =
        add_scene_command(app, "compare", "Solve a scene by relaxation and by Newton, side by side", options);
    CLI::App* export_command = add_scene_command(app, "export", "Write a scene as a CalculiX deck", options);
    std::string deck;
    std::string solid = "C3D8I";
    export_command->add_option("FILE", deck, "The .inp file to write")->required();
    export_command->add_option("--solid", solid, "CalculiX's element for solids")
        ->transform(CLI::IsMember({"C3D8I", "C3D8R", "C3D8"}, CLI::ignore_case));
    CLI::App* new_command = app.add_subcommand("new", "Print a commented scene to start from");
    new_command->add_option("KIND", kind, "The kind of model, such as wall")->required();
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? exit_code::success : exit_code::bad_input;
    }

    if (options.threads > 0) omp_set_num_threads(options.threads);
    if (run_command->parsed()) return run(options);
    if (check_command->parsed()) return check(options);
    if (cell_command->parsed()) return cell(options);
    if (compare_command->parsed()) return compare(options);
    if (export_command->parsed()) return export_deck(options, deck, solid);
    if (new_command->parsed()) return print_template(kind);
    fmt::print(stderr, "{}", app.help());
    return exit_code::bad_input;
}

}  // namespace
}  // namespace jakago::cli

int main(int argc, char** argv) {
    using namespace jakago::cli;
    std::signal(SIGXFSZ, SIG_IGN);  // a file-size limit then fails the write, which can be cleaned up
    try {
        const int code = dispatch(argc, argv);
        if (std::fflush(stdout) != 0) throw std::runtime_error("cannot write to standard output");
        return code;
    } catch (const jakago::InputError& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return exit_code::bad_input;
    } catch (const std::bad_alloc&) {
        std::fputs("jakago: out of memory\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "jakago: %s\n", error.what());
    }
    return exit_code::machine_failed;
}
