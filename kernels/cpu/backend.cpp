#include "kernels/cpu/backend.hpp"

#include <omp.h>

#include <numeric>
#include <optional>
#include <utility>

#include "kernels/cpu/coarse_grid.hpp"
#include "kernels/cpu/flush_denormals.hpp"
#include "kernels/cpu/forces.hpp"

namespace jakago::cpu {
namespace {

/// Steps tile by tile. A tile moves its nodes and evaluates its elements while both are in cache, and
/// tiles meet only through an exchange buffer, so a step is one round of tasks, and no sum needs atomics.
template <class Scalar>
class TiledEngine final : public Engine {
public:
    TiledEngine(const Problem& problem, const State& state, const Sweeps<Scalar>& sweeps,
                const ShapeSweeps& shapes, int threads)
        : frozen_(problem.frozen), halo_(problem.halo), controller_(problem.controller()) {
        Tiling tiling = cut_into_tiles(problem);
        make_room(problem, tiling.tiles, sweeps);
        pool_ = std::make_unique<ThreadPool>(std::min(threads, static_cast<int>(tiles_.size())));
        if (halo_ != nullptr) find_border(problem, std::move(tiling.halo));
        in_parallel([&](TileData<Scalar>& tile) { tile.add_nodes(problem, state, *nodal_); });
        if (problem.on_nodes_copied) problem.on_nodes_copied();
        const Histories none;
        for (std::size_t m = 0; m < problem.members.size(); ++m) {
            const auto& [set, history] = problem.members[m];
            const bool remembers = set->history_fields() > 0;
            const Histories& histories = remembers ? state.history[history] : none;
            in_parallel([&](TileData<Scalar>& tile) {
                tile.add_member(problem, m, members_[m], histories, shapes, *geometry_);
            });
            if (remembers && problem.on_copied) problem.on_copied(history);
        }
        if (problem.coarse) coarse_.emplace(problem, tiles_, *pool_);
        for (Buffer<Scalar>& buffer : exchange_) buffer.resize(tiling.exchange_size * node_stride);
        gains_.resize(tiles_.size());
        balances_.resize(tiles_.size());

        for_each_tile([&](std::size_t t) {
            tiles_[t].add_stiffness(exchange_[1].data());
            tiles_[t].add_forces(static_cast<Scalar>(problem.progress), exchange_[0].data());
        });
        for (const int side : {0, 1}) meet_other_ranks(side);
        if (!problem.is_dynamic())
            for_each_tile([&](std::size_t t) { tiles_[t].renew_masses(exchange_[1].data()); });
        if (problem.is_dynamic()) set(Nodal::velocity, state.velocity);
    }

    void begin(const Ramp& ramp) override {
        controller_ = {ramp, controller_.speed_limit, controller_.own_fraction};
        in_parallel([&](TileData<Scalar>& tile) { tile.mark_origin(frozen_); });
    }

    Balance<double> advance() override {
        static_assert(steps_per_burst % 2 == 0, "a burst must leave the forces in the first exchange buffer");
        if (coarse_)
            for_each_tile([&](std::size_t t) { tiles_[t].coarsen(coarse_->slots(t), exchange_[0].data()); });
        for (int step = 0; step < steps_per_burst; ++step) take_step(step);
        update_equilibrium(static_cast<Scalar>(controller_.progress()));
        return std::accumulate(balances_.begin(), balances_.end(), Balance<double>{});
    }

    Pulse<double> integrate(std::span<const Tick<double>> ticks) override {
        std::vector<Pulse<double>> pulses(tiles_.size());
        for (std::size_t step = 0; step < ticks.size(); ++step) {
            const Tick<Scalar> tick = converted<Scalar>(ticks[step]);
            post_and_meet(step % 2 == 0 ? 1 : 0, [&](std::size_t t) {
                tiles_[t].integrate(tick, exchange_[step % 2].data());
                tiles_[t].add_forces(1, exchange_[1 - step % 2].data());
            });
        }
        for_each_tile([&](std::size_t t) {
            pulses[t].distortion_ratio = tiles_[t].add_stiffness(exchange_[1].data());
        });
        meet_other_ranks(1);
        for_each_tile(
            [&](std::size_t t) { pulses[t] = pulses[t] + tiles_[t].take_pulse(exchange_[1].data()); });
        return std::accumulate(pulses.begin(), pulses.end(), Pulse<double>{});
    }

    void get(Nodal field, std::size_t first, std::span<Point> values) override {
        in_parallel([&](TileData<Scalar>& tile) { tile.get(field, first, values, exchange_[0].data()); });
    }

