#pragma once

#include <optional>

#include "kernels/cuda/device_coarse.hpp"
#include "kernels/cuda/launcher.hpp"
#include "kernels/cuda/resident.hpp"

namespace jakago::cuda {

/// See `Histories::set_stamp`.
inline std::atomic<std::uint64_t> last_stamp{0};

/// The state stays on the device, and damping is decided there. The host reads one `Balance` a burst.
template <class Real>
class DeviceEngine final : public Engine {
    using Field = Array<Padded<Real>>;

public:
    DeviceEngine(const Problem& problem, const State& state, Resident& resident, Launcher& launcher)
        : queue_(resident.queue),
          launcher_(launcher),
          count_(static_cast<Index>(problem.coordinates.size())),
          halo_(problem.halo),
          first_controller_(problem.controller()),
          mesh_(resident.place(problem)) {
        upload_nodes(problem, state);
        Program priming;
        Program::Phase& shaping = priming.add_phase();
        for (const Problem::Member& member : problem.members) {
            const ElementSet& set = *member.set;
            Member& own =
                members_.emplace_back(Member{set.element, member.history, set.history_fields(),
                                             resident.shapes_of<Real>(mesh_, members_.size(), set, shaping),
                                             resident.take_histories<Real>(member, state)});
            if (problem.frozen) own.frozen = {queue_, own.histories->values.size()};
            if (own.fields > 0 && problem.on_copied) problem.on_copied(member.history);
        }
        freeze();
        if (halo_ != nullptr) find_border(problem);
        if (problem.coarse) coarse_.emplace(queue_, problem, [this](Index node) { return counts(node); });
        set_controller(first_controller_);

        if (!problem.is_dynamic()) renew_masses(priming);
        post_forces(priming, true);
        run_on(queue_, priming);
        if (problem.is_dynamic()) {
            set(Nodal::velocity, state.velocity);
            upload(drag_, [&](Index node, int axis) { return problem.drag(node, axis); });
            work_ = Array<Vec2<Real>>::zeros(queue_, count_);
        } else {
            write_burst();
        }
        enrolment_ = launcher.enrol();
    }

    void begin(const Ramp& ramp) override {
        set_controller({ramp, first_controller_.speed_limit, first_controller_.own_fraction});
        displacement_.copy_to(origin_.data());
        freeze();
    }

    Balance<double> advance() override { return run<Balance<double>>(burst_); }

    /// The ticks are data, so there is one program for each length of burst.
    Pulse<double> integrate(std::span<const Tick<double>> ticks) override {
        queue_.upload(ticks_.data(), ticks.size(),
                      [&](std::size_t step) { return converted<Real>(ticks[step]); });
        const auto [entry, is_new] = timed_bursts_.try_emplace(ticks.size());
        if (Program& program = entry->second; is_new) {
            for (std::size_t step = 0; step < ticks.size(); ++step) {
                program.for_each(count_,
                                 IntegrateNodes<Real>{view(), step == 0 || keeps() ? force_.data() : nullptr,
                                                      drag_.data(), ticks_.data() + step, work_.data()});
                post_forces(program, keeps() || step + 1 == ticks.size());
            }
            post_stiffness(program);
            pulse_.add_up(program, TakePulse<Real>{view(), stiffness_.data(), work_.data()});
        }
        return run<Pulse<double>>(entry->second);
    }

    void get(Nodal which, std::size_t first, std::span<Point> points) override {
        queue_.download_runs(field(which).data() + first, points.size(), 1,
                             [&](std::size_t i, const Padded<Real>* own) {
                                 if (counts(static_cast<Index>(first + i)))
                                     points[i] = {own->value.x, own->value.y, own->value.z};
                             });
        queue_.wait();
    }

    void set(Nodal which, std::span<const Point> points) override {
        upload(field(which), [&](Index node, int axis) { return points[node][axis]; });
    }

    void get_histories(std::size_t member, std::size_t first, std::span<double> values) override {
        download_records(queue_, members_[member].histories->values, first, members_[member].fields, values);
        queue_.wait();
    }

    void set_histories(std::size_t member, std::span<const double> values) override {
        members_[member].histories->stamp = 0;
        upload_records(queue_, values, members_[member].fields, members_[member].histories->values);
    }

    void store_histories(std::vector<Histories>& all) override {
        for (std::size_t m = 0; m < members_.size(); ++m) {
            const Member& member = members_[m];
            if (member.fields == 0) continue;
            Histories& stored = all[member.place];
            download_records(queue_, member.histories->values, 0, member.fields,
                             stored.overwrite<Real>(member.fields * mesh_.sets[m]->count));
            stored.set_stamp(member.histories->stamp = ++last_stamp);
        }
        queue_.wait();
    }

