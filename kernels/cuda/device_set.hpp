#pragma once

#include <thrust/copy.h>

#include <memory>

#include "kernels/cuda/jobs.hpp"
#include "kernels/engine.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

/// One set of elements on the device.
template <class Real>
class DeviceSet {
public:
    DeviceSet() = default;
    DeviceSet(const DeviceSet&) = delete;
    DeviceSet& operator=(const DeviceSet&) = delete;
    virtual ~DeviceSet() = default;

    virtual void post_forces(Queue& queue, const NodeView<Real>& nodes) = 0;
    virtual void post_stiffness(Queue& queue, const NodeView<Real>& nodes) = 0;
    virtual void freeze() = 0;
    virtual void store(State& state) const = 0;
};

/// `Exact` is the element over double. `nodes` and `slots` are this set's part of the engine's arrays.
template <class Exact, class Real>
class DeviceSetOf final : public DeviceSet<Real> {
    using E = rebind<Exact, Real>;
    static constexpr std::size_t shape_fields = field_count<typename Exact::Shape>;
    static constexpr std::size_t history_fields = field_count<typename Exact::History>;

public:
    DeviceSetOf(const Exact& element, const Problem& problem, const Problem::Member& member,
                const State& state, const Index* nodes, Padded<Real>* slots)
        : history_(member.history), view_{converted<Real>(element),
                                          static_cast<Index>(member.set->size()),
                                          nodes,
                                          nullptr,
                                          nullptr,
                                          slots} {
        std::vector<Real> shapes(view_.count * shape_fields);
        std::vector<Real> histories(view_.count * history_fields);
        for (Index e = 0; e < view_.count; ++e) {
            const auto shape = to_fields(member.set->template shape<Exact>(e, problem.coordinates));
            for (std::size_t f = 0; f != shape_fields; ++f)
                shapes[view_.place(f, e)] = static_cast<Real>(shape[f]);
            for (std::size_t f = 0; f != history_fields; ++f) {
                histories[view_.place(f, e)] =
                    static_cast<Real>(state.history[history_][e * history_fields + f]);
            }
        }
        shapes_ = shapes;
        histories_ = histories;
        view_.shapes = raw(shapes_);
        view_.histories = raw(histories_);
    }

    void post_forces(Queue& queue, const NodeView<Real>& nodes) override {
        queue.for_each(view_.count, PostForces<E, Real>{view_, nodes});
    }

    void post_stiffness(Queue& queue, const NodeView<Real>& nodes) override {
        queue.for_each(view_.count, PostStiffness<E, Real>{view_, nodes});
    }

    void freeze() override {
        frozen_.resize(histories_.size());
        thrust::copy(histories_.begin(), histories_.end(), frozen_.begin());
        view_.frozen = frozen_.empty() ? nullptr : raw(frozen_);
    }

    void store(State& state) const override {
        std::vector<Real> histories(histories_.size());
        thrust::copy(histories_.begin(), histories_.end(), histories.begin());
        for (Index e = 0; e < view_.count; ++e) {
            for (std::size_t f = 0; f != history_fields; ++f) {
                state.history[history_][e * history_fields + f] = histories[view_.place(f, e)];
            }
        }
    }

private:
    std::size_t history_;
    Array<Real> shapes_, histories_, frozen_;
    SetView<E, Real> view_;
};

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
