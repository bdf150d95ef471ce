// The names and the units under which a scene's keys and a run's results are shown.
#pragma once

#include "host/page/plot.hpp"
#include "host/scene/scene.hpp"

namespace jakago {

/// "friction of sand, °". Its values are in SI, with angles in degrees.
Plot::Axis axis_of_key(const std::string& key);

struct ResultLabel {
    std::string name;
    const char* unit;
    std::optional<double> limit = {};  ///< that the scene sets
};

/// Of a dotted path in the summary, or of a probe.
ResultLabel label_of_result(const Scene& scene, const std::string& path);

}  // namespace jakago
