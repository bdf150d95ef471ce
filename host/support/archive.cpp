#include "host/support/archive.hpp"

#include <istream>
#include <ostream>
#include <stdexcept>

namespace jakago {

void Archive::pass_bytes(void* bytes, std::size_t size) {
    if (!reads()) {
        out_->write(static_cast<const char*>(bytes), static_cast<std::streamsize>(size));
        return;
    }
    if (size > left_ || !in_->read(static_cast<char*>(bytes), static_cast<std::streamsize>(size)))
        throw std::length_error("it ends too soon");
    left_ -= size;
}

std::size_t Archive::pass_count(std::uint64_t count, std::size_t least_bytes) {
    pass_bytes(&count, sizeof(count));
    if (reads() && count > left_ / least_bytes) throw std::length_error("it claims more than it holds");
    return count;
}

}  // namespace jakago
