#include <fmt/core.h>

#include "host/app/fit/readings.hpp"
#include "host/io/words.hpp"
#include "host/models/wall/structure.hpp"

namespace jakago {
namespace {

/// The summary's numbers by their dotted paths, and the probes by their names.
void gather_numbers(const Json& json, const std::string& path,
                    std::map<std::string, double>& numbers) {  // NOLINT(misc-no-recursion)
    if (json.is_number()) numbers[lower_case(path)] = json;
    if (!json.is_structured() || path == "checks.list" || path == "stages") return;
    for (const auto& [name, part] : json.items())
        gather_numbers(part, path.empty() ? name : std::string(path).append(".").append(name), numbers);
}

/// The two nodes round that height, at the nearest station, with their weights.
std::array<std::pair<Index, double>, 2> nodes_at(const Reading& reading, const Model& model) {
    const WallLayout& layout = layout_of(model);
    const double length = layout.spec.length();
    const double chainage =
        !reading.chainage     ? layout.bays[0].basket[0] + std::min(length, layout.spec.diaphragm_spacing) / 2
        : layout.spec.one_bay ? std::fmod(*reading.chainage - layout.spec.whole->start, length)
                              : *reading.chainage - layout.spec.start;
    const double height = reading.height.value();
    const auto level = [&](Index node) { return model.coordinates[node].z; };
    std::array<std::pair<Index, double>, 2> best{};
    double least = unlimited;
    for (const Bay& bay : layout.bays) {
        for (std::size_t row = 1; row < bay.rows.size(); ++row) {
            for (std::size_t i = 0; i < bay.rows[row].size(); ++i) {
                const Index low = bay.rows[row - 1][i];
                const Index high = bay.rows[row][i];
                const double part = std::clamp((height - level(low)) / (level(high) - level(low)), 0.0, 1.0);
                const double miss = 3 * std::abs(std::lerp(level(low), level(high), part) - height) +
                                    std::abs(layout.station(low).chainage - chainage);
                if (miss < least)
                    std::tie(least, best) =
                        std::pair(miss, std::array{std::pair(low, 1 - part), std::pair(high, part)});
            }
        }
    }
    if (least > 1)
        throw InputError(reading.place + ": this point is not on the face. Its height counts from the toe.");
    return best;
}

std::string face_probe(std::size_t reading) {
    return fmt::format("reading {}", reading + 1);
}

/// What each row of the history has of it. It is null if that has nothing.
std::function<double(const HistoryRow&)> followed(const Reading& reading, std::size_t index,
                                                  const Model& model, std::string_view& unit) {
    const std::string name = lower_case(reading.result);
    const std::string wanted = name == "face"                ? face_probe(index)
                               : name == "wall.settlement"   ? "settlement of the base"
                               : name.starts_with("probes.") ? name.substr(7)
                                                             : name;
    std::vector<std::size_t> probes;
    for (std::size_t i = 0; i < model.probes.size(); ++i) {
        if (lower_case(model.probes[i].name) != wanted) continue;
        probes.push_back(i);
        unit = model.probes[i].quantity.unit;
    }
    if (name == "wall.sway") return [](const HistoryRow& row) { return row.tracked; };
    if (probes.empty()) return {};
    return [probes](const HistoryRow& row) {
        double sum = 0;
        for (const std::size_t i : probes) sum += row.probes[i];
        return sum;
    };
}

void require_unit(const Reading& reading, std::string_view unit) {
    // A bare number is in SI, as in a scene, unless it would be a movement of metres.
    if (unit == "?" || (reading.value.unit.empty() &&
                        (unit != "m" || std::abs(reading.value.value) + reading.error.value < 0.5)))
        return;
    if (reading.value.powers != parse_amount(fmt::format("1 {}", unit)).powers)
        throw InputError(
            fmt::format("{}: {} is {}.", reading.place, reading.result,
                        unit.empty() ? "a pure number"
                                     : fmt::format("in {}, so give its value a unit of that kind", unit)));
}

double from_history(const Reading& reading, const Solution& solution,
                    const std::function<double(const HistoryRow&)>& value) {
    const std::vector<HistoryRow>& history = solution.outcome.history;
    if (!reading.stage.empty()) {
        const auto last = std::find_if(history.rbegin(), history.rend(), [&](const HistoryRow& row) {
            return lower_case(solution.model.stages[row.stage].name) == lower_case(reading.stage);
        });
        if (last == history.rend())
            throw InputError(fmt::format("{}: the scene has no stage \"{}\".", reading.place, reading.stage));
        return value(*last);
    }
    design::Polyline curve;
    for (const HistoryRow& row : history)
        curve.push_back({std::sqrt(row.time) + 1e-6 * static_cast<double>(curve.size()), value(row)});
    return design::height_at(curve, std::sqrt(reading.time.value_or(unlimited)));
}

}  // namespace

/// A point's movement is the sum of the probes that have its name.
void watch_the_face(const std::vector<Reading>& readings, Model& model) {
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (!readings[i].height) continue;
        if (dynamic_cast<const Wall*>(model.instruments.get()) == nullptr)
            throw InputError(readings[i].place + ": only a wall has a face. Use a probe.");
        for (const auto& [node, weight] : nodes_at(readings[i], model)) {
            for (const int axis : {0, 1})
                model.probes.push_back({face_probe(i),
                                        {Quantity::Field::displacement, axis, "m"},
                                        Reduction::mean,
                                        {node},
                                        {},
                                        -weight * layout_of(model).station(node).inward[axis]});
        }
    }
}

/// Where no time passes in the model, every date has its last state.
double predicted(const std::vector<Reading>& readings, std::size_t index, const Solution& solution,
                 const Json& summary) {
    const Reading& reading = readings[index];
    const std::string name = lower_case(reading.result);
    const bool has_time = solution.outcome.history.back().time > 0;
    if (has_time && reading.is_dated && !reading.time)
        throw InputError(reading.place + ": a date needs that on which the building began. Give --built.");
    std::string_view unit =
        name.ends_with("utilisation") || name == "safety_factor" ? ""
        : name.starts_with("wall.") &&
                (name.ends_with("sway") || name.ends_with("bulge") || name.ends_with("settlement"))
            ? "m"
            : "?";
    const auto value = followed(reading, index, solution.model, unit);
    const bool is_earlier = !reading.stage.empty() || (has_time && reading.time);
    std::map<std::string, double> numbers;
    gather_numbers(summary, "", numbers);
    if (!value && !numbers.contains(name)) {
        std::vector<std::string> known{"face", "wall.sway", "wall.bulge", "wall.settlement", "safety_factor"};
        std::erase_if(known, [&](const std::string& one) {
            return !numbers.contains(one == "face" ? "wall.sway" : one);
        });
        for (const auto& [probe, number] : summary["probes"].items()) known.push_back(probe);
        throw InputError(
            fmt::format("{}: the run has no result \"{}\". {}", reading.place, excerpt(reading.result),
                        advice(numbers.contains("wall." + name) ? "wall." + name : name, known)));
    }
    require_unit(reading, unit);
    if (is_earlier && !value)
        throw InputError(
            fmt::format("{}: {} is known only at the end of the run. Use points on the face, or a probe.",
                        reading.place, reading.result));
    return !is_earlier && numbers.contains(name) ? numbers.at(name) : from_history(reading, solution, value);
}

}  // namespace jakago
