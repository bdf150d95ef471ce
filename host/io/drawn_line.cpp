#include "host/io/drawn_line.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "host/io/input_error.hpp"
#include "host/io/words.hpp"

namespace jakago {
namespace {

using DrawnPoints = std::vector<Vec2<double>>;

struct Entity {
    std::string_view type, layer = {};
    std::size_t line = 0;
    DrawnPoints points = {};
    bool is_closed = false, is_curved = false, is_on_paper = false, is_mirrored = false;

    void take(std::int64_t code, std::string_view value) {
        const double number = to_real(value).value_or(std::nan(""));
        const bool has_points = type != "POLYLINE";  // whose own point is a dummy
        if (code == 8) layer = value;
        if (has_points && (code == 10 || code == 11)) points.push_back({number, std::nan("")});
        if (has_points && (code == 20 || code == 21) && !points.empty()) points.back().y = number;
        if (code == 42 && number != 0) is_curved = true;
        if (code == 67 && number != 0) is_on_paper = true;
        if (code == 70) is_closed = to_whole(value).value_or(0) % 2 == 1;
        if (code == 230 && number < 0) is_mirrored = type != "LINE";
    }
};

struct DrawnFile {
    std::vector<Entity> entities;
    std::int64_t unit = 0;
};

/// A DXF file is pairs of lines: a code, and its value.
DrawnFile parse_drawing(std::string_view text, const std::string& file) {
    const auto take_line = [&] {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        return stripped(line);
    };
    DrawnFile drawing;
    std::string_view last;
    std::string_view section;
    for (std::size_t line = 1; !stripped(text.substr(0, 100)).empty(); line += 2) {
        const std::optional<std::int64_t> code = to_whole(take_line());
        if (!code) throw InputError(fmt::format("{}:{}: this is not a DXF file in text.", file, line));
        const std::string_view value = take_line();
        if (last == "SECTION") section = value;
        if (last == "$INSUNITS") drawing.unit = to_whole(value).value_or(0);
        last = value;
        if (section != "ENTITIES") continue;
        if (code == 0) drawing.entities.push_back({.type = value, .line = line + 1});
        if (code != 0 && !drawing.entities.empty()) drawing.entities.back().take(*code, value);
    }
    return drawing;
}

std::vector<DrawnPoints> pieces_on(std::vector<Entity> entities, const std::string& file,
                                   const std::string& layer) {
    std::vector<DrawnPoints> pieces;
    std::set<std::string> layers;
    for (auto entity = entities.begin(); entity != entities.end(); ++entity) {
        const std::string_view type = entity->type;
        const bool is_curve = type == "ARC" || type == "SPLINE" || type == "CIRCLE" || type == "ELLIPSE";
        if (entity->is_on_paper || !(is_curve || type == "LINE" || type.ends_with("POLYLINE"))) continue;
        layers.emplace(entity->layer);
        if (lower_case(entity->layer) != lower_case(layer)) continue;
        DrawnPoints& points = pieces.emplace_back(entity->points);
        for (auto vertex = entity + 1; vertex != entities.end() && vertex->type == "VERTEX"; ++vertex) {
            points.insert(points.end(), vertex->points.begin(), vertex->points.end());
            entity->is_curved = entity->is_curved || vertex->is_curved;
        }
        const auto is_wild = [](const Vec2<double>& at) { return !(std::abs(at.x) + std::abs(at.y) < 1e11); };
        if (is_curve || entity->is_curved || points.size() < 2 || std::ranges::any_of(points, is_wild))
            throw InputError(fmt::format("{}:{}: this {} is not made of straight pieces. Redraw it so.", file,
                                         entity->line, type));
        for (Vec2<double>& at : points) at.x = entity->is_mirrored ? -at.x : at.x;
        if (entity->is_closed) points.push_back(points.front());
    }
    if (pieces.empty())
        throw InputError(fmt::format("{}: it has no line on the layer \"{}\". {}", file, layer,
                                     advice(layer, {layers.begin(), layers.end()})));
    return pieces;
}

/// Takes each piece that goes on from the line's end, within a millimetre.
void join_pieces(DrawnPoints& line, std::vector<DrawnPoints>& pieces, double metres) {
    const auto meets = [&](const Vec2<double>& at) {
        return metres * std::hypot(at.x - line.back().x, at.y - line.back().y) < 1e-3;
    };
    while (true) {
        const auto next = std::ranges::find_if(
            pieces, [&](const DrawnPoints& piece) { return meets(piece.front()) || meets(piece.back()); });
        if (next == pieces.end()) return;
        if (!meets(next->front())) std::ranges::reverse(*next);
        line.insert(line.end(), next->begin() + 1, next->end());
        pieces.erase(next);
    }
}

}  // namespace

DrawnPoints drawn_line(std::string_view dxf, const std::string& file, const std::string& layer,
                       std::optional<double> metres) {
    constexpr std::size_t most_pieces = 10'000;
    static const std::map<std::int64_t, double> units{{1, 0.0254}, {2, 0.3048}, {4, 1e-3}, {5, 1e-2}, {6, 1}};
    DrawnFile drawing = parse_drawing(dxf, file);
    std::vector<DrawnPoints> pieces = pieces_on(std::move(drawing.entities), file, layer);
    if (!metres && !units.contains(drawing.unit))
        throw InputError(file + ": it does not say what unit it is drawn in. Give one, as in unit = \"m\".");
    if (pieces.size() > most_pieces)
        throw InputError(
            fmt::format("{}: the layer \"{}\" passes the limit of {} lines.", file, layer, most_pieces));
    const double scale = metres ? *metres : units.at(drawing.unit);
    DrawnPoints line = std::move(pieces.back());
    pieces.pop_back();
    join_pieces(line, pieces, scale);
    std::ranges::reverse(line);
    join_pieces(line, pieces, scale);
    if (!pieces.empty())
        throw InputError(fmt::format(
            "{}: the lines on the layer \"{}\" do not join into one. That from ({:g}, {:g}) stands apart.",
            file, layer, pieces[0][0].x, pieces[0][0].y));
    for (Vec2<double>& at : line) at = scale * at;
    return line;
}

}  // namespace jakago
