#include "host/fem/solve/snapshot.hpp"

#include "host/fem/model/groups.hpp"

#include <fmt/core.h>

namespace jakago {
namespace {

class Reducer {
public:
    void add(double value, double weight) {
        least_ = std::min(least_, value);
        greatest_ = std::max(greatest_, value);
        sum_ += value;
        weighted_ += weight * value;
        weight_ += weight;
    }

    friend Reducer operator+(Reducer a, const Reducer& b) {
        a.least_ = std::min(a.least_, b.least_);
        a.greatest_ = std::max(a.greatest_, b.greatest_);
        a.sum_ += b.sum_;
        a.weighted_ += b.weighted_;
        a.weight_ += b.weight_;
        return a;
    }

    double result(Reduction reduction) const {
        if (weight_ == 0) return 0;
        const std::array results{least_, greatest_, sum_, weighted_ / weight_};
        return results[static_cast<int>(reduction)];
    }

private:
    double least_ = std::numeric_limits<double>::infinity();
    double greatest_ = -least_;
    double sum_ = 0, weighted_ = 0, weight_ = 0;
};

double pick(const ElementOutput& output, const Quantity& quantity) {
    switch (quantity.field) {
        case Quantity::Field::stress:
            return to_fields(output.stress)[quantity.component];
        case Quantity::Field::axial_force:
            return output.axial_force;
        case Quantity::Field::bending_moment:
            return output.bending_moment;
        case Quantity::Field::plastic_strain:
            return output.plastic_strain;
        default:
            return output.utilisation;
    }
}

}  // namespace

ElementOutput Snapshot::read(const ElementAddress& element) const {
    return with_reader(element.part, [&](const auto& reading) { return reading(element.index); });
}

void Snapshot::for_each_output(
    Cell cell, const std::function<void(const ElementAddress&, const ElementOutput&)>& visit) const {
    constexpr std::size_t batch = 4096;
    std::vector<ElementOutput> outputs;
    for (std::size_t part = 0; part < model.parts.size(); ++part) {
        const ElementSet& set = model.parts[part].set;
        if (!is_present(part) || set.cell() != cell) continue;
        for (std::size_t first = 0, count = set.size(); first < count; first += batch) {
            outputs.resize(std::min(batch, count - first));
#pragma omp parallel for if (outputs.size() == batch)
            for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i] = read({part, first + i});
            for (std::size_t i = 0; i < outputs.size(); ++i) visit({part, first + i}, outputs[i]);
        }
    }
}

Point Snapshot::link_force(const ElementAddress& element) const {
    const ElementSet& set = model.parts[element.part].set;
    return set.visit([&]<class E>(const E& type) -> Point {
        if constexpr (E::cell == Cell::link) {
            auto history = state.history[element.part].of<typename E::History>(element.index);
            return type.forces(set.shape<E>(element.index, model.coordinates), history, {})[0];
        }
        return {};
    });
}

Point Snapshot::centre(const ElementAddress& element) const {
    return centre_of(model, model.parts[element.part].set.places_of(element.index));
}

std::string Snapshot::most_distorted() const {
    struct Found {
        double ratio = unlimited;
        Point at{};
    } worst;
    for_each_output(Cell::solid, [&](const ElementAddress& element, const ElementOutput& /*output*/) {
        const ElementSet& set = set_of(model, state, element.part);
        const double distortion_ratio = set.visit([&]<class E>(const E& type) {
            typename E::History history{};
            return type
                .bound(set.shape<E>(element.index, model.coordinates), history,
                       set.gather<E>(element.index, state.displacement))
                .distortion_ratio;
        });
        if (distortion_ratio < worst.ratio) worst = {distortion_ratio, centre(element)};
    });
    const Point at = std::ranges::min(model.partition.from_all(std::vector{worst}), {}, &Found::ratio).at;
    return fmt::format("It is the element that started at ({:.3f}, {:.3f}{}) m.", at.x, at.y,
                       model.plane ? "" : fmt::format(", {:.3f}", at.z));
}

double Snapshot::excess_pressure(const ElementAddress& solid) const {
    const auto& all = equilibrium.excess_pressures;
    return all && !(*all)[solid.part].empty() ? (*all)[solid.part][solid.index] : 0;
}

double Snapshot::value_of(const Probe& probe) const {
    const Quantity& quantity = probe.quantity;
    Reducer reducer;
    for (const Index node : probe.nodes) {
        Point value{};
        if (quantity.field == Quantity::Field::velocity && !state.velocity.empty())
            value = state.velocity[node];
        if (quantity.field == Quantity::Field::displacement) value = state.displacement[node];
        if (quantity.field == Quantity::Field::reaction) value = equilibrium.reactions[node];
        reducer.add(probe.scale * value[quantity.component % 3], 1);
    }
    for (const ElementAddress& element : probe.elements) {
        if (!is_present(element.part)) continue;
        const ElementOutput output = read(element);
        reducer.add(quantity.field == Quantity::Field::excess_pressure ? excess_pressure(element)
                                                                       : pick(output, quantity),
                    output.size);
    }
    return model.partition.total(reducer).result(probe.reduction);
}

}  // namespace jakago
