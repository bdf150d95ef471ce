#include "host/jobs/backend_choice.hpp"

#include <fmt/core.h>

#include "host/support/input_error.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cuda/backend.hpp"

namespace jakago {
namespace {

// Estimates on paper. A step's launches take as long as a core needs for some hundreds of elements, and the
// driver takes a good part of a second to start.
constexpr double gpu_elements_for_a_core = 1000;
constexpr double elements_to_fill_a_gpu = 2e6;
constexpr double most_models_on_a_gpu = 64;
constexpr double usable_share = 0.9;  // of a GPU's free memory

}  // namespace

double device_bytes(const Model& model, Precision precision) {
    constexpr double numbers_for_a_node = 40;
    constexpr double indices_for_a_corner = 5;  // two that stay, and three while they are sorted
    const double number = precision == Precision::full ? sizeof(double) : sizeof(float);
    double bytes = numbers_for_a_node * number * static_cast<double>(model.coordinates.size());
    for (const Part& part : model.parts) {
        part.set.visit([&]<class E>(const E&) {
            const double fields = field_count<typename E::Shape> +
                                  field_count<typename E::History> * (model.solver.frozen ? 2 : 1);
            bytes += static_cast<double>(part.set.size()) *
                     (fields * number + E::corners * (4 * number + indices_for_a_corner * sizeof(Index)));
        });
    }
    return bytes;
}

BackendChoice choose_backend(const Job& job, int threads, const Model& model, std::size_t variants) {
    const std::vector<std::string> known{"auto", "cuda", "cpu", "scalar"};
    const std::string name = lower_case(job.backend);
    if (std::ranges::count(known, name) == 0)
        throw InputError(fmt::format("\"{}\" is not a back end. {}", job.backend, advice(name, known)));
    const auto on_cpu = [&](const std::string& why) -> BackendChoice {
        if (name == "cuda")
            throw InputError(fmt::format(
                "--backend cuda: no CUDA device can be used: {}. Use --backend cpu, or leave the option out.",
                why));
        return {cpu::backend(name == "scalar" ? cpu::Lanes::one : cpu::Lanes::widest, threads),
                why.empty() ? "" : "The GPU is not used: " + why + "."};
    };
    if (name != "cuda" && (name != "auto" || !cuda::has_driver())) return on_cpu("");

    const auto elements = static_cast<double>(std::max<std::size_t>(model.element_count(), 1));
    const double wanted =
        std::clamp(std::min(static_cast<double>(variants), elements_to_fill_a_gpu / elements), 1.0,
                   most_models_on_a_gpu);
    if (name == "auto" && wanted * elements < gpu_elements_for_a_core * job.thread_count())
        return on_cpu("so few elements should be quicker on the CPU. --backend cuda uses it all the same");
    const cuda::Search search = cuda::find_device(job.team.local_rank);
    if (!search.backend) return on_cpu(search.why_not);

    // Any run may go on in double, so `auto` leaves room for that. Ranks share out one model, but not a
    // scan's.
    const double needed = device_bytes(model, name == "auto" ? Precision::full : model.solver.precision) /
                          (variants == 1 && !model.share.is_cut() ? job.team.size : 1);
    const double room = usable_share * search.free_bytes;
    if (needed > room)
        return on_cpu(fmt::format("the model needs about {:.3g} GB, and {} has {:.3g} GB free", needed / 1e9,
                                  search.backend->detail, search.free_bytes / 1e9));
    return {*search.backend, "", static_cast<int>(std::min(wanted, room / needed))};
}

Backend backend_for(const Job& job, const Model& model, Listener& listener) {
    BackendChoice choice = choose_backend(job, job.thread_count(), model);
    if (!choice.remark.empty()) listener.say(choice.remark);
    return std::move(choice.backend);
}

}  // namespace jakago
