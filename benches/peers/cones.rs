//! The baseline for the series: a Gauss rule on the cone over each face, with the integrand compiled in.

use polyflux::nalgebra::Vector3;

use crate::bodies::Solid;
use crate::gauss::legendre;

/// Weights that add up to 1, each with its point's shares of a cone's three edges.
pub type Rule = Vec<(f64, [f64; 3])>;

/// Rules from the cheapest on. Up to degree 6 they are the symmetric ones of Hammer, Walkington and Keast, which have
/// far fewer points than the product rules that follow.
pub fn rules() -> Vec<Rule> {
    let one_apart = |weight: f64, a: f64| orbit(weight, [a, a, a, 1.0 - 3.0 * a]);
    let (b, c) = (0.045_503_704_125_649_6, 0.063_661_001_875_017_5);
    let mut rules = vec![
        one_apart(1.0, 0.25),
        one_apart(0.25, (5.0 - 5.0_f64.sqrt()) / 20.0),
        [
            one_apart(0.112_687_925_718_015_9, 0.310_885_919_263_300_6),
            one_apart(0.073_493_043_116_361_9, 0.092_735_250_310_891_2),
            orbit(0.042_546_020_777_081_5, [b, b, 0.5 - b, 0.5 - b]),
        ]
        .concat(),
        [
            one_apart(0.039_922_750_258_167_9, 0.214_602_871_259_151_7),
            one_apart(0.010_077_211_055_320_7, 0.040_673_958_534_611_3),
            one_apart(0.055_357_181_543_654_4, 0.322_337_890_142_275_7),
            orbit(27.0 / 560.0, [c, c, 0.269_672_331_458_315_9, 0.603_005_664_791_649_1]),
        ]
        .concat(),
    ];
    // Stroud's rule of degree 3, with its one negative weight.
    rules.insert(2, [one_apart(-0.8, 0.25), one_apart(0.45, 1.0 / 6.0)].concat());
    rules.extend([5, 6].map(product));
    rules
}

/// The distinct permutations of one point's barycentric coordinates.
fn orbit(weight: f64, shares: [f64; 4]) -> Rule {
    let mut points = Rule::new();
    for [i, j, k] in (0..64).map(|n| [n / 16, n / 4 % 4, n % 4]).filter(|[i, j, k]| i != j && j != k && i != k) {
        let point = (weight, [shares[i], shares[j], shares[k]]);
        if !points.contains(&point) {
            points.push(point);
        }
    }
    points
}

fn product(count: usize) -> Rule {
    let side = legendre(count);
    let point = |n: usize| {
        let [(r, u), (s, v), (t, w)] = [n / count / count, n / count % count, n % count].map(|k| side[k]);
        (6.0 * u * v * w * r * r * s, [r * (1.0 - s), r * s * (1.0 - t), r * s * t])
    };
    (0..count.pow(3)).map(point).collect()
}

/// With the apex at the mean of the vertices, or at a vertex, which makes fewer cones but longer ones.
#[inline(always)]
pub fn integrate(solid: &Solid, rule: &Rule, from_mean: bool, f: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let vertex = |index: u32| Vector3::from(solid.vertices[index as usize]);
    let count = solid.vertices.len() as u32;
    let apex = if from_mean { (0..count).map(vertex).sum::<Vector3<f64>>() / f64::from(count) } else { vertex(0) };
    let mut total = 0.0;
    for triangle in solid.triangles.iter().filter(|triangle| from_mean || !triangle.contains(&0)) {
        let [a, b, c] = triangle.map(|index| vertex(index) - apex);
        let mut mean = 0.0;
        for (weight, [r, s, t]) in rule {
            let x = apex + a * *r + b * *s + c * *t;
            mean += weight * f(x.x, x.y, x.z);
        }
        total += a.dot(&b.cross(&c)) * mean;
    }
    total / 6.0
}
