// What a structure adds to the terminal, the summary and the report. By default it adds nothing.
#pragma once

#include "host/design/situations.hpp"
#include "host/fem/solve/outcome.hpp"
#include "host/page/page.hpp"

namespace jakago {

struct Headline;

/// The places in a report where a structure may add something.
enum class ReportPlace { after_headlines, before_shape, after_shape };

class Structure : public Instruments {
public:
    // For the terminal and the summary.

    /// The whole of `calculation.html`, or nothing.
    virtual std::string calculation_sheet(const Scene& /*scene*/, const Model& /*model*/) const { return {}; }
    virtual void add_result_rows(TextTable& /*table*/, const Model& /*model*/,
                                 const Outcome& /*outcome*/) const {}
    /// The list holds the safety factors already.
    virtual void add_headlines(std::vector<Headline>& /*all*/, const Model& /*model*/,
                               const Outcome& /*outcome*/) const {}
    virtual void add_to_summary(Json& /*summary*/, const Model& /*model*/, const Outcome& /*outcome*/) const {
    }
    /// Of this run's own situation.
    virtual std::optional<design::Assessment> assessment(const Model& /*model*/,
                                                         const Outcome& /*outcome*/) const {
        return {};
    }
    virtual const char* noun() const { return "model"; }

    /// Of all the scene's situations.
    std::optional<design::Assessment> verdict(const Model& model, const Outcome& outcome) const {
        if (!outcome.situations) return assessment(model, outcome);
        return outcome.situations->verdict.checks.empty() ? assessment(model, outcome)
                                                          : outcome.situations->verdict;
    }
    std::optional<Judgement> judgement(const Model& model, const Outcome& outcome) const {
        const std::optional<design::Assessment> found = verdict(model, outcome);
        return found ? std::optional(found->judgement(noun())) : std::nullopt;
    }
    /// Puts that in place of the run's own, in a summary's `checks`.
    static void add_situations(Json& checks, const Outcome& outcome) {
        if (!outcome.situations) return;
        checks["situations"] = outcome.situations->json;
        if (!outcome.situations->verdict.checks.empty()) outcome.situations->verdict.add_to(checks);
    }
    /// Says where its headlines' errors come from, or how its checks use a refined run.
    virtual std::string accuracy_note(const Model& /*model*/, const Outcome& /*outcome*/) const { return {}; }

    // For the report.

    virtual void add_to_report(report::Page& /*page*/, ReportPlace /*place*/, const Model& /*model*/,
                               const Outcome& /*outcome*/) const {}
    /// In place of the first reaction against the first displacement. It is also written as a file.
    virtual void add_load_curve(std::vector<Plot>& /*plots*/, const Outcome& /*outcome*/) const {}
    /// Null if `Measurements::track` gives nothing.
    virtual const char* tracked_name() const { return nullptr; }
    /// Returns false if the outside of the model shows a mechanism well enough.
    virtual bool draw_section(report::Picture& /*picture*/, const Snapshot& /*snapshot*/) const {
        return false;
    }
    /// Whether all its membranes lie on or within its solids.
    virtual bool hides_membranes() const { return false; }
    virtual std::vector<std::string> assumptions(const Scene& /*scene*/) const { return {}; }
};

inline const Structure& structure_of(const Model& model) {
    static const Structure plain;
    const auto* own = dynamic_cast<const Structure*>(model.instruments.get());
    return own != nullptr ? *own : plain;
}

}  // namespace jakago
