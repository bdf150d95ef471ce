// All that the solvers know of the structure that a model stands for.
#pragma once

#include <memory>

#include "host/io/archive.hpp"
#include "kernels/element_set.hpp"

namespace jakago {

struct Model;
struct Snapshot;

/// What a structure measures for itself in one run.
class Measurements {
public:
    Measurements() = default;
    Measurements(const Measurements&) = delete;
    Measurements& operator=(const Measurements&) = delete;
    virtual ~Measurements() = default;

    /// The displacement that sums the structure up, for each row of the history.
    virtual double track(const Snapshot& /*snapshot*/) const { return 0; }
    /// Comes after each stage that converged.
    virtual void after_stage(const Snapshot& /*snapshot*/) {}
    /// Comes at the end of the run, however it ended.
    virtual void finish(const Snapshot& /*snapshot*/) {}

    /// To or from a checkpoint. It must be one list, which by default is empty.
    virtual void transfer(Archive& archive) {
        std::vector<double> none;
        archive("list", none);
    }
};

/// The defaults suit a model that is no more than its mesh.
class Instruments {
public:
    Instruments() = default;
    Instruments(const Instruments&) = delete;
    Instruments& operator=(const Instruments&) = delete;
    virtual ~Instruments() = default;

    /// Comes once the model has all its parts and stages. It may throw `InputError`.
    virtual void complete(const Model& /*model*/) const {}
    /// The coordinate along which a water table slopes.
    virtual double section_x(Index /*node*/, const Point& at) const { return at.x; }
    virtual std::shared_ptr<Measurements> start_measuring() const { return std::make_shared<Measurements>(); }
};

}  // namespace jakago
