// The keys of a design code, with their names on the calculation sheet.
#include "host/codes/code.hpp"

namespace jakago::design {

std::span<const Setting<Combination>> combination_settings() {
    using C = Combination;
    using S = Setting<C>;
    static constexpr std::array<S, 27> settings{{
        {"weight", &C::weight, "weight, unfavourable", "自重（不利側）"},
        {"weight_favourable", &C::weight_favourable, "weight, favourable", "自重（有利側）"},
        {"earth", &C::earth, "earth pressure, unfavourable", "土圧（不利側）"},
        {"earth_favourable", &C::earth_favourable, "earth pressure, favourable", "土圧（有利側）"},
        {"water", &C::water, "horizontal water pressure", "水平水圧"},
        {"variable", &C::variable, "variable load on the ground", "地盤上の変動荷重"},
        {"variable_on_wall", &C::variable_on_wall, "variable load on the wall", "壁体上の変動荷重"},
        {"accidental", &C::accidental, "accidental load", "偶発荷重"},
        {"friction", &C::friction, "tan φ is divided by", "tan φ の材料係数"},
        {"cohesion", &C::cohesion, "c′ is divided by", "c′ の材料係数"},
        {"undrained", &C::undrained, "cu is divided by", "cu の材料係数"},
        {"wall_friction", &C::wall_friction, "δ / φ, at most", "δ / φ の上限"},
        {"thrust_height", &C::thrust_height, "height of the whole thrust / H", "土圧合力の作用高さ / H"},
        {"increment_height", &C::increment_height, "height of the seismic increment / H",
         "地震時増分の作用高さ / H"},
        {"sliding", &C::sliding, "sliding", "滑動"},
        {"block_sliding", &C::block_sliding, "sliding of reinforced soil", "補強領域の滑動"},
        {"overturning", &C::overturning, "overturning", "転倒"},
        {"bearing", &C::bearing, "bearing", "支持力"},
        {"block_bearing", &C::block_bearing, "bearing of reinforced soil", "補強領域の支持力"},
        {"passive", &C::passive, "passive resistance", "受働抵抗"},
        {"overall", &C::overall, "overall stability", "全体安定"},
        {"rupture", &C::rupture, "rupture of a tail", "補強材の破断"},
        {"pull_out", &C::pull_out, "pull-out of a tail", "補強材の引抜き"},
        {"mesh", &C::mesh, "mesh and lacing", "金網と結束"},
        {"eccentricity", &C::eccentricity, "e / B, at most", "e / B の上限"},
        {"allowable", &C::allowable, "multiple of the allowable pressure", "許容支持力度の割増"},
        {"joint_pressure", &C::joint_pressure, "multiple of the stone's allowance",
         "中詰材の許容圧縮応力度の割増"},
    }};
    return settings;
}

std::span<const Setting<Conventions>> convention_settings() {
    using C = Conventions;
    using S = Setting<C>;
    static constexpr auto settings = std::to_array<S>({
        {"factors_multiply", &C::factors_multiply, "Resistance factors multiply, and do not divide",
         "抵抗係数は乗じる（除さない）"},
        {"single_source", &C::single_source, "Both components of a thrust take one factor",
         "土圧の両成分に同じ係数を用いる"},
        {"horizontal_surcharge", &C::horizontal_surcharge, "The thrust of a variable load is horizontal",
         "変動荷重による土圧は水平とする"},
        {"soil_on_steps", &C::soil_on_steps, "Soil between the wall and the plane of thrust counts",
         "壁体と仮想背面の間の土を考慮する"},
        {"joint_cohesion", &C::joint_cohesion, "The mesh adds cohesion to a joint",
         "段間に金網の見かけの粘着力を考慮する"},
        {"joint_eccentricity", &C::joint_eccentricity, "Eccentricity is checked at every joint",
         "各段で偏心量を照査する"},
        {"edge_pressure", &C::edge_pressure, "An allowable pressure limits that at the edge",
         "許容支持力度は縁端の地盤反力度と比べる"},
        {"factored_tails", &C::factored_tails, "Tails help a joint with their design resistance",
         "補強材は設計抵抗力で考慮する"},
        {"block_thrust_along_slope", &C::block_thrust_along_slope,
         "The thrust on reinforced soil is parallel to the ground", "補強領域への土圧は地表面に平行とする"},
        {"rankine_tails", &C::rankine_tails, "A tail carries at least Rankine's pressure",
         "補強材の張力はランキン土圧以上とする"},
        {"pull_out_scale", &C::pull_out_scale, "Scale factor on a tail's grip", "引抜き抵抗の寸法効果係数"},
        {"seismic_pull_out", &C::seismic_pull_out, "Fraction of that grip in an earthquake",
         "地震時の引抜き抵抗の低減率"},
        {"tail_length", &C::tail_length, "Length of a tail / H, at least", "補強材の長さ / H の下限"},
        {"impact_length", &C::impact_length, "Length in metres over which a force on the crest acts †",
         "天端の集中荷重の作用長さ（m）†"},
        {"tail_spacing", &C::tail_spacing, "Spacing of the tails in metres, at most",
         "補強材の間隔の上限（m）"},
        {"embedded_block", &C::embedded_block, "Reinforced soil has a least embedment",
         "補強領域の最小根入れを照査する"},
        {"overall_on_effects", &C::overall_on_effects,
         "On a slip circle, the earth's factor is on the driving moment",
         "円弧すべりの荷重係数は起動モーメントに乗じる"},
        {"wall_inertia", &C::wall_inertia, "Fraction of the wall's inertia that counts",
         "壁体の慣性力の考慮率"},
        {"vertical_earthquake", &C::vertical_earthquake, "kv / kh, where the scene gives no kv",
         "kv の指定がない場合の kv / kh"},
        {"overdig", &C::overdig, "Unplanned excavation / H, up to half a metre, if passive resistance counts",
         "受働抵抗を見込む場合の前面の余掘り / H（0.5 m まで）"},
        {"undrained_cap", &C::undrained_cap, "Undrained sliding resistance / N under water, at most",
         "水中での非排水滑動抵抗 / N の上限"},
        {"least_pressure", &C::least_pressure,
         "Cohesive fill presses at least as fill with no cohesion and this φ, in degrees",
         "粘性土の最小土圧を与える摩擦角（度、粘着力なし）"},
        {"wet_crack", &C::wet_crack, "Undrained fill has a crack full of water",
         "非排水の背面土には水で満たされた亀裂を考慮する"},
        {"gradient", &C::gradient,
         "Hydraulic gradient under the wall, at most; two thirds of it in silt or clay",
         "壁体下の動水勾配の上限（シルト・粘土ではその 2/3）"},
        {"slenderness", &C::slenderness, "Retained height / width of any course, at most",
         "各段の背面土高さ / 幅の上限"},
        {"toe_spread", &C::toe_spread, "Projection of a toe that counts / its height",
         "有効なつま先の張出し / その高さ"},
        {"least_bearing", &C::least_bearing, "Least bearing factor with the soil's own dilation",
         "ダイレイタンシーを考慮した支持力の最小安全率"},
        {"least_reduction", &C::least_reduction,
         "Fraction of the overall factor by which strengths are divided, for the base",
         "底面の照査で強度を低減する全体安全率の割合"},
    });
    return settings;
}

Combination Combination::unfactored(std::string name, Situation situation) {
    static const Combination usual = [] {
        Combination combination;
        for (const auto& setting : combination_settings())
            combination.*setting.value = default_of(keys, setting.key);
        return combination;
    }();
    Combination made = usual;
    made.name = std::move(name);
    made.situation = situation;
    return made;
}

Conventions Conventions::usual() {
    Conventions conventions;
    for (const auto& setting : convention_settings())
        conventions.*setting.value = default_of(keys, setting.key);
    return conventions;
}

}  // namespace jakago::design
