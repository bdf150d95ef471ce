#pragma once

#include <thrust/copy.h>

#include <memory>

#include "kernels/cuda/jobs.hpp"
#include "kernels/cuda/program.hpp"
#include "kernels/engine.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

/// Blocks of threads, by whether any of their elements has a node that another rank has too.
enum class Region { all, border, interior };

/// One set of elements on the device.
template <class Real>
class DeviceSet {
public:
    DeviceSet() = default;
    DeviceSet(const DeviceSet&) = delete;
    DeviceSet& operator=(const DeviceSet&) = delete;
    virtual ~DeviceSet() = default;

    virtual void post_forces(Program::Phase& phase, const NodeView<Real>& nodes, Region region) = 0;
    virtual void find_border(const ElementSet& set, const std::vector<bool>& in_halo) = 0;
    virtual void post_stiffness(Program::Phase& phase, const NodeView<Real>& nodes) = 0;
    virtual void freeze() = 0;
    virtual void get(std::size_t first, std::span<double> histories) const = 0;
    virtual void get(std::span<Real> histories) const = 0;
    virtual void set(std::span<const double> histories) = 0;
    virtual void set(std::span<const float> histories) = 0;
};

/// `Exact` is the element over double. `nodes` and `slots` are this set's part of the engine's arrays.
template <class Exact, class Real>
class DeviceSetOf final : public DeviceSet<Real> {
    using E = rebind<Exact, Real>;
    static constexpr std::size_t shape_fields = field_count<typename Exact::Shape>;
    static constexpr std::size_t history_fields = field_count<typename Exact::History>;
    using Shapes = ByWarp<shape_fields>;
    using Layout = ByWarp<history_fields>;

public:
    DeviceSetOf(const Exact& element, const Problem& problem, const Problem::Member& member,
                const Index* nodes, Padded<Real>* slots)
        : view_{converted<Real>(element),
                static_cast<Index>(member.set->size()),
                nodes,
                nullptr,
                nullptr,
                slots} {
        std::vector<Real> shapes(Shapes::size(view_.count));
#pragma omp parallel for if (view_.count > 1000)
        for (Index e = 0; e < view_.count; ++e) {
            const auto shape = to_fields(member.set->template shape<Exact>(e, problem.coordinates));
            for (std::size_t f = 0; f != shape_fields; ++f)
                shapes[Shapes::place(f, e)] = static_cast<Real>(shape[f]);
        }
        shapes_ = shapes;
        histories_.resize(Layout::size(view_.count));
        if (problem.frozen && history_fields > 0) {
            frozen_.resize(histories_.size());
            view_.frozen = raw(frozen_);
        }
        view_.shapes = raw(shapes_);
        view_.histories = raw(histories_);
    }

    void post_forces(Program::Phase& phase, const NodeView<Real>& nodes, Region region) override {
        std::vector<bool> left_out = region == Region::all ? std::vector<bool>() : on_border_;
        if (region == Region::border) left_out.flip();
        phase.add(view_.count, PostForces<E, Real>{view_, nodes}, std::move(left_out));
    }

    void find_border(const ElementSet& set, const std::vector<bool>& in_halo) override {
        constexpr int block_size = block_size_of<PostForces<E, Real>>;
        on_border_.resize(blocks_for(view_.count, block_size));
        for (std::size_t i = 0; i < set.nodes.size(); ++i) {
            if (in_halo[set.nodes[i]]) on_border_[i / E::corners / block_size] = true;
        }
    }

    void post_stiffness(Program::Phase& phase, const NodeView<Real>& nodes) override {
        phase.add(view_.count, PostStiffness<E, Real>{view_, nodes});
    }

    void freeze() override {
        thrust::copy_n(histories_.begin(), frozen_.size(), frozen_.begin());
    }

    void get(std::size_t first, std::span<double> values) const override {
        download(first, values);
    }
    void get(std::span<Real> values) const override {
        download(0, values);
    }
    void set(std::span<const double> values) override {
        upload(values);
    }
    void set(std::span<const float> values) override {
        upload(values);
    }

private:
    template <class Number>
    void download(std::size_t first, std::span<Number> values) const {
        if constexpr (history_fields > 0) {
            const std::size_t count = values.size() / history_fields;
            const std::size_t skipped = first % Layout::lanes;
            std::vector<Real> run(Layout::size(skipped + count));
            thrust::copy_n(histories_.begin() + static_cast<std::ptrdiff_t>(Layout::start(first - skipped)),
                           run.size(), run.begin());
#pragma omp parallel for if (count > 1000)
            for (std::size_t e = 0; e < count; ++e) {
                for (std::size_t f = 0; f < history_fields; ++f)
                    values[e * history_fields + f] = run[Layout::place(f, skipped + e)];
            }
        }
    }

    template <class Number>
    void upload(std::span<const Number> values) {
        if constexpr (history_fields > 0) {
            std::vector<Real> histories(histories_.size());
            const auto count = static_cast<Index>(values.size() / history_fields);
#pragma omp parallel for if (count > 1000)
            for (Index e = 0; e < count; ++e)
                for (std::size_t f = 0; f < history_fields; ++f)
                    histories[Layout::place(f, e)] = static_cast<Real>(values[e * history_fields + f]);
            thrust::copy(histories.begin(), histories.end(), histories_.begin());
        }
    }

    std::vector<bool> on_border_;  ///< for each block of threads
    Array<Real> shapes_, histories_, frozen_;
    SetView<E, Real> view_;
};

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
