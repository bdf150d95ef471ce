#include "host/app/scan/folder.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <cstring>
#include <utility>

#include "host/app/checkpoint.hpp"
#include "host/app/migrations/superseded.hpp"
#include "host/io/input_error.hpp"
#include "host/io/json.hpp"

namespace jakago {
namespace {

constexpr const char* journal_name = "scan.journal";

std::string journal_mark(int format) {
    return fmt::format("jakago scan {} ", format);
}

/// A line of the journal starts with its checksum.
std::string sealed(std::string_view row) {
    return fmt::format("{:016x} {}\n", XXH3_64bits(row.data(), row.size()), row);
}

bool is_finished(const std::filesystem::path& results) {
    const Json json = Json::parse(std::ifstream(results), nullptr, false);
    return json.is_object() && json.value("finished", 0) == json.value("variants", 1);
}

}  // namespace

ScanFolder::ScanFolder(const Job& job, const Scene& scene, const ScanPlan& plan, const Variants& variants,
                       Listener& listener)
    : job_(job),
      variants_(variants),
      scene_(scene),
      table_{variants.keys,
             plan.failure ? decltype(variants.values)() : variants.values,
             variants.sampled,
             {},
             plan.failure} {
    scene_.overrides = job.overrides;
    if (!job.writes) return;
    std::uint64_t sum = jakago::fingerprint(scene) + (job.refine ? 1 : 0) + (plan.checks_only ? 2 : 0);
    if (plan.failure) {
        const std::string aim = fmt::format("{} {} {} {} {}", *plan.failure, plan.samples, plan.seed,
                                            fmt::join(plan.vary, " "), fmt::join(plan.correlate, " "));
        sum = XXH3_64bits_withSeed(aim.data(), aim.size(), sum);
    }
    for (std::size_t variant = 0; variant < variants.values.size(); ++variant) {
        const std::string changes = fmt::format("{}", fmt::join(variants.overrides(variant), "\n"));
        sum = XXH3_64bits_withSeed(changes.data(), changes.size(), sum);
    }
    fingerprint_ = sum;
    heading_ = fmt::format("{}{:016x}", journal_mark(format_), sum);
    // Every rank reads it, so that all refuse it together.
    if (job.resume && std::filesystem::exists(job.folder() / journal_name))
        read_journal(job.folder() / journal_name);
    if (!job.communicator.leads()) return;
    OutputFolder::Paths inputs = scene.inputs;
    if (plan.cases) inputs.push_back(*plan.cases);
    const OutputFolder::Writer writer{"scan",
                                      R"(scan\.(journal|csv|json)|report\.html|chart-[\w.-]+\.svg)",
                                      {{journal_name, "jakago scan "}}};
    OutputFolder& folder = folder_.emplace(job.folder(), writer, inputs);
    for (const std::string& remark : folder.remarks()) listener.say(remark);
    if (!job.resume && folder.owns(journal_name) && !is_finished(folder.path() / "scan.json"))
        listener.say(fmt::format(
            "Starting again. The unfinished scan is now in {0}, and carries on with --resume -o {0}",
            folder.set_aside().string()));
    if (format_ == newest_format) return;
    listener.warn(
        fmt::format("An earlier version of jakago wrote this journal. It is kept in {}, and the rows that no "
                    "longer hold are "
                    "solved again.",
                    folder.set_aside().string()));
    start_journal();
}

/// The last line may have been cut short. It is solved again.
void ScanFolder::read_journal(const std::filesystem::path& path) {
    const auto refuse = [&](std::string_view why) {
        return InputError(
            fmt::format("{}: cannot resume: {}. To start again, leave out --resume.", path.string(), why));
    };
    std::ifstream file(path);
    std::string line;
    std::getline(file, line);
    while (format_ > 0 && !line.starts_with(journal_mark(format_))) --format_;
    if (format_ == 0) throw refuse("the file is damaged, or from a newer jakago");
    if (line.substr(journal_mark(format_).size()) != heading_.substr(journal_mark(newest_format).size()))
        throw refuse("the scene or the variants have changed since");
    for (int number = 2; std::getline(file, line) && !file.eof(); ++number) {
        const std::string row = line.substr(std::min<std::size_t>(17, line.size()));
        if (sealed(row) != line + '\n') throw refuse(fmt::format("line {} is damaged", number));
        if (table_.event) aimed_rows_[row.substr(row.rfind(','))] = row;
        if (table_.event ? format_ == newest_format : adopt(row)) earlier_rows_ += line + '\n';
    }
}

/// Takes a row of the journal into the table, unless it is out of date.
bool ScanFolder::adopt(const std::string& row) {
    const std::size_t variant = table_.add(row);
    if (format_ == newest_format ||
        row_still_holds(format_, job_, variants_.overrides(variant), table_.rows.at(variant)))
        return true;
    table_.rows.erase(variant);
    return false;
}

/// Round-off may steer the samples another way on another machine, so an aimed row ends with a checksum of
/// its values.
std::string ScanFolder::ending_of(std::size_t variant) const {
    const std::string values = fmt::format("{}", fmt::join(table_.inputs[variant], "\n"));
    return fmt::format(",\"{:016x}\"]", XXH3_64bits_withSeed(values.data(), values.size(), variant));
}

void ScanFolder::add_variant(std::vector<std::string> values) {
    table_.inputs.push_back(std::move(values));
    const auto known = aimed_rows_.find(ending_of(table_.inputs.size() - 1));
    if (known != aimed_rows_.end() && adopt(known->second) && format_ < newest_format && folder_)
        append(known->second);
}

void ScanFolder::start_journal() {
    OutputFolder& folder = folder_.value();
    folder.write(journal_name, heading_ + '\n' + std::exchange(earlier_rows_, {}));
    folder.remove([](const std::string& name) { return name == "scan.json" || name.ends_with(".html"); });
    journal_.open(folder.take(journal_name), std::ios::app);
}

void ScanFolder::append(const std::string& row) {
    if (!journal_.is_open()) start_journal();
    if (!(journal_ << sealed(row) << std::flush))
        throw std::runtime_error(fmt::format(
            "cannot write {}: {}", (folder_.value().path() / journal_name).string(), std::strerror(errno)));
}

/// The table is rewritten for each row, unless that would take over a twentieth of the time.
std::size_t ScanFolder::add(const std::string& row) {
    const std::size_t variant = table_.add(row);
    if (!folder_) return variant;
    append(table_.event ? row.substr(0, row.size() - 1) + ending_of(variant) : row);
    if (const Clock::time_point start = Clock::now(); start >= next_table_) {
        folder_->write("scan.csv", table_.csv());
        next_table_ = start + 20 * (Clock::now() - start);
    }
    return variant;
}

void ScanFolder::finish() {
    if (!folder_ || table_.rows.empty()) return;
    folder_->write("scan.csv", table_.csv());
    const std::map<std::string, Plot> charts = scan_charts(scene_, table_);
    folder_->remove(
        [&](const std::string& name) { return name.ends_with(".svg") && !charts.contains(name); });
    for (const auto& [name, chart] : charts) folder_->write(name, svg({chart}));
    folder_->write("report.html", scan_report(scene_, table_, charts));
    folder_->write("scan.json", scan_json(table_));
}

}  // namespace jakago
