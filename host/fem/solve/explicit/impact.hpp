#pragma once

#include "host/fem/solve/analysis.hpp"

namespace jakago {

/// Follows the boulder that a stage throws, from row to row.
class ImpactWatch {
public:
    /// `inertia` is that of the stage's problem. It comes once the boulder has its velocity.
    ImpactWatch(const AnalysisState& analysis, const Part& boulder, std::span<const NodeInertia> inertia);

    /// `loads` are on every node, and `shaking` on each unit of mass.
    void update(const AnalysisState& analysis, double time, std::span<const Point> loads,
                const Point& shaking);

    Impact impact{};

    void transfer(Archive& archive) {
        archive("impact", impact)("start", start_)("time", time_)("place", place_)("touched_at", touched_at_);
        archive("heading", heading_)("broken", broken_);
    }

private:
    Point mean_of(const std::vector<Point>& field) const;

    std::map<Index, double> masses_;
    double mass_ = 0, time_ = 0;
    std::vector<Point> start_;  ///< the displacements
    Point place_{}, heading_{};
    std::optional<Point> touched_at_;
    std::size_t broken_ = 0;
};

}  // namespace jakago
