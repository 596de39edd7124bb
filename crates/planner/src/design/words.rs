//! Figures as people read them.

use spanwright_gis::Presentation;

use crate::settings::Units;
use crate::units::FOOT_M;

pub(crate) const NOT_CONVERGED: &str = "The method did not converge; this is the best design that it came across.";

/// A number rounded to a whole, with commas between its thousands.
pub(crate) fn grouped(number: f64) -> String {
    let digits = format!("{:.0}", number.abs());
    let mut text = String::from(if number <= -0.5 { "-" } else { "" });
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// A length rounded to a whole, with its unit.
pub(crate) fn length_text(metres: f64, units: Units) -> String {
    if units == Units::Imperial { format!("{} ft", grouped(metres / FOOT_M)) } else { format!("{} m", grouped(metres)) }
}

/// A gap in plain words. It is rounded up, as it is a promise.
pub(super) fn gap(percent: f64) -> String {
    if percent <= 0.0 {
        return "Optimal: there is none cheaper".to_owned();
    }
    format!("At most {}% above the cheapest possible", (percent * 100.0).ceil() / 100.0)
}

pub(super) fn weighted_gap(percent: f64) -> String {
    if percent <= 0.0 {
        return "Optimal: there is none better in cost and directness together".to_owned();
    }
    format!("At most {}% above the best possible in cost and directness together", (percent * 100.0).ceil() / 100.0)
}

/// `goal` is "profit" or "NPV".
pub(super) fn profit_gap(money: f64, goal: &str, shown: &Presentation) -> String {
    if money <= 0.0 {
        let better = if goal == "profit" { "more profitable".to_owned() } else { format!("with a higher {goal}") };
        return format!("Optimal: there is none {better}");
    }
    format!("At most {} below the highest possible {goal}", shown.money(money.ceil()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_grouped() {
        assert_eq!([0.2, -0.2, 999.6, -1_234_567.0].map(grouped), ["0", "0", "1,000", "-1,234,567"]);
    }

    #[test]
    fn a_gap_is_never_understated() {
        assert_eq!(gap(0.0001), "At most 0.01% above the cheapest possible");
        assert_eq!(gap(1.231), "At most 1.24% above the cheapest possible");
    }
}
