#pragma once

#include <chrono>
#include <fstream>

#include "host/app/job.hpp"
#include "host/app/scan/variants.hpp"
#include "host/io/output_folder.hpp"
#include "host/report/scan_table.hpp"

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
    /// Of the scene and the variants.
    std::uint64_t fingerprint() const { return fingerprint_; }

private:
    using Clock = std::chrono::steady_clock;

    void read_journal(const std::filesystem::path& path);
    bool adopt(const std::string& row);
    void start_journal();
    void append(const std::string& row);
    std::string ending_of(std::size_t variant) const;

    static constexpr int newest_format = 3;

    const Job& job_;
    const Variants& variants_;
    std::optional<OutputFolder> folder_;
    Scene scene_;
    std::string heading_, earlier_rows_;
    std::map<std::string, std::string> aimed_rows_;  ///< of the journal, by their endings
    std::uint64_t fingerprint_ = 0;
    int format_ = newest_format;  ///< of the journal that was read
    std::ofstream journal_;
    ScanTable table_;
    Clock::time_point next_table_;
};

}  // namespace jakago
