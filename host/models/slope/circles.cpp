// A slope's slip circles. They have the water, the earthquake and the loads of its last safety stage, or else
// of its last stage.
#include <fmt/format.h>

#include <mutex>

#include "host/fem/model/parts.hpp"
#include "host/models/reductions.hpp"
#include "host/models/slope/slope.hpp"

namespace jakago {
namespace {

using design::Polyline;

struct SlopeStudy {
    design::SlipSection section;
    design::Shakes shakes;
    design::OverallStability overall;
    std::string refusal;  ///< why there are no circles, if there are none
    std::vector<std::string> unchecked;
};

/// A vertical face is given the least lean, so that the surface has one height at each x.
design::SlipSection ground_of(const SlopeSpec& slope) {
    const double from = slope.depth > 0 ? -slope.toe : 0;
    const double to = slope.run + slope.crest;
    const Polyline face{{0, 0}, {std::max(slope.run, 1e-6 * slope.height), slope.height}};
    const Polyline surface = design::envelope(face, face, true, from, to);
    const Polyline floor{{0, -slope.depth - slope.height}};
    design::SlipSection section{{}, surface, surface, -slope.depth};
    std::vector<SlopeSpec::Layer> layers = slope.layers;
    layers.push_back({slope.soil, slope.depth > 0 ? Polyline{{0, 0}} : floor});
    if (slope.depth > 0) layers.push_back({slope.foundation, floor});
    Polyline top = surface;
    for (const SlopeSpec::Layer& layer : layers) {
        Polyline bottom = design::envelope(top, layer.base, false, from, to);
        design::Polygon outline = bottom;
        outline.insert(outline.end(), top.rbegin(), top.rend());
        if (design::area_of(outline) > 1e-9) section.regions.push_back({outline, layer.material});
        top = std::move(bottom);
    }
    return section;
}

void add_stage(const Model& model, const Stage& stage, design::Action action, SlopeStudy& study) {
    const auto place = [&](Index node) {
        return Planar{model.coordinates[node].x, model.coordinates[node].y};
    };
    if (stage.water)
        std::tie(study.section.water, study.section.water_weight) =
            std::pair(stage.water->table, stage.water->unit_weight);
    if (stage.seismic)
        study.shakes = norm(*stage.seismic) > 0 ? design::Shakes{{-stage.seismic->x, stage.seismic->y}}
                                                : design::Shakes{};
    for (const NodalForce& load : stage.forces)
        study.section.loads.push_back(
            {place(load.node), place(load.node), {load.force.x, load.force.y}, action, false});
    for (const SurfacePressure& load : stage.pressures) {
        for (const Facet& facet : load.facets) {
            Point area{};
            for (const Point& fraction : area_shares(model, facet)) area += fraction;
            const auto [from, to] = std::minmax({place(facet[0]), place(facet[1])},
                                                [](const Planar& a, const Planar& b) { return a.x < b.x; });
            study.section.loads.push_back({from, to, -load.value * Planar{area.x, area.y}, action, false});
        }
    }
    if (stage.removes || !stage.moves.empty())
        study.refusal = fmt::format("the stage \"{}\" digs the ground or moves its supports", stage.name);
    if (stage.dynamics && study.unchecked.empty()) study.unchecked.emplace_back("the dynamic stages");
}

SlopeStudy study_of(const SlopeSpec& slope, const Model& model) {
    SlopeStudy study{ground_of(slope), {}, {}, {}, {}};
    const auto safety = std::find_if(model.stages.rbegin(), model.stages.rend(),
                                     [](const Stage& stage) { return stage.finds_safety; });
    const auto end = safety == model.stages.rend() ? model.stages.end() : safety.base();
    for (auto stage = model.stages.begin(); stage != end; ++stage) {
        if (!stage->finds_safety || stage + 1 == end) add_stage(model, *stage, slope.loads, study);
    }
    for (const Part& part : model.parts) {
        if (part.set.cell() == Cell::solid && part.first_stage > 0) study.refusal = "a stage adds ground";
    }
    if (std::ranges::any_of(model.parts, [](const Part& part) { return part.set.cell() == Cell::bar; }))
        study.unchecked.emplace_back("the help of bars and beams on slip circles");
    for (const design::SlipSection::Region& region : study.section.regions) {
        if (!soil_of(region.material))
            study.refusal = fmt::format("\"{}\" is not a soil with a friction angle", region.material.name);
    }
    if (!study.refusal.empty()) {
        study.refusal = "There are no slip circles, because " + study.refusal + '.';
        return study;
    }
    design::apply(slope.slip, study.section);
    study.unchecked.emplace_back(slope.slip.circle ? "any slip circle but the one given"
                                                   : "slip surfaces that are not circles");
    study.overall = design::check_overall(study.section, slope.code ? &*slope.code : nullptr, study.shakes);
    return study;
}

class Slope final : public Structure {
public:
    explicit Slope(SlopeSpec slope) : slope_(std::move(slope)) {}

    void complete(const Model& model) const override { study(model); }

