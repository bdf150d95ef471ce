// The keys of a design code, with their ranges and their names on the calculation sheet.
#include "host/codes/code.hpp"

namespace jakago::design {

std::span<const Setting<Combination>> combination_settings() {
    using C = Combination;
    using S = Setting<C>;
    static constexpr std::array<S, 27> settings{{
        {"weight", &C::weight, S::factor, 0.1, 10, "weight, unfavourable", "自重（不利側）"},
        {"weight_favourable", &C::weight_favourable, S::factor, 0.1, 10, "weight, favourable",
         "自重（有利側）"},
        {"earth", &C::earth, S::factor, 0.1, 10, "earth pressure, unfavourable", "土圧（不利側）"},
        {"earth_favourable", &C::earth_favourable, S::factor, 0, 10, "earth pressure, favourable",
         "土圧（有利側）"},
        {"water", &C::water, S::factor, 0.1, 10, "horizontal water pressure", "水平水圧"},
        {"variable", &C::variable, S::factor, 0, 10, "variable load on the ground", "地盤上の変動荷重"},
        {"variable_on_wall", &C::variable_on_wall, S::factor, 0, 10, "variable load on the wall",
         "壁体上の変動荷重"},
        {"accidental", &C::accidental, S::factor, 0, 10, "accidental load", "偶発荷重"},
        {"friction", &C::friction, S::factor, 0.1, 10, "tan φ is divided by", "tan φ の材料係数"},
        {"cohesion", &C::cohesion, S::factor, 0.1, 10, "c′ is divided by", "c′ の材料係数"},
        {"undrained", &C::undrained, S::factor, 0.1, 10, "cu is divided by", "cu の材料係数"},
        {"wall_friction", &C::wall_friction, S::optional, 1e-6, 1, "δ / φ, at most", "δ / φ の上限"},
        {"thrust_height", &C::thrust_height, S::optional, 0.01, 1, "height of the whole thrust / H",
         "土圧合力の作用高さ / H"},
        {"increment_height", &C::increment_height, S::factor, 0.01, 1, "height of the seismic increment / H",
         "地震時増分の作用高さ / H"},
        {"sliding", &C::sliding, S::optional, 0.01, 100, "sliding", "滑動"},
        {"block_sliding", &C::block_sliding, S::optional, 0.01, 100, "sliding of reinforced soil",
         "補強領域の滑動"},
        {"overturning", &C::overturning, S::optional, 0.01, 100, "overturning", "転倒"},
        {"bearing", &C::bearing, S::optional, 0.01, 100, "bearing", "支持力"},
        {"block_bearing", &C::block_bearing, S::optional, 0.01, 100, "bearing of reinforced soil",
         "補強領域の支持力"},
        {"passive", &C::passive, S::factor, 0.01, 100, "passive resistance", "受働抵抗"},
        {"overall", &C::overall, S::optional, 0.01, 100, "overall stability", "全体安定"},
        {"rupture", &C::rupture, S::optional, 0.01, 100, "rupture of a tail", "補強材の破断"},
        {"pull_out", &C::pull_out, S::optional, 0.01, 100, "pull-out of a tail", "補強材の引抜き"},
        {"mesh", &C::mesh, S::optional, 0.01, 100, "mesh and lacing", "金網と結束"},
        {"eccentricity", &C::eccentricity, S::optional, 1e-6, 0.5, "e / B, at most", "e / B の上限"},
        {"allowable", &C::allowable, S::optional, 0.01, 100, "multiple of the allowable pressure",
         "許容支持力度の割増"},
        {"joint_pressure", &C::joint_pressure, S::optional, 0.01, 100, "multiple of the stone's allowance",
         "中詰材の許容圧縮応力度の割増"},
    }};
    return settings;
}

std::span<const Setting<Conventions>> convention_settings() {
    using C = Conventions;
    using S = Setting<C>;
    static constexpr std::array<S, 21> settings{{
        {"factors_multiply", &C::factors_multiply, S::flag, 0, 1,
         "Resistance factors multiply, and do not divide", "抵抗係数は乗じる（除さない）"},
        {"single_source", &C::single_source, S::flag, 0, 1, "Both components of a thrust take one factor",
         "土圧の両成分に同じ係数を用いる"},
        {"horizontal_surcharge", &C::horizontal_surcharge, S::flag, 0, 1,
         "The thrust of a variable load is horizontal", "変動荷重による土圧は水平とする"},
        {"soil_on_steps", &C::soil_on_steps, S::flag, 0, 1,
         "Soil between the wall and the plane of thrust counts", "壁体と仮想背面の間の土を考慮する"},
        {"joint_cohesion", &C::joint_cohesion, S::flag, 0, 1, "The mesh adds cohesion to a joint",
         "段間に金網の見かけの粘着力を考慮する"},
        {"joint_eccentricity", &C::joint_eccentricity, S::flag, 0, 1,
         "Eccentricity is checked at every joint", "各段で偏心量を照査する"},
        {"edge_pressure", &C::edge_pressure, S::flag, 0, 1, "An allowable pressure limits that at the edge",
         "許容支持力度は縁端の地盤反力度と比べる"},
        {"factored_tails", &C::factored_tails, S::flag, 0, 1,
         "Tails help a joint with their design resistance", "補強材は設計抵抗力で考慮する"},
        {"block_thrust_along_slope", &C::block_thrust_along_slope, S::flag, 0, 1,
         "The thrust on reinforced soil is parallel to the ground", "補強領域への土圧は地表面に平行とする"},
        {"overall_on_effects", &C::overall_on_effects, S::flag, 0, 1,
         "On a slip circle, the earth's factor is on the driving moment",
         "円弧すべりの荷重係数は起動モーメントに乗じる"},
        {"wall_inertia", &C::wall_inertia, S::factor, 0, 2, "Fraction of the wall's inertia that counts",
         "壁体の慣性力の考慮率"},
        {"vertical_earthquake", &C::vertical_earthquake, S::factor, 0, 0.9,
         "kv / kh, where the scene gives no kv", "kv の指定がない場合の kv / kh"},
        {"overdig", &C::overdig, S::optional, 1e-6, 1,
         "Unplanned excavation / H, up to half a metre, if passive resistance counts",
         "受働抵抗を見込む場合の前面の余掘り / H（0.5 m まで）"},
        {"undrained_cap", &C::undrained_cap, S::optional, 0.01, 10,
         "Undrained sliding resistance / N under water, at most", "水中での非排水滑動抵抗 / N の上限"},
        {"least_pressure", &C::least_pressure, S::optional, 1, 60,
         "Cohesive fill presses at least as fill with no cohesion and this φ, in degrees",
         "粘性土の最小土圧を与える摩擦角（度、粘着力なし）"},
        {"wet_crack", &C::wet_crack, S::flag, 0, 1, "Undrained fill has a crack full of water",
         "非排水の背面土には水で満たされた亀裂を考慮する"},
        {"gradient", &C::gradient, S::optional, 0.01, 10,
         "Hydraulic gradient under the wall, at most; two thirds of it in silt or clay",
         "壁体下の動水勾配の上限（シルト・粘土ではその 2/3）"},
        {"slenderness", &C::slenderness, S::optional, 0.1, 100,
         "Retained height / width of any course, at most", "各段の背面土高さ / 幅の上限"},
        {"toe_spread", &C::toe_spread, S::optional, 0.01, 100, "Projection of a toe that counts / its height",
         "有効なつま先の張出し / その高さ"},
        {"least_bearing", &C::least_bearing, S::optional, 0.01, 100,
         "Least bearing factor with the soil's own dilation", "ダイレイタンシーを考慮した支持力の最小安全率"},
        {"least_reduction", &C::least_reduction, S::optional, 0.01, 2,
         "Fraction of the overall factor by which strengths are divided, for the base",
         "底面の照査で強度を低減する全体安全率の割合"},
    }};
    return settings;
}

}  // namespace jakago::design
