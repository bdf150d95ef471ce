// The processes that `mpirun` started, or this one alone.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace jakago {

class Team {
public:
    struct Parcel {
        int rank;
        std::vector<double> values;
    };

    /// Alone.
    Team() = default;

    /// Joins the others, if a launcher started this process. Throws `InputError` if this build has no MPI.
    static Team join();
    /// After a `fault` it ends every rank, since the others would wait for ever.
    static void leave(bool fault);

    int rank = 0, size = 1;
    int local_rank = 0, local_size = 1;  ///< on this machine

    bool leads() const { return rank == 0; }

    /// Every rank gets the same bits.
    void add(std::span<double> values) const;
    /// Each rank's values, in the order of rank.
    std::vector<double> gather(std::span<const double> values) const;
    /// Each parcel is swapped for one of the same size from its rank.
    static void swap(std::vector<Parcel>& parcels);

    static void send_to_leader(const std::string& message);
    /// It does not wait.
    std::optional<std::string> receive() const;

    /// Splits a weighted graph into `size` parts of equal weight, with little between them.
    std::vector<int> split(const std::vector<int>& weights,
                           const std::vector<std::vector<std::pair<int, int>>>& edges) const;
};

}  // namespace jakago
