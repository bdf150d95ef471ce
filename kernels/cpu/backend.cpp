#include "kernels/cpu/backend.hpp"

#include <omp.h>

#include <numeric>

#include "kernels/cpu/flush_denormals.hpp"
#include "kernels/cpu/tile_data.hpp"

namespace jakago::cpu {
namespace {

/// Steps tile by tile. A tile moves its nodes and evaluates its elements while both are in cache, and
/// tiles meet only through an exchange buffer, so a step needs one barrier and no atomics.
template <class Scalar>
class TiledEngine final : public Engine {
public:
    TiledEngine(const Problem& problem, const State& state, const Sweeps<Scalar>& sweeps, int threads)
        : frozen_(problem.frozen) {
        conductor_.speed_limit = problem.speed_limit;
        for (const auto& member : problem.members)
            elements_.push_back(broadcast<Scalar>(*member.set, sweeps.width));
        Tiling tiling = cut_into_tiles(problem);
        for (Tile& tile : tiling.tiles)
            tiles_.emplace_back(problem, state, std::move(tile), sweeps, elements_);
        threads_ = std::min(threads, static_cast<int>(tiles_.size()));
        for (Buffer<Scalar>& buffer : exchange_) buffer.resize(tiling.exchange_size * node_stride);
        for (std::vector<double>& gains : gains_) gains.resize(tiles_.size());
        balances_.resize(tiles_.size());

#pragma omp parallel num_threads(threads_)
        {
            const FlushDenormals flush;
            for_each_tile([&](std::size_t t) {
                tiles_[t].add_stiffness(exchange_[1].data());
                tiles_[t].add_forces(static_cast<Scalar>(problem.progress), exchange_[0].data());
            });
            for_each_tile([&](std::size_t t) {
                if (problem.is_dynamic()) {
                    tiles_[t].set_velocities(state.velocity);
                } else {
                    tiles_[t].renew_masses(exchange_[1].data());
                }
            });
        }
    }

    void begin(const Ramp& ramp) override {
        conductor_ = {ramp, conductor_.speed_limit};
        for (TileData<Scalar>& tile : tiles_) tile.mark_origin(frozen_);
    }

    Balance<double> advance() override {
        static_assert(steps_per_burst % 2 == 0, "a burst must leave the forces in the first exchange buffer");
        const Conductor start = conductor_;
#pragma omp parallel num_threads(threads_)
        {
            const FlushDenormals flush;
            Conductor conductor = start;  // every thread takes the same decisions for itself
            for (int step = 0; step < steps_per_burst; ++step) take_step(conductor, step % 2);
            take_stock(static_cast<Scalar>(conductor.progress()));
#pragma omp master
            conductor_ = conductor;
        }
        return std::accumulate(balances_.begin(), balances_.end(), Balance<double>{});
    }

    Pulse<double> integrate(std::span<const Tick<double>> ticks) override {
        std::vector<Pulse<double>> pulses(tiles_.size());
#pragma omp parallel num_threads(threads_)
        {
            const FlushDenormals flush;
            for (std::size_t step = 0; step < ticks.size(); ++step) {
                const Tick<Scalar> tick = converted<Scalar>(ticks[step]);
                for_each_tile([&](std::size_t t) {
                    tiles_[t].integrate(tick, exchange_[step % 2].data());
                    tiles_[t].add_forces(1, exchange_[1 - step % 2].data());
                });
            }
            for_each_tile(
                [&](std::size_t t) { pulses[t].soundness = tiles_[t].add_stiffness(exchange_[1].data()); });
            for_each_tile(
                [&](std::size_t t) { pulses[t] = pulses[t] + tiles_[t].take_pulse(exchange_[1].data()); });
        }
        return std::accumulate(pulses.begin(), pulses.end(), Pulse<double>{});
    }

    void store(State& state) const override {
#pragma omp parallel for num_threads(threads_)
        for (std::size_t t = 0; t < tiles_.size(); ++t) tiles_[t].store(state);
    }

private:
    template <class Job>
    void for_each_tile(const Job& job) {
#pragma omp for schedule(dynamic)
        for (std::size_t t = 0; t < tiles_.size(); ++t) job(t);
    }

    /// Buffers alternate, so that a quick thread cannot overwrite what a slow one still reads.
    void take_step(Conductor& conductor, int side) {
        const Pace<Scalar> pace = conductor.pace<Scalar>();
        std::vector<double>& gains = gains_[side];
        for_each_tile([&](std::size_t t) {
            gains[t] = tiles_[t].move(pace, exchange_[side].data());
            tiles_[t].add_forces(pace.progress, exchange_[1 - side].data());
        });
        conductor.finish_step(std::accumulate(gains.begin(), gains.end(), 0.0));
    }

    void take_stock(Scalar progress) {
        for_each_tile([&](std::size_t t) {
            balances_[t] = tiles_[t].weigh(progress, exchange_[0].data());
            balances_[t].soundness = tiles_[t].add_stiffness(exchange_[1].data());
        });
        for_each_tile([&](std::size_t t) { tiles_[t].renew_masses(exchange_[1].data()); });
    }

    bool frozen_;
    int threads_;
    Conductor conductor_;
    std::vector<Buffer<Scalar>> elements_;
    std::vector<TileData<Scalar>> tiles_;
    std::array<Buffer<Scalar>, 2> exchange_;
    std::array<std::vector<double>, 2> gains_;
    std::vector<Balance<double>> balances_;
};

struct Choice {
    const Sweeps<float>* mixed;
    const Sweeps<double>* full;
};

Choice choose(Lanes lanes) {
    if (lanes == Lanes::one) return {&scalar_float, &scalar_double};
#if defined(__x86_64__)
    // The compiler's test also asks whether the operating system saves the wide registers.
    if (lanes == Lanes::widest && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return {&avx2_float, &avx2_double};
    }
#endif
    return {&baseline_float, &scalar_double};
}

}  // namespace

Backend backend(Lanes lanes, int threads) {
    if (threads == 0) threads = omp_get_max_threads();
    const Choice choice = choose(lanes);
    const std::string team = std::to_string(threads) + (threads == 1 ? " thread" : " threads");
    return {lanes == Lanes::one ? "scalar" : "cpu", choice.mixed->instruction_set + (", " + team),
            [=](const Problem& problem, const State& state, Precision precision) -> std::unique_ptr<Engine> {
                if (precision == Precision::full) {
                    return std::make_unique<TiledEngine<double>>(problem, state, *choice.full, threads);
                }
                return std::make_unique<TiledEngine<float>>(problem, state, *choice.mixed, threads);
            }};
}

}  // namespace jakago::cpu
