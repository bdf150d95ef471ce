// The compiled half of the Python module. The package jakago gives it its manners.
#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <chrono>

#include "jakago/jakago.hpp"

namespace py = pybind11;

namespace {

/// A message may quote bytes that are not UTF-8.
py::object lenient_text(const std::string& text) {
    return py::bytes(text).attr("decode")("utf-8", "replace");
}

/// Lets work go on without the GIL, and takes that now and then for Python's signal handlers and the caller's
/// functions. What they raise is raised once the work has stopped tidily.
class Bridge {
public:
    /// Paths come as bytes, since they need not be UTF-8.
    explicit Bridge(const py::dict& given) : progress_(given["progress"]), warn_(given["warn"]) {
        options_.set = given["set"].cast<std::vector<std::string>>();
        options_.text = given["text"].cast<std::optional<std::string>>();
        options_.output = given["output"].cast<std::optional<std::string>>();
        options_.backend = given["backend"].cast<std::string>();
        options_.threads = given["threads"].cast<int>();
        options_.resume = given["resume"].cast<bool>();
        options_.refine = given["refine"].cast<bool>();
        options_.encoding = given["encoding"].cast<std::string>();
        options_.keep_stages = given["keep_stages"].cast<bool>();
        options_.should_stop = [this] {
            if (is_due(next_signals_))
                in_python([] {
                    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
                });
            return raised_.has_value();
        };
        options_.on_warning = [this](const std::string& warning) {
            in_python([&] { warn_(lenient_text(warning)); });
        };
        if (progress_.is_none()) return;
        options_.on_progress = [this](const jakago::RunProgress& now) {
            if (std::exchange(done_, now.done) != now.done || is_due(next_progress_))
                in_python([&] {
                    progress_(now.done, now.total, lenient_text(now.stage), now.steps, now.residual);
                });
        };
    }
    Bridge(const Bridge&) = delete;
    Bridge& operator=(const Bridge&) = delete;
    ~Bridge() = default;

    const jakago::RunOptions& options() const { return options_; }

    template <class Work>
    auto released(const Work& work) {
        auto result = [&] {
            const py::gil_scoped_release free;
            return work();
        }();
        if (const auto raised = std::exchange(raised_, {})) throw py::error_already_set(*raised);
        return result;
    }

private:
    using Clock = std::chrono::steady_clock;

    static bool is_due(Clock::time_point& next) {
        if (Clock::now() < next) return false;
        next = Clock::now() + std::chrono::milliseconds(100);
        return true;
    }

    template <class Call>
    void in_python(const Call& call) {
        if (raised_) return;
        const py::gil_scoped_acquire gil;
        try {
            call();
        } catch (const py::error_already_set& error) {
            raised_ = error;
        }
    }

    py::object progress_, warn_;
    jakago::RunOptions options_;
    std::optional<py::error_already_set> raised_;
    Clock::time_point next_signals_, next_progress_;
    std::size_t done_ = 0;
};

/// NumPy takes the values over.
template <class Number>
py::array_t<Number> array_of(std::vector<Number> values, std::size_t columns = 1) {
    auto* kept = new std::vector<Number>(std::move(values));
    const py::capsule owner(kept, [](void* held) { delete static_cast<std::vector<Number>*>(held); });
    std::vector<std::size_t> shape{kept->size() / columns};
    if (columns > 1) shape.push_back(columns);
    return py::array_t<Number>(shape, kept->data(), owner);
}

py::dict frame_of(jakago::ResultFrame& frame) {
    py::dict fields(py::arg("connectivity") = array_of(std::move(frame.cells.connectivity)),
                    py::arg("offsets") = array_of(std::move(frame.cells.offsets)),
                    py::arg("types") = array_of(std::move(frame.cells.types)));
    py::list cell_fields;
    for (auto& [name, field] : frame.fields) {
        fields[name.c_str()] = array_of(std::move(field.values), field.columns);
        if (!field.at_nodes) cell_fields.append(name);
    }
    return py::dict(py::arg("fields") = fields, py::arg("cell_fields") = cell_fields);
}

py::dict stage_of(jakago::StageResult stage) {
    return py::dict(**frame_of(stage), py::arg("name") = lenient_text(stage.name),
                    py::arg("status") = stage.status, py::arg("probes") = stage.probes,
                    py::arg("safety_factor") = stage.safety_factor);
}

class Model {
public:
    Model(const std::string& scene, const py::dict& given)
        : bridge_(given),
          simulation_(bridge_.released([&] { return jakago::Simulation(scene, bridge_.options()); })) {}

