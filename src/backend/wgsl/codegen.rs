//! Writes a jet's program as straight-line WGSL. Only numbers and fixed names reach it, never a user's text.

use super::shader::{Shader, files};
use crate::backend::Precision;
use crate::error::Error;
use crate::geometry::factorial;
use crate::integrand::{Instruction, Product, Program, Step};
use crate::limits;
use crate::sort::Arrange;

/// The points of a face's rule that one invocation takes, unless they are very many.
pub(in crate::backend) const POINTS_PER_SHARE: usize = 8;

/// Products in one expression. Compilers recurse over an expression's depth.
const PRODUCTS_PER_LINE: usize = 12;

/// Completes a series shader with the code for one program on faces of so many corners.
///
/// The shader must have `rules` and the functions `load_change`, `load_input` and `store_sum`.
pub(in crate::backend) fn series_shader(
    shader: Shader,
    program: &Program,
    corners: usize,
    precision: Precision,
) -> Result<Shader, Error> {
    if program.cost > limits::SHADER_PRODUCTS {
        return Err(Error::Argument(format!(
            "the integrand's shader is past the limit of {} multiplications; lower the order, or use `--backend cpu`",
            limits::SHADER_PRODUCTS
        )));
    }
    let forms = program.forms;
    let inputs = program.inputs;
    let outputs = program.outputs.len();
    let number = |value: f64| literal(value, precision);
    let mut lines = vec![format!("const CORNERS = {corners}u;\nconst FORMS = {forms}u;\nconst INPUTS = {inputs}u;\n")];

    // Each with the terms that f32 and f64 need.
    let polynomials: [(&str, [usize; 2], Coefficient); 4] = [
        ("exp", [7, 13], |k| 1.0 / factorial(k + 1)),
        ("log", [5, 11], |k| 2.0 / (2 * k + 1) as f64),
        ("sin", [7, 11], |k| 1.0 / factorial(2 * k + 1)),
        ("atan", [9, 21], |k| 1.0 / (2 * k + 1) as f64),
    ];
    for (name, [short, long], coefficient) in polynomials {
        let terms = precision.pick(short, long);
        lines.push(format!("fn {name}_series(x: real) -> real {{\n    var sum = {};", number(coefficient(terms - 1))));
        lines.extend((0..terms - 1).rev().map(|k| format!("    sum = sum * x + {};", number(coefficient(k)))));
        lines.push("    return sum;\n}\n".into());
    }

    let at_corners = (0..corners).flat_map(|corner| (0..forms).map(move |form| (corner, form)));
    let changes = at_corners
        .map(|(corner, form)| (format!("change_{corner}_{form}"), format!("load_change(face, {corner}u, {form}u)")));
    let given = (0..inputs).map(|input| (format!("input_{input}"), format!("load_input(piece, {input}u)")));
    let loaded: Vec<(String, String)> = changes.chain(given).collect();
    lines.extend(loaded.iter().map(|(name, _)| format!("var<private> {name}: real;")));
    lines.extend((0..outputs).map(|output| format!("var<private> sum_{output}: real;")));
    lines.push("\nfn load(face: u32, piece: u32) {".into());
    lines.extend(loaded.iter().map(|(name, value)| format!("    {name} = {value};")));

    lines.push("}\n\nfn add_point(row: u32) {".into());
    lines.extend(point_lines(program, corners, precision));

    lines.push("}\n\nfn store(row: u32, weight: real) {".into());
    lines.extend((0..outputs).map(|k| format!("    store_sum(row, {k}u, weight * sum_{k});")));
    lines.push("}\n".into());
    Ok(shader.with(files!("shared/elementary")).with(lines.join("\n")))
}

