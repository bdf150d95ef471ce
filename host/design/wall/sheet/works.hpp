// What a contractor gets: the drawings, the schedule of baskets and the bill of quantities.
#pragma once

#include "host/io/drawing.hpp"
#include "host/page/page.hpp"
#include "host/site/wall.hpp"

namespace jakago {

class Works {
public:
    /// Round the base, in the trench and behind the heel.
    static constexpr double working_space = 0.3;

    /// Of the whole of that wall, or of the `part` between two of its changes.
    Works(WallSpec wall, const Scene& scene, const Planar& part = {-unlimited, unlimited});

    /// By their names.
    std::map<std::string, std::string> files() const;
    void add_to(report::Page& page) const;

private:
    struct Item {
        std::string item, description;
        double quantity;
        std::string unit, specification = {};
    };
    /// A distinct section, and the stretches that have it.
    struct Type {
        WallSpec section;
        std::vector<Planar> stretches;
    };
    /// Of a course, or with 0 of the earthworks.
    struct Billed {
        Planar stretch;
        int course;
        std::vector<Item> items;
    };

    /// From the tallest.
    std::vector<Type> types() const;
    /// The widths of the baskets that stand one behind another in a course.
    std::vector<double> baskets_in(const WallSpec::Course& course) const;
    /// Along the back of each tier, and under its base.
    static std::vector<design::Polyline> geotextile_of(const WallSpec& section);
    /// To three decimals at most, in the unit of length.
    std::string length(double value) const;

    Drawing section_of(const Type& type, std::size_t index) const;
    Drawing elevation_of(const std::vector<Type>& types, const Planar& part, double lettering) const;
    void add_title(Drawing& drawing, const std::string& what) const;

    void add_basket(const WallSpec::Course& course, double width, double long_side,
                    std::vector<Item>& items) const;
    std::vector<Item> items_of(const WallSpec::Course& course, const Planar& stretch) const;
    std::vector<Item> earthworks_of(const WallSpec& section, const Planar& stretch) const;
    std::string specification_of(const Material& mesh) const;
    std::string wire_size(const char* name, double area) const;
    std::vector<Billed> bill(const std::vector<Type>& types) const;
    static std::vector<Item> totals_of(const std::vector<Billed>& bill);
    std::string bill_as_csv(const std::vector<Type>& types) const;

    WallSpec wall_;
    design::Notation say_;
    std::string title_;
    std::map<std::string, Material, std::less<>> as_new_;
    Planar part_;
};

}  // namespace jakago
