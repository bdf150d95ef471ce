#include "host/report/frames/vtu_writer.hpp"

#include <fmt/core.h>
#include <isa-l/igzip_lib.h>

#include <cerrno>
#include <utility>

#include "host/io/bytes.hpp"

namespace jakago {
namespace {

constexpr std::size_t vtk_block_size = 1 << 18;

/// Packs blocks in zlib's format, several times as fast as zlib does.
class Compressor {
public:
    /// It is empty if that fails. Most of the blocks of some arrays are the same, such as all zeros. So it
    /// knows the one that it had `last` again, which must still be there.
    std::string_view operator()(std::string_view plain, std::string_view last) {
        if (plain == last) return packed();
        isal_deflate_stateless_init(&stream_);
        stream_.level = 1;
        stream_.level_buf = workspace_.data();
        stream_.level_buf_size = workspace_.size();
        stream_.gzip_flag = IGZIP_ZLIB;
        stream_.end_of_stream = 1;
        stream_.next_in = reinterpret_cast<std::uint8_t*>(const_cast<char*>(plain.data()));  // it only reads
        stream_.avail_in = plain.size();
        stream_.next_out = packed_.data();
        stream_.avail_out = packed_.size();
        if (isal_deflate_stateless(&stream_) != COMP_OK) return {};
        return packed();
    }

private:
    std::string_view packed() const {
        return {reinterpret_cast<const char*>(packed_.data()), stream_.total_out};
    }

    isal_zstream stream_{};
    std::array<std::uint8_t, ISAL_DEF_LVL1_DEFAULT> workspace_{};
    std::array<std::uint8_t, vtk_block_size + 1024> packed_{};  ///< what will not shrink is stored as it is
};

std::string attributes_of(const FieldArray& array) {
    constexpr std::array types{"Float64", "Float32", "Int32", "UInt8", "Int64"};
    return fmt::format(
        R"(type="{}" Name="{}" format="binary"{})", types[array.values.index()], array.name,
        array.components > 1 ? fmt::format(R"( NumberOfComponents="{}")", array.components) : "");
}

}  // namespace

VtuWriter::VtuWriter(std::ostream& out, std::size_t points, std::size_t cells) : out_(out) {
    out << "<?xml version=\"1.0\"?>\n"
        << R"(<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64" )"
        << "compressor=\"vtkZLibDataCompressor\">\n<UnstructuredGrid>\n"
        << fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n", points, cells);
}

void VtuWriter::begin(const FieldArray& like, std::size_t bytes) {
    constexpr std::array openings{"<Points>\n", "</Points>\n<Cells>\n",
                                  "</Cells>\n<PointData Vectors=\"displacement\">\n",
                                  "</PointData>\n<CellData>\n"};
    constexpr std::array parallel_openings{"<PPoints>\n", "</PPoints>\n",
                                           "<PPointData Vectors=\"displacement\">\n",
                                           "</PPointData>\n<PCellData>\n"};
    for (; opened_ <= like.kind; ++opened_) {
        out_ << openings[opened_];
        declarations_ += parallel_openings[opened_];
    }
    if (like.kind != FieldArray::cells) declarations_ += "<PDataArray " + attributes_of(like) + "/>\n";
    out_ << "<DataArray " << attributes_of(like) << '>';
    header_ = {(bytes + vtk_block_size - 1) / vtk_block_size, vtk_block_size, bytes % vtk_block_size};
    header_place_ = out_.tellp();
    out_ << base64(bytes_of(std::vector<std::uint64_t>(header_.size() + header_[0])));  // `end` fills it in
}

void VtuWriter::append(std::string_view bytes) {
    constexpr std::size_t batch = 16 * vtk_block_size;
    if (!plain_.empty()) {
        const std::string_view some = bytes.substr(0, batch - plain_.size());
        bytes.remove_prefix(some.size());
        if (plain_ += some; plain_.size() < batch) return;
        write_blocks(plain_);
    }
    const std::size_t at_once = bytes.size() < batch ? 0 : bytes.size() / vtk_block_size * vtk_block_size;
    write_blocks(bytes.substr(0, at_once));
    plain_ = bytes.substr(at_once);
}

/// The threads write their blocks in order, each while the others pack theirs.
void VtuWriter::write_blocks(std::string_view bytes) {
    bool has_failed = false;
    std::string_view last;
    int fault = errno;
#pragma omp parallel for ordered schedule(dynamic) firstprivate(last) if (bytes.size() > 4 * vtk_block_size)
    for (std::size_t first = 0; first < bytes.size(); first += vtk_block_size) {
        thread_local const std::unique_ptr<Compressor> compress(new (std::nothrow) Compressor);
        const std::string_view plain = bytes.substr(first, vtk_block_size);
        const std::string_view block = compress ? (*compress)(plain, std::exchange(last, plain)) : "";
#pragma omp ordered
        try {
            has_failed = has_failed || block.empty();
            header_.push_back(block.size());
            packed_ += block;
            const std::size_t whole = packed_.size() / 3 * 3;
            if (out_ && !(out_ << base64(std::string_view(packed_).substr(0, whole)))) fault = errno;
            packed_.erase(0, whole);
        } catch (const std::bad_alloc&) {
            has_failed = true;
        }
    }
    if (has_failed) throw std::bad_alloc();
    errno = fault;  // each thread has its own, and whoever owns the stream reads this one's
}

void VtuWriter::end() {
    write_blocks(plain_);
    plain_.clear();
    out_ << base64(std::exchange(packed_, {})) << "</DataArray>\n";
    out_.seekp(header_place_) << base64(bytes_of(header_));
    out_.seekp(0, std::ios::end);
}

std::string VtuWriter::finish() {
    out_ << "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
    return declarations_ + "</PCellData>\n";
}

std::string_view bytes_in(const FieldArray& array) {
    return std::visit(
        [](auto values) {
            return std::string_view(reinterpret_cast<const char*>(values.data()), values.size_bytes());
        },
        array.values);
}

}  // namespace jakago
