//! What a drawing of release 2000 needs besides its entities: the header, the tables, the two spaces and the dictionaries.

use std::io::{self, Write};

use geo::Rect;
use spanwright_files::FOOT_M;

use super::{APPLICATION, Drawing};

/// The handles that others refer to. The rest are counted on from [`FIRST_HANDLE`].
pub(super) const MODEL_SPACE: &str = "1";
const PAPER_SPACE: &str = "2";
const ROOT: &str = "3";
const GROUPS: &str = "4";
const PLOT_STYLES: &str = "5";
const PLOT_STYLE: &str = "6";
pub(super) const FIRST_HANDLE: u32 = 0x10;
/// Above every handle, as their number is not known when the header is written.
const NEXT_HANDLE: &str = "FFFFFFFF";
const SPACES: [(&str, &str); 2] = [("*Model_Space", MODEL_SPACE), ("*Paper_Space", PAPER_SPACE)];
/// Of the window that the drawing opens in.
const ASPECT: f64 = 1.5;

type Record<'a> = (&'a str, Vec<(u16, String)>);

impl<W: Write> Drawing<W> {
    /// Up to the first entity. `unit_m` is the length of the drawing's unit, if it has one.
    pub(super) fn open(&mut self, layers: &[String], view: Option<Rect>, unit_m: Option<f64>) -> io::Result<()> {
        let view = view.unwrap_or(Rect::new((0.0, 0.0), (1.0, 1.0)));
        self.header(view, unit_m)?;
        self.texts(&[(0, "SECTION"), (2, "CLASSES"), (0, "ENDSEC"), (0, "SECTION"), (2, "TABLES")])?;
        self.tables(layers, view)?;
        self.texts(&[(0, "ENDSEC"), (0, "SECTION"), (2, "BLOCKS")])?;
        for (name, owner) in SPACES {
            self.object("BLOCK", owner)?;
            self.texts(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockBegin"), (2, name), (70, "0")])?;
            self.texts(&[(10, "0"), (20, "0"), (30, "0"), (3, name), (1, "")])?;
            self.object("ENDBLK", owner)?;
            self.texts(&[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")])?;
        }
        self.texts(&[(0, "ENDSEC"), (0, "SECTION"), (2, "ENTITIES")])
    }

    pub(super) fn close(&mut self) -> io::Result<()> {
        self.texts(&[(0, "ENDSEC"), (0, "SECTION"), (2, "OBJECTS")])?;
        self.texts(&[(0, "DICTIONARY"), (5, ROOT), (330, "0"), (100, "AcDbDictionary"), (281, "1")])?;
        self.texts(&[(3, "ACAD_GROUP"), (350, GROUPS), (3, "ACAD_PLOTSTYLENAME"), (350, PLOT_STYLES)])?;
        self.texts(&[(0, "DICTIONARY"), (5, GROUPS), (330, ROOT), (100, "AcDbDictionary"), (281, "1")])?;
        self.texts(&[(0, "ACDBDICTIONARYWDFLT"), (5, PLOT_STYLES), (330, ROOT), (100, "AcDbDictionary"), (281, "1")])?;
        self.texts(&[(3, "Normal"), (350, PLOT_STYLE), (100, "AcDbDictionaryWithDefault"), (340, PLOT_STYLE)])?;
        self.texts(&[(0, "ACDBPLACEHOLDER"), (5, PLOT_STYLE), (330, PLOT_STYLES), (0, "ENDSEC"), (0, "EOF")])
    }

    fn header(&mut self, view: Rect, unit_m: Option<f64>) -> io::Result<()> {
        // The US survey foot has no code in this release, and differs by two parts in a million.
        let codes = [(1.0, "6"), (FOOT_M, "2")];
        let unit = unit_m.and_then(|metres| codes.into_iter().find(|code| (metres / code.0 - 1.0).abs() < 1e-5));
        self.texts(&[
            (0, "SECTION"),
            (2, "HEADER"),
            (9, "$ACADVER"),
            (1, "AC1015"),
            (9, "$DWGCODEPAGE"),
            (3, "ANSI_1252"),
        ])?;
        self.texts(&[(9, "$HANDSEED"), (5, NEXT_HANDLE), (9, "$INSUNITS"), (70, unit.map_or("0", |code| code.1))])?;
        for (name, corner) in [("$EXTMIN", view.min()), ("$EXTMAX", view.max())] {
            self.pair(9, name)?;
            self.vertex(corner)?;
            self.pair(30, 0)?;
        }
        self.texts(&[(0, "ENDSEC")])
    }

    fn tables(&mut self, layers: &[String], view: Rect) -> io::Result<()> {
        let pairs =
            |pairs: &[(u16, &str)]| pairs.iter().map(|&(code, text)| (code, text.to_owned())).collect::<Vec<_>>();
        let (middle, height) = (view.center(), view.height().max(view.width() / ASPECT));
        let window = [(10, 0.0), (20, 0.0), (11, 1.0), (21, 1.0), (12, middle.x), (22, middle.y)];
        let camera =
            [(16, 0.0), (26, 0.0), (36, 1.0), (17, 0.0), (27, 0.0), (37, 0.0), (40, height), (41, ASPECT), (42, 50.0)];
        let window = window.into_iter().chain(camera).map(|(code, value)| (code, value.to_string())).collect();
        self.table("VPORT", "AcDbViewportTableRecord", &[("*Active", window)])?;
        let solid = ["ByBlock", "ByLayer", "Continuous"]
            .map(|name| (name, pairs(&[(3, ""), (72, "65"), (73, "0"), (40, "0")])));
        self.table("LTYPE", "AcDbLinetypeTableRecord", &solid)?;
        let names = ["0"].into_iter().chain(layers.iter().map(String::as_str));
        let layers: Vec<_> =
            names.map(|name| (name, pairs(&[(62, "7"), (6, "Continuous"), (390, PLOT_STYLE)]))).collect();
        self.table("LAYER", "AcDbLayerTableRecord", &layers)?;
        let font = pairs(&[(40, "0"), (41, "1"), (50, "0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")]);
        self.table("STYLE", "AcDbTextStyleTableRecord", &[("Standard", font)])?;
        self.table("VIEW", "", &[])?;
        self.table("UCS", "", &[])?;
        self.table("APPID", "AcDbRegAppTableRecord", &[("ACAD", Vec::new()), (APPLICATION, Vec::new())])?;
        self.table("DIMSTYLE", "", &[])?;
        let owner = self.open_table("BLOCK_RECORD", SPACES.len())?;
        for (name, handle) in SPACES {
            self.texts(&[(0, "BLOCK_RECORD"), (5, handle), (330, &owner), (100, "AcDbSymbolTableRecord")])?;
            self.texts(&[(100, "AcDbBlockTableRecord"), (2, name)])?;
        }
        self.texts(&[(0, "ENDTAB")])
    }

    /// Returns its handle.
    fn open_table(&mut self, kind: &str, count: usize) -> io::Result<String> {
        let handle = self.next_handle();
        self.texts(&[
            (0, "TABLE"),
            (2, kind),
            (5, &handle),
            (330, "0"),
            (100, "AcDbSymbolTable"),
            (70, &count.to_string()),
        ])?;
        if kind == "DIMSTYLE" {
            self.texts(&[(100, "AcDbDimStyleTable"), (71, "0")])?;
        }
        Ok(handle)
    }

    fn table(&mut self, kind: &str, class: &str, records: &[Record]) -> io::Result<()> {
        let owner = self.open_table(kind, records.len())?;
        for (name, pairs) in records {
            self.object(kind, &owner)?;
            self.texts(&[(100, "AcDbSymbolTableRecord"), (100, class), (2, name), (70, "0")])?;
            pairs.iter().try_for_each(|(code, text)| self.pair(*code, text))?;
        }
        self.texts(&[(0, "ENDTAB")])
    }
}
