#pragma once

#include "host/fem/solve/solve.hpp"

namespace jakago::bench {

/// A model of one kind of element, whose one stage keeps it deforming for as long as it is stepped.
struct Workload {
    std::string name;
    Model model;
};

std::vector<Workload> kernel_workloads();

Model yielding_cube();

Model shipped_model(const std::string& name, const std::vector<std::string>& overrides = {});

}  // namespace jakago::bench
