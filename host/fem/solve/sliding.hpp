// Contact between surfaces that slide far. Each contact point holds for a small slip. Before that is used up
// the surfaces are paired anew, and each new point takes its traction from the nearest old one.
#pragma once

#include "host/fem/model/contact/sides.hpp"
#include "host/fem/solve/flow/zones.hpp"
#include "host/fem/solve/snapshot.hpp"

namespace jakago {

/// The force on the first group of a rule.
struct ContactForce {
    std::string name;
    Point force;
};

class Sliding {
public:
    /// Comes at the start of each stage. From the first dynamic one on, a structure's own rules take the
    /// place of its interfaces.
    void begin_stage(const Model& model, std::size_t stage, State& state, const BoxSearch& search);

    /// They do so at once.
    void take_over(const Model& model, std::size_t stage, State& state, const BoxSearch& search);

    bool is_active() const { return !paired_at_.empty(); }

    /// How far the sides have gone since they were paired, over how far they may. `strictly`, their turning
    /// counts too.
    double travel(const Model& model, std::size_t stage, std::span<const Point> displacement, bool strictly);

    /// If the mesh has just been rezoned, `earlier` holds the displacements from before that.
    void pair(const Model& model, std::size_t stage, State& state, const BoxSearch& search,
              std::span<const Point> earlier = {});

    /// What friction has taken since the run began, and what the contacts store now.
    std::pair<double, double> loss_and_store(const Model& model, const State& state) const;
    std::vector<ContactForce> forces(const Model& model, const State& state) const;
    /// The deepest overlap that any pairing has found, beyond what a wall was built with, over the size of
    /// the elements there.
    double penetration() const { return penetration_; }

    /// Whether the last pairing found an overlap that no pressure accounts for. Each pairing may leave a
    /// little.
    bool has_crept() const { return has_crept_; }
    /// What keeps rezoning from moving a node into another body.
    Obstacles obstacles(const Model& model, const State& state) const;

    void transfer(Archive& archive) {
        archive("paired_at", paired_at_)("points", points_)("replaces_links", replaces_links_);
        archive("earlier_loss", earlier_loss_)("penetration", penetration_);
        archive("has_crept", has_crept_);
    }

private:
    struct PointNotes {
        std::size_t rule;
        /// Fill is placed where it was drawn, and so may overlap a wall that has already bulged.
        double built_overlap;
        double creep;  ///< the rest of its overlap that no pressure accounts for

        void transfer(Archive& archive) {
            archive("rule", rule)("built_overlap", built_overlap)("creep", creep);
        }
    };

    const std::vector<ContactSide>& sides(const Model& model, std::size_t stage);

    std::vector<Point> paired_at_;  ///< the displacements
    std::vector<PointNotes> points_;
    bool replaces_links_ = false, has_crept_ = false;
    double earlier_loss_ = 0;  ///< in the points of earlier pairings
    double penetration_ = 0;
    std::shared_ptr<const std::vector<ContactSide>> sides_;  ///< of this stage, once they are needed
};

/// Gives each corner of each contact point: its node, the side that it faces, the force on it, and its share
/// of the area, along its own outward normal.
void for_each_contact_force(
    const Model& model, const State& state,
    const std::function<void(Index, const Facet&, const Point&, const Point&)>& visit);

/// At each node. It is empty if the run has no sliding contact.
std::vector<float> contact_pressures(const Model& model, const State& state);

}  // namespace jakago