/// The body of `add_point`. Each value is named once and no variable is written, since the time to compile it grows
/// faster than the number of its expressions.
fn point_lines(program: &Program, corners: usize, precision: Precision) -> Vec<String> {
    let mut values = Values { lines: Vec::new(), precision };
    let shares: Vec<_> = (0..=corners).map(|place| values.name(format!("rules[row + {place}u]"))).collect();
    let mut registers = vec![values.name("real(1)".into())];
    for form in 0..program.forms {
        let terms = (0..corners).map(|corner| format!("{} * change_{corner}_{form}", shares[1 + corner]));
        registers.push(values.name(terms.collect::<Vec<_>>().join(" + ")));
    }
    registers.extend((0..program.inputs).map(|input| values.name(format!("input_{input}"))));
    registers.resize(program.registers, String::new());
    for Step { target, instruction } in &program.instructions {
        registers[*target] = match instruction {
            Instruction::Sum(products) => values.sum(products, &registers),
            Instruction::Call(primitive, x) => {
                values.name(format!("real_{}({})", format!("{primitive:?}").to_lowercase(), registers[*x]))
            }
            Instruction::SignOr(known, x) => {
                let known = &registers[*known];
                values.name(format!("select({known}, real_sign({}), {known} == 0.0)", registers[*x]))
            }
            Instruction::Select(test, yes, no) => {
                let [test, yes, no] = [test, yes, no].map(|&register| &registers[register]);
                values.name(format!("select({no}, {yes}, {test} > 0.0)"))
            }
        };
    }
    let add = |(k, &register): (usize, &usize)| format!("    sum_{k} += {} * {};", shares[0], registers[register]);
    values.lines.extend(program.outputs.iter().enumerate().map(add));
    values.lines
}

struct Values {
    lines: Vec<String>,
    precision: Precision,
}

impl Values {
    fn name(&mut self, expression: String) -> String {
        let name = format!("v{}", self.lines.len());
        self.lines.push(format!("    let {name} = {expression};"));
        name
    }

    /// Products whose factors have one size share its multiplication, unless it is so far from 1 that they might leave
    /// the range without it.
    fn sum(&mut self, products: &[Product], registers: &[String]) -> String {
        let mut products = products.to_vec();
        products.arrange_by(|a, b| a.factor.abs().total_cmp(&b.factor.abs()));
        let alike =
            |a: &Product, b: &Product| a.factor.abs() == b.factor.abs() && (1e-5..1e5).contains(&a.factor.abs());
        let pair = |product: &Product| match product.a {
            Program::ONE => registers[product.b].clone(),
            a => format!("{} * {}", registers[a], registers[product.b]),
        };
        let mut terms = Vec::new();
        for group in products.chunk_by(alike) {
            let factor = literal(group[0].factor.abs(), self.precision);
            let signed = group.iter().map(|product| (product.factor < 0.0, pair(product)));
            if group[0].factor.abs() == 1.0 {
                terms.extend(signed);
            } else if let [product] = group {
                terms.push((product.factor < 0.0, format!("{factor} * {}", pair(product))));
            } else {
                terms.push((false, format!("{factor} * {}", self.add_up(&signed.collect::<Vec<_>>()))));
            }
        }
        self.add_up(&terms)
    }

    /// Each term comes with whether it is subtracted.
    fn add_up(&mut self, terms: &[(bool, String)]) -> String {
        let mut sum = String::new();
        for line in terms.chunks(PRODUCTS_PER_LINE) {
            for (is_negative, term) in line {
                sum += match (is_negative, sum.is_empty()) {
                    (false, true) => "",
                    (true, true) => "-",
                    (false, false) => " + ",
                    (true, false) => " - ",
                };
                sum += term;
            }
            sum = self.name(sum);
        }
        if terms.is_empty() { self.name("real(0)".into()) } else { sum }
    }
}

type Coefficient = fn(usize) -> f64;

/// WGSL refuses a constant that is out of range, so such a one becomes a NaN at run time.
fn literal(value: f64, precision: Precision) -> String {
    match value.abs() <= precision.pick(f32::MAX.into(), f64::MAX) {
        true => format!("{value:e}{}", precision.pick("f", "lf")),
        false => "spoiled(rules[row])".into(),
    }
}
