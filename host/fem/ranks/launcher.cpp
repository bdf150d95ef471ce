#include "host/fem/ranks/launcher.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

std::optional<std::int64_t> number_in(const char* variable) {
    const char* text = std::getenv(variable);
    return text != nullptr ? to_whole(text) : std::nullopt;
}

/// A batch script has SLURM_NTASKS too, but is one process. Only srun starts a step.
std::int64_t slurm_tasks() {
    if (const auto count = number_in("SLURM_STEP_NUM_TASKS")) return *count;
    const bool in_step =
        number_in("SLURM_STEP_ID") || number_in("SLURM_STEPID") || number_in("SLURM_PROCID") > 0;
    return in_step ? number_in("SLURM_NTASKS").value_or(number_in("SLURM_PROCID").value_or(0) + 1) : 1;
}

}  // namespace

Launch find_launch() {
    if (const char* choice = std::getenv("JAKAGO_MPI"); choice != nullptr && lower_case(choice) == "off")
        return {};
    for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
        if (const auto count = number_in(variable)) return {*count > 1, true, *count};
    }
    for (const char* variable : {"PMIX_RANK", "PMI_RANK"}) {
        if (const auto rank = number_in(variable)) return {true, true, std::max(*rank + 1, slurm_tasks())};
    }
    return {slurm_tasks() > 1, false, slurm_tasks()};
}

std::string advice_for(const Launch& launch) {
    return fmt::format(
        "jakago: it was started as one of at least {} tasks, but cannot reach the others through MPI, so "
        "each would "
        "write over the others' results. Start it with mpirun, or with srun --mpi=pmix. If each task has a "
        "job of its "
        "own, set JAKAGO_MPI=off.",
        launch.count);
}

}  // namespace jakago
