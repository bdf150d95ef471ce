// A wall, as the solver and the results see it.
#pragma once

#include "host/design/wall/newmark.hpp"
#include "host/design/wall/sheet/calculation.hpp"
#include "host/models/wall/assessment.hpp"
#include "host/report/structure.hpp"

namespace jakago {

class Wall final : public Structure {
public:
    explicit Wall(WallLayout layout) : layout_(std::move(layout)) {}

    const WallLayout& layout() const { return layout_; }

    double section_x(Index node, const Point& at) const override { return layout_.in_section(node, at).x; }
    std::shared_ptr<Measurements> start_measuring() const override {
        return std::make_shared<WallMeasurements>(layout_);
    }

    std::string calculation_sheet(const Scene& scene, const Model& /*model*/) const override {
        return classical_checks(layout_, scene).sheet(scene.title);
    }
    void add_result_rows(TextTable& table, const Model& model, const Outcome& outcome) const override;
    void add_headlines(std::vector<Headline>& all, const Model& model, const Outcome& outcome) const override;
    void add_to_summary(Json& json, const Model& model, const Outcome& outcome) const override;
    std::optional<Assessment> assessment(const Model& model, const Outcome& outcome) const override {
        return assess(layout_, model, outcome);
    }
    const char* noun() const override { return "wall"; }
    std::string accuracy_note(const Model& model, const Outcome& outcome) const override;

    void add_to_report(report::Page& page, ReportPlace place, const Model& model,
                       const Outcome& outcome) const override;
    const char* tracked_name() const override { return "sway of the highest lid"; }
    bool draw_section(report::Picture& picture, const Snapshot& snapshot) const override;
    bool hides_membranes() const override { return true; }
    std::vector<std::string> assumptions(const Scene& scene) const override;

private:
    std::optional<Newmark> newmark(const Model& model, const Outcome& outcome) const;

    WallLayout layout_;
};

inline const WallLayout& layout_of(const Model& wall) {
    return dynamic_cast<const Wall&>(*wall.instruments).layout();
}

/// A wall's face, laid flat, with its bulge and the utilisation of its mesh. A long one is cut into strips.
report::Picture elevation_of(const Snapshot& snapshot, const WallLayout& layout);

}  // namespace jakago
