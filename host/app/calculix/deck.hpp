#pragma once

#include <fmt/format.h>

#include <ostream>

#include "host/fem/model/model.hpp"

namespace jakago {

/// A CalculiX deck as it is being written. The model's node n is its node n + 1.
class Deck {
public:
    struct Face {
        Index element;
        int number;  ///< of a solid's face
        Point normal;
    };

    Deck(std::ostream& out, const Model& model)
        : out_(out), last_node_(static_cast<Index>(model.node_count())) {}

    template <class... Values>
    void line(fmt::format_string<Values...> format, Values&&... values) {
        out_ << fmt::format(format, std::forward<Values>(values)...) << '\n';
    }

    // CalculiX reads no more than 20 characters of a number.
    void write_node(Index number, const Point& at) {
        line("{},{:.13g},{:.13g},{:.13g}", number, at.x, at.y, at.z);
    }

    Index add_node(const Point& at) {
        line("*NODE");
        write_node(++last_node_, at);
        return last_node_;
    }

    /// Under an *ELEMENT card. Both take and return the deck's numbers.
    Index add_element(std::span<const Index> nodes) {
        line("{},{}", ++last_element_, fmt::join(nodes, ","));
        return last_element_;
    }
    Index next_element() const { return last_element_ + 1; }

    std::map<mesh::Key, Face> sides;  ///< of the solids, by the model's nodes

private:
    std::ostream& out_;
    Index last_node_, last_element_ = 0;
};

}  // namespace jakago
