#pragma once

#include "host/report/scan_table.hpp"

namespace jakago {

/// A result that passes a limit, as `--failure` gives it. A collapse always counts too.
class FailureEvent {
public:
    /// Throws `InputError`.
    explicit FailureEvent(const std::string& text);

    /// Throws `InputError` if the row has results, and this is not one of them.
    void require_in(const ScanTable::Row& row) const;
    /// As `Margins` gives it.
    double margin_of(const ScanTable::Row& row) const;

private:
    std::string text_, result_;
    double limit_ = 0, sign_ = 1;
};

}  // namespace jakago
