#include <fmt/core.h>

#include <map>

#include "host/app/cli/commands.hpp"
#include "host/io/input_error.hpp"
#include "host/scene/schema.hpp"

namespace jakago::cli {

int print_template(const std::string& kind) {
    // The build makes this list from the scenes in models/.
    const std::map<std::string, std::string_view> templates{
#include "templates.inc"
    };
    if (const auto found = templates.find(lower_case(kind)); found != templates.end()) {
        fmt::print("{}", found->second);
        return exit_code::success;
    }
    std::vector<std::string> kinds;
    kinds.reserve(templates.size());
    for (const auto& [name, text] : templates) kinds.push_back(name);
    throw InputError(fmt::format("jakago new: \"{}\" is not a kind of model. {}", kind, advice(kind, kinds)));
}

int print_schema() {
    fmt::print("{}", scene_schema());
    return exit_code::success;
}

}  // namespace jakago::cli