    StepController get_controller() override { return queue_.read(pace_.data(), 1)[0].unpacked(); }

    void set_controller(const StepController& controller) override {
        queue_.upload(pace_.data(), 1, [&](std::size_t /*only*/) { return Pace<Real>::of(controller); });
    }

private:
    struct Member {
        Element element;
        std::size_t place, fields;  ///< of its histories
        std::shared_ptr<const Array<Real>> shapes;
        std::shared_ptr<DeviceHistories<Real>> histories;
        Array<Real> frozen = {};
        /// For each warp, whether any of its elements has a node that another rank has too.
        std::vector<bool> on_border = {};
    };

    /// Blocks of threads, by whether any of their warps is on the border.
    enum class Region { all, border, interior };

    bool counts(Index node) const {
        return mesh_.wiring->used[node] != 0 && (halo_ == nullptr || !halo_->foreign[node]);
    }

    template <class Record>
    Record run(const Program& program) {
        for (const Member& member : members_) member.histories->stamp = 0;
        if (program.needs_host()) {
            run_on(queue_, program);
            return from_fields<Record>(queue_.read(program.result().data(), program.result().size()).data());
        }
        queue_.wait();
        return from_fields<Record>(launcher_.run(program).data());
    }

    /// A node that no element uses is left held and unloaded.
    template <class Component>
    void upload(Field& to, const Component& component) {
        if (to.size() == 0) to = Field(queue_, count_);
        queue_.upload(to.data(), count_, [&](Index node) {
            Padded<Real> record{{}, Real(&to == &load_ && counts(node) ? 1 : 0)};
            for (int axis = 0; axis < 3 && mesh_.wiring->used[node] != 0; ++axis)
                record.value[axis] = static_cast<Real>(component(node, axis));
            return record;
        });
    }

    void upload_nodes(const Problem& problem, const State& state) {
        set(Nodal::displacement, state.displacement);
        upload(inverse_mass_,
               [&](Index node, int axis) { return problem.condition(node, axis).inverse_mass; });
        upload(load_, [&](Index node, int axis) { return problem.conditions[node].load[axis]; });
        upload(change_, [&](Index node, int axis) { return problem.conditions[node].change[axis]; });
        if (problem.on_nodes_copied) problem.on_nodes_copied();
        for (Field* zeros : {&velocity_, &residual_force_, &force_, &stiffness_})
            *zeros = Field::zeros(queue_, count_);
        displacement_.copy_to(origin_.data());
    }

    void freeze() {
        for (const Member& member : members_) {
            if (member.frozen.size() > 0) member.histories->values.copy_to(member.frozen.data());
        }
    }

    void find_border(const Problem& problem) {
        halo_nodes_ = {queue_, halo_->nodes};
        halo_list_ = {queue_, halo_nodes_.size()};
        std::vector<bool> in_halo(count_);
        for (const Index node : halo_->nodes) in_halo[node] = true;
        for (std::size_t m = 0; m < members_.size(); ++m) {
            const ElementSet& set = *problem.members[m].set;
            const std::size_t corners = set.corners();
            members_[m].on_border.resize(blocks_for(mesh_.sets[m]->count, warp_size));
            for (std::size_t i = 0; i < set.nodes.size(); ++i) {
                if (in_halo[problem.master[set.nodes[i]]])
                    members_[m].on_border[i / corners / warp_size] = true;
            }
        }
    }

    Field& field(Nodal which) {
        return *std::array{&displacement_, &velocity_, &residual_force_, &force_,
                           &inverse_mass_, &load_,     &origin_}[static_cast<int>(which)];
    }

    NodeView<Real> view() const {
        return {displacement_.data(),
                velocity_.data(),
                residual_force_.data(),
                inverse_mass_.data(),
                load_.data(),
                change_.data(),
                origin_.data(),
                slots_.data(),
                mesh_.wiring->first_slot.data(),
                mesh_.wiring->slot_order.data(),
                pace_.data()};
    }

    /// A phase in which the elements of a region write to their slots.
    template <template <class, class> class Job>
    void post(Program& program, Region region = Region::all) {
        Program::Phase& phase = program.add_phase();
        for (std::size_t m = 0; m < members_.size(); ++m) {
            const Member& member = members_[m];
            const DeviceSet& set = *mesh_.sets[m];
            const SetView<Real> arrays{set.count,
                                       set.corners.data(),
                                       member.shapes->data(),
                                       member.histories->values.data(),
                                       slots_.data() + mesh_.wiring->first_of_member[m],
                                       member.frozen.data()};
            std::function<bool(Index, int)> is_in_region;
            if (region != Region::all) {
                is_in_region = [region, &warps = member.on_border](Index first, int size) {
                    const auto end = warps.begin() +
                                     std::min<std::ptrdiff_t>((first + size) / warp_size, std::ssize(warps));
                    return (std::find(warps.begin() + first / warp_size, end, true) != end) ==
                           (region == Region::border);
                };
            }
            std::visit(
                [&]<class Exact>(const Exact& element) {
                    phase.add(set.count,
                              Job<rebind<Exact, Real>, Real>{converted<Real>(element), arrays, view()},
                              is_in_region);
                },
                member.element);
        }
    }

