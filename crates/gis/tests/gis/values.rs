use spanwright_gis::{Value, read_text};

use crate::folder::{Folder, assert_says, utf16};

#[test]
fn a_count_is_read_as_it_was_typed() {
    for typed in ["12", "12.0", " 12 ", "12,0", "+12", "\u{a0}12"] {
        assert_eq!(Value::from(typed).count(), Ok(Some(12)), "{typed}");
    }
    assert_eq!(Value::from("1 200").count(), Ok(Some(1200)));
    assert_eq!((Value::from(" ").count(), Value::Null.count()), (Ok(None), Ok(None)));
}

#[test]
fn a_count_is_never_guessed() {
    for typed in ["4;6", "4 6", "4-6", "many", "2.5", "-1", "1,200", "NaN", "inf", "1e99"] {
        assert_says(&Value::from(typed).count().unwrap_err(), &[typed]);
    }
}

#[test]
fn numbers_may_have_either_mark() {
    for typed in ["1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345e3"] {
        assert_eq!(Value::from(typed).number(), Ok(Some(1234.5)), "{typed}");
    }
}

#[test]
fn settings_load_as_editors_save_them() {
    let marked = "\u{feff}a = \"ä\"\r\n";
    for bytes in [marked.into(), utf16(marked, u16::to_le_bytes), utf16(marked, u16::to_be_bytes)] {
        assert_eq!(read_text(&Folder::with("a.toml", bytes).path("a.toml")).unwrap(), "a = \"ä\"\n");
    }
    let unknown = Folder::with("a.toml", b"# \xe4\na = \"\xe4\"");
    assert_says(&read_text(&unknown.path("a.toml")).unwrap_err(), &["line 2", "UTF-8"]);
}

#[test]
fn prices_may_carry_a_currency_and_a_unit() {
    let per_metre = |text: &str| Value::from(text).price(true);
    let eighty =
        ["$80.00", "80 €", "EUR 80", "80,- €/m", "£80 per metre", "US$ 80", "kr. 80,00", "８０円／ｍ", "80 000 zł/km"];
    for text in eighty {
        assert_eq!(per_metre(text), Ok(Some(80.0)), "{text}");
    }
    assert_eq!(["$1,200", "€ 1.200,50", "$.50"].map(per_metre), [1200.0, 1200.5, 0.5].map(|price| Ok(Some(price))));
    assert!((per_metre("$3.048/ft").unwrap().unwrap() - 10.0).abs() < 1e-9);
    for text in ["$80k", "about 80", "80-90 €", "1.200 €", "80 €/month", "80 m", "-$80", "€", "80 million"] {
        assert!(per_metre(text).is_err(), "{text}");
    }
    assert_eq!(Value::from("$500 each").price(false), Ok(Some(500.0)));
    assert!(Value::from("$500/m").price(false).is_err());
    assert_eq!(Value::from("１２").count(), Ok(Some(12)));
}
