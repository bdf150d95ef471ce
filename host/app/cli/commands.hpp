#pragma once

#include "host/app/proof/proof.hpp"
#include "host/app/scan/scan.hpp"

namespace jakago::cli {

namespace exit_code {
inline constexpr int success = 0;
inline constexpr int machine_failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int collapsed = 3;
inline constexpr int undecided = 4;
inline constexpr int check_failed = 5;
inline constexpr int interrupted = 130;
}  // namespace exit_code

struct Options : Job {
    bool quiet = false;
    bool strict = false;  ///< a design that does not pass changes the exit code
};

// Each returns the exit code, or throws.
int run(const Options& options);
int scan(const Options& options, const ScanPlan& plan);
int fit(const Options& options, const FitPlan& plan);
/// With the name of a CalculiX program, that is the other solver. Otherwise it is Newton's method.
int compare(const Options& options, const std::optional<std::string>& calculix);
int export_deck(const Options& options, const std::string& file, const std::string& solid);
/// It serves until a signal ends the process.
int open_page(const Options& options, int port, bool starts_browser);
int check(const Options& options);
int size(const Options& options);
int cell(const Options& options);
int selftest(const Options& options);
int prove_gpu(const ProofPlan& plan);
int print_template(const std::string& kind);
int print_schema();

void print_warnings(const std::vector<std::string>& warnings);

}  // namespace jakago::cli
