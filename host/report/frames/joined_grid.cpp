#include "host/report/frames/joined_grid.hpp"

#include "host/report/frames/vtu_writer.hpp"

namespace jakago {
namespace {

/// A list that is in runs. The whole has the first run of each rank in turn, then the second, and so on.
class Runs {
public:
    Runs(const std::vector<std::size_t>& own, const Partition& partition)
        : count_(own.size()), lengths_(partition.from_all(own)), firsts_(count_) {
        for (std::size_t run = 0; run < count_; ++run) {
            for (int rank = 0; rank < partition.communicator().size; ++rank) {
                if (rank == partition.communicator().rank) firsts_[run] = total_;
                total_ += length(run, rank);
            }
        }
    }

    std::size_t count() const { return count_; }
    std::size_t length(std::size_t run, int rank) const { return lengths_[rank * count_ + run]; }
    /// Where this rank's run starts in the whole.
    std::int64_t first(std::size_t run) const { return static_cast<std::int64_t>(firsts_[run]); }
    std::size_t total() const { return total_; }

private:
    std::size_t count_, total_ = 0;
    std::vector<std::size_t> lengths_, firsts_;
};

template <class Length>
Runs runs_of_parts(const Snapshot& snapshot, const Length& length_of) {
    std::vector<std::size_t> lengths;
    for (const ElementSet* set : drawn_sets(snapshot)) lengths.push_back(length_of(*set));
    return {lengths, snapshot.model.partition};
}

class GridJoiner {
public:
    GridJoiner(std::ostream* out, const Snapshot& snapshot)
        : communicator_(snapshot.model.partition.communicator()),
          sets_(drawn_sets(snapshot)),
          nodes_({snapshot.model.partition.owned(snapshot.model.node_count())}, snapshot.model.partition),
          cells_(runs_of_parts(snapshot, [](const ElementSet& set) { return set.size(); })),
          corners_(runs_of_parts(snapshot, [](const ElementSet& set) { return set.size() * set.places(); })) {
        if (out != nullptr) writer_.emplace(*out, nodes_.total(), cells_.total());
    }

    void add(const FieldArray& array) {
        const bool is_nodal = array.kind == FieldArray::points || array.kind == FieldArray::point_data;
        const std::string_view name = array.name;
        if (array.kind != FieldArray::cells || name == "types")
            return pass(array, is_nodal ? nodes_ : cells_);
        std::vector<std::int64_t> numbers;  // the whole may have too many corners for 32 bits
        if (name == "connectivity") {
            numbers.reserve(std::get<std::span<const Index>>(array.values).size());
            for (const Index node : std::get<std::span<const Index>>(array.values))
                numbers.push_back(nodes_.first(0) + node);
            return pass({array.kind, array.name, 1, numbers}, corners_);
        }
        for (std::size_t run = 0; run < sets_.size(); ++run) {
            for (std::size_t e = 1, count = sets_[run]->size(); e <= count; ++e)
                numbers.push_back(corners_.first(run) + static_cast<std::int64_t>(e * sets_[run]->places()));
        }
        pass({array.kind, array.name, 1, numbers}, cells_);
    }

    void finish() {
        if (writer_) writer_->finish();
    }

private:
    /// The runs come as messages, since the first rank may not see the others' files.
    void pass(const FieldArray& array, const Runs& runs) {
        constexpr std::size_t longest_message = 1 << 20;
        const std::size_t width =
            array.components * std::visit([](auto values) { return sizeof(values[0]); }, array.values);
        if (writer_) writer_->begin(array, width * runs.total());
        std::string_view rest = bytes_in(array);
        for (std::size_t run = 0; run < runs.count(); ++run) {
            const std::string_view own = rest.substr(0, width * runs.length(run, communicator_.rank));
            rest.remove_prefix(own.size());
            if (writer_) {
                writer_->append(own);
                for (int rank = 1; rank < communicator_.size; ++rank)
                    receive(*writer_, rank, width * runs.length(run, rank));
            } else {
                for (std::size_t at = 0; at < own.size(); at += longest_message)
                    Communicator::send_to_leader(own.substr(at, longest_message));
            }
        }
        if (writer_) writer_->end();
    }

    static void receive(VtuWriter& writer, int rank, std::size_t bytes) {
        for (std::size_t received = 0; received < bytes;) {
            const std::string some = Communicator::receive_from(rank);
            writer.append(some);
            received += some.size();
        }
    }

    Communicator communicator_;
    std::vector<const ElementSet*> sets_;
    Runs nodes_, cells_, corners_;
    std::optional<VtuWriter> writer_;
};

}  // namespace

void write_joined_vtu(std::ostream* out, const Snapshot& snapshot) {
    GridJoiner joiner(out, snapshot);
    for_each_field(snapshot, [&](const FieldArray& array) { joiner.add(array); });
    joiner.finish();
}

}  // namespace jakago
