// The check on the homogenisation: a membrane against a net in which every leg is modelled. The net has its
// own solver, and shares only the leg's surrogate with the program.
#include <map>

#include "tests/support/harness.hpp"

namespace jakago::test {
namespace {

/// Crossings lie on the even squares of a chessboard, and each wire zigzags along x between two rows. At
/// a crossing the two wires slip past each other along x, against a spring.
class Net {
public:
    Net(const LegNetwork<double>& network, double leg, int cells, double slip_stiffness)
        : network_(network), leg_(leg), slip_stiffness_(slip_stiffness), last_(2 * cells) {
        for (int j = 0; j <= last_; ++j) {
            for (int i = j % 2; i <= last_; i += 2) {
                crossings_[{i, j}].at = (leg / std::numbers::sqrt2) * Point{1.0 * i, 1.0 * j, 0};
            }
        }
        for (int j = 0; j < last_; ++j) {
            const auto on_wire = [&](int i) {
                return Apex{&crossings_.at({i, j + (i + j) % 2}), (i + j) % 2 == 0 ? 0.5 : -0.5};
            };
            for (int i = 1; i < last_; ++i) {
                bends_.push_back({on_wire(i - 1), on_wire(i), on_wire(i + 1), i == 1 ? 1 : 0.5});
                bends_.push_back({on_wire(i + 1), on_wire(i), on_wire(i - 1), i == last_ - 1 ? 1 : 0.5});
            }
        }
    }

    /// The deflection of the centre under an even dead load, applied slowly and with viscous damping.
    double deflect(double pressure) {
        constexpr int ramp = 6000;
        const double mass = 10 * spectral_bound(network_.unloading_stiffness({0.05, 0})) / leg_;
        for (int step = 1; step <= 2 * ramp; ++step) {
            for (auto& [place, crossing] : crossings_) crossing.along = wire_axis(place);
            for (Bend& bend : bends_) pull(bend);
            const double load = pressure * leg_ * leg_ * square(std::min(1.0, 1.0 * step / ramp));
            for (auto& [place, crossing] : crossings_) {
                const Point force = std::exchange(crossing.force, {}) - Point{0, 0, load};
                const double on_slip = std::exchange(crossing.slip_force, 0);
                if (place[0] % last_ == 0 || place[1] % last_ == 0) continue;
                crossing.velocity = 0.98 * crossing.velocity + (1 / mass) * force;
                crossing.at += crossing.velocity;
                crossing.slip += (on_slip - slip_stiffness_ * crossing.slip) / (mass + slip_stiffness_);
            }
        }
        return crossings_.at({last_ / 2, last_ / 2}).at.z;
    }

private:
    struct Crossing {
        Point at{}, velocity{}, force{};
        Point along{};
        double slip = 0, slip_force = 0;
    };
    /// Where one of a crossing's two wires bends.
    struct Apex {
        Crossing* crossing;
        double fraction;  ///< of the slip

        Point at() const { return crossing->at + (fraction * crossing->slip) * crossing->along; }
        void push(const Point& force) const {
            crossing->force += force;
            crossing->slip_force += fraction * dot(force, crossing->along);
        }
    };
    /// The leg from `start` to `apex`, whose turn is measured from the wire's axis, `start` to `end`. An
    /// inner leg is in two bends, and counts half in each.
    struct Bend {
        Apex start, apex, end;
        double weight;
        LegNetwork<double>::Memory sets{};
    };

    Point wire_axis(const std::array<int, 2>& place) const {
        const auto neighbour = [&](int offset) {
            const auto found = crossings_.find({place[0] + offset, place[1]});
            return (found == crossings_.end() ? crossings_.at(place) : found->second).at;
        };
        return unit(neighbour(2) - neighbour(-2));
    }

    void pull(Bend& bend) const {
        const Point chord = bend.apex.at() - bend.start.at();
        const Point axis = bend.end.at() - bend.start.at();
        const Point normal = unit(cross(axis, chord));
        const double turn = std::acos(dot(unit(axis), unit(chord))) - std::numbers::pi / 4;
        const Vec2<double> force =
            bend.weight * network_.update(bend.sets, {norm(chord) / leg_ - 1, std::sin(turn)});
        const double moment = force.y * leg_ * std::cos(turn);
        const Point on_apex = -force.x * unit(chord) - (moment / dot(chord, chord)) * cross(normal, chord);
        const Point on_end = (moment / dot(axis, axis)) * cross(normal, axis);
        bend.apex.push(on_apex);
        bend.end.push(on_end);
        bend.start.push(-(on_apex + on_end));
    }

    LegNetwork<double> network_;
    double leg_, slip_stiffness_;
    int last_;
    std::map<std::array<int, 2>, Crossing> crossings_;
    std::vector<Bend> bends_;
};

/// The deflections of the membrane and of the net, under an even load of 20 kN.
std::array<double, 2> membrane_and_net(double slip_stiffness) {
    const double side = 8 * 0.07 * std::numbers::sqrt2;
    const std::string length = std::to_string(side);
    const std::string middle = std::to_string(side / 2);
    Model model = build_model(shipped(
        "panel",
        {"model={kind='panel', mesh='mesh', element_size=0.05, width=" + length + ", length=" + length + "}",
         "materials.mesh.slip_stiffness=" + std::to_string(slip_stiffness),
         "stages=[{loads=[{group='panel', force=[0, 0, -2e4]}]}]",
         "probes=[{name='centre', quantity='displacement.z', at=[" + middle + ", " + middle + ", 0]}]"}));
    model.parts.pop_back();  // the hinges, which the net does not have
    Net net(cache().get(chain_link().weave).network, 0.07, 8, slip_stiffness);
    return {-run(model).probe("centre"), -net.deflect(2e4 / (side * side))};
}

TEST(Homogenisation, MembraneDeflectsAsANetOfEveryLegDoes) {
    const auto [membrane, net] = membrane_and_net(1e5);
    const auto [locked_membrane, locked_net] = membrane_and_net(1e9);
    const std::string what = "membrane against a net of every leg, deflection under 20 kN, m";
    verify("Unit cells", what, membrane, net, 0.01, {"ourselves", "no bending"});
    verify("Unit cells", what, locked_membrane, locked_net, 0.01, {"ourselves", "no bending, no slip"});
    verify("Unit cells", "the deflection that slip adds, m", membrane - locked_membrane, net - locked_net,
           0.3, {"ourselves", "no bending"});
}

}  // namespace
}  // namespace jakago::test
