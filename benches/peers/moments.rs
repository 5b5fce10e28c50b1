//! All moments up to degrees 4 and 8, against Koehl's recursion.

use std::hint::black_box;

use fastrand::Rng;
use fearless_simd::{Level, dispatch};
use polyflux::Precision;

use crate::bodies::{Solid, batch};
use crate::koehl;
use crate::report::{Line, Report, variants};
use crate::timing::race;

pub fn run(report: &mut Report) {
    let rng = &mut Rng::with_seed(2);
    let hulls = Solid::hulls(rng, 4000, 27);
    for (name, solids) in [("hulls of 50 triangles", hulls), ("one mesh", vec![Solid::torus(500, 200)])] {
        compare::<4, 35>(report, name, &solids);
        compare::<8, 165>(report, name, &solids);
    }
}

fn compare<const DEGREE: usize, const COUNT: usize>(report: &mut Report, name: &str, solids: &[Solid]) {
    let (factors, scale) =
        (koehl::factors(DEGREE), 1e9 / solids.iter().map(|solid| solid.triangles.len()).sum::<usize>() as f64);
    // The baseline gets the better of the default target and the best instructions that the processor has.
    let plain = || Vec::from_iter(solids.iter().map(|solid| koehl::moments::<DEGREE, COUNT, false>(solid, &factors)));
    let fused = || {
        Vec::from_iter(
            solids
                .iter()
                .map(|solid| dispatch!(Level::new(), _ => koehl::moments::<DEGREE, COUNT, true>(solid, &factors))),
        )
    };
    for variant in variants(Precision::F64, &[1]) {
        let ours = || variant.integrator.moments(&batch(solids), DEGREE).unwrap();
        for ((got, plain), fused) in ours().into_iter().map(Result::unwrap).zip(plain()).zip(fused()) {
            assert!(
                (0..COUNT).all(|k| (got.values()[k] - plain[k]).abs() + (plain[k] - fused[k]).abs() < 1e-11 * plain[0])
            );
        }
        let [ours, plain, fused] =
            race([&mut || drop(black_box(ours())), &mut || drop(black_box(plain())), &mut || drop(black_box(fused()))]);
        report.add(Line {
            job: format!("moments{}", variant.suffix),
            workload: format!("degree {DEGREE}, {name}"),
            peer: "scalar Koehl",
            threads: 1,
            ours: ours * scale,
            theirs: plain.min(fused) * scale,
            remark: format!("the peer without FMA: {:.1}", plain * scale),
        });
    }
}
