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
