#include <Eigen/QR>

#include "host/fem/model/parts.hpp"
#include "host/fem/model/spacing.hpp"
#include "host/io/input_error.hpp"
#include "host/models/plate/spec.hpp"

namespace jakago {
namespace {

/// The initial deflection, and its slopes along x and y.
Point deflection_at(const PlateSpec& plate, const std::vector<PlateSpec::Term>& terms, double x, double y) {
    Point sum{};
    for (const auto& [waves, cosine, amplitude] : terms) {
        const Vec2<double> rate{waves[0] * std::numbers::pi / plate.length,
                                waves[1] * std::numbers::pi / plate.width};
        const double a = rate.x * x + (cosine[0] ? std::numbers::pi / 2 : 0);
        const double b = rate.y * y + (cosine[1] ? std::numbers::pi / 2 : 0);
        sum += amplitude * Point{rate.x * std::cos(a) * std::sin(b), rate.y * std::sin(a) * std::cos(b),
                                 std::sin(a) * std::sin(b)};
    }
    return sum;
}

/// By least squares. Returns the root mean square of what is left.
double fit_deflection(PlateSpec& plate) {
    for (int m = 1; m <= plate.fitted_waves[0]; ++m) {
        for (int n = 1; n <= plate.fitted_waves[1]; ++n) plate.deflection.push_back({{m, n}, {}, 1});
    }
    Eigen::MatrixXd shapes(plate.measured.size(), plate.deflection.size());
    Eigen::VectorXd heights(plate.measured.size());
    for (Eigen::Index i = 0; i < shapes.rows(); ++i) {
        heights[i] = plate.measured[i].z;
        for (Eigen::Index j = 0; j < shapes.cols(); ++j)
            shapes(i, j) =
                deflection_at(plate, {plate.deflection[j]}, plate.measured[i].x, plate.measured[i].y).z;
    }
    Eigen::ColPivHouseholderQR<Eigen::MatrixXd> factors(shapes);
    if (factors.setThreshold(1e-3).rank() < shapes.cols())
        throw InputError(
            "model.deflection.waves: the measured points cannot tell so many half waves apart. Ask for "
            "fewer.");
    const Eigen::VectorXd amplitudes = factors.solve(heights);
    for (Eigen::Index j = 0; j < shapes.cols(); ++j) plate.deflection[j].amplitude = amplitudes[j];
    return (shapes * amplitudes - heights).norm() / std::sqrt(shapes.rows());
}

/// The mean over a strip of tension at yield within `band` of a weld, and −`compression` elsewhere.
double weld_pattern(double from, double to, double band, double compression) {
    return std::lerp(-compression, 1, std::clamp((band - from) / (to - from), 0.0, 1.0));
}

/// An even number, so that there are nodes at the middle.
double even_parts(double length, double size) {
    return 2 * parts_in(length / 2, size);
}

class PlateBuilder {
public:
    PlateBuilder(PlateLayout& layout, Model& model) : plate_(layout.spec), layout_(layout), model_(model) {
        per_panel_ = {static_cast<int>(even_parts(plate_.span(), plate_.element_size)),
                      static_cast<int>(even_parts(plate_.panel_width(), plate_.element_size))};
        last_ = {per_panel_[0] * (plate_.ribs[1].count + 1), per_panel_[1] * (plate_.ribs[0].count + 1)};
    }

    void add_plate() {
        layout_.nodes.resize(last_[0] + 1);
        for (int i = 0; i <= last_[0]; ++i) {
            for (int j = 0; j <= last_[1]; ++j) layout_.nodes[i].push_back(node(place({i, j}), 0));
        }
        Part sheet = shell_part(plate_.steel, plate_.thickness);
        const auto& at = layout_.nodes;
        for (int i = 0; i < last_[0]; ++i) {
            for (int j = 0; j < last_[1]; ++j)
                add(sheet, "plate", {at[i][j], at[i + 1][j], at[i + 1][j + 1], at[i][j + 1]}, 0,
                    {plate_welding(0, j), plate_welding(1, i), 0});
            for (const int j : {0, last_[1]}) name_line({"edges", "sides"}, {at[i][j], at[i + 1][j]});
        }
        for (const int i : {0, last_[0]}) {
            for (int j = 0; j < last_[1]; ++j)
                name_line({"edges", i == 0 ? "xmin" : "xmax"}, {at[i][j], at[i][j + 1]});
            model_.groups["middles"].nodes.push_back(at[i][last_[1] / 2]);
        }
        layout_.area = plate_.width * plate_.thickness;
        model_.parts.push_back(std::move(sheet));
    }

