// The layout of a compressed VTK unstructured grid.
#pragma once

#include <ostream>

#include "host/report/frames/fields.hpp"

namespace jakago {

/// Writes a grid of one piece, an array at a time, to a stream that can seek.
class VtuWriter {
public:
    VtuWriter(std::ostream& out, std::size_t points, std::size_t cells);

    /// Starts an array of that many bytes. Of `like` it takes all but the values.
    void begin(const FieldArray& like, std::size_t bytes);
    void append(std::string_view bytes);
    void end();

    /// Ends the file. Returns the declarations of its arrays, as a parallel grid has them.
    std::string finish();

private:
    void write_blocks(std::string_view bytes);

    std::ostream& out_;
    std::string declarations_;
    int opened_ = 0;  ///< how many kinds of array have begun

    // Of the present array.
    std::vector<std::uint64_t> header_;  ///< the number of blocks, their plain sizes, and each packed size
    std::ostream::pos_type header_place_;
    std::string plain_, packed_;  ///< what waits for a whole block, and for base64's three bytes
};

std::string_view bytes_in(const FieldArray& array);

}  // namespace jakago
