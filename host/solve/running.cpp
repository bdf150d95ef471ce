#include "host/solve/running.hpp"

#include "host/support/memory.hpp"

namespace jakago {

Running::Running(const Backend& backend, Problem&& problem, Standing& standing, Precision precision,
                 bool frugal)
    : state_(standing.state), members_(problem.members), dynamic_(problem.is_dynamic()), frugal_(frugal) {
    if (frugal) {
        standing.equilibrium = {};
        return_memory();
        problem.on_copied = [this](std::size_t history) {
            state_.history[history] = std::vector<double>();
            return_memory();
        };
    }
    engine_ = backend.start(problem, state_, precision);
}

void Running::store(bool usable) {
    if (usable) engine_->get(Nodal::displacement, state_.displacement);
    if (usable && dynamic_) engine_->get(Nodal::velocity, state_.velocity);
    if (frugal_) engine_->shed();
    for (std::size_t member = 0; member < members_.size(); ++member) {
        if (history_size(member) == 0) continue;
        if (frugal_) return_memory();
        std::vector<double>& histories = state_.history[members_[member].history];
        histories.resize(history_size(member));
        if (usable) engine_->get_histories(member, histories);
        if (frugal_) engine_->shed_histories(member);
    }
    if (!frugal_) return;
    engine_.reset();
    return_memory();
}

void Running::transfer(Archive& archive) {
    const auto pass = [&](auto values, const auto& get, const auto& set) {
        const std::size_t size = values.size();
        if (!archive.reads()) get(values);
        archive(values);
        if (values.size() != size) throw std::length_error("it is of another mesh");
        if (archive.reads()) set(values);
    };
    for (const Nodal field : {Nodal::displacement, Nodal::velocity, Nodal::unbalance, Nodal::force,
                              Nodal::mobility, Nodal::origin}) {
        pass(
            std::vector<Point>(state_.displacement.size()),
            [&](auto& values) { engine_->get(field, values); },
            [&](const auto& values) { engine_->set(field, values); });
    }
    for (std::size_t member = 0; member < members_.size(); ++member) {
        pass(
            std::vector<double>(history_size(member)),
            [&](auto& values) { engine_->get_histories(member, values); },
            [&](const auto& values) { engine_->set_histories(member, values); });
    }
    Conductor conductor = engine_->get_conductor();
    archive(conductor);
    if (archive.reads()) engine_->set_conductor(conductor);
}

}  // namespace jakago
