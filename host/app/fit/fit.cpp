#include "host/app/fit/fit.hpp"

#include <fmt/core.h>

#include <numeric>

#include "host/app/fit/findings.hpp"
#include "host/app/scan/reliability/normal.hpp"
#include "host/app/scan/workers.hpp"
#include "host/io/output_folder.hpp"
#include "host/report/summary.hpp"
#include "host/scene/rewrite.hpp"

namespace jakago {
namespace {

constexpr std::size_t most_runs = 200, most_parameters = 8;
constexpr Eigen::Index outlook_runs = 20;

/// A first batch covers the priors. Each further one is drawn from a widened posterior, until the emulators
/// are surer there than the readings.
class Calibration {
public:
    Calibration(Job job, const FitPlan& plan, Listener& listener)
        : job_(std::move(job)),
          listener_(listener),
          readings_(read_readings(plan.readings, job_.encoding, plan.built)),
          generator_(plan.seed) {
        if (job_.communicator.size > 1 || job_.resume)
            throw InputError("jakago fit: it runs on one rank, and from the beginning.");
        for (const std::string& option : plan.vary) add_parameter(option);
        if (priors_.empty() || priors_.size() > most_parameters)
            throw InputError(
                fmt::format("jakago fit: give from 1 to {} properties, as in --vary \"KEY=uniform(28, 36)\".",
                            most_parameters));
        job_.overrides.emplace_back("situations=[]");
        variants_.values = {values_at(Eigen::VectorXd::Zero(rank()))};
        example_ = first_valid(job_, variants_, Needs::model);
        std::vector<std::string> materials;
        for (const auto& [name, material] : example_.scene.materials) materials.push_back(name);
        variants_.respell(materials);
        job_.text = example_.scene.text;
        watch_the_face(readings_, example_.model);
        std::vector<std::filesystem::path> inputs = example_.scene.inputs;
        inputs.push_back(plan.readings);
        if (job_.writes)
            folder_.emplace(
                job_.folder(),
                OutputFolder::Writer{
                    "fit", R"(fit\.json|fitted\.toml|report\.html)", {{"fit.json", OutputFolder::json_head}}},
                inputs);
    }

    Fitted run() {
        prepare();
        solve(Eigen::MatrixXd::Zero(rank(), 1));  // which soon finds a reading that the run does not have
        solve(hypercube(std::min<Eigen::Index>(10 * rank() + 3, 70)));
        if (std::ranges::all_of(runs_, [](const FitRun& run) { return run.predictions.empty(); }))
            throw InputError(
                fmt::format("jakago fit: none of the first {} runs converged, so the ranges that were given "
                            "hold no structure that stands.",
                            runs_.size()));
        const Eigen::Index batch = 4 * rank() + 2;
        for (int round = 0; round < 5 && runs_.size() + batch + outlook_runs < most_runs; ++round) {
            const Posterior posterior(priors_, readings_, runs_);
            const Eigen::MatrixXd points = posterior.sample(500, 0.4, generator_);
            if (round > 0 && posterior.doubt_at(points) < 0.4) break;
            solve(spread_among(points, batch));
        }
        const Posterior posterior(priors_, readings_, runs_);
        Scene scene = example_.scene;
        scene.overrides.resize(job_.overrides.size() - 1);
        Findings found{
            scene, variants_.keys, priors_, readings_, runs_, posterior.sample(2000, 1, generator_), {}};
        look_ahead(posterior, found);
        if (folder_) {
            folder_->write("fitted.toml", rewritten(scene, found.changes()));
            folder_->write("report.html", found.report());
            folder_->write("fit.json", text_of(found.json()));
        }
        return {found.json(), found.in_words()};
    }

private:
    Eigen::Index rank() const { return std::ssize(priors_); }

    void add_parameter(const std::string& option) {
        try {
            const auto [key, text] = key_and_values(option);
            if (!Distribution::is_one(text))
                throw InputError(
                    "give what is known of it beforehand as a distribution, such as uniform(28, 36).");
            variants_.keys.push_back(key);
            if (const Distribution& prior = priors_.emplace_back(text);
                prior.quantile(0.1) == prior.quantile(0.9))
                throw InputError("it has no spread. Give it with --set.");
        } catch (const InputError& error) {
            throw InputError(fmt::format("--vary {}: {}", option, error.what()));
        }
    }

    std::vector<std::string> values_at(const Eigen::VectorXd& point) const {
        std::vector<std::string> values;
        for (Eigen::Index k = 0; k < rank(); ++k) values.push_back(priors_[k].at(normal_cdf(point[k])));
        return values;
    }

    void prepare() {
        for (const std::string& warning : example_.model.warnings) listener_.warn(warning);
        for (const std::string& remark : folder_ ? folder_->remarks() : std::vector<std::string>())
            listener_.say(remark);
        shift_ = shift_for(job_, example_, outlook_runs, listener_);
        shift_.add_probes = [this](Model& model) { watch_the_face(readings_, model); };
        shift_.row_of = [this](std::size_t variant, const Solution& solution) {
            return row_of(variant, solution);
        };
        fit_surrogates(example_.model, listener_);
        example_.model = {};
        listener_.begin_solving();
    }

