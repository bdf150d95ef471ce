// What a slope adds to the terminal, the summary and the report.
#include <fmt/format.h>

#include <mutex>

#include "host/design/sketch.hpp"
#include "host/models/reductions.hpp"
#include "host/models/slope/study.hpp"

namespace jakago {
namespace {

class Slope final : public Structure {
public:
    explicit Slope(SlopeSpec slope) : slope_(std::move(slope)) {}

    void complete(const Model& model) const override { study(model); }

    std::string in_words(const Model& model) const {
        const SlopeStudy& found = study(model);
        if (!found.refusal.empty()) return '\n' + found.refusal + '\n';
        const design::Assessment verdict = assess(model, nullptr);
        TextTable slips = design::slip_table(found.front.overall);
        if (found.critical_acceleration < unlimited)
            slips.push_back(
                {"critical acceleration, g", "", "", fmt::format("{:.3f}", found.critical_acceleration)});
        if (found.back)
            std::ranges::move(design::slip_table(found.back->overall, "toward +x"),
                              std::back_inserter(slips));
        return fmt::format("\n{}{}{}\n", aligned(slips), slope_.code ? aligned(verdict.table()) : "",
                           fmt::join(verdict.sentences, "\n"));
    }

    /// It keeps the model, and so this too.
    ClassicalChecks classical(const std::shared_ptr<const Model>& model) const {
        return {json_of(*model, nullptr),
                [this, model] { return in_words(*model); },
                [this, model](report::Page& page) { add_calculation(page, *model); },
                assess(*model, nullptr),
                slope_.notation,
                [this, model] { return sketch(*model); },
                [this, model](const design::Check& check, report::Page& page) {
                    return explain(check, *model, page);
                }};
    }

    void add_to_summary(Json& json, const Model& model, const Outcome& outcome) const override {
        json["checks"] = json_of(model, &outcome);
        add_situations(json["checks"], outcome);
    }

    void add_result_rows(TextTable& table, const Model& model, const Outcome& /*outcome*/) const override {
        const SlopeStudy& found = study(model);
        if (!found.refusal.empty()) return;
        const design::Slip& slip = found.front.overall.characteristic.back().slip;
        for (const auto& [name, factor] :
             {std::pair{"slip circle, by Bishop", slip.bishop},
              {"slip circle, by Spencer", slip.spencer},
              {"slip surface of any shape", slip.any_shape.factor},
              {"slip toward +x",
               found.back ? found.back->overall.characteristic.back().slip.least() : unlimited}}) {
            if (factor < unlimited) add_row(table, name, factor, "");
        }
    }

    std::optional<design::Assessment> assessment(const Model& model, const Outcome& outcome) const override {
        return slope_.code ? std::optional(assess(model, &outcome)) : std::nullopt;
    }
    const char* noun() const override { return "slope"; }

    void add_to_report(report::Page& page, ReportPlace place, const Model& model,
                       const Outcome& /*outcome*/) const override {
        if (place == ReportPlace::after_shape && study(model).refusal.empty())
            page.folded("The calculation sheet, which is also in calculation.html",
                        [&] { add_calculation(page, model); });
    }

    std::string calculation_sheet(const Scene& /*scene*/, const Model& model) const override {
        return classical({std::shared_ptr<void>(), &model}).sheet(model.title);
    }

private:
    const SlopeStudy& study(const Model& model) const {
        std::call_once(studied_, [&] { study_ = study_of(slope_, model); });
        return study_;
    }

    Json sketch(const Model& model) const {
        const SlopeStudy& found = study(model);
        Json json = sketch_of(slope_);
        if (!found.front.overall.characteristic.empty())
            json["slip"] = design::slip_json(found.front.overall.characteristic.back().slip)["surface"];
        return json;
    }

    Json explain(design::Check check, const Model& model, report::Page& page) const {
        const SlopeStudy& found = study(model);
        design::explain(check, river_checks(model), page, slope_.notation);
        if (!found.back || !check.name.ends_with("+x"))
            return design::explain(check, found.front.section, found.front.overall, page, slope_.notation);
        check.name.erase(check.name.rfind(','));
        return design::explain(check, found.back->section, found.back->overall, page, slope_.notation, -1);
    }

    design::Bank bank(const Model& model) const {
        const design::Polyline& surface = slope_.ground.surface;
        design::Bank found{slope_.ground.water_weight, design::steepest_of(surface), {}};
        for (std::size_t i = 1; i < surface.size(); ++i) {
            for (int step = 0; step < 20; ++step) {
                const Planar at = surface[i - 1] + (step + 0.5) / 20 * (surface[i] - surface[i - 1]);
                const design::Region* region =
                    region_at(study(model).front.section.regions, at - Planar{0, 1e-3});
                if (region != nullptr &&
                    std::ranges::count(found.soils, region->material.name, &Material::name) == 0)
                    found.soils.push_back(region->material);
            }
        }
        return found;
    }

