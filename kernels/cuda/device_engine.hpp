#pragma once

#include <thrust/binary_search.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/sequence.h>
#include <thrust/sort.h>

#include <optional>

#include "kernels/cuda/device_coarse.hpp"
#include "kernels/cuda/device_set.hpp"
#include "kernels/cuda/launcher.hpp"
#include "kernels/cuda/sum.hpp"

namespace jakago::cuda {
inline namespace JAKAGO_CUDA_BUILD {

/// Gives every corner of every element a slot, and lists the slots of each node.
struct Wiring {
    std::vector<bool> in_use, counted;
    Array<Index> corners, slot_order, first_slot;

    explicit Wiring(const Problem& problem) : in_use(problem.coordinates.size()), counted(in_use) {
        std::vector<Index> nodes;
        for (const Problem::Member& member : problem.members) {
            const ElementSet& set = *member.set;
            const std::size_t stride = set.corners();
            for (std::size_t c = 0; c < stride; ++c) {
                for (std::size_t i = c; i < set.nodes.size(); i += stride) {
                    const Index node = nodes.emplace_back(problem.master[set.nodes[i]]);
                    in_use[node] = true;
                    counted[node] = problem.counts(node);
                }
            }
        }
        corners = nodes;
        slot_order.resize(nodes.size());
        first_slot.resize(in_use.size() + 1);

        Array<Index> sorted = corners;
        thrust::sequence(slot_order.begin(), slot_order.end());
        thrust::stable_sort_by_key(sorted.begin(), sorted.end(), slot_order.begin());
        const thrust::counting_iterator<Index> node(0);
        thrust::lower_bound(sorted.begin(), sorted.end(), node, node + std::ssize(first_slot),
                            first_slot.begin());
    }
};

/// The state stays on the device, and damping is decided there. The host reads one `Balance` a burst.
template <class Real>
class DeviceEngine final : public Engine {
    using Field = Array<Padded<Real>>;

public:
    DeviceEngine(const Problem& problem, const State& state, std::shared_ptr<Launcher> launcher)
        : launcher_(std::move(launcher)),
          count_(static_cast<Index>(problem.coordinates.size())),
          halo_(problem.halo),
          wiring_(problem) {
        slots_.resize(wiring_.corners.size());
        upload_nodes(problem, state);
        std::size_t first = 0;
        for (const Problem::Member& member : problem.members) {
            member.set->visit([&]<class E>(const E& element) {
                sets_.push_back(std::make_unique<DeviceSetOf<E, Real>>(
                    element, problem, member, raw(wiring_.corners) + first, raw(slots_) + first));
            });
            first += member.set->nodes.size();
            if (member.set->history_fields() == 0) continue;
            state.history[member.history].visit([&](auto values) { sets_.back()->set(values); });
            sets_.back()->freeze();
            if (problem.on_copied) problem.on_copied(member.history);
        }
        if (halo_ != nullptr) find_border(problem);
        if (problem.coarse) coarse_.emplace(problem, wiring_.counted);
        set_controller(problem.controller());

        Program priming;
        if (!problem.is_dynamic()) renew_masses(priming);
        post_forces(priming, true);
        launcher_->run(priming);
        if (!problem.is_dynamic()) {
            write_burst();
            return;
        }
        set(Nodal::velocity, state.velocity);
        upload(drag_, [&](Index node, int axis) { return problem.drag(node, axis); });
        work_.resize(count_, Vec2<Real>{});
    }

    void begin(const Ramp& ramp) override {
        const StepController last = get_controller();
        set_controller({ramp, last.speed_limit, last.own_share});
        thrust::copy(displacement_.begin(), displacement_.end(), origin_.begin());
        for (const auto& set : sets_) set->freeze();
    }

    Balance<double> advance() override { return from_fields<Balance<double>>(launcher_->run(burst_).data()); }

    /// The ticks are data, so there is one program for each length of burst.
    Pulse<double> integrate(std::span<const Tick<double>> ticks) override {
        std::vector<Tick<Real>> rounded;
        for (const Tick<double>& tick : ticks) rounded.push_back(converted<Real>(tick));
        thrust::copy(rounded.begin(), rounded.end(), ticks_.begin());
        const auto [entry, is_new] = timed_bursts_.try_emplace(ticks.size());
        if (Program& program = entry->second; is_new) {
            for (std::size_t step = 0; step < ticks.size(); ++step) {
                program.for_each(count_,
                                 IntegrateNodes<Real>{view(), step == 0 || keeps() ? raw(force_) : nullptr,
                                                      raw(drag_), raw(ticks_) + step, raw(work_)});
                post_forces(program, keeps() || step + 1 == ticks.size());
            }
            post_stiffness(program);
            pulse_.add_up(program, TakePulse<Real>{view(), raw(stiffness_), raw(work_)});
        }
        return from_fields<Pulse<double>>(launcher_->run(entry->second).data());
    }

    void get(Nodal which, std::size_t first, std::span<Point> points) override {
        std::vector<Padded<Real>> values(points.size());
        thrust::copy_n(field(which).begin() + static_cast<std::ptrdiff_t>(first), values.size(),
                       values.begin());
        for (std::size_t i = 0; i < values.size(); ++i) {
            const Vec3<Real>& v = values[i].value;
            if (wiring_.counted[first + i]) points[i] = {v.x, v.y, v.z};
        }
    }

    void set(Nodal which, std::span<const Point> points) override {
        upload(field(which), [&](Index node, int axis) { return points[node][axis]; });
    }

    void get_histories(std::size_t member, std::size_t first, std::span<double> values) override {
        sets_[member]->get(first, values);
    }
    void set_histories(std::size_t member, std::span<const double> values) override {
        sets_[member]->set(values);
    }
    void store_histories(std::size_t member, std::size_t size, Histories& histories) override {
        sets_[member]->get(histories.overwrite<Real>(size));
    }
    StepController get_controller() override { return Pace<Real>(pace_[0]).unpacked(); }

    void set_controller(const StepController& controller) override { pace_[0] = Pace<Real>::of(controller); }

private:
    /// A node that no element uses is left held and unloaded.
    template <class Component>
    void upload(Field& to, const Component& component) {
        std::vector<Padded<Real>> values(count_);
        for (Index node = 0; node < count_; ++node) {
            for (int axis = 0; axis < 3 && wiring_.in_use[node]; ++axis)
                values[node].value[axis] = static_cast<Real>(component(node, axis));
            values[node].pad = &to == &load_ && wiring_.counted[node] ? 1 : 0;
        }
        to.resize(count_);
        thrust::copy(values.begin(), values.end(), to.begin());
    }

    void upload_nodes(const Problem& problem, const State& state) {
        set(Nodal::displacement, state.displacement);
        upload(inverse_mass_, [&](Index node, int axis) { return problem.drive(node, axis).inverse_mass; });
        upload(load_, [&](Index node, int axis) { return problem.drives[node].load[axis]; });
        upload(change_, [&](Index node, int axis) { return problem.drives[node].change[axis]; });
        for (Field* zeros : {&velocity_, &residual_force_, &force_, &stiffness_})
            zeros->resize(count_, Padded<Real>{});
        origin_ = displacement_;
    }

    void find_border(const Problem& problem) {
        halo_nodes_ = halo_->nodes;
        halo_list_.resize(halo_nodes_.size());
        halo_totals_.resize(halo_nodes_.size());
        std::vector<bool> in_halo(count_);
        for (const Index node : halo_->nodes) in_halo[node] = true;
        for (Index node = 0; node < count_; ++node) in_halo[node] = in_halo[problem.master[node]];
        for (std::size_t m = 0; m < sets_.size(); ++m)
            sets_[m]->find_border(*problem.members[m].set, in_halo);
    }

    Field& field(Nodal which) {
        return *std::array{&displacement_, &velocity_, &residual_force_, &force_,
                           &inverse_mass_, &load_,     &origin_}[static_cast<int>(which)];
    }

    NodeView<Real> view() {
        return {raw(displacement_),
                raw(velocity_),
                raw(residual_force_),
                raw(inverse_mass_),
                raw(load_),
                raw(change_),
                raw(origin_),
                raw(slots_),
                raw(wiring_.first_slot),
                raw(wiring_.slot_order),
                raw(pace_)};
    }

    /// Otherwise a node adds up its forces in the same pass that moves it.
    bool keeps() const { return coarse_ || halo_ != nullptr; }

    void write_burst() {
        const auto step = [&](bool first, bool last) {
            Program one;
            const Pushes<Real> pushes =
                coarse_ ? coarse_->solve(one, view(), raw(force_), first) : Pushes<Real>{};
            gain_.add_up(one, MoveNodes<Real>{view(), first || keeps() ? raw(force_) : nullptr, pushes},
                         Conduct<Real>{raw(pace_), halo_ != nullptr ? gain_.total() : nullptr});
            if (halo_ != nullptr) one.on_host([this] { conduct_with_other_ranks(); });
            post_forces(one, last || keeps());
            return one;
        };
        burst_.repeat(step(true, false), 1);
        burst_.repeat(step(false, false), steps_per_burst - 2);
        burst_.repeat(step(false, true), 1);
        renew_masses(burst_);
        balance_.add_up(burst_, WeighNode<Real>{view(), raw(force_)});
    }

    void conduct_with_other_ranks() {
        double gain = gain_.read();
        halo_->add({&gain, 1});
        StepController controller = get_controller();
        controller.finish_step(gain);
        set_controller(controller);
    }

    /// Reads the totals at the halo's nodes, once the elements round them have posted.
    void fetch_halo(Program& program) {
        program.for_each(static_cast<Index>(halo_nodes_.size()),
                         ListTotals<Real>{view(), raw(halo_nodes_), raw(halo_list_)});
        program.on_host([this] { thrust::copy(halo_list_.begin(), halo_list_.end(), halo_totals_.begin()); });
    }

    void meet_other_ranks() {
        std::vector<Point> sums;
        for (const Padded<Real>& own : halo_totals_) sums.push_back({own.value.x, own.value.y, own.value.z});
        halo_->add_at_nodes(sums, {});
        for (std::size_t i = 0; i < sums.size(); ++i) halo_totals_[i].value = converted<Real>(sums[i]);
        thrust::copy(halo_totals_.begin(), halo_totals_.end(), halo_list_.begin());
    }

    /// The ranks meet while the device works through whatever has been launched since `fetch_halo`.
    void keep(Program& program, Field& totals) {
        program.for_each(count_, KeepForces<Real>{view(), raw(totals)});
        if (halo_ == nullptr) return;
        program.on_host([this] { meet_other_ranks(); }, true);
        program.for_each(static_cast<Index>(halo_nodes_.size()),
                         SpreadList<Real>{raw(halo_nodes_), raw(halo_list_), raw(totals)});
    }

    void post_forces(Program& program, bool kept) {
        const auto post = [&](Region region) {
            Program::Phase& phase = program.add_phase();
            for (const auto& set : sets_) set->post_forces(phase, view(), region);
        };
        if (halo_ != nullptr) {
            post(Region::border);
            fetch_halo(program);
        }
        post(halo_ != nullptr ? Region::interior : Region::all);
        if (kept) keep(program, force_);
    }

    void post_stiffness(Program& program) {
        Program::Phase& phase = program.add_phase();
        for (const auto& set : sets_) set->post_stiffness(phase, view());
        if (halo_ != nullptr) fetch_halo(program);
        keep(program, stiffness_);
    }

    void renew_masses(Program& program) {
        post_stiffness(program);
        program.for_each(count_, RenewMasses<Real>{view(), raw(stiffness_)});
    }

    std::shared_ptr<Launcher> launcher_;
    Index count_;
    const Halo* halo_;
    Wiring wiring_;
    Field displacement_, velocity_, residual_force_, inverse_mass_, load_, change_, origin_, force_,
        stiffness_, slots_, drag_, halo_list_;
    Array<Index> halo_nodes_;
    std::vector<Padded<Real>> halo_totals_;
    Array<Vec2<Real>> work_;
    Array<Tick<Real>> ticks_ = Array<Tick<Real>>(steps_per_burst);
    Sum<Real> gain_{count_};
    Sum<Balance<double>> balance_{count_};
    Sum<Pulse<double>> pulse_{count_};
    Array<Pace<Real>> pace_ = Array<Pace<Real>>(1, Pace<Real>{});
    std::vector<std::unique_ptr<DeviceSet<Real>>> sets_;
    std::optional<DeviceCoarse<Real>> coarse_;
    Program burst_;
    std::map<std::size_t, Program> timed_bursts_;
};

inline std::unique_ptr<Engine> start_engine(const Problem& problem, const State& state, Precision precision,
                                            std::shared_ptr<Launcher> launcher) {
    if (precision == Precision::full)
        return std::make_unique<DeviceEngine<double>>(problem, state, std::move(launcher));
    return std::make_unique<DeviceEngine<float>>(problem, state, std::move(launcher));
}

}  // namespace JAKAGO_CUDA_BUILD
}  // namespace jakago::cuda
