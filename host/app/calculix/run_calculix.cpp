#include "host/app/calculix/run_calculix.hpp"

#include <fmt/core.h>

#include <chrono>
#include <fstream>
#include <sstream>

#include "host/app/calculix/calculix.hpp"
#include "host/io/files.hpp"
#include "host/io/input_error.hpp"
#include "host/io/process.hpp"
#include "host/io/units.hpp"

#include "host/io/words.hpp"

namespace jakago {
namespace {

constexpr const char* log_name = "calculix.log";

void run_in(const std::filesystem::path& folder, const std::string& program, const std::string& argument,
            int threads, const std::function<bool()>& wants_stop) {
    try {
        run_command({{program, argument}, folder, log_name, {fmt::format("OMP_NUM_THREADS={}", threads)}},
                    wants_stop);
    } catch (const std::system_error& fault) {
        throw InputError(fmt::format(
            "jakago compare: cannot start CalculiX as \"{}\": {}. Give its path after --calculix.", program,
            fault.code().message()));
    }
}

struct Printed {
    std::vector<Point> displacement;
    std::map<std::size_t, Point> contact_forces;
};

/// The tables of each step that ended. Step n ends at the sum of the steps' durations.
std::vector<Printed> read_tables(const std::filesystem::path& path, const Model& model) {
    std::vector<double> ends;
    for (const Stage& stage : model.stages)
        ends.push_back((ends.empty() ? 0 : ends.back()) + (stage.dynamics ? stage.dynamics->duration : 1));
    std::vector<Printed> steps;
    std::ifstream file(path);
    enum class Table { other, displacements, contact } table = Table::other;
    std::size_t part = 0;
    const auto is_at_end = [&](const std::string& heading, std::size_t step) {
        const double time =
            to_real(stripped(std::string_view(heading).substr(heading.rfind("time") + 4))).value_or(-1);
        return step < ends.size() && std::abs(time / ends[step] - 1) < 1e-6;
    };
    bool is_current = false;
    for (std::string line; std::getline(file, line);) {
        std::istringstream words(line);
        Point value{};
        std::size_t node = 0;
        if (line.starts_with(" displacements")) {
            is_current = is_at_end(line, steps.size());
            if (is_current) steps.push_back({std::vector<Point>(model.coordinates.size()), {}});
            table = is_current ? Table::displacements : Table::other;
        } else if (const std::size_t at = line.find("slave set A"); at != std::string::npos) {
            part = std::stoul(line.substr(at + 11));
            table = Table::other;
        } else if (line.find("total surface force") != std::string::npos) {
            table = is_current ? Table::contact : Table::other;
        } else if (table == Table::displacements && words >> node >> value.x >> value.y >> value.z) {
            if (node >= 1 && node <= model.node_count()) steps.back().displacement[node - 1] = value;
        } else if (table == Table::contact && words >> value.x >> value.y >> value.z) {
            steps.back().contact_forces[part] = value;
            table = Table::other;
        }
    }
    return steps;
}

/// CalculiX passes over a card that it does not know, or puts it in the wrong place, and solves elastic
/// ground. So it is first given a cube to crush, which swells sideways by 1.4% if it yields and by 0.1% if
/// not.
bool lets_soil_yield(const std::string& program, const std::filesystem::path& folder) {
    const auto soil = MohrCoulomb<double>::from_strength(Elastic<double>::from_young(1e8, 0.2), 1e4,
                                                         30 * degree, 30 * degree, unlimited);
    write_whole(folder / "trial.inp",
                "*NODE\n1,0,0,0\n2,1,0,0\n3,1,1,0\n4,0,1,0\n5,0,0,1\n6,1,0,1\n7,1,1,1\n8,0,1,1\n"
                "*ELEMENT,TYPE=C3D8,ELSET=CUBE\n1,1,2,3,4,5,6,7,8\n" +
                    soil_cards("CUBE", soil) +
                    "\n*NSET,NSET=ALL,GENERATE\n1,8\n*NSET,NSET=TOP,GENERATE\n5,8\n*NSET,NSET=CORNER\n7\n"
                    "*STEP\n*STATIC\n*BOUNDARY\nALL,2,3\n1,1\n4,1\n5,1\n8,1\nTOP,3,3,-0.005\n"
                    "*NODE PRINT,NSET=CORNER\nU\n*END STEP\n");
    std::filesystem::remove(folder / "trial.dat");
    run_in(folder, program, "trial", 1, [] { return false; });
    std::ifstream file(folder / "trial.dat");
    double swelling = 0;
    for (std::string line; std::getline(file, line);) {
        if (int node = 0; line.find_first_not_of(" 0123456789.E+-") == std::string::npos)
            std::istringstream(line) >> node >> swelling;
    }
    return swelling > 0.01;
}

}  // namespace

std::string calculix_version(const std::string& program, const Model& model,
                             const std::filesystem::path& folder) {
    run_in(folder, program, "-v", 1, [] { return false; });
    std::ifstream log(folder / log_name);
    std::string word;
    while (log >> word && word != "Version") {
    }
    int major = 0;
    int minor = 0;
    char point = 0;
    if (!(log >> major >> point >> minor))
        throw InputError(
            fmt::format("jakago compare: \"{}\" does not answer to -v as CalculiX does.", program));
    if (has_soil(model) && !lets_soil_yield(program, folder)) {
        throw InputError(
            fmt::format("jakago compare: \"{}\" is CalculiX {}.{}, which takes the deck's Mohr-Coulomb soil "
                        "as elastic. Use 2.23.",
                        program, major, minor));
    }
    return fmt::format("{}.{}", major, minor);
}

CalculixRun run_calculix(const std::string& program, const std::filesystem::path& deck, const Model& model,
                         int threads, const std::function<bool()>& wants_stop) {
    CalculixRun run;
    const std::filesystem::path tables = std::filesystem::path(deck).replace_extension(".dat");
    std::filesystem::remove(tables);
    const auto start = std::chrono::steady_clock::now();
    run_in(deck.parent_path(), program, deck.stem().string(), threads, wants_stop);
    run.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();

    const std::vector<Printed> steps = read_tables(tables, model);
    run.stages = steps.size();
    if (steps.empty()) return run;
    std::vector<Point> origin(model.coordinates.size());
    for (std::size_t stage = 0; stage < steps.size(); ++stage) {
        const std::vector<bool> placed = model.attached(stage);
        for (std::size_t node = 0; node < origin.size(); ++node) {
            if (!placed[node] || model.stages[stage].sets_datum)
                origin[node] = steps[stage].displacement[node];
        }
    }
    for (std::size_t node = 0; node < origin.size(); ++node)
        run.displacement.push_back(steps.back().displacement[node] - origin[node]);
    run.contact_forces = steps.back().contact_forces;
    return run;
}

}  // namespace jakago
