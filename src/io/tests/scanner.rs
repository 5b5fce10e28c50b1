use crate::io::scanner::Scanner;

#[test]
fn numbers_of_any_length_have_the_bits_that_the_standard_library_gives() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let [whole, fraction] = [(); 2].map(|()| (0..random.u8(1..10)).map(|_| random.digit(10)).collect::<String>());
        let [sign, exponent] = [["", "-", "+"], ["", "", "e-7"]].map(|options| options[random.usize(..3)]);
        let word = format!("{sign}{whole}.{fraction}{exponent}");
        let line = format!("{word} {sign}{whole}/:é and more");
        let mut scanner = Scanner::new(line.as_bytes());
        assert_eq!(scanner.number().map(f64::to_bits), word.parse().ok().map(f64::to_bits), "{word}");
        scanner.at_line_end();
        assert_eq!(scanner.leading_integer(), format!("{sign}{whole}").parse().ok());
    }
}
