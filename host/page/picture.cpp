#include "host/page/picture.hpp"

#include <nlohmann/json.hpp>

#include "host/io/bytes.hpp"

namespace jakago::report {
namespace {

/// Sixteen bits for each value, between the least and the greatest.
template <class Values, class Pick>
nlohmann::json packed(const Values& values, const Pick& pick) {
    double low = unlimited;
    double high = -unlimited;
    for (const auto& value : values)
        std::tie(low, high) =
            std::pair(std::min<double>(low, pick(value)), std::max<double>(high, pick(value)));
    std::vector<std::uint16_t> levels;
    for (const auto& value : values)
        levels.push_back(static_cast<std::uint16_t>(
            std::lround(65535 * (pick(value) - low) / std::max(high - low, tiny))));
    return {{"low", low}, {"high", high}, {"levels", base64(bytes_of(levels))}};
}

template <class Cells>
std::string packed_corners(const Cells& cells) {
    static_assert(Picture::most_points <= 65536);
    std::vector<std::uint16_t> corners;
    for (const auto& cell : cells) corners.insert(corners.end(), cell.begin(), cell.end());
    return base64(bytes_of(corners));
}

}  // namespace

std::string json_of(const Picture& picture) {
    nlohmann::json json{{"flat", picture.flat},
                        {"ground", picture.ground},
                        {"thinned", picture.thinned},
                        {"triangles", packed_corners(picture.triangles)},
                        {"lines", packed_corners(picture.lines)},
                        {"labels", nlohmann::json::array()}};
    for (int axis = 0; axis < 3; ++axis) {
        json["points"].push_back(packed(picture.points, [=](const Point& at) { return at[axis]; }));
        json["moves"].push_back(packed(picture.moves, [=](const Point& move) { return move[axis]; }));
    }
    json["times"] = picture.times;
    json["frames"] = nlohmann::json::array();
    for (const std::vector<Vec3<float>>& moves : picture.frames) {
        nlohmann::json& frame = json["frames"].emplace_back();
        for (int axis = 0; axis < 3; ++axis)
            frame.push_back(packed(moves, [=](const auto& move) { return move[axis]; }));
    }
    for (const auto& [name, values] : picture.fields) {
        json["fields"].push_back(packed(values, std::identity()));
        json["fields"].back()["name"] = name;
    }
    for (const auto& [at, text] : picture.labels) json["labels"].push_back({to_fields(at), text});
    return json.dump();
}

}  // namespace jakago::report