    /// Ribs of both directions share the same levels, and so are joined where they cross.
    void add_ribs(int axis) {
        const PlateSpec::Ribs& ribs = plate_.ribs[axis];
        if (ribs.count == 0) return;
        const std::vector<Strip> strips = strips_of(axis);
        std::array parts{shell_part(plate_.steel, ribs.thickness),
                         shell_part(plate_.steel, ribs.flange_thickness)};
        for (int rib = 1; rib <= ribs.count; ++rib) {
            const auto at = [&](int along, const Planar& offset) {
                std::array<int, 2> index{};
                index[axis] = along;
                index[1 - axis] = rib * per_panel_[1 - axis];
                return node(place(index) + (axis == 0 ? Planar{0, offset.x} : Planar{offset.x, 0}), offset.y);
            };
            for (const Strip& strip : strips) {
                for (int i = 0; i < last_[axis]; ++i) {
                    add(parts[strip.is_flange ? 1 : 0], axis == 0 ? "ribs" : "cross_ribs",
                        {at(i, strip.from), at(i + 1, strip.from), at(i + 1, strip.to), at(i, strip.to)},
                        axis, {strip.stress, 0, 0});
                }
                if (axis == 1) continue;
                for (const int i : {0, last_[0]}) {
                    name_line({i == 0 ? "xmin" : "xmax"}, {at(i, strip.from), at(i, strip.to)});
                    if (strip.to.x == 0 && strip.to.y == depth_of(ribs))
                        model_.groups["rib_ends"].nodes.push_back(at(i, strip.to));
                }
                layout_.area += strip.area;
            }
            for (int i = 0; axis == 0 && i <= last_[0]; ++i)
                layout_.webs.push_back({at(i, {0, 0}), at(i, {0, depth_of(ribs)})});
            if (axis == 0) layout_.rib_lines.push_back(rib * per_panel_[1]);
        }
        for (Part& part : parts) {
            if (!part.set.nodes.empty()) model_.parts.push_back(std::move(part));
        }
    }

private:
    /// One row of a rib's elements, by its edges' offsets sideways and up.
    struct Strip {
        Planar from, to;
        bool is_flange;
        double area, stress;
    };

    Planar place(const std::array<int, 2>& index) const {
        return {plate_.length * index[0] / last_[0], plate_.width * index[1] / last_[1]};
    }
    double depth_of(const PlateSpec::Ribs& ribs) const {
        return ribs.height + (plate_.thickness + ribs.flange_thickness) / 2;
    }

    /// Ribs stay square to the deflected plate across their length, and vertical along it.
    Index node(const Planar& at, double height) {
        const auto [entry, is_new] =
            nodes_.try_emplace({std::lround(1e7 * at.x + 0.123), std::lround(1e7 * at.y + 0.123),
                                std::lround(1e7 * height + 0.123)});
        const Point wave = deflection_at(plate_, plate_.deflection, at.x, at.y);
        return is_new ? entry->second = model_.add_node({at.x, at.y - height * wave.y, height + wave.z})
                      : entry->second;
    }

    void name_line(std::initializer_list<const char*> groups, const Line& line) {
        for (const char* group : groups) model_.groups[group].lines.push_back(line);
    }

    /// `stress` is over the yield stress, with its first axis along `axis`.
    void add(Part& part, const char* group, const Facet& facet, int axis, const Sym2<double>& stress) {
        add_shell(part, facet, axis == 0 ? Point{1, 0, 0} : Point{0, 1, 0});
        for (const char* name : {group, "all"}) model_.groups[name].facets.push_back(facet);
        if (plate_.welding[0] + plate_.welding[1] == 0) return;
        Shell<double>::History history{};
        history.section.fill(
            {plate_.metal().yield_stress / std::max(PlaneSteel<double>::equivalent(stress), 1.0) * stress,
             0});
        std::ranges::copy(to_fields(history), std::back_inserter(part.initial));
    }