    void set(Nodal field, std::span<const Point> values) override {
        in_parallel([&](TileData<Scalar>& tile) { tile.set(field, values, exchange_[0].data()); });
    }

    void get_histories(std::size_t member, std::size_t first, std::span<double> values) override {
        in_parallel([&](TileData<Scalar>& tile) {
            if (Blocks<Scalar>* blocks = tile.blocks_of(member)) blocks->get(first, values);
        });
    }

    void set_histories(std::size_t member, std::span<const double> values) override {
        in_parallel([&](TileData<Scalar>& tile) {
            if (Blocks<Scalar>* blocks = tile.blocks_of(member)) blocks->set(values);
        });
    }

    void store_histories(std::vector<Histories>& all) override {
        for (std::size_t m = 0; m < members_.size(); ++m) {
            if (members_[m].history_size == 0) continue;
            const std::span<Scalar> values =
                all[members_[m].history].template overwrite<Scalar>(members_[m].history_size);
            in_parallel([&](TileData<Scalar>& tile) {
                if (Blocks<Scalar>* blocks = tile.blocks_of(m)) blocks->get(0, values);
            });
            if (!geometry_) members_[m].histories.reset();
        }
    }

    StepController get_controller() override { return controller_; }
    void set_controller(const StepController& controller) override { controller_ = controller; }

    void shed() override {
        geometry_.reset();
        coarse_.reset();
        in_parallel([](TileData<Scalar>& tile) { tile.shed(); });
        nodal_.reset();
    }

private:
    void make_room(const Problem& problem, std::vector<Tile>& tiles, const Sweeps<Scalar>& sweeps) {
        std::vector<std::size_t> history_bytes(problem.members.size());
        std::size_t geometry_bytes = 0;
        std::size_t nodal_bytes = 0;
        for (Tile& tile : tiles) {
            for (const Tile::Batch& batch : tile.batches) {
                const auto [histories, geometry] =
                    Blocks<Scalar>::bytes_for(*problem.members[batch.member].set, batch, sweeps.width);
                history_bytes[batch.member] += histories;
                geometry_bytes += geometry;
            }
            nodal_bytes += tiles_.emplace_back(problem, std::move(tile), sweeps).nodal_bytes();
        }
        for (const auto& [set, history] : problem.members)
            members_.push_back({set, history, set->size() * set->history_fields(),
                                broadcast<Scalar>(*set, sweeps.width),
                                std::make_unique<Arena>(history_bytes[members_.size()])});
        geometry_.emplace(geometry_bytes);
        nodal_.emplace(nodal_bytes);
    }

    template <class Job>
    void in_parallel(const Job& job) {
        pool_->run(tiles_.size(), [&](std::size_t t) { job(tiles_[t]); });
    }

    /// For the sweeps, which denormal numbers would slow.
    template <class Job>
    void for_each_tile(const Job& job) {
        pool_->run(tiles_.size(), [&](std::size_t t) {
            const FlushDenormals flush;
            job(t);
        });
    }

    void find_border(const Problem& problem, std::vector<std::array<std::uint32_t, 2>> places) {
        halo_places_ = std::move(places);
        std::vector<bool> in_halo(problem.coordinates.size());
        for (const Index node : halo_->nodes) in_halo[node] = true;
        for (std::size_t t = 0; t < tiles_.size(); ++t)
            (tiles_[t].touches(in_halo) ? border_ : interior_).push_back(t);
    }

    /// For a job that posts forces to that side. The tiles that border other ranks go first, so that their
    /// forces travel while the interior is at work.
    template <class Job>
    void post_and_meet(int side, const Job& job) {
        if (halo_ == nullptr) return for_each_tile(job);
        const auto work_on = [&](const std::vector<std::size_t>& tiles) {
            pool_->run(tiles.size(), [&](std::size_t i) {
                const FlushDenormals flush;
                job(tiles[i]);
            });
        };
        work_on(border_);
        meet_other_ranks(side, [&] { work_on(interior_); });
    }

    /// The total over all ranks goes in a node's first copy, and nothing in the others.
    void meet_other_ranks(int side, const std::function<void()>& meanwhile = {}) {
        if (halo_ == nullptr) return;
        auto* copies = reinterpret_cast<Padded<Scalar>*>(exchange_[side].data());
        std::vector<Point> sums(halo_places_.size());
        for (std::size_t i = 0; i < sums.size(); ++i) {
            for (std::size_t copy = halo_places_[i][0]; copy < halo_places_[i][1]; ++copy) {
                const Vec3<Scalar> part = std::exchange(copies[copy], {}).value;
                sums[i] += Point{part.x, part.y, part.z};
            }
        }
        halo_->add_at_nodes(sums, meanwhile);
        for (std::size_t i = 0; i < sums.size(); ++i)
            copies[halo_places_[i][0]].value = converted<Scalar>(sums[i]);
    }

