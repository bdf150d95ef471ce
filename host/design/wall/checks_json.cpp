#include "host/design/wall/assessment.hpp"

namespace jakago {
namespace {

template <class Joint>
Json forces_json(const design::Load& thrust, const Planar& heel, const std::vector<Joint>& joints) {
    Json json{{"thrust", thrust.size()},
              {"level_thrust", -thrust.force.x},
              {"thrust_height", thrust.height_above(heel)}};
    json["joints"] = Json::array();
    for (const Joint& joint : joints) {
        const bool base = &joint == &joints.front();
        Json own{{"normal_force", joint.normal_force},
                 {"shear_force", joint.shear_force},
                 {"eccentricity", joint.eccentricity},
                 {"toe_pressure", limited(joint.pressure_at(0))},
                 {"heel_pressure", limited(joint.pressure_at(joint.width))},
                 {"pressure", limited(joint.mean_pressure())}};
        if constexpr (requires { joint.sliding; }) {
            own["sliding"] = limited(joint.sliding);
            own["overturning"] = limited(joint.overturning);
            own[base ? "bearing_capacity" : "allowed_pressure"] = limited(joint.capacity.value_or(unlimited));
            if (base) own["bearing"] = limited(joint.bearing);
        }
        if (base) {
            json.update(own);
        } else {
            own["course"] = joint.course;
            json["joints"].push_back(own);
        }
    }
    return json;
}

/// The three factors are the lesser of the wall's and the reinforced block's.
Json case_json(const design::Design& design, const design::Case& found) {
    Json json = forces_json(found.thrust.load, found.thrust.plane.heel, found.joints);
    if (const auto& block = found.block) {
        const design::CheckedJoint& base = found.joints.front();
        json["block"] = forces_json({}, {}, std::vector{*block});
        for (const char* key : {"thrust", "level_thrust", "thrust_height", "joints"})
            json["block"].erase(key);
        json["sliding"] = limited(std::min(base.sliding, block->sliding));
        json["overturning"] = limited(std::min(base.overturning, block->overturning));
        json["bearing"] = limited(std::min(base.bearing, block->bearing));
    }
    if (!design.refusal.empty()) {
        for (Json& value : json) value = value.is_array() ? Json::array() : Json();
    }
    return json;
}

}  // namespace

/// The last case stands at the top, since it has all the scene's loads.
Json checks_json(const CheckedWall& wall, const std::vector<WallForces>& simulated,
                 const Assessment& assessment) {
    const design::Design& design = wall.design;
    Json json;
    for (std::size_t i = 0; i < design.cases.size(); ++i) {
        Json own = case_json(design, design.cases[i]);
        const std::vector<design::SlipCase>& slips = design.overall.characteristic;
        own["slip"] = design::slip_json(i < slips.size() ? slips[i].slip : design::Slip{});
        own["simulated"] =
            i < simulated.size()
                ? forces_json(simulated[i].thrust, design.cases[i].thrust.plane.heel, simulated[i].joints)
                : Json();
        if (i > 0) own["without_earthquake"] = json;
        json = own;
    }
    for (const design::Case& tier : design.upper_tiers) json["tiers"].push_back(case_json(design, tier));
    json["settlement"] = design.settlement ? design.settlement->json() : Json();
    json["stretch"] = {design.from, design.to};
    json["code"] = wall.spec.required.code->name;
    assessment.add_to(json);
    return json;
}

}  // namespace jakago
