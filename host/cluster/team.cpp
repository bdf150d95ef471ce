#include "host/cluster/team.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "host/scene/input_error.hpp"

#if defined(JAKAGO_HAS_MPI)
#include <metis.h>
#include <mpi.h>
#endif

namespace jakago {
namespace {

bool has_company() {
    return std::ranges::any_of(std::initializer_list<const char*>{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"},
                               [](const char* name) {
                                   const char* count = std::getenv(name);
                                   return count != nullptr && std::string_view(count) != "1";
                               });
}

}  // namespace

#if defined(JAKAGO_HAS_MPI)

Team Team::join() {
    Team team;
    if (!has_company()) return team;
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &team.local_rank);
    MPI_Comm_size(machine, &team.local_size);
    MPI_Comm_free(&machine);
    return team;
}

void Team::leave(bool fault) {
    int joined = 0;
    MPI_Initialized(&joined);
    if (joined != 0 && fault) MPI_Abort(MPI_COMM_WORLD, 1);
    if (joined != 0) MPI_Finalize();
}

void Team::add(std::span<double> values) const {
    constexpr std::size_t most = 1 << 22;
    for (std::size_t first = 0; size > 1 && first < values.size(); first += most) {
        const int count = static_cast<int>(std::min(most, values.size() - first));
        MPI_Reduce(leads() ? MPI_IN_PLACE : &values[first], &values[first], count, MPI_DOUBLE, MPI_SUM, 0,
                   MPI_COMM_WORLD);
        MPI_Bcast(&values[first], count, MPI_DOUBLE, 0, MPI_COMM_WORLD);
    }
}

void Team::swap(std::vector<Parcel>& parcels) {
    const std::vector<Parcel> sent = parcels;
    std::vector<MPI_Request> requests(2 * parcels.size());
    for (std::size_t i = 0; i < parcels.size(); ++i) {
        const int count = static_cast<int>(sent[i].values.size());
        MPI_Irecv(parcels[i].values.data(), count, MPI_DOUBLE, sent[i].rank, 0, MPI_COMM_WORLD,
                  &requests[2 * i]);
        MPI_Isend(sent[i].values.data(), count, MPI_DOUBLE, sent[i].rank, 0, MPI_COMM_WORLD,
                  &requests[2 * i + 1]);
    }
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
}

void Team::send_to_leader(const std::string& message) {
    MPI_Send(message.data(), static_cast<int>(message.size()), MPI_CHAR, 0, 1, MPI_COMM_WORLD);
}

std::optional<std::string> Team::receive() const {
    int arrived = 0;
    MPI_Status status;
    if (size > 1) MPI_Iprobe(MPI_ANY_SOURCE, 1, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return {};
    int count = 0;
    MPI_Get_count(&status, MPI_CHAR, &count);
    std::string message(count, '\0');
    MPI_Recv(message.data(), count, MPI_CHAR, status.MPI_SOURCE, 1, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return message;
}

std::vector<int> Team::split(const std::vector<int>& weights,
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

Team Team::join() {
    if (has_company())
        throw InputError(
            "jakago: this build has no MPI. Install Open MPI and METIS, and build with -DJAKAGO_MPI=ON.");
    return {};
}

// With one rank, there is nothing for these to do.
void Team::leave(bool /*fault*/) {}
void Team::add(std::span<double> /*values*/) const {}
void Team::swap(std::vector<Parcel>& /*parcels*/) {}
void Team::send_to_leader(const std::string& /*message*/) {}
std::optional<std::string> Team::receive() const {
    return {};
}
std::vector<int> Team::split(const std::vector<int>& weights,
                             const std::vector<std::vector<std::pair<int, int>>>& /*edges*/) const {
    return std::vector<int>(weights.size());
}

#endif

std::vector<double> Team::gather(std::span<const double> values) const {
    std::vector<double> all(size * values.size());
    std::ranges::copy(values, all.begin() + rank * std::ssize(values));
    add(all);
    return all;
}

}  // namespace jakago