    /// A fault in the readings is no fault of one variant, so it goes back in the row.
    std::string row_of(std::size_t variant, const Solution& solution) const {
        Json row = Json::object();
        const Json summary = Json::parse(summary_json(solution.model, solution.outcome));
        const auto& stages = solution.outcome.stages;
        if (summary["status"] != "converged" &&
            !(stages.size() > 1 && stages.back().safety && stages.back().status != Status::converged))
            return Json::array({variant, row}).dump();
        try {
            for (std::size_t i = 0; i < readings_.size(); ++i)
                row["predictions"].push_back(predicted(readings_, i, solution, summary));
        } catch (const InputError& error) {
            row["fault"] = error.what();
        }
        row["results"] = Json::object();
        if (summary.contains("safety_factor") && summary["safety_factor"].is_number())
            row["results"]["safety_factor"] = summary["safety_factor"];
        for (const char* wire : {"mesh_utilisation", "tie_utilisation", "lacing_utilisation",
                                 "frame_utilisation", "tail_utilisation"}) {
            if (summary.contains("wall")) row["results"][std::string("wall.") + wire] = summary["wall"][wire];
        }
        return text_of(Json::array({variant, row}));
    }

    void solve(const Eigen::MatrixXd& points) {
        const std::size_t first = runs_.size();
        listener_.say(fmt::format("Runs {} to {}", first + 1, first + points.cols()));
        variants_.values.clear();
        std::vector<VariantRun> each;
        for (const auto& point : points.colwise()) {
            each.push_back({variants_.values.size()});
            variants_.values.push_back(values_at(point));
            runs_.push_back({point, {}});
        }
        ScanWorkers workers(job_, variants_, std::move(each), shift_);
        std::size_t done = first;
        for (std::vector<std::string> rows; workers.take(rows);) {
            if (listener_.wants_stop()) throw Interrupted();
            for (const std::string& text : rows) {
                const Json row = Json::parse(text);
                if (row[1].contains("fault")) throw InputError(row[1]["fault"].get<std::string>());
                FitRun& run = runs_[first + row[0].get<std::size_t>()];
                run.predictions = row[1].value("predictions", std::vector<double>());
                run.results = row[1].value("results", Json::object());
                listener_.end_variant(++done, runs_.size());
            }
        }
    }

    Eigen::MatrixXd hypercube(Eigen::Index count) {
        Eigen::MatrixXd points(rank(), count);
        for (auto row : points.rowwise())
            std::ranges::transform(draw_latin_hypercube(count, generator_), row.begin(),
                                   [](double share) { return 1.2 * normal_quantile(share); });
        return points;
    }

    /// Each is the farthest from every run so far.
    Eigen::MatrixXd spread_among(const Eigen::MatrixXd& points, Eigen::Index count) const {
        Eigen::VectorXd nearest = Eigen::VectorXd::Constant(points.cols(), unlimited);
        const auto keep_from = [&](const Eigen::VectorXd& point) {
            nearest = nearest.cwiseMin((points.colwise() - point).colwise().norm().transpose());
        };
        for (const FitRun& run : runs_) keep_from(run.point);
        Eigen::MatrixXd chosen(rank(), count);
        for (Eigen::Index i = 0; i < count; ++i) {
            Eigen::Index index = i * points.cols() / count;  // every second one is as likely as it comes
            if (i % 2 == 0) nearest.maxCoeff(&index);
            keep_from(chosen.col(i) = points.col(index));
        }
        return chosen;
    }

    /// The fitted values are the likeliest that lie near the middle of the ranges. A wall or a slope gets a
    /// safety stage.
    void look_ahead(const Posterior& posterior, Findings& found) {
        const Eigen::MatrixXd& samples = found.samples;
        const Eigen::ArrayXXd centred = samples.colwise() - samples.rowwise().mean();
        const Eigen::ArrayXd distances =
            (centred.square().colwise() / centred.square().rowwise().mean().max(tiny)).colwise().sum();
        Eigen::Index best = 0;
        (posterior.log_likelihood(samples) - distances).maxCoeff(&best);
        Eigen::MatrixXd points(rank(), 1 + outlook_runs);
        points.col(0) = samples.col(best);
        std::vector<Eigen::Index> order(samples.cols());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](Eigen::Index i) { return samples(0, i); });
        for (Eigen::Index i = 0; i < outlook_runs; ++i)
            points.col(i + 1) = samples.col(order[(2 * i + 1) * samples.cols() / (2 * outlook_runs)]);
        const Scene& scene = example_.scene;
        if (scene.kind->has_checks() && std::ranges::none_of(scene.stages, [](const StageSpec& stage) {
                return stage.plan.finds_safety;
            }))
            job_.overrides.emplace_back("stages.+={name='safety of the fit', analysis='safety'}");
        solve(points);
        found.outlook.assign(runs_.end() - points.cols(), runs_.end());
    }

    Job job_;
    Listener& listener_;
    std::vector<Reading> readings_;
    std::mt19937_64 generator_;
    std::vector<Distribution> priors_;
    Variants variants_;
    ValidVariant example_{};
    ScanWorkers::Shift shift_{};
    std::optional<OutputFolder> folder_;
    std::vector<FitRun> runs_;
};

}  // namespace

Fitted fit_job(const Job& job, const FitPlan& plan, Listener& listener) {
    const ThreadLimit limit(job.thread_count());
    return Calibration(job, plan, listener).run();
}

}  // namespace jakago
