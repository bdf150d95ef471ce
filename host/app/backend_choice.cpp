#include "host/app/backend_choice.hpp"

#include <fmt/core.h>

#include "host/io/input_error.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cuda/backend.hpp"

namespace jakago {
namespace {

// Estimates on paper. A step's launches take as long as a core needs for some hundreds of elements, and the
// driver takes a good part of a second to start.
constexpr double gpu_elements_for_a_core = 1000;
constexpr double elements_to_fill_a_gpu = 2e6;
constexpr double most_models_on_a_gpu = 64;
constexpr double usable_fraction = 0.9;  // of a GPU's free memory

bool is_too_small(const Job& job, double elements) {
    return elements < gpu_elements_for_a_core * job.thread_count();
}

/// What stands in the way of a GPU on one rank.
struct Objection {
    std::array<char, 300> why = {};
    bool is_news = false;  ///< whether its user has reason to expect a GPU

    static Objection of(const std::string& why, bool is_news = true) {
        Objection objection{{}, is_news};
        why.copy(objection.why.data(), objection.why.size() - 1);
        return objection;
    }

    bool stands() const { return why[0] != 0; }
};

/// One rank's GPU, and how much of it is that rank's.
struct Card {
    std::shared_ptr<cuda::Device> device = {};
    Objection objection = {};
    double free_bytes = 0;
    long ranks = 1;  ///< that use it
};

Card open_card(const Job& job, const std::string& name, double elements) {
    Card card;
    if (name == "cpu" || name == "scalar") {
        card.objection = Objection::of("it was given --backend " + name, false);
    } else if (name == "auto" && !cuda::has_driver()) {
        card.objection = Objection::of("there is no NVIDIA driver", false);
    } else if (name == "auto" && !cuda::compiled_for().empty() && is_too_small(job, elements)) {
        card.objection = Objection::of(
            "so few elements should be quicker on the CPU. --backend cuda uses it all the same");
    } else {
        const cuda::FoundDevice found = cuda::find_device(job.communicator.local_rank);
        card = {found.device, Objection::of(found.why_not)};
    }
    // Once the ranks have met, each has taken what the driver needs for it.
    using Identity = std::optional<std::array<char, 16>>;
    const Identity own = card.device ? Identity(card.device->uuid) : std::nullopt;
    card.ranks = std::ranges::count(Partition(job.communicator).from_all(std::vector{own}), own);
    if (card.device) card.free_bytes = static_cast<double>(card.device->free_bytes());
    return card;
}

/// The engines of the two back ends meet other ranks in different orders, so one objection holds for all. It
/// is news if any rank would have taken a GPU.
Objection agree(const Communicator& communicator, const Objection& own) {
    const std::vector<Objection> all = Partition(communicator).from_all(std::vector{own});
    const auto first = std::ranges::find_if(all, &Objection::stands);
    if (first == all.end()) return {};
    if (std::ranges::count(all, first->why, &Objection::why) == std::ssize(all)) return *first;
    return Objection::of(
        fmt::format("on rank {}, {}", first - all.begin(), first->why.data()),
        std::ranges::any_of(all, [](const Objection& one) { return one.is_news || !one.stands(); }));
}

double device_bytes(const Model& model, Precision precision) {
    std::vector<const ElementSet*> sets;
    for (const Part& part : model.parts) sets.push_back(&part.set);
    return cuda::device_bytes(sets, model.coordinates.size(), precision, model.solver.frozen);
}

}  // namespace

BackendChoice choose_backend(const Job& job, int threads, const Model& model, std::size_t variants) {
    const std::vector<std::string> known{"auto", "cuda", "cpu", "scalar"};
    const std::string name = lower_case(job.backend);
    if (std::ranges::count(known, name) == 0)
        throw InputError(fmt::format("\"{}\" is not a back end. {}", job.backend, advice(name, known)));

    const auto elements = static_cast<double>(std::max<std::size_t>(model.element_count(), 1));
    const double wanted =
        std::clamp(std::min(static_cast<double>(variants), elements_to_fill_a_gpu / elements), 1.0,
                   most_models_on_a_gpu);
    Card card = open_card(job, name, wanted * elements);

    // Any run may go on in double, so `auto` leaves room for that. Ranks share out one model, but not a
    // scan's.
    const double needed = device_bytes(model, name == "auto" ? Precision::full : model.solver.precision) /
                          (variants == 1 && !model.partition.is_cut() ? job.communicator.size : 1);
    const double room = usable_fraction * card.free_bytes / static_cast<double>(card.ranks);
    if (card.device && needed > room) {
        card.objection = Objection::of(
            fmt::format("the model needs about {:.3g} GB, and {} has {:.3g} GB free{}", needed / 1e9,
                        card.device->name, card.free_bytes / static_cast<double>(card.ranks) / 1e9,
                        card.ranks > 1 ? fmt::format(" for each of its {} ranks", card.ranks) : ""));
    }

    const Objection objection = agree(job.communicator, card.objection);
    if (!objection.stands())
        return {cuda::backend(card.device, static_cast<std::size_t>(room)), "",
                static_cast<int>(std::min(wanted, room / std::max(needed, 1.0)))};
    if (name == "cuda")
        throw InputError(fmt::format(
            "--backend cuda: no CUDA device can be used: {}. Use --backend cpu, or leave the option out.",
            objection.why.data()));
    return {cpu::backend(name == "scalar" ? cpu::Lanes::one : cpu::Lanes::widest, threads),
            objection.is_news ? fmt::format("The GPU is not used: {}.", objection.why.data()) : ""};
}

std::future<void> wake_gpu(const Job& job, const Scene& scene) {
    const std::string name = lower_case(job.backend);
    const ModelSize size = scene.structure->size();
    if ((name != "cuda" && (name != "auto" || is_too_small(job, size.solids + size.membranes))) ||
        !cuda::has_driver())
        return {};
    return std::async(std::launch::async, [rank = job.communicator.local_rank] { cuda::find_device(rank); });
}

std::string list_backends() {
    const std::string toolkit = cuda::compiled_for();
    return fmt::format("cpu back end: {}\nscalar back end: one lane\ncuda back end: {}",
                       cpu::choose(cpu::Lanes::widest).mixed->instruction_set,
                       toolkit.empty() ? "none, as this program was built without a CUDA toolkit" : toolkit);
}

Backend backend_for(const Job& job, const Model& model, Listener& listener) {
    BackendChoice choice = choose_backend(job, job.thread_count(), model);
    if (!choice.remark.empty()) listener.say(choice.remark);
    return std::move(choice.backend);
}

}  // namespace jakago
