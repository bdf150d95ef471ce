#pragma once

#include <chrono>
#include <fstream>

#include "host/jobs/job.hpp"
#include "host/jobs/variants.hpp"
#include "host/results/scan_table.hpp"
#include "host/support/output_folder.hpp"

namespace jakago {

/// A scan's files. Each row goes into a journal as it finishes, and `--resume` reads that.
class ScanFolder {
public:
    /// Throws `InputError` if the journal is another scan's, and as `OutputFolder` does.
    ScanFolder(const Job& job, const Scene& scene, const ScanPlan& plan, const Variants& variants,
               Listener& listener);

    /// For aimed samples, which are drawn as the scan goes. It takes the journal's row, if that had the same
    /// values.
    void add_variant(std::vector<std::string> values);
    void set_estimate(FailureEstimate estimate) { table_.estimate = std::move(estimate); }

    /// Returns the row's variant.
    std::size_t add(const std::string& row);
    void finish();

    const ScanTable& table() const { return table_; }
    /// That of the rows in an earlier version's journal, which the other rows need too.
    std::optional<Grid> earlier_grid() const {
        return format_ < 3 ? std::optional(format_ == 1 ? Grid::even : Grid::full) : std::nullopt;
    }
    /// Whether an earlier version, which checked less and had other defaults, judged the rows that it has
    /// read.
    bool has_older_verdicts() const { return format_ < 3; }
    void withdraw_pass(std::size_t variant);
    /// Of the scene and the variants.
    std::uint64_t fingerprint() const { return fingerprint_; }

private:
    using Clock = std::chrono::steady_clock;

    void read_journal(const std::filesystem::path& path);
    void start_journal();
    std::string ending_of(std::size_t variant) const;

    std::optional<OutputFolder> folder_;
    Scene scene_;
    std::string heading_, earlier_rows_;
    std::map<std::string, std::string> aimed_rows_;  ///< of the journal, by their endings
    std::uint64_t fingerprint_ = 0;
    int format_ = 3;  ///< of the journal; one that is resumed keeps its own
    std::ofstream journal_;
    ScanTable table_;
    Clock::time_point next_table_;
};

}  // namespace jakago