    py::dict describe() const {
        jakago::ResultFrame mesh = simulation_.mesh();
        py::dict groups;
        for (auto& [name, nodes] : simulation_.groups())
            groups[lenient_text(name)] = array_of(std::move(nodes));
        return py::dict(**frame_of(mesh), py::arg("groups") = groups,
                        py::arg("parts") = simulation_.part_names(),
                        py::arg("stage_names") = simulation_.stage_names());
    }

    bool has_ended() const { return simulation_.has_ended(); }

    py::dict solve_stage() {
        return stage_of(bridge_.released([&] { return simulation_.solve_stage(); }));
    }

    py::dict finish() {
        jakago::RunResult result = bridge_.released([&] { return simulation_.finish(); });
        py::list stages;
        for (jakago::StageResult& stage : result.stages) stages.append(stage_of(std::move(stage)));
        return py::dict(**frame_of(result), py::arg("summary") = result.summary.json,
                        py::arg("history") = result.history, py::arg("stages") = stages);
    }

private:
    Bridge bridge_;
    jakago::Simulation simulation_;
};

py::dict scan(const std::string& scene, const py::dict& given, const std::vector<std::string>& vary,
              const std::optional<std::string>& cases, std::size_t samples, std::uint64_t seed,
              const std::vector<std::string>& correlate, const std::optional<std::string>& failure,
              bool checks_only) {
    const jakago::ScanPlan plan{vary, cases, samples, seed, correlate, failure, checks_only};
    Bridge bridge(given);
    py::dict columns;
    for (const auto& [name, values] :
         bridge.released([&] { return jakago::scan(scene, plan, bridge.options()); }))
        columns[py::str(name)] = values;
    return columns;
}

std::string fit(const std::string& scene, const py::dict& given, const std::string& readings,
                const std::vector<std::string>& vary, std::uint64_t seed, const std::string& built) {
    Bridge bridge(given);
    return bridge.released([&] {
        return jakago::fit(scene, {readings, vary, seed, built}, bridge.options());
    });
}

template <auto job>
std::string json_of(const std::string& scene, const py::dict& given) {
    Bridge bridge(given);
    return bridge.released([&] { return job(scene, bridge.options()); }).json;
}

}  // namespace

PYBIND11_MODULE(_core, module) {
    static const py::handle input_error =
        py::exception<jakago::InputError>(module, "InputError", PyExc_ValueError).release();
    input_error.attr("__module__") = "jakago";
    py::register_exception_translator(
        [](std::exception_ptr fault) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature
            try {
                if (fault) std::rethrow_exception(fault);
            } catch (const jakago::InputError& error) {
                PyErr_SetObject(input_error.ptr(), lenient_text(error.what()).ptr());
            }
        });
    py::class_<Model>(module, "Model")
        .def(py::init<const std::string&, const py::dict&>())
        .def("describe", &Model::describe)
        .def("has_ended", &Model::has_ended)
        .def("solve_stage", &Model::solve_stage)
        .def("finish", &Model::finish);
    module.def("scan", &scan);
    module.def("fit", &fit);
    module.def("check", &json_of<&jakago::check>);
    module.def("size", &json_of<&jakago::size>);
    module.attr("__version__") = jakago::version();
}
