#pragma once

#include <array>

#include "kernels/math/tensor.hpp"

namespace jakago {

/// The surrogate for one leg of chain-link wire: a small recurrent network that cannot create energy.
///
/// Its input q is the leg's pose: the strain of its chord, and the sine of the angle that the chord has
/// turned through. A smooth hidden layer maps q to features φⱼ(q), which play the part of fibre strains.
/// Each feature drives an elastic-perfectly-plastic neuron with a set pⱼ. Like a wire, a neuron may bow
/// under compression, and hold a constant force for some way before its set gives:
///
///     eⱼ = φⱼ(q) − pⱼ,   −reachⱼ ≤ eⱼ ≤ limitⱼ,   sⱼ = max(eⱼ, −bowingⱼ),   force Σ sⱼ ∇φⱼ
///
/// That force is the gradient of a stored energy Σ ∫ sⱼ deⱼ ≥ 0, and a set moves only in the direction of
/// its sⱼ. So dissipation is never negative, whatever the weights.
/// Far from the training data the features turn linear and the neurons saturate, so forces stay bounded.
template <class Real>
struct LegNetwork {
    static constexpr int hidden_count = 10;
    static constexpr int neuron_count = 20;
    using Memory = std::array<Real, neuron_count>;

    /// h(q) = √(1 + (w·q + b)²) − √(1 + b²), a rounded kink.
    struct Hidden {
        Vec2<Real> weight;
        Real bias;
        Real rest;  ///< √(1 + b²)
    };

    /// φ(q) = direct·q + Σ mixₖ hₖ(q).
    struct Neuron {
        Vec2<Real> direct;
        std::array<Real, hidden_count> mix;
        Real limit, bowing, reach;  ///< all positive
    };

    struct Layer {
        std::array<Real, hidden_count> value, slope;
    };

    std::array<Hidden, hidden_count> hidden;
    std::array<Neuron, neuron_count> neurons;

    JAKAGO_KERNEL Layer layer(const Vec2<Real>& pose) const {
        Layer out;
        JAKAGO_UNROLL
        for (int k = 0; k < hidden_count; ++k) {
            const Real input = dot(hidden[k].weight, pose);
            const Real z = input + hidden[k].bias;
            const Real root = sqrt(Real(1) + z * z);
            // The difference of the two roots is rationalised, to keep the digits of a small pose.
            const Real sum = root + hidden[k].rest;
            const Real inverse = Real(1) / (root * sum);
            out.value[k] = input * (z + hidden[k].bias) * root * inverse;
            out.slope[k] = z * sum * inverse;
        }
        return out;
    }

    JAKAGO_KERNEL static Real feature(const Neuron& neuron, const Layer& layer, const Vec2<Real>& pose) {
        Real value = dot(neuron.direct, pose);
        JAKAGO_UNROLL
        for (int k = 0; k < hidden_count; ++k) value += neuron.mix[k] * layer.value[k];
        return value;
    }

    JAKAGO_KERNEL Vec2<Real> feature_gradient(const Neuron& neuron, const Layer& layer) const {
        Vec2<Real> gradient = neuron.direct;
        JAKAGO_UNROLL
        for (int k = 0; k < hidden_count; ++k) {
            gradient = gradient + (neuron.mix[k] * layer.slope[k]) * hidden[k].weight;
        }
        return gradient;
    }

    /// Moves the leg to `pose`, and returns the forces that do work on it, in newtons.
    JAKAGO_KERNEL Vec2<Real> update(Memory& sets, const Vec2<Real>& pose) const {
        const Layer h = layer(pose);
        Vec2<Real> force{Real(0), Real(0)};
        std::array<Real, hidden_count> back;
        JAKAGO_UNROLL
        for (int k = 0; k < hidden_count; ++k) back[k] = Real(0);
        JAKAGO_UNROLL
        for (int j = 0; j < neuron_count; ++j) {
            const Real trial = feature(neurons[j], h, pose) - sets[j];
            const Real elastic = min(max(trial, -neurons[j].reach), neurons[j].limit);
            const Real stress = max(elastic, -neurons[j].bowing);
            sets[j] += trial - elastic;
            force = force + stress * neurons[j].direct;
            JAKAGO_UNROLL
            for (int k = 0; k < hidden_count; ++k) back[k] += stress * neurons[j].mix[k];
        }
        JAKAGO_UNROLL
        for (int k = 0; k < hidden_count; ++k) force = force + (back[k] * h.slope[k]) * hidden[k].weight;
        return force;
    }

    /// The stiffness with which the leg would unload from `pose`, less the part due to its force.
    JAKAGO_KERNEL Sym2<Real> unloading_stiffness(const Vec2<Real>& pose) const {
        const Layer h = layer(pose);
        Sym2<Real> stiffness{Real(0), Real(0), Real(0)};
        for (int j = 0; j < neuron_count; ++j) {
            const Vec2<Real> gradient = feature_gradient(neurons[j], h);
            stiffness = stiffness + symmetric_outer(gradient, gradient);
        }
        return stiffness;
    }
};

}  // namespace jakago
