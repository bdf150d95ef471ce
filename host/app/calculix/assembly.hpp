#pragma once

#include "host/app/calculix/deck.hpp"

namespace jakago {

/// Writes what joins bodies, and the order in which they are built: wires, lacing, contact and model changes.
///
/// CalculiX's contact knows no gap but the true one, so a part must not be left behind as the ground under it
/// settles. Until its stage it is therefore carried along, by a stand-in that is far too soft to bear load.
class Assembly {
public:
    Assembly(Deck& deck, const Model& model) : deck_(deck), model_(model), changes_(model.stages.size()) {}

    /// Whether the part is one that `write_springs` takes.
    static bool is_made_of_springs(const Part& part);
    void write_springs(std::size_t index);
    /// After the solids.
    void write_contact(std::size_t index);
    /// For a part of solids whose set has been written.
    void write_stand_in(std::size_t index);

    /// Within a step.
    void write_changes(std::size_t stage);
    void write_requests(std::size_t stage);

private:
    void write_wires(std::size_t index, const Bar<double>& bar);
    /// Springs along each axis, between the nodes of each link.
    void write_ties(const std::string& set, const Part& part, double stiffness);
    /// A fixed brick behind a facet of held nodes, for contact to press on.
    Deck::Face add_rigid_face(const Facet& facet, const Point& normal);
    void come_with(const Part& part, const char* type, const std::string& what);
    void go_with(const Part& part, const std::string& set);

    Deck& deck_;
    const Model& model_;
    std::vector<std::string> changes_;  ///< the cards of each stage
    std::vector<std::size_t> contacts_;
    bool has_rigid_faces_ = false;
};

}  // namespace jakago
