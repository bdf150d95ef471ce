#include "host/app/scan/reliability/correlation.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <numeric>

#include "host/app/scan/reliability/normal.hpp"
#include "host/io/input_error.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

void add_correlation(const std::vector<std::string>& keys, const std::string& option,
                     Eigen::MatrixXd& matrix) {
    const std::size_t comma = option.find(',');
    const std::size_t equals = option.find('=');
    if (equals == option.npos || comma > equals) throw InputError("write it as KEY,KEY=COEFFICIENT.");
    const auto place_of = [&](const std::string& written) {
        const std::string key = lower_case(stripped(written));
        const auto found =
            std::ranges::find(keys, key, [](const std::string& one) { return lower_case(one); });
        if (found == keys.end())
            throw InputError(fmt::format("{} is not varied by a distribution. {}", key,
                                         keys.empty() ? "" : advice(key, keys)));
        return found - keys.begin();
    };
    const auto first = place_of(option.substr(0, comma));
    const auto second = place_of(option.substr(comma + 1, equals - comma - 1));
    const Amount coefficient = parse_amount(std::string(stripped(option.substr(equals + 1))));
    if (!coefficient.unit.empty() || !(std::abs(coefficient.value) < 1))
        throw InputError("the coefficient must be a number above -1 and below 1.");
    if (matrix(first, second) != 0)
        throw InputError(first == second ? "it needs two different keys." : "that pair is given twice.");
    matrix(first, second) = matrix(second, first) = coefficient.value;
}

}  // namespace

Eigen::MatrixXd correlation_factor(const std::vector<std::string>& keys,
                                   const std::vector<std::string>& given) {
    Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(std::ssize(keys), std::ssize(keys));
    for (const std::string& option : given) {
        try {
            add_correlation(keys, plain_ascii(option), matrix);
        } catch (const InputError& error) {
            throw InputError(fmt::format("--correlate {}: {}", option, error.what()));
        }
    }
    const Eigen::LLT<Eigen::MatrixXd> factors(matrix);
    if (factors.info() != Eigen::Success) {
        throw InputError(
            "--correlate: no inputs can have all these correlations at once. A pair that is not given has "
            "none, so "
            "give the missing pairs, or weaken the coefficients.");
    }
    return factors.matrixL();
}

void correlate_shares(std::vector<std::vector<double>>& shares, const Eigen::MatrixXd& factor) {
    std::vector<std::vector<double>> variates = shares;
    for (std::vector<double>& column : variates)
        std::ranges::transform(column, column.begin(), &normal_quantile);
    for (Eigen::Index k = 0; k < factor.rows(); ++k) {
        std::vector<std::pair<double, std::size_t>> scores(shares[k].size());
        for (std::size_t i = 0; i < scores.size(); ++i) {
            scores[i].second = i;
            for (Eigen::Index j = 0; j <= k; ++j) scores[i].first += factor(k, j) * variates[j][i];
        }
        std::vector<double> sorted = shares[k];
        std::ranges::sort(sorted);
        std::ranges::sort(scores);
        for (std::size_t rank = 0; rank < scores.size(); ++rank)
            shares[k][scores[rank].second] = sorted[rank];
    }
}

}  // namespace jakago
