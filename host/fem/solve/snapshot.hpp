#pragma once

#include "host/fem/solve/equilibrium.hpp"
#include "kernels/parallel.hpp"

namespace jakago {

/// A model at one moment, as results see it.
struct Snapshot {
    const Model& model;
    const State& state;
    const Equilibrium& equilibrium;
    std::size_t stage;

    bool is_present(std::size_t part) const { return model.parts[part].is_present(stage); }

    ElementOutput read(const ElementAddress& element) const;

    /// Gives `use` a function that reads an element of the part by its number. Where that is inlined, as it
    /// is in `for_each_index`, what goes unused of a reading is never worked out.
    template <class Use>
    decltype(auto) with_reader(std::size_t part, const Use& use) const {
        const ElementSet& own = set_of(model, state, part);
        const ElementSet& set = own.shapes.empty() ? model.parts[part].set : own;
        return set.visit([&]<class E>(const E& type) {
            return use([&, &histories = state.history[part]](std::size_t e) {
                return type.read(set.shape<E>(e, model.coordinates), histories.of<typename E::History>(e),
                                 set.gather<E>(e, state.displacement));
            });
        });
    }

    /// Calls `visit` with the number and the reading of each of a part's elements, on all threads.
    template <class Visit>
    void read_all(std::size_t part, const Visit& visit) const {
        with_reader(part, [&](const auto& reading) {
            for_each_index(model.parts[part].set.size(), [&](std::size_t e) { visit(e, reading(e)); });
        });
    }

    /// Visits the reading of every element that is present and of the kind.
    void for_each_output(Cell cell,
                         const std::function<void(const ElementAddress&, const ElementOutput&)>& visit) const;

    /// The force of a link on its first node.
    Point link_force(const ElementAddress& element) const;

    /// Of the pore water, over its steady pressure.
    double excess_pressure(const ElementAddress& solid) const;

    /// The undeformed centre of an element.
    Point centre(const ElementAddress& element) const;

    /// The solid that is nearest to turning inside out, in words.
    std::string most_distorted() const;

    /// 0 while nothing that the probe reads has been built.
    double value_of(const Probe& probe) const;
};

}  // namespace jakago
