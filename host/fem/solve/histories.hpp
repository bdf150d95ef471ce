#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Lets `edit` change the history of every element that is present, if it takes that type of element.
template <class Edit>
void edit_histories(AnalysisState& analysis, const Edit& edit) {
    for (std::size_t part = 0; part < analysis.model->parts.size(); ++part) {
        const ElementSet& set = analysis.model->parts[part].set;
        if (!analysis.snapshot().is_present(part)) continue;
        set.visit([&]<class E>(const E& element) {
            using History = typename E::History;
            if constexpr (std::is_invocable_v<Edit, const E&, const ElementAddress&, History&>) {
                double* fields = analysis.state.history[part].edit().data();
                for (std::size_t e = 0, count = set.size(); e < count; ++e, fields += field_count<History>) {
                    auto history = from_fields<History>(fields);
                    edit(element, {part, e}, history);
                    std::ranges::copy(to_fields(history), fields);
                }
            }
        });
    }
}

template <class E>
concept Solid = E::cell == Cell::solid;

}  // namespace jakago
