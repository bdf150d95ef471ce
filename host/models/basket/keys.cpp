#include "host/models/basket/spec.hpp"

namespace jakago {
namespace {

void read_basket(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    BasketSpec basket;
    basket.width = model.quantity("width", measure::size);
    basket.length = model.quantity("length", measure::size);
    basket.height = model.quantity("height", measure::size);
    basket.element_size = model.quantity("element_size", measure::size,
                                         std::min({basket.width, basket.length, basket.height}) / 8);
    basket.diaphragm_spacing = model.is_text("diaphragm_spacing", "none")
                                   ? basket.length
                                   : model.quantity("diaphragm_spacing", measure::size, basket.length);
    basket.parts = read_basket_parts(model, materials);
    basket.sheared = model.choice("test", {"compression", "shear"}, "compression") == "shear";
    basket.rough = model.choice("platens", {"rough", "smooth"}, "rough") == "rough";
    basket.strain = model.quantity("strain", {dimension::none, Range::above(0, 0.5)}, 0.1);
    basket.normal_stress = model.quantity("normal_stress", measure::strength, basket.sheared ? 50e3 : 0);
    basket.increments = static_cast<int>(model.integer("increments", 1, 100'000, 20));
    if (basket.sheared && !basket.rough)
        model.fail("platens", "is \"smooth\", so they could not shear the basket.");
    if (!basket.sheared && basket.normal_stress > 0)
        model.fail("normal_stress", "is given, but only a shear test has one.");
    scene.structure = std::make_shared<MadeOfBaskets<BasketSpec>>(basket, basket.element_size);
}

}  // namespace

Kind basket_kind() {
    return {.name = "basket",
            .read = &read_basket,
            .brings_stages = true,
            .own_probes = {"platen_force", "platen_travel"}};
}

}  // namespace jakago
