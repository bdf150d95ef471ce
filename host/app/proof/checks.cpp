#include "host/app/proof/checks.hpp"

#include <fmt/format.h>

#include "host/io/csv_table.hpp"
#include "host/io/words.hpp"

namespace jakago::proof {
namespace {

/// From the CPU's answer, as in the self-test.
constexpr double most_disagreement = 0.01;

/// What an update of the wall reads and writes, as `scripts/bench-page cuda` counts it.
constexpr double bytes_for_an_update = 798;

constexpr int stopped_by_the_limit = 4;  // the exit code

struct Sizes {
    Words wall, section, impact;
    int variants;
    std::array<std::pair<const char*, Words>, 2> long_walls;
    /// A straight wall repeats itself, so the CPU's short one has the same answers. Rough solutions do not.
    bool lengths_agree;
};

Sizes sizes_for(bool small) {
    const Words section{"model.section=true"};
    if (!small)
        return {
            {},
            section,
            {"model.element_size=0.1", "stages.0.duration=0.1"},
            256,
            {{{"1 million elements", {"model.length=280"}}, {"10 million elements", {"model.length=2800"}}}},
            true};
    const auto tiny = [](const std::string& extent) -> Words {
        return {extent,
                "model.element_size=1",
                "model.courses=[{width=1, height=0.5}]",
                "model.foundation={base_friction=30}",
                "solver.ramp=0.2",
                "solver.tolerance=1e-3"};
    };
    return {tiny("model.length=0.5"),
            tiny(section[0]),
            {},
            3,
            {{{"a longer wall", tiny("model.length=1")}, {"a still longer wall", tiny("model.length=1.5")}}},
            false};
}

void require(bool holds, const std::string& otherwise) {
    if (!holds) throw Shortfall(Shortfall::failed, otherwise);
}

/// Notes the greatest difference, and fails if it is too great.
std::string compare(const Json& found, const Json& expected, const Words& results, Json& figures) {
    double worst = 0;
    for (const std::string& result : results) {
        const double own = found.at(result);
        const double other = expected.at(result);
        const double difference = std::abs(own / other - 1);
        figures["difference"] = worst = std::max(worst, difference);
        require(difference <= most_disagreement,
                fmt::format("{} is {:.6g} on the card, and {:.6g} on the CPU", result, own, other));
    }
    return fmt::format("within {:.1e} of the CPU", worst);
}

std::string compare_walls(const Solved& found, const Solved& expected, Json& figures) {
    return compare(found.summary.at("wall"), expected.summary.at("wall"),
                   {"sway", "bulge", "settlement", "mesh_utilisation"}, figures);
}

Json timing_of(const Solved& run) {
    const double stepping = run.summary.at("seconds");
    return {{"elements", run.summary.at("elements")},
            {"steps", run.summary.at("steps")},
            {"seconds", run.seconds},
            {"stepping_seconds", stepping},
            {"updates_a_second", run.summary.at("element_steps").get<double>() / stepping},
            {"peak_memory", run.summary.at("peak_memory")}};
}

class Checks {
public:
    Checks(Runner& runner, bool small)
        : runner_(runner), sizes_(sizes_for(small)), patience_(small ? 10 : 1) {}

    const Sizes& sizes() const { return sizes_; }

    std::string selftest(Json& /*figures*/) {
        return last_line(runner_.run("selftest", {"selftest", "--backend=cuda"}, 60 * patience_).log);
    }

    std::string beside_cpu(const std::string& name, const Words& changes, Json& figures) {
        const Solved& card = wall(name, changes, "cuda");
        figures["card"] = timing_of(card);
        const Solved& cpu = wall(name, changes, "cpu");
        figures["cpu"] = timing_of(cpu);
        return fmt::format("{}; {:.2f} s, and {:.2f} s on the CPU", compare_walls(card, cpu, figures),
                           card.seconds, cpu.seconds);
    }

    std::string repeat(Json& figures) {
        wall("wall", sizes_.wall, "cuda");
        return same_bits(wall("again", sizes_.wall, "cuda"), figures);
    }

    std::string resume(Json& figures) {
        const std::int64_t half =
            wall("wall", sizes_.wall, "cuda").summary.at("steps").get<std::int64_t>() / 2;
        runner_.solve("resumed", "wall.toml", sizes_.wall, "cuda", short_limit(),
                      {fmt::format("--set=solver.max_steps={}", half)}, stopped_by_the_limit);
        return same_bits(
            runner_.solve("resumed", "wall.toml", sizes_.wall, "cuda", short_limit(), {"--resume"}), figures);
    }

