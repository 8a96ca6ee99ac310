//! Reads `(a,b)`. Large plans have millions of them, too many for `str` patterns.

/// Takes `(a,b)` off `rest`.
pub(super) fn pair(rest: &mut &[u8]) -> Option<(i32, i32)> {
    mark(rest, b'(')?;
    let first = number(rest)?;
    mark(rest, b',')?;
    let second = number(rest)?;
    mark(rest, b')').map(|()| (first, second))
}

/// Takes `mark`, and any spaces before it, off `rest`.
pub(super) fn mark(rest: &mut &[u8], mark: u8) -> Option<()> {
    *rest = rest.trim_ascii_start();
    *rest = rest.split_first().filter(|&(&first, _)| first == mark)?.1;
    Some(())
}

fn number(rest: &mut &[u8]) -> Option<i32> {
    let sign = if mark(rest, b'-').is_some() { -1 } else { 1 };
    let mut value = None;
    while let [digit @ b'0'..=b'9', after @ ..] = *rest {
        value = Some(value.unwrap_or(0_i32).checked_mul(10)?.checked_add(i32::from(digit - b'0'))?);
        *rest = after;
    }
    value.map(|value| sign * value)
}
