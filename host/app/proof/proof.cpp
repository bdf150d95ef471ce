#include "host/app/proof/proof.hpp"

#include <fmt/core.h>

#include "host/app/proof/checks.hpp"
#include "kernels/cuda/backend.hpp"

namespace jakago {
namespace {

constexpr const char* proof_name = "proof.json";

std::string find_card(proof::Runner& runner, double& copy_rate, Json& card) {
    constexpr double limit = 60;
    card = Json::parse(proof::last_line(runner.run("card", {"prove-gpu", "--card"}, limit).log));
    if (card.contains("why_not")) throw proof::Shortfall(proof::Shortfall::failed, card["why_not"]);
    copy_rate = card.at("copy_rate");
    return fmt::format("{}, compute capability {}, {:.3g} GB free; it copies {:.4g} GB/s",
                       card.at("name").get<std::string>(), card.at("capability").get<std::string>(),
                       card.at("free_bytes").get<double>() / 1e9, copy_rate / 1e9);
}

Json make_check(const proof::Check& check, const proof::Runner& runner) {
    const std::array shortfalls{"failed", "skipped", "not run",
                                check.may_be_too_large ? "skipped" : "failed"};
    const double begun = runner.seconds();
    Json row{{"name", check.name}, {"result", "passed"}};
    Json figures = Json::object();
    try {
        row["found"] = check.make(figures);
    } catch (const proof::Shortfall& shortfall) {
        row["result"] = shortfalls.at(shortfall.kind);
        row["found"] = shortfall.what();
    } catch (const std::exception& error) {
        row["result"] = "failed";
        row["found"] = error.what();
    }
    row["seconds"] = runner.seconds() - begun;
    row["figures"] = figures;
    return row;
}

/// In Markdown, so that it can be pasted into a report.
std::string proof_table(const Json& rows) {
    constexpr const char* line = "| {:<24} | {:<7} | {:>7} | {} |\n";
    std::string table = fmt::format(line, "check", "result", "seconds", "found") +
                        fmt::format(line, "---", "---", "---:", "---");
    for (const Json& row : rows)
        table +=
            fmt::format(line, row["name"].get<std::string>(), row["result"].get<std::string>(),
                        fmt::format("{:.1f}", row["seconds"].get<double>()), row["found"].get<std::string>());
    return table;
}

}  // namespace

std::string describe_card() {
    const auto [device, why_not] = cuda::find_device();
    if (!device) return Json{{"why_not", why_not}}.dump();
    return Json{{"name", device->name},
                {"capability", device->capability},
                {"driver", device->driver},
                {"free_bytes", device->free_bytes()},
                {"copy_rate", cuda::measure_copy_rate(device)}}
        .dump();
}

std::pair<std::string, bool> prove_gpu_job(const ProofPlan& plan, Listener& listener) {
    listener.begin_solving();
    proof::Runner runner(plan, listener);
    double copy_rate = 0;
    std::vector<proof::Check> checks = proof::list_checks(runner, plan.small, copy_rate);
    checks.insert(checks.begin(),
                  {"the card", [&](Json& card) { return find_card(runner, copy_rate, card); }});

    Json record{{"format", 1},
                {"version", JAKAGO_VERSION},
                {"kernels", cuda::compiled_for()},
                {"threads", Job().thread_count()},
                {"small", plan.small},
                {"passes", false},
                {"seconds", 0},
                {"checks", Json::array()}};
    Json& rows = record["checks"];
    const auto count = [&](const char* result) {
        return std::ranges::count_if(rows, [=](const Json& row) { return row["result"] == result; });
    };
    for (proof::Check& check : checks) {
        if (!rows.empty() && rows[0]["result"] != "passed")
            check.make = [](Json&) -> std::string {
                throw proof::Shortfall(proof::Shortfall::not_run, "there is no card to use");
            };
        rows.push_back(make_check(check, runner));
        if (rows[0]["result"] == "passed")
            listener.say(fmt::format("{}: {}", check.name, rows.back()["result"].get<std::string>()));
        // After each check, since a machine that is lent may be taken back.
        record["passes"] = rows.size() == checks.size() && count("failed") + count("not run") == 0;
        record["seconds"] = runner.seconds();
        runner.files().write(proof_name, record.dump(2, ' ', false, Json::error_handler_t::replace) + "\n");
    }

    const bool passes = record["passes"];
    const std::string verdict =
        rows[0]["result"] != "passed"
            ? fmt::format("No GPU is proved: {}.", rows[0]["found"].get<std::string>())
        : passes
            ? fmt::format("The card passes {} checks, and {} were skipped.", count("passed"),
                          count("skipped"))
            : fmt::format(
                  "The card is not proved: {} checks failed, and {} were not run. Do not design with it.",
                  count("failed"), count("not run"));
    return {fmt::format("\n{}\n{}\nThe figures are in {}, with the logs beside it.\n", proof_table(rows),
                        verdict, (plan.folder / proof_name).string()),
            passes};
}

}  // namespace jakago