    std::string in_words(const Model& model) const {
        const SlopeStudy& found = study(model);
        if (!found.refusal.empty()) return '\n' + found.refusal + '\n';
        const design::Assessment verdict = assess(model, nullptr);
        return fmt::format("\n{}{}{}\n", aligned(design::slip_table(found.overall)),
                           slope_.code ? aligned(verdict.table()) : "", fmt::join(verdict.sentences, "\n"));
    }

    Json classical_json(const Model& model) const { return json_of(model, nullptr); }

    void add_to_summary(Json& json, const Model& model, const Outcome& outcome) const override {
        json["checks"] = json_of(model, &outcome);
    }

    void add_result_rows(TextTable& table, const Model& model, const Outcome& /*outcome*/) const override {
        if (study(model).overall.characteristic.empty()) return;
        const design::Slip& slip = study(model).overall.characteristic.back().slip;
        add_row(table, "slip circle, by Bishop", slip.bishop, "");
        add_row(table, "slip circle, by Spencer", slip.spencer, "");
    }

    std::optional<Judgement> judgement(const Model& model, const Outcome& outcome) const override {
        return slope_.code ? std::optional(assess(model, &outcome).judgement("slope")) : std::nullopt;
    }

    void add_to_report(report::Page& page, ReportPlace place, const Model& model,
                       const Outcome& /*outcome*/) const override {
        if (place == ReportPlace::after_shape && study(model).refusal.empty())
            page.folded("The calculation sheet, which is also in calculation.html",
                        [&] { add_calculation(page, model); });
    }

    std::string calculation_sheet(const Model& model) const override {
        const design::Notation& say = slope_.notation;
        report::Page page(fmt::format("{}: {}", model.title, say("calculation", "安定計算書")),
                          say("en", "ja"));
        add_calculation(page, model);
        design::add_signatures(page, say);
        return page.finish();
    }

private:
    const SlopeStudy& study(const Model& model) const {
        std::call_once(studied_, [&] { study_ = study_of(slope_, model); });
        return study_;
    }

    design::Assessment assess(const Model& model, const Outcome* outcome) const {
        const SlopeStudy& found = study(model);
        std::vector<design::Check> checks = found.overall.checks;
        std::vector<std::string> unchecked = found.unchecked;
        std::vector<design::Gap> gaps;
        if (slope_.code && slope_.slip.circle) gaps.push_back(design::other_circles());
        std::string objection = found.refusal;
        const Status status = outcome != nullptr ? outcome->overall_verdict().status : Status::converged;
        if (outcome != nullptr && slope_.code) {
            const Outcome& finest = outcome->refined ? outcome->refined->outcome : *outcome;
            for (const design::Check& check :
                 design::reduction_checks(model, finest, *slope_.code, found.section)) {
                checks.push_back(check);
                std::erase(unchecked, "slip surfaces that are not circles");
                objection.clear();
                gaps.clear();
            }
            if (status != Status::converged)
                objection = "The run did not converge, so the slope is not shown to be safe.";
        }
        design::Assessment verdict =
            design::conclude(std::move(checks), std::move(gaps), std::move(unchecked), objection,
                             slope_.code && !slope_.code->is_global());
        if (status == Status::collapsed) verdict.result = Judgement::Result::fails;
        return verdict;
    }

    Json json_of(const Model& model, const Outcome* outcome) const {
        const std::vector<design::SlipCase>& cases = study(model).overall.characteristic;
        Json json{{"slip", design::slip_json(cases.empty() ? design::Slip{} : cases.back().slip)}};
        if (cases.size() > 1) json["without_earthquake"] = {{"slip", design::slip_json(cases.front().slip)}};
        const design::Assessment verdict = assess(model, outcome);
        json["unchecked"] = verdict.unchecked;
        json["list"] = Json::array();
        if (!slope_.code) return json;
        json["code"] = slope_.code->name;
        verdict.add_to(json);
        return json;
    }

    void add_calculation(report::Page& page, const Model& model) const {
        const SlopeStudy& found = study(model);
        const design::Notation& say = slope_.notation;
        const design::Assessment verdict = assess(model, nullptr);
        if (slope_.code || !found.refusal.empty()) design::add_verdict(page, say, verdict);
        page.heading(say("Soils", "土質条件"));
        design::add_soils(page, say, found.section);
        design::add_summary(page, say, verdict);
        if (slope_.code && !verdict.checks.empty())
            design::add_code(page, say, *slope_.code, verdict.checks, false);
        design::add_overall(page, say, found.section, found.overall);
    }

    SlopeSpec slope_;
    mutable std::once_flag studied_;
    mutable SlopeStudy study_;
};

}  // namespace

std::shared_ptr<Structure> slope_structure(const SlopeSpec& slope) {
    return std::make_shared<Slope>(slope);
}

ClassicalChecks check_slope(const Scene& scene) {
    const auto model = std::make_shared<const Model>(build_model(scene));
    const auto* slope = dynamic_cast<const Slope*>(model->instruments.get());
    return {slope->classical_json(*model), [=] { return slope->in_words(*model); },
            [=] { return slope->calculation_sheet(*model); }};
}

}  // namespace jakago
