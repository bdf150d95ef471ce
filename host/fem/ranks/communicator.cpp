#include "host/fem/ranks/communicator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <numeric>
#include <thread>
#include <utility>

#include "host/fem/ranks/launcher.hpp"
#include "host/io/input_error.hpp"

#if defined(JAKAGO_HAS_MPI)
#include <metis.h>
#include <mpi.h>
#endif

namespace jakago {
namespace {

void print_fault(const std::string& message) {
    if (!message.empty()) std::fprintf(stderr, "%s\n", message.c_str());
}

}  // namespace

#if defined(JAKAGO_HAS_MPI)

namespace {

/// Where the ranks meet as they end. A rank that has failed cannot know which call the others are waiting in.
MPI_Comm way_out = MPI_COMM_NULL;

/// Ranks that read the same bad input fail within this time of each other.
constexpr std::chrono::seconds wait_for_others{3};

bool all_arrive(bool can_wait) {
    const auto deadline = std::chrono::steady_clock::now() + wait_for_others;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(way_out, &request);
    for (int arrived = 0; MPI_Test(&request, &arrived, MPI_STATUS_IGNORE), arrived == 0;) {
        if (!can_wait && std::chrono::steady_clock::now() > deadline) return false;
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    return true;
}

}  // namespace

Communicator Communicator::join() {
    Communicator communicator;
    const Launch launch = find_launch();
    if (!launch.has_other_ranks) return communicator;
    if (!launch.can_meet) throw InputError(advice_for(launch));
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_dup(MPI_COMM_WORLD, &way_out);
    MPI_Comm_rank(MPI_COMM_WORLD, &communicator.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &communicator.size);
    if (communicator.size == 1 && launch.count > 1) throw InputError(advice_for(launch));
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &communicator.local_rank);
    MPI_Comm_size(machine, &communicator.local_size);
    MPI_Comm_free(&machine);
    return communicator;
}

int Communicator::leave(int code, bool failed, const std::string& message) {
    if (way_out == MPI_COMM_NULL) {
        print_fault(message);
        return code;
    }
    int rank = 0;
    int size = 0;
    MPI_Comm_rank(way_out, &rank);
    MPI_Comm_size(way_out, &size);
    const auto signed_message = [&] {
        return message.empty() ? "" : fmt::format("On rank {}: {}", rank, message);
    };
    if (!all_arrive(!failed)) {
        print_fault(signed_message());
        MPI_Abort(MPI_COMM_WORLD, code);
    }
    const std::array<std::uint64_t, 2> own{failed ? static_cast<std::uint64_t>(code) : 0,
                                           std::hash<std::string>()(message)};
    std::vector<std::array<std::uint64_t, 2>> all(size);
    MPI_Allgather(own.data(), 2, MPI_UINT64_T, all.data(), 2, MPI_UINT64_T, way_out);
    if (std::ranges::find(all, own) - all.begin() == rank)
        print_fault(std::ranges::count(all, own) == size ? message : signed_message());
    std::fflush(stderr);
    MPI_Barrier(way_out);  // so that the launcher ends no rank before it has spoken
    MPI_Finalize();
    const auto worst = static_cast<int>(std::ranges::max(all)[0]);
    return worst > 0 ? worst : code;
}

void Communicator::add(std::span<double> values) const {
    constexpr std::size_t most = 1 << 22;
    for (std::size_t first = 0; size > 1 && first < values.size(); first += most) {
        const int count = static_cast<int>(std::min(most, values.size() - first));
        MPI_Reduce(leads() ? MPI_IN_PLACE : &values[first], &values[first], count, MPI_DOUBLE, MPI_SUM, 0,
                   MPI_COMM_WORLD);
        MPI_Bcast(&values[first], count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    }
}

void Communicator::take_greatest(std::span<double> values) const {
    if (size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX,
                      MPI_COMM_WORLD);
}

std::vector<std::byte> Communicator::concatenate(std::span<const std::byte> own) const {
    if (size == 1) return {own.begin(), own.end()};
    const auto count = static_cast<int>(own.size());
    std::vector<int> counts(size);
    MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
    std::vector<int> starts(size + 1);
    std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
    std::vector<std::byte> all(starts.back());
    MPI_Allgatherv(own.data(), count, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE,
                   MPI_COMM_WORLD);
    return all;
}

void Communicator::swap(std::span<const Parcel> parcels, const std::function<void()>& meanwhile) {
    std::vector<MPI_Request> requests(2 * parcels.size());
    for (std::size_t i = 0; i < parcels.size(); ++i) {
        const auto& [other, out, in] = parcels[i];
        MPI_Irecv(in.data(), static_cast<int>(in.size()), MPI_BYTE, other, 0, MPI_COMM_WORLD,
                  &requests[2 * i]);
        MPI_Isend(out.data(), static_cast<int>(out.size()), MPI_BYTE, other, 0, MPI_COMM_WORLD,
                  &requests[2 * i + 1]);
    }
    if (meanwhile) meanwhile();
    if (!requests.empty())
        MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void Communicator::send_to_leader(std::string_view message) {
    MPI_Send(message.data(), static_cast<int>(message.size()), MPI_CHAR, 0, 1, MPI_COMM_WORLD);
}

std::optional<std::string> Communicator::receive() const {
    int arrived = 0;
    MPI_Status status;
    if (size > 1) MPI_Iprobe(MPI_ANY_SOURCE, 1, MPI_COMM_WORLD, &arrived, &status);
    return arrived != 0 ? std::optional(receive_from(status.MPI_SOURCE)) : std::nullopt;
}

std::string Communicator::receive_from(int other) {
    MPI_Status status;
    MPI_Probe(other, 1, MPI_COMM_WORLD, &status);
    int count = 0;
    MPI_Get_count(&status, MPI_CHAR, &count);
    std::string message(count, '\0');
    MPI_Recv(message.data(), count, MPI_CHAR, other, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
}

std::vector<int> Communicator::split(const std::vector<int>& weights,
                                     const std::vector<std::vector<std::pair<int, int>>>& edges) const {
    std::vector<idx_t> first{0};
    std::vector<idx_t> neighbours;
    std::vector<idx_t> strengths;
    for (const auto& own : edges) {
        for (const auto& [other, strength] : own) {
            neighbours.push_back(other);
            strengths.push_back(strength);
        }
        first.push_back(static_cast<idx_t>(neighbours.size()));
    }
    std::vector<idx_t> loads(weights.begin(), weights.end());
    std::vector<idx_t> parts(weights.size());
    auto count = static_cast<idx_t>(weights.size());
    idx_t constraints = 1;
    idx_t wanted = std::min<idx_t>(size, count);
    idx_t cut = 0;
    if (wanted > 1 && METIS_PartGraphRecursive(&count, &constraints, first.data(), neighbours.data(),
                                               loads.data(), nullptr, strengths.data(), &wanted, nullptr,
                                               nullptr, nullptr, &cut, parts.data()) != METIS_OK)
        throw std::runtime_error("METIS could not split the model");
    return {parts.begin(), parts.end()};
}

#else

Communicator Communicator::join() {
    if (find_launch().count > 1)
        throw InputError("jakago: this build has no MPI. Install Open MPI, and build with -DJAKAGO_MPI=ON.");
    return {};
}

int Communicator::leave(int code, bool /*failed*/, const std::string& message) {
    print_fault(message);
    return code;
}

// With one rank, there is nothing for these to do.
void Communicator::add(std::span<double> /*values*/) const {}
void Communicator::take_greatest(std::span<double> /*values*/) const {}
std::vector<std::byte> Communicator::concatenate(std::span<const std::byte> own) const {
    return {own.begin(), own.end()};
}
void Communicator::swap(std::span<const Parcel> /*parcels*/, const std::function<void()>& meanwhile) {
    if (meanwhile) meanwhile();
}
void Communicator::send_to_leader(std::string_view /*message*/) {}
std::string Communicator::receive_from(int /*other*/) {
    return {};
}
std::optional<std::string> Communicator::receive() const {
    return {};
}
std::vector<int> Communicator::split(const std::vector<int>& weights,
                                     const std::vector<std::vector<std::pair<int, int>>>& /*edges*/) const {
    return std::vector<int>(weights.size());
}

#endif

void Communicator::wait_for_all() const {
    double nothing = 0;
    add({&nothing, 1});
}

void Communicator::require_the_same(std::uint64_t value, const char* what) const {
    const std::vector<std::byte> all = concatenate(std::as_bytes(std::span(&value, 1)));
    const auto value_of = [&](int other) {
        return std::span(all).subspan(other * sizeof(value), sizeof(value));
    };
    for (int other = 1; other < size; ++other) {
        if (std::ranges::equal(value_of(other), value_of(0))) continue;
        throw InputError(fmt::format(
            "jakago: ranks 0 and {} do not have the same {}. Every rank must read the same files. If each "
            "task has a job of its own, set JAKAGO_MPI=off.",
            other, what));
    }
}

}  // namespace jakago
