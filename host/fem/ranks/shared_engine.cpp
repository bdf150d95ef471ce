#include "host/fem/ranks/shared_engine.hpp"

#include <algorithm>
#include <map>

#include "host/fem/ranks/halo.hpp"
#include "kernels/cpu/backend.hpp"
#include "kernels/cpu/tiling.hpp"

namespace jakago {
namespace {

/// One rank's elements, and the nodes at which they meet the others'.
class Portion {
public:
    /// METIS splits the graph of small tiles, which is far quicker than that of the elements.
    Portion(const Problem& problem, const Communicator& communicator)
        : elements(problem.members.size()),
          in_use(problem.coordinates.size()),
          halo(communicator, in_use.size()) {
        constexpr int pieces_per_rank = 32;
        const std::vector<cpu::Tile> pieces =
            cpu::cut_into_pieces(problem, static_cast<std::size_t>(pieces_per_rank) * communicator.size);
        std::vector<std::pair<Index, int>> uses;
        std::vector<int> weights;
        for (const cpu::Tile& piece : pieces) {
            std::size_t cost = 1;  // the work on an element goes roughly with its corners and its history
            for (const cpu::Tile::Batch& batch : piece.batches) {
                const ElementSet& set = *problem.members[batch.member].set;
                cost += batch.elements.size() * (set.history_fields() + 3 * set.corners()) / 16;
            }
            for (const Index node : piece.nodes) uses.emplace_back(node, weights.size());
            weights.push_back(static_cast<int>(cost));
        }
        const std::vector<int> ranks = communicator.split(weights, graph_of(uses, pieces.size()));
        for (std::size_t p = 0; p < pieces.size(); ++p) {
            if (ranks[p] != communicator.rank) continue;
            for (const cpu::Tile::Batch& batch : pieces[p].batches)
                std::ranges::copy(batch.elements, std::back_inserter(elements[batch.member]));
        }
        for (auto& [node, user] : uses) user = ranks[user];
        find_halo(uses);
    }

    std::vector<std::vector<Index>> elements;  ///< of each member
    std::vector<bool> in_use;                  ///< on any rank
    RankHalo halo;

private:
    /// Visits each node's users together.
    template <class Visitor>
    static void for_each_node(std::vector<std::pair<Index, int>>& uses, const Visitor& visit) {
        std::ranges::sort(uses);
        uses.erase(std::unique(uses.begin(), uses.end()), uses.end());
        for (auto first = uses.begin(), end = first; first != uses.end(); first = end) {
            while (end != uses.end() && end->first == first->first) ++end;
            visit(first->first, std::span(first, end));
        }
    }

    static std::vector<std::vector<std::pair<int, int>>> graph_of(std::vector<std::pair<Index, int>>& uses,
                                                                  std::size_t count) {
        std::vector<std::map<int, int>> shared(count);
        for_each_node(uses, [&](Index, auto users) {
            for (const auto& one : users) {
                for (const auto& other : users) {
                    if (one != other) ++shared[one.second][other.second];
                }
            }
        });
        std::vector<std::vector<std::pair<int, int>>> edges;
        for (const auto& own : shared) edges.emplace_back(own.begin(), own.end());
        return edges;
    }

    void find_halo(std::vector<std::pair<Index, int>>& uses) {
        std::vector<int> ranks;
        for_each_node(uses, [&](Index node, auto users) {
            in_use[node] = true;
            ranks.clear();
            for (const auto& [same, rank] : users) ranks.push_back(rank);
            halo.note_users(node, ranks);
        });
    }
};

class SharedEngine final : public Engine {
public:
    SharedEngine(const Problem& whole, const State& state, Precision precision, Workspace& local,
                 const Communicator& communicator)
        : communicator_(communicator), portion_(whole, communicator), members_(whole.members) {
        Problem problem = whole;
        State own{state.displacement, {}, state.velocity};
        if (whole.on_nodes_copied) whole.on_nodes_copied();
        sets_.reserve(whole.members.size());
        for (std::size_t m = 0; m < whole.members.size(); ++m) {
            const ElementSet& all = *whole.members[m].set;
            ElementSet& set = sets_.emplace_back(ElementSet{all.element});
            for (const Index e : portion_.elements[m]) {
                std::ranges::copy(all.nodes_of(e), std::back_inserter(set.nodes));
                if (!all.axes.empty()) set.axes.push_back(all.axes[e]);
                const std::size_t fields = all.shapes.size() / all.size();
                std::ranges::copy(std::span(all.shapes).subspan(e * fields, fields),
                                  std::back_inserter(set.shapes));
            }
            problem.members[m] = {&set, m};
            const bool remembers = all.history_fields() > 0;
            Histories& histories = own.history.emplace_back();
            if (remembers)
                state.history[whole.members[m].history].visit(
                    [&](auto values) { histories = own_part(m, values); });
            if (remembers && whole.on_copied) whole.on_copied(whole.members[m].history);
        }
        problem.halo = &portion_.halo;
        problem.on_copied = [&](std::size_t m) { own.history[m] = {}; };
        problem.on_nodes_copied = {};
        engine_ = local.start(problem, own, precision);
    }