    /// Every rib and every edge is a weld. The bands beside them are as wide as it takes to balance the
    /// compression.
    double plate_welding(int axis, int strip) const {
        const int count = per_panel_[1 - axis];
        const double compression = plate_.welding[axis];
        const int from_weld = std::min(strip % count, count - 1 - strip % count);
        return weld_pattern(from_weld, from_weld + 1, count * compression / (1 + compression) / 2,
                            compression);
    }

    std::vector<Strip> strips_of(int axis) const {
        const PlateSpec::Ribs& ribs = plate_.ribs[axis];
        std::vector<double> breaks{0};
        for (const PlateSpec::Ribs& each : plate_.ribs) breaks.push_back(each.count > 0 ? depth_of(each) : 0);
        const std::vector<double> levels =
            lines_through(breaks, std::min(plate_.element_size, *std::ranges::max_element(breaks) / 4));
        const double depth = depth_of(ribs);
        const double compression = plate_.welding[axis];
        std::vector<Strip> strips;
        for (int i = 1, top = nearest_line(levels, depth); i <= top; ++i) {
            strips.push_back(
                {{0, levels[i - 1]},
                 {0, i == top ? depth : levels[i]},
                 false,
                 (levels[i] - levels[i - 1]) * ribs.thickness,
                 weld_pattern(levels[i - 1], levels[i], depth * compression / (1 + compression), 0)});
        }
        const auto half = static_cast<int>(
            ribs.flange_width > 0 ? std::max(parts_in(ribs.flange_width / 2, plate_.element_size), 2.0) : 0);
        for (int i = -half; i < half; ++i) {
            const double width = ribs.flange_width / 2 / half;
            strips.push_back(
                {{i * width, depth}, {(i + 1) * width, depth}, true, width * ribs.flange_thickness, 0});
        }
        balance(strips);
        return strips;
    }

    /// The root shrinks, and the rest of the rib answers with a straight line that leaves no force and no
    /// moment.
    static void balance(std::vector<Strip>& strips) {
        const auto sum = [&](const auto& term) {
            double total = 0;
            for (const Strip& strip : strips)
                total += strip.area * term(strip.stress, (strip.from.y + strip.to.y) / 2);
            return total;
        };
        const double area = sum([](double, double) { return 1; });
        const double centre = sum([](double, double z) { return z; }) / area;
        const double mean = sum([](double stress, double) { return stress; }) / area;
        const double slope = sum([=](double stress, double z) { return stress * (z - centre); }) /
                             std::max(sum([=](double, double z) { return square(z - centre); }), tiny);
        for (Strip& strip : strips) strip.stress -= mean + slope * ((strip.from.y + strip.to.y) / 2 - centre);
    }

    const PlateSpec& plate_;
    PlateLayout& layout_;
    Model& model_;
    std::array<int, 2> per_panel_{}, last_{};  ///< elements along x and y
    std::map<std::array<long, 3>, Index> nodes_;
};

}  // namespace

ModelSize size_of(const PlateSpec& plate) {
    const std::array counts{even_parts(plate.span(), plate.element_size) * (plate.ribs[1].count + 1),
                            even_parts(plate.panel_width(), plate.element_size) * (plate.ribs[0].count + 1)};
    double shells = counts[0] * counts[1];
    for (int axis = 0; axis < 2; ++axis)
        shells += plate.ribs[axis].count * counts[axis] *
                  (4 + parts_in(plate.ribs[axis].height + plate.ribs[axis].flange_width, plate.element_size));
    return {0, shells};
}

void generate(const PlateSpec& plate, Model& model) {
    PlateLayout layout{plate};
    if (!plate.measured.empty()) layout.misfit = fit_deflection(layout.spec);
    PlateBuilder builder(layout, model);
    builder.add_plate();
    for (const int axis : {0, 1}) builder.add_ribs(axis);
    model.span = std::min(plate.length, plate.width);
    model.instruments = plate_structure(std::move(layout));
}

}  // namespace jakago