    /// Otherwise a node adds up its forces in the same pass that moves it.
    bool keeps() const { return coarse_ || halo_ != nullptr; }

    void write_burst() {
        const auto step = [&](bool first, bool last) {
            Program one;
            const Pushes<Real> pushes =
                coarse_ ? coarse_->solve(one, view(), force_.data(), first) : Pushes<Real>{};
            gain_.add_up(one, MoveNodes<Real>{view(), first || keeps() ? force_.data() : nullptr, pushes},
                         Conduct<Real>{pace_.data(), halo_ != nullptr ? gain_.total() : nullptr});
            if (halo_ != nullptr) one.on_host([this] { conduct_with_other_ranks(); });
            post_forces(one, last || keeps());
            return one;
        };
        burst_.repeat(step(true, false), 1);
        burst_.repeat(step(false, false), steps_per_burst - 2);
        burst_.repeat(step(false, true), 1);
        renew_masses(burst_);
        balance_.add_up(burst_, WeighNode<Real>{view(), force_.data()});
    }

    void conduct_with_other_ranks() {
        double gain = 0;
        queue_.download_runs(gain_.total(), 1, 1,
                             [&](std::size_t /*only*/, const Real* own) { gain = *own; });
        StepController controller = get_controller();
        halo_->add({&gain, 1});
        controller.finish_step(gain);
        set_controller(controller);
    }

    /// Reads the totals at the halo's nodes, once the elements round them have posted.
    void fetch_halo(Program& program) {
        program.for_each(halo_nodes_.size(), ListTotals<Real>{view(), halo_nodes_.data(), halo_list_.data()});
        program.on_host([this] { halo_totals_ = queue_.read(halo_list_.data(), halo_list_.size()); });
    }

    void meet_other_ranks() {
        std::vector<Point> sums;
        for (const Padded<Real>& own : halo_totals_) sums.push_back({own.value.x, own.value.y, own.value.z});
        halo_->add_at_nodes(sums, {});
        queue_.upload(halo_list_.data(), sums.size(), [&](std::size_t i) {
            return Padded<Real>{converted<Real>(sums[i]), halo_totals_[i].pad};
        });
    }

    /// The ranks meet while the device works through whatever has been launched since `fetch_halo`.
    void keep(Program& program, Field& totals) {
        program.for_each(count_, KeepForces<Real>{view(), totals.data()});
        if (halo_ == nullptr) return;
        program.on_host([this] { meet_other_ranks(); });
        program.for_each(halo_nodes_.size(),
                         SpreadList<Real>{halo_nodes_.data(), halo_list_.data(), totals.data()});
    }

    void post_forces(Program& program, bool kept) {
        if (halo_ != nullptr) {
            post<PostForces>(program, Region::border);
            fetch_halo(program);
        }
        post<PostForces>(program, halo_ != nullptr ? Region::interior : Region::all);
        if (kept) keep(program, force_);
    }

    void post_stiffness(Program& program) {
        post<PostStiffness>(program);
        if (halo_ != nullptr) fetch_halo(program);
        keep(program, stiffness_);
    }

    void renew_masses(Program& program) {
        post_stiffness(program);
        program.for_each(count_, RenewMasses<Real>{view(), stiffness_.data()});
    }

    Queue& queue_;
    Launcher& launcher_;
    Index count_;
    const Halo* halo_;
    StepController first_controller_;
    DeviceMesh mesh_;
    std::vector<Member> members_;
    Field displacement_, velocity_, residual_force_, inverse_mass_, load_, change_, force_, stiffness_, drag_,
        halo_list_;
    Field origin_{queue_, static_cast<std::size_t>(count_)}, slots_{queue_, mesh_.wiring->slot_count()};
    Array<Index> halo_nodes_;
    std::vector<Padded<Real>> halo_totals_;
    Array<Vec2<Real>> work_;
    Array<Tick<Real>> ticks_{queue_, steps_per_burst};
    Array<Pace<Real>> pace_{queue_, 1};
    Sum<Real> gain_{queue_, count_};
    Sum<Balance<double>> balance_{queue_, count_};
    Sum<Pulse<double>> pulse_{queue_, count_};
    std::optional<DeviceCoarse<Real>> coarse_;
    Program burst_;
    std::map<std::size_t, Program> timed_bursts_;
    std::shared_ptr<void> enrolment_;
};

}  // namespace jakago::cuda