    /// Buffers alternate, so that a tile cannot overwrite what a later one has still to read.
    void take_step(int step) {
        const int side = step % 2;
        const StepParameters<Scalar> parameters = controller_.parameters<Scalar>();
        if (coarse_) coarse_->solve(parameters.progress, step == 0);
        post_and_meet(1 - side, [&](std::size_t t) {
            if (coarse_) tiles_[t].interpolate(coarse_->pushes(t));
            gains_[t] = tiles_[t].move(parameters, exchange_[side].data());
            tiles_[t].add_forces(parameters.progress, exchange_[1 - side].data());
            if (coarse_) tiles_[t].coarsen(coarse_->slots(t));
        });
        double gain = std::accumulate(gains_.begin(), gains_.end(), 0.0);
        if (halo_ != nullptr) halo_->add({&gain, 1});
        controller_.finish_step(gain);
    }

    void update_equilibrium(Scalar progress) {
        for_each_tile([&](std::size_t t) {
            balances_[t] = tiles_[t].weigh(progress, exchange_[0].data());
            balances_[t].distortion_ratio = tiles_[t].add_stiffness(exchange_[1].data());
        });
        meet_other_ranks(1);
        for_each_tile([&](std::size_t t) { tiles_[t].renew_masses(exchange_[1].data()); });
    }

    bool frozen_;
    std::unique_ptr<ThreadPool> pool_;
    const Halo* halo_;
    std::vector<std::array<std::uint32_t, 2>> halo_places_;
    std::vector<std::size_t> border_, interior_;  ///< the tiles that have nodes of the halo, and the rest
    StepController controller_;
    std::optional<CoarseGrid<Scalar>> coarse_;
    std::vector<MemberData<Scalar>> members_;
    std::optional<Arena> geometry_, nodal_;  ///< the elements' corners and shapes; and the nodes' numbers
    std::vector<TileData<Scalar>> tiles_;
    std::array<Buffer<Scalar>, 2> exchange_;
    std::vector<double> gains_;
    std::vector<Balance<double>> balances_;
};

/// It keeps nothing. Each stage has other tiles, and a large model has no room for a second copy of its
/// state.
class HostWorkspace final : public Workspace {
public:
    HostWorkspace(const Choice& choice, int threads) : choice_(choice), threads_(threads) {}

    std::unique_ptr<Engine> start(const Problem& problem, const State& state, Precision precision) override {
        if (precision == Precision::full)
            return std::make_unique<TiledEngine<double>>(problem, state, *choice_.full, *choice_.shapes,
                                                         threads_);
        return std::make_unique<TiledEngine<float>>(problem, state, *choice_.mixed, *choice_.shapes,
                                                    threads_);
    }

    void add_forces(const ActiveMesh& mesh, const State& state, std::span<Point> totals) override {
        for (const auto& [set, history] : mesh.members) {
            if (set->cell() != Cell::load)
                cpu::add_forces(mesh, *set, state.history[history], state.displacement, 0, totals, choice_);
        }
    }

    std::vector<BoxPair> search(std::span<const SearchBox> boxes) override { return search_on_host(boxes); }

private:
    Choice choice_;
    int threads_;
};

}  // namespace

Choice choose(Lanes lanes) {
    if (lanes == Lanes::one) return {&scalar_float, &scalar_double, &scalar_shapes};
#if defined(JAKAGO_HAS_AVX)
    // The compiler's test also asks whether the operating system saves the wide registers.
    if (lanes >= Lanes::avx2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        const bool wider = lanes == Lanes::widest && __builtin_cpu_supports("avx512vl") &&
                           __builtin_cpu_supports("avx512dq");
        return wider ? Choice{&avx512_float, &avx512_double, &avx512_shapes}
                     : Choice{&avx2_float, &avx2_double, &avx2_shapes};
    }
#endif
    return {&baseline_float, &scalar_double, &scalar_shapes};
}

Backend backend(Lanes lanes, int threads) {
    if (threads == 0) threads = omp_get_max_threads();
    const Choice choice = choose(lanes);
    const std::string communicator = std::to_string(threads) + (threads == 1 ? " thread" : " threads");
    return {lanes == Lanes::one ? "scalar" : "cpu", choice.mixed->instruction_set + (", " + communicator),
            [=] { return std::make_unique<HostWorkspace>(choice, threads); }};
}

}  // namespace jakago::cpu
