#include "host/models/basket/spec.hpp"

namespace jakago {
namespace {

void read_basket(const KindInput& input) {
    Table& model = input.model;
    const Materials& materials = input.materials;
    Scene& scene = input.scene;
    BasketSpec basket;
    basket.width = model.quantity("width");
    basket.length = model.quantity("length");
    basket.height = model.quantity("height");
    basket.element_size =
        model.quantity("element_size", std::min({basket.width, basket.length, basket.height}) / 8);
    basket.diaphragm_spacing = model.is_text("diaphragm_spacing", "none")
                                   ? basket.length
                                   : model.quantity("diaphragm_spacing", basket.length);
    basket.parts = read_basket_parts(model, materials);
    basket.sheared = model.choice("test") == "shear";
    basket.rough = model.choice("platens") == "rough";
    basket.strain = model.quantity("strain");
    basket.normal_stress =
        basket.sheared ? model.quantity("normal_stress") : model.quantity("normal_stress", 0);
    basket.increments = model.count("increments");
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
