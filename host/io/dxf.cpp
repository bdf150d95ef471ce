#include "host/io/dxf.hpp"

#include <fmt/core.h>

namespace jakago {

void Dxf::begin(const char* entity, const char* layer) {
    layers_.emplace(layer);
    entities_ += fmt::format("0\n{}\n8\n{}\n", entity, layer);
}

void Dxf::place(const Vec2<double>& at) {
    entities_ += fmt::format("10\n{:.6f}\n20\n{:.6f}\n30\n0.0\n", at.x, at.y);
}

void Dxf::polyline(const char* layer, std::span<const Vec2<double>> points, bool closed) {
    if (points.size() < 2) return;
    begin("POLYLINE", layer);
    entities_ += "66\n1\n";
    place({0, 0});
    entities_ += fmt::format("70\n{}\n", closed ? 1 : 0);
    for (const Vec2<double>& point : points) {
        begin("VERTEX", layer);
        place(point);
    }
    begin("SEQEND", layer);
}

void Dxf::text(const char* layer, const Vec2<double>& at, double height, std::string_view text) {
    begin("TEXT", layer);
    place(at);
    entities_ += fmt::format("40\n{:.4f}\n1\n{}\n", height, text);
}

std::string Dxf::str() const {
    std::string text = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n";
    text +=
        "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid "
        "line\n72\n65\n73\n0\n40\n0.0\n0\nENDTAB\n";
    text += fmt::format("0\nTABLE\n2\nLAYER\n70\n{}\n", layers_.size());
    for (const std::string& layer : layers_)
        text += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n7\n6\nCONTINUOUS\n", layer);
    return text + "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n" + entities_ + "0\nENDSEC\n0\nEOF\n";
}

}  // namespace jakago
