// The results of a scan, and what they show.
#pragma once

#include <map>

#include "host/io/json.hpp"
#include "host/page/plot.hpp"
#include "host/scene/scene.hpp"
#include "jakago/jakago.hpp"

namespace jakago {

/// Of the event that a scan's samples were aimed at.
struct FailureEstimate {
    double probability = 0;
    std::array<double, 2> interval = {0, 1};  ///< of 95%. Its top counts the unanswered samples as failures
    std::vector<double> weights = {};         ///< each variant's part of the probability
    std::size_t samples = 0, failures = 0, unanswered = 0;  ///< after those that the surface learned from
};

struct ScanTable {
    using Column = ScanColumn;
    using Value = Column::Value;
    using Row = std::vector<std::pair<std::string, Value>>;

    std::vector<std::string> keys;
    std::vector<std::vector<std::string>> inputs;  ///< of each variant, as written
    bool sampled = false;
    std::map<std::size_t, Row> rows;
    /// What the samples are aimed at, if anything. They are then no picture of the usual case.
    std::optional<std::string> event = {};
    std::optional<FailureEstimate> estimate = {};

    static bool has_results(const std::string& status) {
        return status == "converged" || status == "checked";
    }

    /// A column with a heading such as `name`, `case` or `remarks` only labels its row.
    static bool is_label(const std::string& key);

    /// Takes what `scan_row` wrote, and returns its variant.
    std::size_t add(const std::string& row);
    std::string status_of(std::size_t variant) const {
        return std::get<std::string>(rows.at(variant).front().second);
    }
    bool is_complete() const { return rows.size() == inputs.size() && (!event || estimate); }

    /// The keys come first, in SI with angles in degrees, and then `status`.
    std::vector<Column> columns() const;
    std::string csv() const;
};

/// A variant's headline results, as one line of text.
std::string scan_row(std::size_t variant, const std::string& summary);
/// Of a variant that has only had its classical checks.
std::string checked_scan_row(std::size_t variant, const Json& checks,
                             const std::vector<std::string>& warnings);
std::string invalid_scan_row(std::size_t variant, const std::string& reason);

/// A fraction of the variants, with Wilson's 95% interval.
struct Chance {
    std::size_t count = 0, of = 0;

    double fraction() const {
        return static_cast<double>(count) / static_cast<double>(std::max<std::size_t>(of, 1));
    }
    std::array<double, 2> interval() const;
};

struct ScanResults {
    struct Response {
        std::size_t column;
        std::vector<std::pair<std::size_t, double>>
            influence;  ///< keys by their rank correlation, the strongest first
        std::array<double, 5> range =
            {};  ///< the least, the 5th, 50th and 95th percentiles, and the greatest
    };

    std::map<std::string, std::size_t> statuses;
    std::size_t unanswered =
        0;                 ///< random draws that are invalid or undecided, and so count in both of these
    Chance failure;        ///< it collapsed, or has a safety factor below 1
    Chance failed_checks;  ///< a wall collapsed or fails a check
    std::vector<Response> responses;
};

ScanResults examine_scan(const ScanTable& table, const std::vector<ScanTable::Column>& columns);

std::string scan_json(const ScanTable& table);
/// By the names of their files.
std::map<std::string, Plot> scan_charts(const Scene& scene, const ScanTable& table);
std::string scan_report(const Scene& scene, const ScanTable& table,
                        const std::map<std::string, Plot>& charts);
/// The scan in a few sentences.
std::vector<std::string> scan_verdict(const ScanTable& table);

}  // namespace jakago
