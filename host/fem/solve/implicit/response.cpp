#include "host/fem/solve/implicit/response.hpp"

#include <Eigen/LU>

#include "kernels/math/dual.hpp"

namespace jakago {
namespace {

using Eigen::Matrix2d;
using Eigen::Vector2d;

// Besides the degrees of freedom, slopes are taken by progress and by the two components of a slip.
constexpr int by_progress = most_dofs;
constexpr int by_slip = most_dofs + 1;

template <class E>
class Step {
    using Wide = rebind<E, Dual>;
    using History = typename E::History;
    static constexpr bool slips = inner_fields_of<E> > 0;
    static constexpr int dofs = 3 * E::corners;

public:
    Step(const E& element, const Wide& wide, const typename E::Shape& shape, const Kinematics& kinematics,
         const History& start)
        : element_(element), wide_(wide), shape_(shape), kinematics_(kinematics), start_(start) {
        std::copy_n(kinematics.displacement.begin(), E::corners, motion_.displacement.begin());
        std::copy_n(kinematics.increment.begin(), E::corners, motion_.increment.begin());
        motion_.progress = kinematics.progress;
    }

    History finish(bool with_slopes, Response& response) {
        if constexpr (slips) settle();
        History history = start_;
        const auto forces = element_.forces(shape_, history, motion_);
        for (int i = 0; i < dofs; ++i) response.forces[i] = forces[i / 3][i % 3];
        if (with_slopes) differentiate(response);
        return history;
    }

private:
    /// The forces, and then the slip that `forces` leaves.
    using Slopes = Eigen::Matrix<double, dofs + 2, by_slip + 2>;

    template <class Record>
    static auto widened(const auto& record) {
        const auto fields = to_fields(record);
        std::array<Dual, fields.size()> wide;
        std::ranges::transform(fields, wide.begin(), [](double value) { return Dual(value); });
        return from_fields<Record>(wide.data());
    }

    /// Fills in up to `Dual::slots` columns with one run of the element.
    [[gnu::noinline]] void add_columns(std::span<const int> columns, Slopes& slopes) const {
        auto motion = widened<Motion<Dual, E::corners>>(motion_);
        auto history = widened<typename Wide::History>(start_);
        for (int slot = 0; slot < std::ssize(columns); ++slot) {
            for (int i = 0; i < dofs; ++i) {
                const double seed = columns[slot] == by_progress ? kinematics_.rate[i]
                                    : columns[slot] == i         ? 1
                                                                 : 0;
                motion.displacement[i / 3][i % 3].slope[slot] = motion.increment[i / 3][i % 3].slope[slot] =
                    seed;
            }
            if (columns[slot] == by_progress) motion.progress.slope[slot] = 1;
            if constexpr (slips) {
                if (columns[slot] >= by_slip)
                    (columns[slot] == by_slip ? history.law.slip.x : history.law.slip.y).slope[slot] = 1;
            }
        }
        const auto forces = wide_.forces(widened<typename Wide::Shape>(shape_), history, motion);
        for (int slot = 0; slot < std::ssize(columns); ++slot) {
            for (int i = 0; i < dofs; ++i) slopes(i, columns[slot]) = forces[i / 3][i % 3].slope[slot];
            if constexpr (slips)
                slopes.col(columns[slot]).template tail<2>() << history.law.slip.x.slope[slot],
                    history.law.slip.y.slope[slot];
        }
    }

    /// The inverse of I − ∂g/∂c, for the map g that moves the slip c. A slack crossing would make it
    /// singular.
    static Matrix2d looseness(const Slopes& slopes) {
        return ((1 + 1e-9) * Matrix2d::Identity() - slopes.template bottomRightCorner<2, 2>()).inverse();
    }

    void differentiate(Response& response) const {
        std::array<int, by_slip + 2> columns{by_progress};
        std::size_t count = 1;
        for (int i = 0; i < dofs; ++i) {
            if (kinematics_.free[i]) columns[count++] = i;
        }
        for (int i = 0; slips && i < 2; ++i) columns[count++] = by_slip + i;
        Slopes slopes = Slopes::Zero();
        for (std::size_t first = 0; first < count; first += Dual::slots) {
            add_columns(std::span(columns).subspan(first, std::min<std::size_t>(Dual::slots, count - first)),
                        slopes);
        }
        auto own = response.slopes.topRows<dofs>();
        own = slopes.template topLeftCorner<dofs, by_slip>();
        if constexpr (slips) {
            own += (slopes.template topRightCorner<dofs, 2>() * looseness(slopes))
                       .eval()
                       .lazyProduct(slopes.template bottomLeftCorner<2, by_slip>());
        }
    }

    /// How far one call of `forces` would move the slip from `slip`.
    Vector2d drift(const Vector2d& slip) requires slips {
        start_.law.slip = {slip.x(), slip.y()};
        History history = start_;
        element_.forces(shape_, history, motion_);
        return Vector2d(history.law.slip.x, history.law.slip.y) - slip;
    }

    /// Newton's method on the slip. Wires yield and hooks open on the way, so a step that overshoots is
    /// bisected.
    void settle() requires slips {
        constexpr double longest_step = 0.02;
        Vector2d slip(start_.law.slip.x, start_.law.slip.y);
        Vector2d left = drift(slip);
        for (int iteration = 0; iteration < 40 && left.norm() > 1e-15; ++iteration) {
            Slopes slopes = Slopes::Zero();
            add_columns(std::array{by_slip, by_slip + 1}, slopes);
            Vector2d step = looseness(slopes) * left;
            if (!(step.dot(left) > 0)) step = 100 * left;
            step *= std::min(1.0, longest_step / step.norm());
            const double pull = step.dot(left);
            double low = 0;
            double high = 1;
            double fraction = 1;
            for (int cut = 0; (left = drift(slip + fraction * step)).dot(step) < -0.5 * pull ||
                              (fraction < 1 && left.dot(step) > 0.5 * pull);
                 ++cut) {
                if (cut == 40) break;
                (left.dot(step) < 0 ? high : low) = fraction;
                fraction = (low + high) / 2;
            }
            slip += fraction * step;
        }
    }

    const E& element_;
    const Wide& wide_;
    typename E::Shape shape_;
    const Kinematics& kinematics_;
    History start_;
    Motion<double, E::corners> motion_{};
};

}  // namespace

Responder::Responder(const ElementSet& set)
    : set_(&set), dual_(set.visit([](const auto& element) { return std::any(converted<Dual>(element)); })) {}

void Responder::respond(std::size_t index, std::span<const Point> coordinates, const Kinematics& kinematics,
                        const double* before, double* after, bool with_slopes, Response& response) const {
    set_->visit([&]<class E>(const E& element) {
        using History = typename E::History;
        std::copy_n(before, field_count<History> - inner_fields_of<E>, after);
        Step<E> step(element, *std::any_cast<rebind<E, Dual>>(&dual_), set_->shape<E>(index, coordinates),
                     kinematics, from_fields<History>(after));
        std::ranges::copy(to_fields(step.finish(with_slopes, response)), after);
    });
}

}  // namespace jakago
