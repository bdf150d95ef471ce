#include "host/fem/model/pretension.hpp"

#include <fmt/core.h>

#include "host/io/input_error.hpp"

namespace jakago {
namespace {

template <class Law>
typename Membrane<Law>::History taut_history(const Law& law, const Part& part, double pretension) {
    // The steps are so fine that the unit cell's crossings keep up, by relaxing once in each.
    constexpr double longest_step = 4e-6;
    typename Membrane<Law>::History history{};
    while (history.stress.xx < pretension) {
        const double modulus = law.modulus(history.law, history.strain);
        history.strain.xx += std::clamp(0.002 * pretension / modulus, 1e-12, longest_step);
        history.stress = law.update(history.law, history.strain);
        if (history.law.condition.broken > 0 || history.strain.xx > 1) {
            throw InputError(fmt::format("A pretension of {:g} kN/m breaks the mesh \"{}\". Give less.",
                                         pretension / 1e3, part.name));
        }
    }
    return history;
}

}  // namespace

void pull_taut(const Part& part, std::vector<double>& histories) {
    if (part.pretension.empty()) return;
    part.set.visit([&]<class E>(const E& element) {
        if constexpr (requires(typename E::History history) { history.law.condition; }) {
            const auto fields = to_fields(taut_history(element.law, part, std::ranges::max(part.pretension)));
            for (std::size_t e = 0; e < part.pretension.size(); ++e) {
                if (part.pretension[e] > 0) std::ranges::copy(fields, &histories[e * fields.size()]);
            }
        }
    });
}

}  // namespace jakago
