#include "host/fem/solve/implicit/factors.hpp"

#include <dmumps_c.h>
#include <fmt/core.h>
#include <metis.h>
#include <omp.h>

#include <mutex>

extern "C" void openblas_set_num_threads(int threads);

namespace jakago {
namespace {

/// Both MUMPS and METIS keep state of their own, so the variants of a scan take turns.
std::mutex turn;

/// The place of each unknown in the order of elimination, counted from 1. Debian's MUMPS is built without
/// METIS, and its own orderings need up to twice the work.
std::vector<MUMPS_INT> nested_dissection(const SparseMatrix& matrix) {
    std::vector<idx_t> first{0};
    std::vector<idx_t> neighbours;
    for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
        for (SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry) {
            if (entry.row() != column) neighbours.push_back(static_cast<idx_t>(entry.row()));
        }
        first.push_back(static_cast<idx_t>(neighbours.size()));
    }
    neighbours.push_back(0);  // so that a diagonal matrix has a list too
    auto count = static_cast<idx_t>(matrix.cols());
    std::vector<idx_t> unknowns(count);
    std::vector<idx_t> places(count);
    const std::lock_guard lock(turn);
    if (METIS_NodeND(&count, first.data(), neighbours.data(), nullptr, nullptr, unknowns.data(),
                     places.data()) != METIS_OK)
        throw std::bad_alloc();
    for (idx_t& place : places) ++place;
    return {places.begin(), places.end()};
}

}  // namespace

/// The numbers of controls, reports and errors are those of the MUMPS manual, which counts from 1.
struct Factors::Instance {
    enum Job { start = -1, end = -2, analysis = 1, factorisation = 2, solution = 3 };

    DMUMPS_STRUC_C mumps{};
    std::vector<MUMPS_INT> rows, columns, order;
    std::vector<double> values;

    MUMPS_INT& control(int number) { return mumps.icntl[number - 1]; }
    MUMPS_INT report(int number) const { return mumps.infog[number - 1]; }

    /// Returns the status, which is negative after an error.
    int run(Job job) {
        const std::lock_guard lock(turn);
        constexpr MUMPS_INT worth_sharing = 10'000;
        openblas_set_num_threads(mumps.n < worth_sharing ? 1 : omp_get_max_threads());
        mumps.job = job;
        dmumps_c(&mumps);
        return report(1);
    }

    void require(int status) const {
        if (status == -5 || status == -7 || status == -13) throw std::bad_alloc();
        if (status < 0)
            throw std::runtime_error(
                fmt::format("MUMPS failed, with the errors {} and {}", status, report(2)));
    }
};

Factors::Factors(Kind kind) : instance_(std::make_unique<Instance>()) {
    Instance& own = *instance_;
    own.mumps.sym = kind == Kind::cholesky ? 1 : 0;
    own.mumps.par = 1;
    own.mumps.comm_fortran = -987654;  // the one process that there is
    own.require(own.run(Instance::start));
    for (const int stream : {1, 2, 3, 4}) own.control(stream) = 0;  // no printing
    own.control(6) = 0;  // no matching, since a stiffness has a strong diagonal
    own.control(7) = 1;  // the ordering is given
    own.control(8) = 0;  // no scaling
}

Factors::~Factors() {
    instance_->run(Instance::end);
}

bool Factors::factorise(const SparseMatrix& matrix) {
    Instance& own = *instance_;
    DMUMPS_STRUC_C& mumps = own.mumps;
    const bool is_first = own.rows.empty();
    own.values.clear();
    for (Eigen::Index column = 0; column < matrix.cols(); ++column) {
        for (SparseMatrix::InnerIterator entry(matrix, column); entry; ++entry) {
            if (mumps.sym != 0 && entry.row() < column) continue;
            own.values.push_back(entry.value());
            if (!is_first) continue;
            own.rows.push_back(static_cast<MUMPS_INT>(entry.row() + 1));
            own.columns.push_back(static_cast<MUMPS_INT>(column + 1));
        }
    }
    mumps.n = static_cast<MUMPS_INT>(matrix.rows());
    mumps.nnz = std::ssize(own.values);
    std::tie(mumps.irn, mumps.jcn, mumps.a) =
        std::tuple(own.rows.data(), own.columns.data(), own.values.data());
    if (is_first) {
        own.order = nested_dissection(matrix);
        mumps.perm_in = own.order.data();
        own.require(own.run(Instance::analysis));
    }

    // Pivoting may need more room than the analysis foresaw.
    constexpr int most_spare_percent = 10'000;
    int status = own.run(Instance::factorisation);
    while ((status == -8 || status == -9) && own.control(14) < most_spare_percent) {
        own.control(14) = 2 * own.control(14) + 20;
        status = own.run(Instance::factorisation);
    }
    if (status == -10 || status == -40) return false;
    own.require(status);
    return mumps.sym == 0 || own.report(12) == 0;  // the count of negative pivots
}

double Factors::cost_in_solves() const {
    // A factorisation does its arithmetic in blocks, about eight times as fast as a solve does.
    const double entries = instance_->report(29) < 0 ? -1e6 * instance_->report(29) : instance_->report(29);
    return instance_->mumps.rinfog[2] / 8 / std::max(4 * entries, 1.0);
}

Eigen::VectorXd Factors::solve(Eigen::VectorXd right) const {
    instance_->mumps.rhs = right.data();
    instance_->require(instance_->run(Instance::solution));
    return right;
}

}  // namespace jakago