    void begin(const Ramp& ramp) override { engine_->begin(ramp); }
    Balance<double> advance() override { return Partition(communicator_).total(engine_->advance()); }
    Pulse<double> integrate(std::span<const Tick<double>> ticks) override {
        return Partition(communicator_).total(engine_->integrate(ticks));
    }

    void get(Nodal field, std::size_t first, std::span<Point> values) override {
        std::vector<Point> sums(values.size());
        engine_->get(field, first, sums);
        communicator_.add({&sums[0].x, 3 * sums.size()});
        for (std::size_t i = 0; i < sums.size(); ++i) {
            if (portion_.in_use[first + i]) values[i] = sums[i];
        }
    }

    void get_histories(std::size_t member, std::size_t first, std::span<double> values) override {
        const std::size_t fields = sets_[member].history_fields();
        std::vector<double> own(fields * portion_.elements[member].size());
        engine_->get_histories(member, 0, own);
        std::ranges::fill(values, 0);
        const std::size_t begin = first * fields;
        for (std::size_t i = 0; i < own.size(); ++i) {
            const std::size_t at = portion_.elements[member][i / fields] * fields + i % fields;
            if (at >= begin && at - begin < values.size()) values[at - begin] = own[i];
        }
        communicator_.add(values);
    }

    void store_histories(std::vector<Histories>& all) override {
        for (std::size_t m = 0; m < members_.size(); ++m) {
            const auto [set, history] = members_[m];
            if (set->history_fields() > 0)
                get_histories(m, 0, all[history].overwrite<double>(set->size() * set->history_fields()));
        }
    }

    void set(Nodal field, std::span<const Point> values) override { engine_->set(field, values); }
    void set_histories(std::size_t member, std::span<const double> values) override {
        engine_->set_histories(member, own_part(member, values));
    }
    StepController get_controller() override { return engine_->get_controller(); }
    void set_controller(const StepController& controller) override { engine_->set_controller(controller); }
    void shed() override { engine_->shed(); }

private:
    template <class Number>
    std::vector<double> own_part(std::size_t member, std::span<const Number> all) const {
        const std::size_t fields = sets_[member].history_fields();
        std::vector<double> own;
        for (std::size_t i = 0; !all.empty() && i < portion_.elements[member].size(); ++i)
            std::ranges::copy(all.subspan(portion_.elements[member][i] * fields, fields),
                              std::back_inserter(own));
        return own;
    }

    Communicator communicator_;
    Portion portion_;
    std::vector<Problem::Member> members_;  ///< of the whole
    std::vector<ElementSet> sets_;
    std::unique_ptr<Engine> engine_;
};

class SharedWorkspace final : public Workspace {
public:
    SharedWorkspace(const Backend& local, const Communicator& communicator)
        : local_(local.open()), communicator_(communicator) {}

    std::unique_ptr<Engine> start(const Problem& problem, const State& state, Precision precision) override {
        return std::make_unique<SharedEngine>(problem, state, precision, *local_, communicator_);
    }

    /// Each rank weighs the whole, which need not fit in its GPU.
    void add_forces(const ActiveMesh& mesh, const State& state, std::span<Point> totals) override {
        cpu::backend().open()->add_forces(mesh, state, totals);
    }

    std::vector<BoxPair> search(std::span<const SearchBox> boxes) override { return local_->search(boxes); }

private:
    std::unique_ptr<Workspace> local_;
    Communicator communicator_;
};

}  // namespace

Backend shared_backend(const Backend& local, const Communicator& communicator, const Partition& partition) {
    if (communicator.size == 1) return local;
    Backend shared = local;
    shared.detail += ", on each of " + std::to_string(communicator.size) + " ranks";
    if (partition.is_cut()) return shared;
    shared.open = [=] { return std::make_unique<SharedWorkspace>(local, communicator); };
    return shared;
}

}  // namespace jakago
