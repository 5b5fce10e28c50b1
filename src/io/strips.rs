//! Triangle strips.

/// A strip's triangles, all wound like the first. Those with a repeated vertex only join strips, and are left out.
pub(super) fn triangles<T: Copy + PartialEq>(strip: &[T]) -> impl Iterator<Item = [T; 3]> {
    let turned = |(number, three): (usize, &[T])| [three[number % 2], three[1 - number % 2], three[2]];
    strip.windows(3).enumerate().map(turned).filter(|[a, b, c]| a != b && b != c && c != a)
}
