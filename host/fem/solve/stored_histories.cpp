// Histories, as a checkpoint holds them.
#include "host/fem/solve/analysis.hpp"

namespace jakago {

void transfer_histories(Archive& archive, std::string_view name, std::vector<Histories>& all) {
    archive.each(name, all, [&](Histories& histories, std::size_t part) {
        std::vector<double> values = archive.reads() ? std::vector<double>() : histories.widened();
        archive.over_mesh("", values, part);
        if (archive.reads()) histories = std::move(values);
    });
}

}  // namespace jakago
