#include "host/materials/wire/cell_study.hpp"

#include "host/materials/wire/training.hpp"
#include "host/materials/wire/unit_cells.hpp"

namespace jakago {
namespace {

/// Stretches a point of the mesh until it breaks. The steps are so fine that the crossings, and the width if
/// it is free, keep up by relaxing once in each.
template <class Law>
Curve pull(const Law& law, bool across, bool free) {
    constexpr double step = 4e-6;
    constexpr double narrowest = 0.05;
    Curve curve{
        std::string(across ? "across" : "along") + (free ? ", width free" : ", width held"), {0}, {0}};
    typename Law::History history{};
    Vec2<double> last{};
    double width = 1;
    double modulus = 0;
    for (int i = 0; i * step < 2; ++i) {
        const double length = 1 + i * step;
        const Vec2<double> green{(square(length) - 1) / 2, (square(width) - 1) / 2};
        const Sym2<double> strain{across ? green.y : green.x, across ? green.x : green.y, 0};
        if (i % 50 == 0) modulus = law.modulus(history, strain);
        const Sym2<double> stress = law.update(history, strain);
        if (history.condition.broken > 0) break;
        last = {length - 1, length * (across ? stress.yy : stress.xx)};
        if (i % 250 == 249) curve.add(last.x, last.y);
        if (free) width = std::max(width - width * (across ? stress.xx : stress.yy) / modulus, narrowest);
    }
    curve.add(last.x, last.y);
    curve.extrapolated = history.condition.extrapolated > 0;
    return curve;
}

template <class Law>
std::array<Curve, 4> pulls_of(const Law& law) {
    std::array<Curve, 4> curves;
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < 4; ++i) curves[i] = pull(law, i % 2 == 1, i >= 2);
    return curves;
}

Curve stretch(const char* name, const Strand<double>& strand, double length) {
    Curve curve{name};
    double set = 0;
    Condition<double> condition{};
    for (int i = 0; i <= 100; ++i) {
        const double strain = strand.breaking.strain * square(i / 100.0);
        curve.add(strain * length, strand.tension(set, condition, strain));
    }
    return curve;
}

void add_legs(const std::string& suffix, const LegPath& path, const Weave& weave, const Surrogate& surrogate,
              CellStudy& study) {
    Curve analysed{"wire analysis" + suffix, {0}, {0}};
    Curve trained{"surrogate" + suffix, {0}, {0}};
    LegNetwork<double>::Memory sets{};
    for (const LegSample& sample : path) {
        analysed.add(sample.pose.x * weave.leg_length(), sample.force.x);
        trained.add(analysed.x.back(), surrogate.network.update(sets, sample.pose).x);
    }
    study.legs.insert(study.legs.end(), {analysed, trained});
}

CellStudy study(const ChainLinkSpec& mesh, const SurrogateCache& cache) {
    const Surrogate surrogate = cache.get(mesh.weave);
    ChainLink<double> law = law_of(mesh);
    install(law, surrogate);
    CellStudy found{{}, pulls_of(law), {}, {}};

    std::vector<Vec2<double>> corners;
    for (const double fraction : {0.25, 0.15, 0.65, 0.55, 1.0})
        corners.push_back({fraction * law.breaking.strain, 0});
    add_legs("", follow(mesh.weave, surrogate.limits, {corners.back()}, 100), mesh.weave, surrogate, found);
    add_legs(", unloading", follow(mesh.weave, surrogate.limits, corners, 30), mesh.weave, surrogate, found);
    for (const PathKind kind : {PathKind::monotonic, PathKind::unloading, PathKind::wandering}) {
        found.errors.push_back(surrogate_error(mesh.weave, surrogate, kind));
    }
    return found;
}

CellStudy study(const WeldedSpec& mesh, const SurrogateCache& /*cache*/) {
    const Welded<double> law = law_of(mesh);
    return {{stretch("wire", law.wire, mesh.spacing)}, pulls_of(law), {}, mesh.edge_strength()};
}

CellStudy study(const DoubleTwistSpec& mesh, const SurrogateCache& /*cache*/) {
    const DoubleTwist<double> law = law_of(mesh);
    return {{stretch("leg", law.leg, law.leg_length), stretch("twist", law.twist, law.twist_length)},
            pulls_of(law),
            {},
            {}};
}

}  // namespace

SurrogateError surrogate_error(const Weave& weave, const Surrogate& surrogate, PathKind kind) {
    constexpr int count = 24;
    constexpr std::uint32_t unseen_seed = 1000;
    constexpr std::array names{"monotonic", "unloading", "wandering"};
    SurrogateError error{{names[static_cast<int>(kind)]}};
    for (const LegPath& path :
         random_paths(weave, surrogate.limits, kind, count, unseen_seed + static_cast<int>(kind))) {
        const double fraction = path_error(surrogate.network, path);
        error.by_path.add(peak_force(path), fraction);
        error.overall = std::max(error.overall, fraction * peak_force(path));
        error.worst = std::max(error.worst, fraction);
        error.mean += fraction / count;
    }
    error.overall /= *std::ranges::max_element(error.by_path.x);
    return error;
}

CellStudy study_cell(const WireMeshSpec& mesh, const SurrogateCache& cache) {
    return std::visit([&](const auto& kind) { return study(kind, cache); }, mesh);
}

}  // namespace jakago
