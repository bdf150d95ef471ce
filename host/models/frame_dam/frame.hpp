// The frame and its fill springs, for the linear programme and the finite elements alike.
#pragma once

#include "host/models/frame_dam/limit_analysis.hpp"
#include "host/models/frame_dam/spec.hpp"

namespace jakago::design {

struct DamFrame {
    struct Member {
        enum Kind { column, beam, brace };

        Kind kind;
        Vec2<double> from, to;
        std::string name;
    };
    /// It is horizontal, and runs from an outer column to the dead triangle. Figures are per metre of dam.
    struct Spring {
        Vec2<double> from, to;
        double area, strength;  ///< the latter is the change in stress at which it yields
        std::string name;
    };

    explicit DamFrame(const FrameDamSpec& dam);

    std::vector<Member> members;
    std::vector<Spring> springs;
};

const SectionSpec& section_of(const FrameDamSpec& dam, const DamFrame::Member& member);

/// Pushed at the top of its first column, by 1 N for each metre of dam.
PlasticFrame plastic_frame(const FrameDamSpec& dam, bool filled);

}  // namespace jakago::design
