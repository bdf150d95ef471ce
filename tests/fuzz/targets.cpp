// The parsers, as libFuzzer's targets. Each may refuse its input, but must do nothing worse. JAKAGO_FUZZ
// names one.
#include <fstream>
#include <sstream>

#include "host/app/checkpoint.hpp"
#include "host/fem/solve/analysis.hpp"
#include "host/fem/solve/solve.hpp"
#include "host/io/borehole.hpp"
#include "host/io/csv_table.hpp"
#include "host/io/drawn_line.hpp"
#include "host/io/text.hpp"
#include "host/io/units.hpp"
#include "jakago/error.hpp"

namespace jakago::fuzz {
namespace {

void prepare(mesh::Mesh mesh) {
    if (mesh.dimension() == 0) return;
    mesh::orient(mesh, std::max(mesh.dimension(), 2));
    mesh::subdivide(mesh);
}

void units(const std::string& bytes) {
    if (!std::isfinite(parse_quantity(bytes, dimension::stress))) std::abort();
}

void scene_text(const std::string& bytes) {
    as_strict_toml(Encoding("shift_jis").decode(bytes, "fuzz"), "fuzz.toml");
}

void msh(const std::string& bytes) {
    prepare(mesh::read_msh(bytes, "fuzz.msh", {}));
}

/// With no slash of either kind, a deck can include nothing outside the working folder.
void inp(const std::string& bytes) {
    if (bytes.find_first_of("/\\") != bytes.npos) return;
    std::ofstream("fuzz.inp", std::ios::binary) << bytes;
    prepare(mesh::read_inp("fuzz.inp", {}));
}

void sheet(const std::string& bytes) {
    const CsvTable table = parse_csv_table(Encoding("shift_jis").decode(bytes, "fuzz"), "fuzz.csv",
                                           [](const std::string& name) { return name == "name"; });
    if (table.rows.back().cells.size() != table.columns.size()) std::abort();
}

void dxf(const std::string& bytes) {
    if (drawn_line(bytes, "fuzz.dxf", "ground", {}).size() < 2) std::abort();
}

void ags(const std::string& bytes) {
    if (parse_borehole(Encoding("shift_jis").decode(bytes, "fuzz"), "fuzz.ags", "").strata.empty())
        std::abort();
}

/// The last byte picks the scene's keys. Whatever is read must be fit to integrate.
void record(const std::string& bytes) {
    const unsigned choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes.back());
    RecordKeys keys;
    if ((choice & 16U) != 0) keys.unit = "g";
    if ((choice & 32U) != 0) keys.time_step = 0.01;
    if ((choice & 64U) != 0) keys.column = std::int64_t{2};
    if ((choice & 128U) != 0) keys.column = "ns";
    const Record found = parse_record(Encoding("shift_jis").decode(bytes, "fuzz"), "fuzz.csv", keys);
    if (found.times.size() != found.accelerations.size() || found.times.size() < 2 ||
        std::ranges::adjacent_find(found.times, std::greater_equal()) != found.times.end() ||
        !std::isfinite(found.at(0.01) + found.mean(0, found.duration())))
        std::abort();
}

/// The checksum stops almost every input, so the lists behind it are also read directly.
void checkpoint(const std::string& bytes) {
    std::istringstream in(bytes);
    for (const std::uint64_t format : {2, 3}) {
        try {
            Outcome outcome;
            Archive archive(in.seekg(0), bytes.size(), format);
            archive("stages", outcome.stages)("history", outcome.history);
            transfer_histories(archive, "histories", outcome.state.history);
        } catch (const InputError&) {
            in.clear();
        }
    }
    open_checkpoint(in, "checkpoint.bin", 0);
}

}  // namespace
}  // namespace jakago::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace jakago::fuzz;
    using Target = void (*)(const std::string&);
    static const std::map<std::string, Target> targets{{"units", units},   {"dxf", dxf},
                                                       {"ags", ags},       {"scene", scene_text},
                                                       {"msh", msh},       {"inp", inp},
                                                       {"sheet", sheet},   {"record", record},
                                                       {"agency", record}, {"checkpoint", checkpoint}};
    const Target target = targets.at(std::getenv("JAKAGO_FUZZ"));
    try {
        target({reinterpret_cast<const char*>(data), size});
    } catch (const jakago::InputError&) {
        return 0;
    }
    return 0;
}
