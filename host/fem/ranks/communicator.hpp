// The processes that `mpirun` or `srun` started, or this one alone.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace jakago {

class Communicator {
public:
    /// What goes to another rank, and the room for what comes from it.
    struct Parcel {
        int rank;
        std::span<const std::byte> out;
        std::span<std::byte> in;
    };

    /// Alone.
    Communicator() = default;

    /// Joins the others, if a launcher started this process. Throws `InputError` if it cannot.
    static Communicator join();
    /// Ends this rank's part, and returns its exit code. A rank that failed prints its `message`, once for
    /// all that have the same. If the others do not end too, it ends them, since they would wait for ever.
    static int leave(int code, bool failed, const std::string& message);

    int rank = 0, size = 1;
    int local_rank = 0, local_size = 1;  ///< on this machine

    bool leads() const { return rank == 0; }

    /// Throws `InputError` on every rank unless they all have the same value.
    void require_the_same(std::uint64_t value, const char* what) const;

    /// Every rank gets the same bits.
    void add(std::span<double> values) const;
    void take_greatest(std::span<double> values) const;
    void wait_for_all() const;
    /// Any number of bytes from each, end to end in the order of rank.
    std::vector<std::byte> concatenate(std::span<const std::byte> own) const;
    /// It calls `meanwhile`, unless that is empty, while the parcels travel.
    static void swap(std::span<const Parcel> parcels, const std::function<void()>& meanwhile = {});

    static void send_to_leader(std::string_view message);
    /// From any rank. It does not wait.
    std::optional<std::string> receive() const;
    static std::string receive_from(int other);

    /// Splits a weighted graph into `size` parts of equal weight, with little between them.
    std::vector<int> split(const std::vector<int>& weights,
                           const std::vector<std::vector<std::pair<int, int>>>& edges) const;
};

}  // namespace jakago