    std::string impact(Json& figures) {
        const Solved card = runner_.solve("impact-cuda", "impact.toml", sizes_.impact, "cuda", short_limit());
        figures["card"] = timing_of(card);
        const Solved cpu = runner_.solve("impact-cpu", "impact.toml", sizes_.impact, "cpu", short_limit());
        return compare(card.summary.at("rockfall"), cpu.summary.at("rockfall"),
                       {"peak_force", "penetration", "movement"}, figures);
    }

    /// The CPU solves the first variant and the last.
    std::string scan(Json& figures) {
        const auto [rows, seconds] = scan_on("cuda", sizes_.variants);
        figures = {{"sections", rows.size()},
                   {"seconds", seconds},
                   {"sections_a_second", static_cast<double>(rows.size()) / seconds}};
        const Json ends = scan_on("cpu", 2).first;
        const auto both_ends = [](const Json& all) {
            return Json{{"first", all.front()}, {"last", all.back()}}.flatten();
        };
        const std::string agreement = compare(
            both_ends(rows), both_ends(ends),
            {"/first/wall.sway", "/first/wall.bulge", "/last/wall.sway", "/last/wall.bulge"}, figures);
        return fmt::format("{}; {:.3g} sections a second", agreement,
                           figures["sections_a_second"].get<double>());
    }

    std::string long_wall(std::size_t which, double copy_rate, Json& figures) {
        const Words& changes = sizes_.long_walls.at(which).second;
        const std::string name = fmt::format("long-{}", which + 1);
        const Solved card =
            runner_.solve(name + "-cuda", "wall.toml", changes, "cuda", which == 0 ? 60 * patience_ : 240);
        OutputFolder(runner_.folder() / (name + "-cuda"), {"run", "", {}}, {})
            .remove([](const std::string& file) { return file.starts_with("results"); });  // gigabytes
        const Json& timing = figures["card"] = timing_of(card);
        const double rate = timing["updates_a_second"];
        const double stepping = timing["stepping_seconds"];
        const double of_copy_rate = rate * bytes_for_an_update / copy_rate;
        figures["fraction_of_copy_rate"] = of_copy_rate;
        const Solved& cpu =
            sizes_.lengths_agree ? wall("wall", sizes_.wall, "cpu") : wall(name, changes, "cpu");
        return fmt::format(
            "{}; {:.1f} s stepping and {:.1f} s outside; {:.4g} million updates a second, {:.0f}% of the "
            "copy rate",
            compare_walls(card, cpu, figures), stepping, card.seconds - stepping, rate / 1e6,
            100 * of_copy_rate);
    }

    /// A few steps of every stage of a coarse section, with each array in an allocation of its own.
    std::string sanitize(const std::string& tool, Json& /*figures*/) {
        const Words command{sanitizer(), "--tool",           tool, "--target-processes",
                            "all",       "--error-exitcode", "99"};
        const Words rough{"model.section=true", "model.element_size=1", "solver.ramp=0.02",
                          "solver.tolerance=0.05"};
        const Finished done =
            runner_.start(tool, with_changes({"run", "wall.toml", "--backend=cuda", "-o", tool}, rough),
                          40 * patience_, command, {"JAKAGO_GPU_POOL=off"});
        require(done.code == 0,
                fmt::format("exit code {}. {}.log ends: {}", done.code, tool, last_line(done.log)));
        return last_line(done.log);
    }

private:
    double short_limit() const { return 30 * patience_; }

    /// Each is solved once, however many checks use it. So is one that fails.
    const Solved& wall(const std::string& name, const Words& changes, const std::string& backend) {
        const std::string folder = name + "-" + backend;
        const auto [entry, is_new] = walls_.try_emplace(folder);
        std::optional<Solved>& solved = entry->second;
        if (is_new) solved = runner_.solve(folder, "wall.toml", changes, backend, 2 * short_limit());
        if (!solved) throw Shortfall(Shortfall::not_run, "it needs the run " + folder + ", which failed");
        return *solved;
    }

