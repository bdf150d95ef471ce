// One verdict on all of a scene's design situations.
#pragma once

#include "host/design/check.hpp"
#include "host/scene/kind.hpp"

namespace jakago {

struct AssessedSituation {
    std::string name;
    design::Assessment assessment;
    Json figures = {};  ///< its own `checks`, and any results of its run
};

/// What a run has found of all its scene's situations.
struct AllSituations {
    design::Assessment verdict;
    Json json;
    std::string sheet;
};

/// The first is the scene as it is described.
AllSituations join_situations(const std::vector<AssessedSituation>& all, std::string sheet);

/// The one route to the classical checks of a scene whose kind has them.
ClassicalChecks check_situations(const Scene& scene,
                                 const std::function<ClassicalChecks(const Scene&)>& check);
inline ClassicalChecks check_situations(const Scene& scene) {
    return check_situations(scene, scene.kind->check);
}

}  // namespace jakago
