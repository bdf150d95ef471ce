#include <fmt/core.h>
#include <utf8proc.h>

#include <cmath>
#include <map>
#include <numbers>

#include "host/io/drawing.hpp"

namespace jakago {
namespace {

/// What DXF would take for a code is written by its number, as is all that is not ASCII.
std::string as_dxf_text(std::string_view words) {
    constexpr std::size_t longest = 240;
    std::string text;
    while (!words.empty() && text.size() < longest) {
        utf8proc_int32_t letter = 0;
        const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(words.data()),
                                             std::ssize(words), &letter);
        words.remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
        const bool is_code = letter == '\\' || letter == '^' || (letter == '%' && words.starts_with('%'));
        text += letter < ' ' || letter > 0xffff ? " "
                : is_code || letter > '~'       ? fmt::format("\\U+{:04X}", letter)
                                                : std::string(1, static_cast<char>(letter));
    }
    return text;
}

class DxfWriter {
public:
    explicit DxfWriter(double scale) : scale_(scale) {}

    std::string entities_of(const Drawing& drawing) {
        std::string out;
        for (const auto& [layer, points, is_closed] : drawing.lines) {
            out += begin("POLYLINE", *layer) + "66\n1\n" + place(10, {0, 0}) +
                   fmt::format("70\n{}\n", is_closed ? 1 : 0);
            for (const Drawing::Place& point : points) out += begin("VERTEX", *layer) + place(10, point);
            out += begin("SEQEND", *layer);
        }
        for (const auto& [layer, at, words, side] : drawing.texts)
            out += begin("TEXT", *layer) + place(10, at) +
                   fmt::format("40\n{:.4f}\n1\n{}\n72\n{}\n", scale_ * drawing.lettering, as_dxf_text(words),
                               1 - side) +
                   place(11, at) + "73\n2\n";
        return out;
    }

    /// Each has a block that draws it.
    std::string dimensions_of(const Drawing& drawing, std::string& blocks) {
        std::string out;
        int number = 0;
        for (const Drawing::Dimension& dimension : drawing.dimensions) {
            const Drawing::Layer& layer = Drawing::dimensions_layer;
            Drawing picture{drawing.lettering};
            picture.draw(dimension);
            const std::string name = fmt::format("*D{}", ++number);
            blocks += begin("BLOCK", layer) + fmt::format("2\n{}\n70\n1\n", name) + place(10, {0, 0}) +
                      fmt::format("3\n{}\n", name) + entities_of(picture) + begin("ENDBLK", layer);
            const Drawing::Place span = dimension.to - dimension.from;
            out += begin("DIMENSION", layer) + fmt::format("2\n{}\n3\nSTANDARD\n", name) +
                   place(10, picture.lines[0].points[1]) + place(11, picture.texts[0].at) + "70\n0\n" +
                   place(13, dimension.from) + place(14, dimension.to) +
                   fmt::format("50\n{:.6f}\n", std::atan2(span.y, span.x) * 180 / std::numbers::pi);
        }
        return out;
    }

    std::string tables(double lettering) const {
        std::string out =
            "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid "
            "line\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n";
        out += fmt::format("0\nTABLE\n2\nLAYER\n70\n{}\n", layers_.size());
        for (const auto& [name, colour] : layers_)
            out += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", name, colour);
        return out + fmt::format(
                         "0\nENDTAB\n0\nTABLE\n2\nDIMSTYLE\n70\n1\n0\nDIMSTYLE\n2\nSTANDARD\n70\n0\n140\n{:."
                         "4f}\n0\nENDTAB\n",
                         scale_ * lettering);
    }

private:
    std::string begin(const char* entity, const Drawing::Layer& layer) {
        layers_[layer.name] = layer.index;
        return fmt::format("0\n{}\n8\n{}\n", entity, layer.name);
    }
    std::string place(int code, const Drawing::Place& at) const {
        return fmt::format("{}\n{:.6f}\n{}\n{:.6f}\n", code, scale_ * at.x, code + 10, scale_ * at.y);
    }

    double scale_;
    std::map<std::string_view, int> layers_;
};

}  // namespace

std::string dxf_of(const Drawing& drawing, bool in_feet) {
    DxfWriter writer(in_feet ? 1 / 0.3048 : 1);
    std::string blocks;
    const std::string entities = writer.entities_of(drawing) + writer.dimensions_of(drawing, blocks);
    const auto section = [](const char* name, const std::string& body) {
        return fmt::format("0\nSECTION\n2\n{}\n{}0\nENDSEC\n", name, body);
    };
    return section("HEADER", fmt::format("9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n{}\n", in_feet ? 2 : 6)) +
           section("TABLES", writer.tables(drawing.lettering)) + section("BLOCKS", blocks) +
           section("ENTITIES", entities) + "0\nEOF\n";
}

}  // namespace jakago
