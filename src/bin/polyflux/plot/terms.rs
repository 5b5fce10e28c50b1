//! The terms of the series over one row, and the bound on its error, against the order.

use polyflux::rows::Row;
use polyflux::{Batch, Complex64, Integrand, Integrator, Outcome, Series, Term};

use super::{Chart, Curve};

pub fn draw(integrator: &Integrator, row: &Row, integrand: &Integrand, series: &Series) -> Result<String, String> {
    let mut batch = Batch::new();
    row.body().add_to(&mut batch);
    let parts = integrator.terms(&batch, integrand, series).map_err(|error| error.to_string())?;
    let parts = parts.into_iter().collect::<Outcome<Vec<_>>>().map_err(|fault| fault.to_string())?;

    let orders = 0..parts.iter().map(Vec::len).min().unwrap_or(0);
    let term = |k: usize| (k as f64, parts.iter().map(|terms| terms[k].value()).sum::<Complex64>().norm());
    let bound =
        |k: usize| Some((k as f64, parts.iter().map(|terms| Term::error_estimate(&terms[k])).sum::<Option<f64>>()?));
    let bounds: Vec<_> = orders.clone().filter_map(bound).collect();
    let name = if bounds.is_empty() { "no bound: the series may diverge" } else { "bound on the sum's error" };
    let curves = vec![
        Curve { name: "|term|".into(), points: orders.map(term).collect() },
        Curve { name: name.into(), points: bounds },
    ];
    Chart { across: "order of the series", up: "size", logarithmic_across: false, curves }.to_svg()
}
