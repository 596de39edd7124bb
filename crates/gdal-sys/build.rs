use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use bindgen::callbacks::{EnumVariantValue, ParseCallbacks};

/// The first that the gdal crate supports.
const OLDEST: &str = "3.4";
const HEADERS: [&str; 10] = [
    "cpl_conv",
    "cpl_error",
    "cpl_string",
    "cpl_vsi",
    "gdal",
    "gdal_alg",
    "gdal_utils",
    "gdalwarper",
    "ogr_api",
    "ogr_srs_api",
];
const ARROW: &str = "#if GDAL_VERSION_NUM >= 3060000\n#include <ogr_recordbatch.h>\n#endif\n";

fn main() -> ExitCode {
    let Err(error) = bind() else { return ExitCode::SUCCESS };
    eprintln!("{error}\nInstall pkg-config, libclang, and the headers of GDAL {OLDEST} or later.");
    ExitCode::FAILURE
}

fn bind() -> Result<(), Box<dyn Error>> {
    let library = pkg_config::Config::new().atleast_version(OLDEST).probe("gdal")?;
    let mut numbers = library.version.split(|c: char| !c.is_ascii_digit()).map(str::parse::<u32>);
    let mut next = || numbers.next().and_then(Result::ok).unwrap_or(0);
    // The gdal crate picks its code by this.
    println!("cargo:version_number={}", next() * 1_000_000 + next() * 10_000 + next() * 100);

    let bindings = bindgen::Builder::default()
        .header_contents("wrapper.h", &(HEADERS.map(|name| format!("#include <{name}.h>\n")).concat() + ARROW))
        .clang_args(library.include_paths.iter().map(|folder| format!("-I{}", folder.display())))
        // Makes OGRErr an enum.
        .clang_arg("-DSTRICT_OGRERR_TYPE")
        // Hides the field that 3.13 appends to GDALRasterIOExtraArg. The gdal crate marks its own as an earlier version.
        .clang_arg("-DbOperateInBufType=")
        .parse_callbacks(Box::new(EarlierNames))
        .allowlist_function("(CPL|CSL|GDAL|OGR|OSR|OCT|VSI).*")
        .constified_enum_module(".*")
        .ctypes_prefix("::std::ffi")
        .generate_comments(false)
        .formatter(bindgen::Formatter::Prettyplease)
        .generate()?;
    let text: String = bindings.to_string().lines().map(with_unsigned_enums).collect();
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("cargo did not set OUT_DIR")?);
    Ok(std::fs::write(folder.join("bindings.rs"), text)?)
}

/// Microsoft's compiler makes every enum signed. The bits are the same.
fn with_unsigned_enums(line: &str) -> String {
    match line.split_once(": Type = -") {
        Some((name, size)) => format!("{name}: Type = Type::wrapping_neg({});\n", size.trim_end_matches(';')),
        None => line.replace("type Type = ::std::ffi::c_int", "type Type = ::std::ffi::c_uint") + "\n",
    }
}

#[derive(Debug)]
struct EarlierNames;

impl ParseCallbacks for EarlierNames {
    /// 3.13 renames this one, and keeps the old name only as a macro.
    fn enum_variant_name(&self, _: Option<&str>, name: &str, _: EnumVariantValue) -> Option<String> {
        (name == "GDT_UInt8").then(|| "GDT_Byte".to_owned())
    }
}