    std::string same_bits(const Solved& again, Json& figures) {
        const std::string first = wall("wall", sizes_.wall, "cuda").summary.at("state_hash");
        const std::string second = again.summary.at("state_hash");
        figures["state_hashes"] = {first, second};
        require(first == second, fmt::format("the state's hash is {}, and it was {}", second, first));
        return "the same state, " + first;
    }

    /// The numbers in each row of its table, and its seconds.
    std::pair<Json, double> scan_on(const std::string& backend, int variants) {
        const std::string name = "scan-" + backend;
        const Words arguments{
            "scan", "wall.toml", "--backend=" + backend,
            "-o",   name,        fmt::format("--vary=materials.sand.friction=30:36:{}", variants)};
        const double seconds =
            runner_.run(name, with_changes(arguments, sizes_.section), 90 * patience_).seconds;
        const CsvTable table = read_csv_table(runner_.folder() / name / "scan.csv", {});
        Json rows = Json::array();
        for (const CsvTable::Row& row : table.rows) {
            if (std::ranges::count(row.cells, "converged") == 0) continue;
            Json& numbers = rows.emplace_back();
            for (std::size_t i = 0; i < row.cells.size(); ++i) {
                if (const std::optional<double> number = to_real(row.cells[i]))
                    numbers[table.columns[i].name] = *number;
            }
        }
        require(std::ssize(rows) == variants,
                fmt::format("{} of {} variants converged on {}", rows.size(), variants, backend));
        return {rows, seconds};
    }

    /// Some machines do not let it attach to a program. That shows on one that launches no kernel.
    const std::string& sanitizer() {
        if (sanitizer_.empty() && why_no_sanitizer_.empty()) {
            why_no_sanitizer_ = "compute-sanitizer is not installed";
            for (const char* path : {"compute-sanitizer", "/usr/local/cuda/bin/compute-sanitizer"}) {
                try {
                    const Finished done =
                        runner_.start("sanitizer", {"prove-gpu", "--card"}, short_limit(),
                                      {path, "--target-processes", "all", "--error-exitcode", "99"});
                    if (done.code == 0) return sanitizer_ = path;
                    why_no_sanitizer_ = "compute-sanitizer does not work here. See sanitizer.log";
                } catch (const std::system_error&) {
                    continue;
                } catch (const Shortfall& shortfall) {
                    why_no_sanitizer_ = shortfall.what();
                }
            }
        }
        if (sanitizer_.empty()) throw Shortfall(Shortfall::skipped, why_no_sanitizer_);
        return sanitizer_;
    }

    Runner& runner_;
    Sizes sizes_;
    double patience_;  ///< multiplies the limits on time
    std::map<std::string, std::optional<Solved>> walls_;
    std::string sanitizer_, why_no_sanitizer_;
};

}  // namespace

std::vector<Check> list_checks(Runner& runner, bool small, const double& copy_rate) {
    const std::map<std::string, const char*> scenes{
#include "proof.inc"
    };
    for (const auto& [name, text] : scenes) runner.files().write(name + ".toml", text);

    const auto checks = std::make_shared<Checks>(runner, small);
    const Sizes& sizes = checks->sizes();
    const auto long_wall = [&](std::size_t which) {
        return Check{sizes.long_walls.at(which).first,
                     [=, &copy_rate](Json& figures) { return checks->long_wall(which, copy_rate, figures); },
                     which > 0};
    };
    // The longest comes last, so that a slow machine has made the others when its time runs out.
    return {
        {"self-test", std::bind_front(&Checks::selftest, checks)},
        {"a wall beside the CPU", std::bind_front(&Checks::beside_cpu, checks, "wall", sizes.wall)},
        {"the wall again", std::bind_front(&Checks::repeat, checks)},
        {"the wall resumed", std::bind_front(&Checks::resume, checks)},
        {"a section beside the CPU", std::bind_front(&Checks::beside_cpu, checks, "section", sizes.section)},
        {"dynamics with contact", std::bind_front(&Checks::impact, checks)},
        {fmt::format("a scan of {} sections", sizes.variants), std::bind_front(&Checks::scan, checks)},
        long_wall(0),
        {"memcheck", std::bind_front(&Checks::sanitize, checks, "memcheck")},
        {"racecheck", std::bind_front(&Checks::sanitize, checks, "racecheck")},
        {"initcheck", std::bind_front(&Checks::sanitize, checks, "initcheck")},
        long_wall(1)};
}

}  // namespace jakago::proof
