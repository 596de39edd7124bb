use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use spanwright_gis::Presentation;

use super::{Settings, Units, words};

/// The order of the colours of fibres and tubes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub enum ColourCode {
    /// Blue, orange, green and so on.
    #[serde(rename = "tia-598")]
    #[schemars(title = "TIA-598")]
    Tia598,
    /// Red, green, blue and so on.
    #[serde(rename = "din")]
    #[schemars(title = "DIN, IEC 60304")]
    Din,
    /// Blue, yellow, red and so on.
    #[serde(rename = "iec-60794-2")]
    #[schemars(title = "IEC 60794-2")]
    Iec60794,
    /// Red, blue, green and so on.
    #[serde(rename = "france")]
    #[schemars(title = "France")]
    France,
}

/// The size of the plan sheets, which lie on their long side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Paper {
    /// 297 by 210 mm.
    A4,
    /// 420 by 297 mm.
    A3,
    /// 594 by 420 mm.
    A2,
    /// 841 by 594 mm.
    A1,
    /// 11 by 8.5 inches.
    Letter,
    /// 17 by 11 inches.
    Tabloid,
}

group! {
    /// The documents that a crew builds from.
    Pack {
        /// The name of the job in the title blocks. Unset: the name of the file.
        #[schemars(title = "Title")]
        title: Option<String> = None,
        /// The colours of the fibres in a tube, and of the tubes in a cable.
        #[schemars(title = "Colour code")]
        colour_code: ColourCode = ColourCode::Tia598,
        /// A sequence of colours in place of the code's.
        #[schemars(title = "Own colours")]
        colours: Vec<String> = Vec::new(),
        /// The fibres in each tube of a cable.
        #[schemars(title = "Tube size", range(min = 1, max = 144), extend("x-unit" = "fibres"))]
        tube_fibres: u32 = 12,
        /// The plan sheets are to a scale of 1 to this.
        #[schemars(title = "Scale", range(min = 200, max = 50_000))]
        scale: u32 = 1000,
        /// The size of the plan sheets.
        #[schemars(title = "Paper")]
        paper: Paper = Paper::A3,
        /// Where QGIS is installed, the pack holds the plan sheets as a PDF if there are at most this many. 0: never.
        #[schemars(title = "Most sheets in a PDF", extend("x-unit" = "sheets"))]
        pdf_sheets: u32 = 200,
        /// Put the roads and footprints into the GeoPackage, under the design and its plan sheets.
        #[schemars(title = "Base map")]
        base_map: bool = true,
    }
}

impl Settings {
    /// How a design with these settings is shown to people.
    pub(crate) fn presentation(&self) -> Presentation {
        let (pack, mut presentation) = (&self.pack, Presentation::default());
        presentation.currency = self.prices.currency.clone().filter(|currency| !currency.is_empty());
        presentation.in_feet = self.output.units == Units::Imperial;
        presentation.title.clone_from(&pack.title);
        (presentation.tube_fibres, presentation.scale) = (pack.tube_fibres, pack.scale);
        presentation.wavelength_nm = self.pon.wavelength();
        presentation.pdf_sheets = pack.pdf_sheets;
        presentation.colours = match pack.colour_code {
            _ if !pack.colours.is_empty() => pack.colours.clone(),
            ColourCode::Tia598 => presentation.colours,
            ColourCode::Din => words("red green blue yellow white grey brown violet turquoise black orange pink"),
            ColourCode::Iec60794 => words("blue yellow red white green violet orange grey turquoise black brown pink"),
            ColourCode::France => words("red blue green yellow violet white orange grey brown black turquoise pink"),
        };
        presentation.paper_mm = match pack.paper {
            Paper::A4 => [297.0, 210.0],
            Paper::A3 => [420.0, 297.0],
            Paper::A2 => [594.0, 420.0],
            Paper::A1 => [841.0, 594.0],
            Paper::Letter => [279.4, 215.9],
            Paper::Tabloid => [431.8, 279.4],
        };
        presentation
    }
}
