#pragma once

#include <thrust/binary_search.h>
#include <thrust/iterator/transform_iterator.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>

#include "kernels/cuda/device_set.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

/// The state stays on the device, and damping is decided there. The host reads one `Balance` a burst.
template <class Real>
class DeviceEngine final : public Engine {
    using Field = Array<Padded<Real>>;

public:
    DeviceEngine(const Problem& problem, const State& state)
        : count_(static_cast<Index>(problem.coordinates.size())),
          speed_limit_(problem.speed_limit),
          frozen_(problem.frozen) {
        connect(problem);
        upload_nodes(problem, state);
        std::size_t first = 0;
        for (const Problem::Member& member : problem.members) {
            member.set->visit([&]<class E>(const E& element) {
                sets_.push_back(std::make_unique<DeviceSetOf<E, Real>>(
                    element, problem, member, state, raw(corners_) + first, raw(slots_) + first));
            });
            first += member.set->nodes.size();
        }
        queue_.prepare_sum<Real>(raw(gains_), count_);
        queue_.prepare_sum<Balance<double>>(node_balances(), count_);

        conductor_[0] = Conductor{{problem.progress, problem.progress}};
        if (!problem.is_dynamic()) renew_masses();
        post_forces();
        queue_.for_each(count_, KeepForces<Real>{view(), raw(force_)});
        queue_.wait();
        if (problem.is_dynamic()) {
            upload(velocity_, [&](Index node, int axis) { return state.velocity[node][axis]; });
            upload(drag_, [&](Index node, int axis) { return problem.drag(node, axis); });
            work_.resize(count_, Vec2<Real>{});
            queue_.prepare_sum<Pulse<double>>(node_pulses(), count_);
        }
    }

    void begin(const Ramp& ramp) override {
        const Conductor conductor{ramp, speed_limit_};
        conductor_[0] = conductor;
        pace_[0] = conductor.pace<Real>();
        thrust::copy(displacement_.begin(), displacement_.end(), origin_.begin());
        for (const auto& set : sets_) {
            if (frozen_) set->freeze();
        }
    }

    Balance<double> advance() override {
        queue_.replay([this] {
            for (int step = 0; step < steps_per_burst; ++step) {
                const Padded<Real>* kept = step == 0 ? raw(force_) : nullptr;
                queue_.for_each(count_, MoveNodes<Real>{view(), kept, raw(pace_), raw(gains_)});
                queue_.sum(raw(gains_), count_, raw(gain_));
                queue_.for_each(1, Conduct<Real>{raw(conductor_), raw(gain_), raw(pace_)});
                post_forces();
            }
            queue_.for_each(count_, KeepForces<Real>{view(), raw(force_)});
            renew_masses();
            queue_.sum(node_balances(), count_, raw(balance_));
        });
        queue_.wait();
        return balance_[0];
    }

    /// A whole burst is replayed, with the ticks as its data. A shorter one is launched step by step.
    Pulse<double> integrate(std::span<const Tick<double>> ticks) override {
        std::vector<Tick<Real>> rounded;
        for (const Tick<double>& tick : ticks) rounded.push_back(converted<Real>(tick));
        thrust::copy(rounded.begin(), rounded.end(), ticks_.begin());
        const auto burst = [this, steps = ticks.size()] {
            for (std::size_t step = 0; step < steps; ++step) {
                const Padded<Real>* kept = step == 0 ? raw(force_) : nullptr;
                queue_.for_each(
                    count_, IntegrateNodes<Real>{view(), kept, raw(drag_), raw(ticks_) + step, raw(work_)});
                post_forces();
            }
            if (steps > 0) queue_.for_each(count_, KeepForces<Real>{view(), raw(force_)});
            post_stiffness();
            queue_.sum(node_pulses(), count_, raw(pulse_));
            queue_.for_each(count_, ClearWork<Real>{raw(work_)});
        };
        if (ticks.size() == steps_per_burst) {
            queue_.replay(burst);
        } else {
            burst();
        }
        queue_.wait();
        return pulse_[0];
    }

