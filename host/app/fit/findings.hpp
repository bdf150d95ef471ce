// What a back-analysis has found, in each form that it is given.
#pragma once

#include "host/app/fit/posterior.hpp"
#include "host/io/text_table.hpp"

namespace jakago {

struct Findings {
    const Scene& scene;
    const std::vector<std::string>& keys;
    const std::vector<Distribution>& priors;
    const std::vector<Reading>& readings;
    const std::vector<FitRun>& runs;  ///< all of them
    Eigen::MatrixXd samples;          ///< of the posterior
    std::vector<FitRun> outlook;      ///< the run at the fitted values, and then runs over their ranges

    Json json() const;
    std::string in_words() const;
    std::string report() const;
    /// Those that give the scene its fitted values.
    std::vector<std::string> changes() const;

private:
    /// In SI, with angles in degrees.
    double value_of(std::size_t key, double variate) const;
    /// The variates at 5% and at 95%.
    Planar range_of(std::size_t key) const;
    std::vector<std::string> unreached() const;
    std::vector<std::string> doubts() const;
    std::map<std::string, std::vector<double>> results() const;
    std::array<TextTable, 3> tables() const;
};

}  // namespace jakago
