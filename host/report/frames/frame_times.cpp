#include "host/report/frames/frame_times.hpp"

#include <numeric>

namespace jakago {

std::vector<double> time_steps(const std::vector<FrameTime>& frames) {
    std::vector<double> steps(frames.size());
    const auto first = std::ranges::find_if(frames, &FrameTime::has_value) - frames.begin();
    if (first == std::ssize(frames)) {
        std::iota(steps.begin(), steps.end(), 1);
        return steps;
    }
    double least_gap = 1;
    double last = 0;
    for (const FrameTime& time : frames) {
        if (!time || *time <= last) continue;
        least_gap = std::min(least_gap, *time - last);
        last = *time;
    }
    const double moment =
        std::pow(10, std::floor(std::log10(least_gap / static_cast<double>(frames.size()))) - 1);
    for (std::ptrdiff_t i = 0; i < std::ssize(frames); ++i) {
        const double next = i < first ? static_cast<double>(i + 1 - first) * moment
                            : i == 0  ? 0
                                      : steps[i - 1] + moment;
        steps[i] = std::max(frames[i].value_or(next), next);
    }
    return steps;
}

std::vector<FrameTime> planned_frame_times(const Model& model, std::size_t count) {
    std::vector<FrameTime> times;
    double start = 0;
    for (const Stage& stage : model.stages) {
        const std::optional<Dynamics>& dynamics = stage.dynamics;
        if (!dynamics) {
            times.emplace_back();
            continue;
        }
        for (int frame = 1; frame <= dynamics->frames; ++frame)
            times.emplace_back(start + dynamics->duration * frame / dynamics->frames);
        start += dynamics->duration;
    }
    times.resize(count);
    return times;
}

}  // namespace jakago