    void store(State& state) const override {
        download(displacement_, state.displacement);
        if (!work_.empty()) download(velocity_, state.velocity);
        for (const auto& set : sets_) set->store(state);
    }

private:
    /// Gives every corner of every element a slot, and lists the slots of each node.
    void connect(const Problem& problem) {
        std::vector<Index> corners;
        in_use_.resize(count_);
        for (const Problem::Member& member : problem.members) {
            const ElementSet& set = *member.set;
            const std::size_t stride = set.corners();
            for (std::size_t c = 0; c < stride; ++c) {
                for (std::size_t i = c; i < set.nodes.size(); i += stride) {
                    corners.push_back(problem.leader[set.nodes[i]]);
                    in_use_[corners.back()] = true;
                }
            }
        }
        corners_ = corners;
        slots_.resize(corners.size());
        slot_order_.resize(corners.size());
        first_slot_.resize(count_ + 1);

        Array<Index> sorted = corners_;
        thrust::sequence(slot_order_.begin(), slot_order_.end());
        thrust::stable_sort_by_key(sorted.begin(), sorted.end(), slot_order_.begin());
        const thrust::counting_iterator<Index> node(0);
        thrust::lower_bound(sorted.begin(), sorted.end(), node, node + count_ + 1, first_slot_.begin());
    }

    /// A node that no element uses is left held and unloaded.
    template <class Component>
    void upload(Field& field, const Component& component) {
        std::vector<Padded<Real>> values(count_);
        for (Index node = 0; node < count_; ++node) {
            if (!in_use_[node]) continue;
            for (int axis = 0; axis < 3; ++axis)
                values[node].value[axis] = static_cast<Real>(component(node, axis));
        }
        field = values;
    }

    void download(const Field& field, std::vector<Point>& points) const {
        std::vector<Padded<Real>> values(count_);
        thrust::copy(field.begin(), field.end(), values.begin());
        for (Index node = 0; node < count_; ++node) {
            const Vec3<Real>& v = values[node].value;
            if (in_use_[node]) points[node] = {v.x, v.y, v.z};
        }
    }

    void upload_nodes(const Problem& problem, const State& state) {
        upload(displacement_, [&](Index node, int axis) { return state.displacement[node][axis]; });
        upload(mobility_, [&](Index node, int axis) { return problem.drive(node, axis).mobility; });
        upload(load_, [&](Index node, int axis) { return problem.drives[node].load[axis]; });
        upload(change_, [&](Index node, int axis) { return problem.drives[node].change[axis]; });
        for (Field* field : {&velocity_, &unbalance_, &origin_, &force_})
            field->resize(count_, Padded<Real>{});
        gains_.resize(count_);
    }

    NodeView<Real> view() {
        return {raw(displacement_), raw(velocity_),   raw(unbalance_), raw(mobility_),
                raw(load_),         raw(change_),     raw(origin_),    raw(slots_),
                raw(first_slot_),   raw(slot_order_), raw(conductor_)};
    }

    auto node_balances() {
        return thrust::make_transform_iterator(thrust::counting_iterator<Index>(0),
                                               WeighNode<Real>{view(), raw(force_)});
    }

    auto node_pulses() {
        return thrust::make_transform_iterator(thrust::counting_iterator<Index>(0),
                                               TakePulse<Real>{view(), raw(work_)});
    }

    void post_forces() {
        for (const auto& set : sets_) set->post_forces(queue_, view());
    }

    void post_stiffness() {
        for (const auto& set : sets_) set->post_stiffness(queue_, view());
    }

    void renew_masses() {
        post_stiffness();
        queue_.for_each(count_, RenewMasses<Real>{view()});
    }

    Index count_;
    double speed_limit_;
    bool frozen_;
    std::vector<bool> in_use_;
    Queue queue_;
    Field displacement_, velocity_, unbalance_, mobility_, load_, change_, origin_, force_, slots_, drag_;
    Array<Vec2<Real>> work_;
    Array<Tick<Real>> ticks_ = Array<Tick<Real>>(steps_per_burst);
    Array<Pulse<double>> pulse_ = Array<Pulse<double>>(1);
    Array<Index> corners_, slot_order_, first_slot_;
    Array<Real> gains_;
    Array<Real> gain_ = Array<Real>(1);
    Array<Conductor> conductor_ = Array<Conductor>(1, Conductor{});
    Array<Pace<Real>> pace_ = Array<Pace<Real>>(1);
    Array<Balance<double>> balance_ = Array<Balance<double>>(1);
    std::vector<std::unique_ptr<DeviceSet<Real>>> sets_;
};

inline std::unique_ptr<Engine> start_engine(const Problem& problem, const State& state, Precision precision) {
    if (precision == Precision::full) return std::make_unique<DeviceEngine<double>>(problem, state);
    return std::make_unique<DeviceEngine<float>>(problem, state);
}

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