    std::vector<design::ShortCheck> river_checks(const Model& model) const {
        return slope_.river ? check_river(*slope_.river, bank(model)) : std::vector<design::ShortCheck>();
    }

    design::Assessment assess(const Model& model, const Outcome* outcome) const {
        const SlopeStudy& found = study(model);
        std::vector<design::Check> checks = found.front.overall.checks;
        for (design::Check check : found.back ? found.back->overall.checks : std::vector<design::Check>()) {
            check.name += ", toward +x";
            check.japanese_name += "（+x 方向）";
            checks.push_back(std::move(check));
        }
        std::vector<std::string> unchecked = found.unchecked;
        std::vector<design::Gap> gaps;
        if (slope_.code && slope_.slip.leaves_any_out()) gaps.push_back(design::other_surfaces());
        for (const design::ShortCheck& one : river_checks(model)) checks.push_back(one.check);
        std::string objection = found.refusal;
        const Status status = outcome != nullptr ? outcome->overall_verdict().status : Status::converged;
        if (outcome != nullptr && slope_.code) {
            const Outcome& finest = outcome->refined ? outcome->refined->outcome : *outcome;
            for (const design::Check& check :
                 design::reduction_checks(model, finest, *slope_.code, found.front.section)) {
                checks.push_back(check);
                std::erase(unchecked, design::other_surfaces().what);
                objection.clear();
                gaps.clear();
            }
            if (status != Status::converged)
                objection = "The run did not converge, so the slope is not shown to be safe.";
        }
        if (slope_.river) std::ranges::move(gaps_of(*slope_.river, bank(model)), std::back_inserter(gaps));
        design::Assessment verdict =
            design::conclude(std::move(checks), std::move(gaps), std::move(unchecked), objection,
                             slope_.code && !slope_.code->is_global());
        if (status == Status::collapsed) verdict.result = Judgement::Result::fails;
        return verdict;
    }

    Json json_of(const Model& model, const Outcome* outcome) const {
        const SlopeStudy& found = study(model);
        const std::vector<design::SlipCase>& cases = found.front.overall.characteristic;
        Json json{{"slip", design::slip_json(cases.empty() ? design::Slip{} : cases.back().slip)}};
        if (cases.size() > 1) json["without_earthquake"] = {{"slip", design::slip_json(cases.front().slip)}};
        json["slip"]["critical_acceleration"] = limited(found.critical_acceleration);
        if (found.back)
            json["slip_behind"] = design::slip_json(found.back->overall.characteristic.back().slip, -1);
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
        design::add_soils(page, say, found.front.section);
        design::add_summary(page, say, verdict);
        if (slope_.code && !verdict.checks.empty())
            design::add_code(page, say, *slope_.code, verdict.checks, false);
        design::add_overall(page, say, found.front.section, found.front.overall);
        if (found.back) design::add_overall(page, say, found.back->section, found.back->overall, true);
        design::add_short_checks(page, say, say("The river", "河川"), river_checks(model));
    }

    SlopeSpec slope_;
    mutable std::once_flag studied_;
    mutable SlopeStudy study_;
};

}  // namespace

Json sketch_of(const SlopeSpec& slope) {
    const Ground& ground = slope.ground;
    const Ground::Window window = slope.window;
    const design::SlipSection section{.regions = ground.regions(window),
                                      .exits = {},
                                      .entries = design::part_of(ground.surface, window.left, window.right),
                                      .water = ground.water,
                                      .reinforcement = ground.reinforcement};
    const double top = std::ranges::max(ground.surface, {}, &Planar::y).y + ground.relief() / 3;
    Json json = design::sketch_of(
        section,
        {{{std::max(window.left, ground.surface.front().x - ground.relief() / 3), window.bottom},
          {std::min(window.right, ground.surface.back().x + ground.relief() / 3), top}}},
        slope.notation);
    json["rock"] = window.bottom;
    for (const Ground::Load& load : ground.loads)
        json["loads"].push_back(
            {{"points", design::points_json(design::part_of(ground.surface, load.from, load.to))},
             {"pressure", load.pressure},
             {"words", with_unit(load.pressure, "Pa")}});
    return json;
}

std::shared_ptr<Structure> slope_structure(const SlopeSpec& slope) {
    return std::make_shared<Slope>(slope);
}

ClassicalChecks check_slope(const Scene& scene) {
    const auto model = std::make_shared<const Model>(build_model(scene));
    return dynamic_cast<const Slope&>(*model->instruments).classical(model);
}

}  // namespace jakago
