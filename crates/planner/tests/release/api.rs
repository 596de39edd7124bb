//! Uses every public item of the last release: if this does not compile, a program written for that release may not.
//!
//! Made by `scripts/compatibility record`. Do not edit it.

#![allow(dead_code, deprecated, unused_imports, unused_parens, clippy::all, clippy::pedantic)]

const _: () = {
    fn members(value: &spanwright_gis::Column) {
        match value {
            spanwright_gis::Column { name, kind } => {
                let _: *const String = name;
                let _: *const spanwright_gis::ColumnKind = kind;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Eq
                + PartialEq
                + Send
                + Sync
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Column>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::ColumnKind) {
        match value {
            spanwright_gis::ColumnKind::Integer => {}
            spanwright_gis::ColumnKind::Real => {}
            spanwright_gis::ColumnKind::Text => {}
            spanwright_gis::ColumnKind::Boolean => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::ColumnKind>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Crs) {
        match value {
            spanwright_gis::Crs { .. } => {}
        }
    }
};
const _: () = {
    fn call(text: &str) -> spanwright_gis::Result<spanwright_gis::Crs> {
        spanwright_gis::Crs::parse(text)
    }
};
const _: () = {
    fn call() -> spanwright_gis::Crs {
        spanwright_gis::Crs::wgs84()
    }
};
const _: () = {
    fn call() -> spanwright_gis::Crs {
        spanwright_gis::Crs::local()
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Crs) -> bool {
        spanwright_gis::Crs::is_local(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Crs) -> bool {
        spanwright_gis::Crs::is_geographic(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Eq
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Crs>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Details) {
        match value {
            spanwright_gis::Details { diagram, trace, cables, .. } => {
                let _: *const Option<String> = diagram;
                let _: *const Vec<(String, String, Option<f64>)> = trace;
                let _: *const Vec<(String, u32, u32)> = cables;
            }
        }
    }
};
const _: () = {
    fn call(
        layers: &[spanwright_gis::Layer],
        layer: &str,
        index: usize,
        shown: &spanwright_gis::Presentation,
    ) -> spanwright_gis::Details {
        spanwright_gis::Details::of(layers, layer, index, shown)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Details>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Document) {
        match value {
            spanwright_gis::Document { title, layers, record, summary } => {
                let _: *const String = title;
                let _: *const Vec<spanwright_gis::Layer> = layers;
                let _: *const Vec<(String, String)> = record;
                let _: *const Vec<(String, String)> = summary;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Document>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Error) {
        match value {
            spanwright_gis::Error::Input { path, cause, remedy } => {
                let _: *const std::path::PathBuf = path;
                let _: *const String = cause;
                let _: *const String = remedy;
            }
            spanwright_gis::Error::MissingCrs { path, cause } => {
                let _: *const std::path::PathBuf = path;
                let _: *const String = cause;
            }
            spanwright_gis::Error::AmbiguousLayer { path, layers } => {
                let _: *const std::path::PathBuf = path;
                let _: *const Vec<String> = layers;
            }
            spanwright_gis::Error::Crs { cause } => {
                let _: *const String = cause;
            }
            spanwright_gis::Error::ProjDatabase => {}
            spanwright_gis::Error::Write { path, cause } => {
                let _: *const std::path::PathBuf = path;
                let _: *const String = cause;
            }
            spanwright_gis::Error::NotReplaced { path, cause, kept } => {
                let _: *const std::path::PathBuf = path;
                let _: *const String = cause;
                let _: *const std::path::PathBuf = kept;
            }
            _ => {}
        }
    }
};
const _: () = {
    fn call(
        path: impl std::convert::AsRef<std::path::Path>,
        cause: impl std::convert::Into<String>,
        remedy: impl std::convert::Into<String>,
    ) -> spanwright_gis::Error {
        spanwright_gis::Error::input(path, cause, remedy)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Error) -> bool {
        spanwright_gis::Error::is_bad_input(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Error) -> Option<&'static str> {
        spanwright_gis::Error::mending_option(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Send
                + Sync
                + std::error::Error
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Error>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Feature) {
        match value {
            spanwright_gis::Feature { geometry, z, heights, values, fault, .. } => {
                let _: *const Option<geo::Geometry> = geometry;
                let _: *const Option<f64> = z;
                let _: *const Vec<f32> = heights;
                let _: *const Vec<spanwright_gis::Value> = values;
                let _: *const Option<String> = fault;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Feature) -> Option<geo::Coord> {
        spanwright_gis::Feature::position(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Feature) -> Vec<&'this geo::LineString> {
        spanwright_gis::Feature::lines(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Feature) -> Vec<&'this geo::Polygon> {
        spanwright_gis::Feature::polygons(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Feature>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Frame) {
        match value {
            spanwright_gis::Frame { .. } => {}
        }
    }
};
const _: () = {
    fn call(layer: &spanwright_gis::Layer) -> spanwright_gis::Result<spanwright_gis::Frame> {
        spanwright_gis::Frame::around(layer)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Frame) -> &'this spanwright_gis::Crs {
        spanwright_gis::Frame::crs(this)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_gis::Frame,
        layer: &mut spanwright_gis::Layer,
    ) -> spanwright_gis::Result<()> {
        spanwright_gis::Frame::adopt(this, layer)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Frame, other: &spanwright_gis::Crs) -> Option<String> {
        spanwright_gis::Frame::datum_warning(this, other)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Frame, a: geo::Coord, b: geo::Coord) -> f64 {
        spanwright_gis::Frame::distance(this, a, b)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Frame, line: &[geo::Coord]) -> f64 {
        spanwright_gis::Frame::length(this, line)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Frame>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Layer) {
        match value {
            spanwright_gis::Layer { name, path, crs, shape, columns, features, notes, .. } => {
                let _: *const String = name;
                let _: *const std::path::PathBuf = path;
                let _: *const Option<spanwright_gis::Crs> = crs;
                let _: *const spanwright_gis::Shape = shape;
                let _: *const Vec<spanwright_gis::Column> = columns;
                let _: *const Vec<spanwright_gis::Feature> = features;
                let _: *const Vec<String> = notes;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_gis::Layer, to: &spanwright_gis::Crs) -> spanwright_gis::Result<()> {
        spanwright_gis::Layer::reproject(this, to)
    }
};
const _: () = {
    fn call(
        name: &str,
        shape: spanwright_gis::Shape,
        crs: Option<spanwright_gis::Crs>,
        columns: &[(&str, spanwright_gis::ColumnKind)],
    ) -> spanwright_gis::Layer {
        spanwright_gis::Layer::new(name, shape, crs, columns)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_gis::Layer,
        geometry: Option<geo::Geometry>,
        values: Vec<spanwright_gis::Value>,
    ) {
        spanwright_gis::Layer::push(this, geometry, values)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_gis::Layer, other: spanwright_gis::Layer) {
        spanwright_gis::Layer::append(this, other)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer, index: usize) -> u32 {
        spanwright_gis::Layer::row(this, index)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer, row: u32) -> Option<usize> {
        spanwright_gis::Layer::index_of_row(this, row)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer) -> bool {
        spanwright_gis::Layer::is_excerpt(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_gis::Layer, columns: &[spanwright_gis::Column]) {
        spanwright_gis::Layer::add_user_columns(this, columns)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer, name: &str) -> Option<usize> {
        spanwright_gis::Layer::find_column(this, name)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer, name: &str) -> spanwright_gis::Result<usize> {
        spanwright_gis::Layer::column(this, name)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer) -> Option<geo::Rect> {
        spanwright_gis::Layer::bounds(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Layer) -> impl std::iter::Iterator<Item = String> {
        spanwright_gis::Layer::geojson_lines(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Layer>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::LayerInfo) {
        match value {
            spanwright_gis::LayerInfo { name, shape, .. } => {
                let _: *const String = name;
                let _: *const spanwright_gis::Shape = shape;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Eq
                + PartialEq
                + Send
                + Sync
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::LayerInfo>();
    }
};
const _: () = {
    const VALUE: &[(&str, &str)] = spanwright_gis::OUTPUT_FORMATS;
};
const _: () = {
    fn members(value: &spanwright_gis::Presentation) {
        match value {
            spanwright_gis::Presentation {
                currency,
                in_feet,
                title,
                colours,
                tube_fibres,
                scale,
                paper_mm,
                base_map,
                credit,
                ..
            } => {
                let _: *const Option<String> = currency;
                let _: *const bool = in_feet;
                let _: *const Option<String> = title;
                let _: *const Vec<String> = colours;
                let _: *const u32 = tube_fibres;
                let _: *const u32 = scale;
                let _: *const [f64; 2] = paper_mm;
                let _: *const std::sync::Arc<Vec<spanwright_gis::Layer>> = base_map;
                let _: *const Option<String> = credit;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Presentation, amount: f64) -> String {
        spanwright_gis::Presentation::money(this, amount)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Presentation>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Raster) {
        match value {
            spanwright_gis::Raster { crs, bounds, columns, cells, .. } => {
                let _: *const spanwright_gis::Crs = crs;
                let _: *const geo::Rect = bounds;
                let _: *const usize = columns;
                let _: *const Vec<Option<f32>> = cells;
            }
        }
    }
};
const _: () = {
    fn call(crs: spanwright_gis::Crs, bounds: geo::Rect, columns: usize, rows: usize) -> spanwright_gis::Raster {
        spanwright_gis::Raster::new(crs, bounds, columns, rows)
    }
};
const _: () = {
    fn call(path: &std::path::Path) -> spanwright_gis::Result<spanwright_gis::Raster> {
        spanwright_gis::Raster::read(path)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Raster) -> Vec<geo::Coord> {
        spanwright_gis::Raster::centres(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Raster>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::ReadOptions) {
        match value {
            spanwright_gis::ReadOptions { default_crs, allow_remote, window, .. } => {
                let _: *const Option<String> = default_crs;
                let _: *const bool = allow_remote;
                let _: *const Option<geo::Rect> = window;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::ReadOptions>();
    }
};
const _: () = {
    fn same<T>(value: spanwright_gis::Result<T>) -> std::result::Result<T, spanwright_gis::Error> {
        value
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Role) {
        match value {
            spanwright_gis::Role::Any => {}
            spanwright_gis::Role::Roads => {}
            spanwright_gis::Role::Buildings => {}
            spanwright_gis::Role::Addresses => {}
            spanwright_gis::Role::Lines => {}
            spanwright_gis::Role::Points => {}
            spanwright_gis::Role::Areas => {}
            spanwright_gis::Role::Table => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + Eq
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Role>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Shape) {
        match value {
            spanwright_gis::Shape::Point => {}
            spanwright_gis::Shape::Line => {}
            spanwright_gis::Shape::Polygon => {}
            spanwright_gis::Shape::Mixed => {}
            spanwright_gis::Shape::Table => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Shape>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Source) {
        match value {
            spanwright_gis::Source { path, layer, crs, encoding, x, y, z, header, swap_xy, units, .. } => {
                let _: *const std::path::PathBuf = path;
                let _: *const Option<String> = layer;
                let _: *const Option<String> = crs;
                let _: *const Option<String> = encoding;
                let _: *const Option<String> = x;
                let _: *const Option<String> = y;
                let _: *const Option<String> = z;
                let _: *const Option<bool> = header;
                let _: *const Option<bool> = swap_xy;
                let _: *const Option<String> = units;
            }
        }
    }
};
const _: () = {
    fn call<__S>(__self: &spanwright_gis::Source, __serializer: __S) -> std::result::Result<__S::Ok, __S::Error>
    where
        __S: serde::Serializer,
    {
        spanwright_gis::Source::serialize(__self, __serializer)
    }
};
const _: () = {
    fn call<'de, __D>(__deserializer: __D) -> std::result::Result<spanwright_gis::Source, __D::Error>
    where
        __D: serde::Deserializer<'de>,
    {
        spanwright_gis::Source::deserialize(__deserializer)
    }
};
const _: () = {
    fn call(path: impl std::convert::Into<std::path::PathBuf>) -> spanwright_gis::Source {
        spanwright_gis::Source::new(path)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Source) -> Vec<std::path::PathBuf> {
        spanwright_gis::Source::files(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe
                + std::str::FromStr<Err = spanwright_gis::Error>,
        >() {
        }
        has::<spanwright_gis::Source>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Terrain) {
        match value {
            spanwright_gis::Terrain { .. } => {}
        }
    }
};
const _: () = {
    fn call(
        source: &spanwright_gis::Source,
        options: &spanwright_gis::ReadOptions,
        sites: &[geo::Coord],
        crs: &spanwright_gis::Crs,
    ) -> spanwright_gis::Result<spanwright_gis::Terrain> {
        spanwright_gis::Terrain::read(source, options, sites, crs)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Terrain, site: usize) -> bool {
        spanwright_gis::Terrain::covers(this, site)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Terrain, site: usize) -> Option<f64> {
        spanwright_gis::Terrain::elevation(this, site)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_gis::Terrain,
        from: usize,
        to: usize,
    ) -> impl std::iter::Iterator<Item = (f64, f64)> {
        spanwright_gis::Terrain::profile(this, from, to)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Terrain, from: usize, to: usize, share: f64) -> Option<f64> {
        spanwright_gis::Terrain::between(this, from, to, share)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Terrain, from: usize, to: usize) -> f64 {
        spanwright_gis::Terrain::unknown_share(this, from, to)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Send + Sync + std::fmt::Debug + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Terrain>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::Value) {
        match value {
            spanwright_gis::Value::Null => {}
            spanwright_gis::Value::Boolean { 0: field_0 } => {
                let _: *const bool = field_0;
            }
            spanwright_gis::Value::Integer { 0: field_0 } => {
                let _: *const i64 = field_0;
            }
            spanwright_gis::Value::Real { 0: field_0 } => {
                let _: *const f64 = field_0;
            }
            spanwright_gis::Value::Text { 0: field_0 } => {
                let _: *const String = field_0;
            }
        }
    }
};
const _: () = {
    fn call(unit: &str) -> Option<f64> {
        spanwright_gis::Value::metres_of(unit)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Value) -> bool {
        spanwright_gis::Value::has_unit(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Value, per_metre: bool) -> std::result::Result<Option<f64>, String> {
        spanwright_gis::Value::price(this, per_metre)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Value) -> Option<std::borrow::Cow<'this, str>> {
        spanwright_gis::Value::text(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Value) -> std::result::Result<Option<f64>, String> {
        spanwright_gis::Value::number(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Value) -> std::result::Result<Option<u32>, String> {
        spanwright_gis::Value::count(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::Value) -> std::result::Result<Option<bool>, String> {
        spanwright_gis::Value::flag(this)
    }
};
const _: () = {
    fn implements<T: std::convert::Into<spanwright_gis::Value>>() {
        fn has<T: std::convert::Into<spanwright_gis::Value>, Type: From<Option<T>>>() {}
        has::<T, spanwright_gis::Value>();
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + From<&'static str>
                + From<String>
                + From<bool>
                + From<f64>
                + From<i32>
                + From<i64>
                + From<u32>
                + From<u64>
                + From<usize>
                + PartialEq
                + Send
                + Sync
                + serde::Serialize
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::Value>();
    }
};
const _: () = {
    fn members(value: &spanwright_gis::WriteOptions) {
        match value {
            spanwright_gis::WriteOptions { crs, usual_crs, overwrite, inputs, coverage, presentation, .. } => {
                let _: *const Option<spanwright_gis::Crs> = crs;
                let _: *const Option<spanwright_gis::Crs> = usual_crs;
                let _: *const bool = overwrite;
                let _: *const Vec<std::path::PathBuf> = inputs;
                let _: *const Option<spanwright_gis::Raster> = coverage;
                let _: *const spanwright_gis::Presentation = presentation;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_gis::WriteOptions, target: &std::path::Path) -> spanwright_gis::Result<()> {
        spanwright_gis::WriteOptions::check_not_input(this, target)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_gis::WriteOptions>();
    }
};
const _: () = {
    fn call(path: &std::path::Path, options: &spanwright_gis::WriteOptions) -> spanwright_gis::Result<()> {
        spanwright_gis::check_output(path, options)
    }
};
const _: () = {
    fn call<'a>(word: &str, known: impl std::iter::IntoIterator<Item = &'a str>) -> Option<&'a str> {
        spanwright_gis::closest(word, known)
    }
};
const _: () = {
    fn call(
        path: &std::path::Path,
        options: &spanwright_gis::ReadOptions,
    ) -> spanwright_gis::Result<Vec<spanwright_gis::LayerInfo>> {
        spanwright_gis::list_layers(path, options)
    }
};
const _: () = {
    fn call(
        source: &spanwright_gis::Source,
        role: spanwright_gis::Role,
        options: &spanwright_gis::ReadOptions,
    ) -> spanwright_gis::Result<spanwright_gis::Layer> {
        spanwright_gis::read(source, role, options)
    }
};
const _: () = {
    fn call(
        roads: &spanwright_gis::Source,
        options: &spanwright_gis::ReadOptions,
    ) -> spanwright_gis::Result<Vec<spanwright_gis::Layer>> {
        spanwright_gis::read_osm_barriers(roads, options)
    }
};
const _: () = {
    fn call(path: &std::path::Path) -> spanwright_gis::Result<String> {
        spanwright_gis::read_text(path)
    }
};
const _: () = {
    fn call(
        points: &mut [geo::Coord],
        from: &spanwright_gis::Crs,
        to: &spanwright_gis::Crs,
    ) -> spanwright_gis::Result<()> {
        spanwright_gis::transform(points, from, to)
    }
};
const _: () = {
    fn call() {
        spanwright_gis::use_bundled_data()
    }
};
const _: () = {
    fn call(
        path: &std::path::Path,
        document: &spanwright_gis::Document,
        options: &spanwright_gis::WriteOptions,
    ) -> spanwright_gis::Result<Vec<std::path::PathBuf>> {
        spanwright_gis::write(path, document, options)
    }
};
const _: () = {
    fn call(path: &std::path::Path, bytes: &[u8]) -> spanwright_gis::Result<()> {
        spanwright_gis::write_atomically(path, bytes)
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Anchor) {
        match value {
            spanwright_planner::Anchor { at, column, id, .. } => {
                let _: *const Option<spanwright_planner::Position> = at;
                let _: *const Option<String> = column;
                let _: *const Option<String> = id;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Anchor>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::BusinessFigures) {
        match value {
            spanwright_planner::BusinessFigures {
                npv,
                irr_percent,
                payback_years,
                grant_needed,
                years,
                discount_percent,
                areas_not_paying,
                maximised,
                ..
            } => {
                let _: *const f64 = npv;
                let _: *const Option<f64> = irr_percent;
                let _: *const Option<f64> = payback_years;
                let _: *const f64 = grant_needed;
                let _: *const u32 = years;
                let _: *const f64 = discount_percent;
                let _: *const usize = areas_not_paying;
                let _: *const bool = maximised;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::BusinessFigures>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Calibration) {
        match value {
            spanwright_planner::Calibration { links, loss_at_1m_db, path_loss_exponent, shadowing_db, .. } => {
                let _: *const usize = links;
                let _: *const f64 = loss_at_1m_db;
                let _: *const f64 = path_loss_exponent;
                let _: *const Option<f64> = shadowing_db;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Calibration>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Changes) {
        match value {
            spanwright_planner::Changes { length_m, sites, .. } => {
                let _: *const f64 = length_m;
                let _: *const usize = sites;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + PartialEq
                + Send
                + Sync
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Changes>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Design) {
        match value {
            spanwright_planner::Design { summary, layers, crs, record, coverage, .. } => {
                let _: *const spanwright_planner::Summary = summary;
                let _: *const Vec<spanwright_gis::Layer> = layers;
                let _: *const Option<spanwright_gis::Crs> = crs;
                let _: *const Vec<(String, String)> = record;
                let _: *const Option<spanwright_gis::Raster> = coverage;
            }
        }
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Design,
        baseline: &spanwright_planner::Design,
    ) -> spanwright_planner::Result<spanwright_planner::Difference> {
        spanwright_planner::Design::difference_from(this, baseline)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Design, layer: &str, index: usize) -> Vec<(&'static str, usize)> {
        spanwright_planner::Design::route(this, layer, index)
    }
};
const _: () = {
    fn call(file: &std::path::Path) -> spanwright_planner::Result<spanwright_planner::Design> {
        spanwright_planner::Design::load(file)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Design, name: &str) -> Option<&'this spanwright_gis::Layer> {
        spanwright_planner::Design::layer(this, name)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Design) -> spanwright_gis::Presentation {
        spanwright_planner::Design::presentation(this)
    }
};
const _: () = {
    fn call(
        this: spanwright_planner::Design,
        path: &std::path::Path,
        options: &spanwright_gis::WriteOptions,
    ) -> spanwright_planner::Result<Vec<std::path::PathBuf>> {
        spanwright_planner::Design::write(this, path, options)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Design>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::DesignStore) {
        match value {
            spanwright_planner::DesignStore { .. } => {}
        }
    }
};
const _: () = {
    fn call(project: &std::path::Path) -> spanwright_planner::DesignStore {
        spanwright_planner::DesignStore::beside(project)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::DesignStore, file: &std::path::Path) -> bool {
        spanwright_planner::DesignStore::holds(this, file)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::DesignStore,
        design: &spanwright_planner::Design,
    ) -> spanwright_planner::Result<std::path::PathBuf> {
        spanwright_planner::DesignStore::add(this, design)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::DesignStore,
        project: &spanwright_planner::Project,
    ) -> spanwright_planner::Result<()> {
        spanwright_planner::DesignStore::save(this, project)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::DesignStore>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Difference) {
        match value {
            spanwright_planner::Difference { added, removed, layers, .. } => {
                let _: *const spanwright_planner::Changes = added;
                let _: *const spanwright_planner::Changes = removed;
                let _: *const Vec<spanwright_gis::Layer> = layers;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Difference>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Edit) {
        match value {
            spanwright_planner::Edit::Place { role, at } => {
                let _: *const spanwright_planner::Role = role;
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::Move { role, id, to } => {
                let _: *const spanwright_planner::Role = role;
                let _: *const u32 = id;
                let _: *const spanwright_planner::Position = to;
            }
            spanwright_planner::Edit::ForceRoute { at } => {
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::ForbidRoute { at } => {
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::PinCabinet { at } => {
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::PinTerminal { at } => {
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::Include { premise } => {
                let _: *const u32 = premise;
            }
            spanwright_planner::Edit::Exclude { premise } => {
                let _: *const u32 = premise;
            }
            spanwright_planner::Edit::PinRelay { at } => {
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::BanRelay { at } => {
                let _: *const spanwright_planner::Position = at;
            }
            spanwright_planner::Edit::Area { ring } => {
                let _: *const Vec<spanwright_planner::Position> = ring;
            }
            spanwright_planner::Edit::MoveDrop { premise, to } => {
                let _: *const u32 = premise;
                let _: *const spanwright_planner::Position = to;
            }
            spanwright_planner::Edit::SetHomes { premise, homes } => {
                let _: *const u32 = premise;
                let _: *const u32 = homes;
            }
            spanwright_planner::Edit::DrawRoute { line } => {
                let _: *const Vec<spanwright_planner::Position> = line;
            }
            spanwright_planner::Edit::DrawBarrier { line } => {
                let _: *const Vec<spanwright_planner::Position> = line;
            }
            spanwright_planner::Edit::Anchored { edit, was } => {
                let _: *const Box<spanwright_planner::Edit> = edit;
                let _: *const spanwright_planner::Anchor = was;
            }
            _ => {}
        }
    }
};
const _: () = {
    fn call<__S>(__self: &spanwright_planner::Edit, __serializer: __S) -> std::result::Result<__S::Ok, __S::Error>
    where
        __S: serde::Serializer,
    {
        spanwright_planner::Edit::serialize(__self, __serializer)
    }
};
const _: () = {
    fn call<'de, __D>(__deserializer: __D) -> std::result::Result<spanwright_planner::Edit, __D::Error>
    where
        __D: serde::Deserializer<'de>,
    {
        spanwright_planner::Edit::deserialize(__deserializer)
    }
};
const _: () = {
    fn call(name: &str, include: bool) -> spanwright_planner::Edit {
        spanwright_planner::Edit::of_building(name, include)
    }
};
const _: () = {
    fn call(name: &str, by_number: impl std::ops::Fn(u32) -> spanwright_planner::Edit) -> spanwright_planner::Edit {
        spanwright_planner::Edit::naming(name, by_number)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Edit>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Error) {
        match value {
            spanwright_planner::Error::Gis { 0: field_0 } => {
                let _: *const spanwright_gis::Error = field_0;
            }
            spanwright_planner::Error::Setting { key, message } => {
                let _: *const String = key;
                let _: *const String = message;
            }
            spanwright_planner::Error::Project { message } => {
                let _: *const String = message;
            }
            spanwright_planner::Error::Solver { 0: field_0 } => {
                let _: *const spanwright_steiner::Error = field_0;
            }
            spanwright_planner::Error::Cancelled => {}
            _ => {}
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Error) -> bool {
        spanwright_planner::Error::is_bad_input(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: From<spanwright_gis::Error>
                + From<spanwright_steiner::Error>
                + Send
                + Sync
                + std::error::Error
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Error>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Figures) {
        match value {
            spanwright_planner::Figures::Ftth { 0: field_0 } => {
                let _: *const spanwright_planner::FtthFigures = field_0;
            }
            spanwright_planner::Figures::Wsn { 0: field_0 } => {
                let _: *const spanwright_planner::WsnFigures = field_0;
            }
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Figures>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::FtthFigures) {
        match value {
            spanwright_planner::FtthFigures {
                premises,
                homes,
                length_m,
                cost_per_home,
                revenue,
                profit,
                pon,
                connecting_cost,
                business,
                phases,
                ..
            } => {
                let _: *const std::collections::BTreeMap<String, usize> = premises;
                let _: *const spanwright_planner::Homes = homes;
                let _: *const spanwright_planner::Lengths = length_m;
                let _: *const Option<f64> = cost_per_home;
                let _: *const Option<f64> = revenue;
                let _: *const Option<f64> = profit;
                let _: *const Option<spanwright_planner::PonFigures> = pon;
                let _: *const Option<f64> = connecting_cost;
                let _: *const Option<spanwright_planner::BusinessFigures> = business;
                let _: *const Vec<spanwright_planner::PhaseFigures> = phases;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::FtthFigures>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Guess) {
        match value {
            spanwright_planner::Guess { source, role, .. } => {
                let _: *const spanwright_gis::Source = source;
                let _: *const Option<spanwright_planner::Role> = role;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Guess>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Guesses) {
        match value {
            spanwright_planner::Guesses { job, guesses, .. } => {
                let _: *const spanwright_planner::Job = job;
                let _: *const Vec<spanwright_planner::Guess> = guesses;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Guesses>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Homes) {
        match value {
            spanwright_planner::Homes { total, connected, .. } => {
                let _: *const u64 = total;
                let _: *const u64 = connected;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Homes>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Inputs) {
        match value {
            spanwright_planner::Inputs { .. } => {}
        }
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        project: &spanwright_planner::Project,
    ) -> spanwright_planner::Result<Vec<spanwright_planner::Edit>> {
        spanwright_planner::Inputs::anchor_edits(this, project)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Inputs) -> Option<&'static str> {
        spanwright_planner::Inputs::credit(this)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        job: spanwright_planner::Job,
    ) -> std::collections::BTreeMap<String, String> {
        spanwright_planner::Inputs::likely_columns(this, job)
    }
};
const _: () = {
    fn call(
        project: &spanwright_planner::Project,
        allow_remote: bool,
    ) -> spanwright_planner::Result<spanwright_planner::Inputs> {
        spanwright_planner::Inputs::read(project, allow_remote)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Inputs, project: &spanwright_planner::Project) -> bool {
        spanwright_planner::Inputs::cover(this, project)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        role: spanwright_planner::Role,
    ) -> Option<&'this spanwright_gis::Layer> {
        spanwright_planner::Inputs::layer(this, role)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        project: &spanwright_planner::Project,
        previous: Option<&[spanwright_gis::Layer]>,
        monitor: &spanwright_planner::Monitor,
    ) -> spanwright_planner::Result<spanwright_planner::Design> {
        spanwright_planner::Inputs::design(this, project, previous, monitor)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        project: &spanwright_planner::Project,
        previous: Option<&[spanwright_gis::Layer]>,
        monitor: &spanwright_planner::Monitor,
    ) -> spanwright_planner::Result<spanwright_planner::Design> {
        spanwright_planner::Inputs::draft(this, project, previous, monitor)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        project: &spanwright_planner::Project,
    ) -> spanwright_planner::Result<Vec<spanwright_gis::Layer>> {
        spanwright_planner::Inputs::preview(this, project)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        project: &spanwright_planner::Project,
    ) -> spanwright_planner::Result<Vec<spanwright_steiner::Method>> {
        spanwright_planner::Inputs::methods(this, project)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Inputs,
        project: &spanwright_planner::Project,
    ) -> spanwright_planner::Result<spanwright_steiner::Problem> {
        spanwright_planner::Inputs::problem(this, project)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Send + Sync + std::fmt::Debug + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Inputs>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Job) {
        match value {
            spanwright_planner::Job::Ftth => {}
            spanwright_planner::Job::Wsn => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Job>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Lengths) {
        match value {
            spanwright_planner::Lengths { trench, drop, fibre, .. } => {
                let _: *const f64 = trench;
                let _: *const f64 = drop;
                let _: *const f64 = fibre;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Lengths>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Monitor) {
        match value {
            spanwright_planner::Monitor { .. } => {}
        }
    }
};
const _: () = {
    fn call(
        observer: impl std::ops::Fn(&spanwright_planner::Progress) + Send + Sync + 'static,
    ) -> spanwright_planner::Monitor {
        spanwright_planner::Monitor::new(observer)
    }
};
const _: () = {
    fn call(
        this: spanwright_planner::Monitor,
        sketcher: impl std::ops::Fn(spanwright_gis::Layer) + Send + Sync + 'static,
    ) -> spanwright_planner::Monitor {
        spanwright_planner::Monitor::with_sketches(this, sketcher)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Monitor) {
        spanwright_planner::Monitor::abandon(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Monitor) {
        spanwright_planner::Monitor::cancel(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Monitor) -> bool {
        spanwright_planner::Monitor::is_cancelled(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Monitor, stage: &'static str) {
        spanwright_planner::Monitor::stage(this, stage)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Monitor) -> spanwright_steiner::Control {
        spanwright_planner::Monitor::control(this)
    }
};
const _: () = {
    fn implements() {
        fn has<Type: Clone + Default + Send + Sync + std::fmt::Debug + std::marker::Unpin>() {}
        has::<spanwright_planner::Monitor>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::PhaseFigures) {
        match value {
            spanwright_planner::PhaseFigures { homes, cost, .. } => {
                let _: *const u64 = homes;
                let _: *const f64 = cost;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::PhaseFigures>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::PonFigures) {
        match value {
            spanwright_planner::PonFigures {
                cabinets,
                splitters,
                fill_percent,
                worst_loss_db,
                budget_db,
                terminals,
                terminal_fill_percent,
                hub_ports,
                ..
            } => {
                let _: *const usize = cabinets;
                let _: *const u32 = splitters;
                let _: *const f64 = fill_percent;
                let _: *const f64 = worst_loss_db;
                let _: *const f64 = budget_db;
                let _: *const usize = terminals;
                let _: *const f64 = terminal_fill_percent;
                let _: *const u32 = hub_ports;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::PonFigures>();
    }
};
const _: () = {
    fn same(value: spanwright_planner::Position) -> [f64; 2] {
        value
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Progress) {
        match value {
            spanwright_planner::Progress { stage, seconds, cost, lower_bound, .. } => {
                let _: *const &'static str = stage;
                let _: *const f64 = seconds;
                let _: *const Option<f64> = cost;
                let _: *const Option<f64> = lower_bound;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Progress>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Project) {
        match value {
            spanwright_planner::Project {
                job, crs, start_from, result, inputs, settings, edits, scenarios, ..
            } => {
                let _: *const spanwright_planner::Job = job;
                let _: *const Option<String> = crs;
                let _: *const Option<std::path::PathBuf> = start_from;
                let _: *const Option<std::path::PathBuf> = result;
                let _: *const std::collections::BTreeMap<spanwright_planner::Role, spanwright_gis::Source> = inputs;
                let _: *const spanwright_planner::Settings = settings;
                let _: *const Vec<spanwright_planner::Edit> = edits;
                let _: *const Vec<spanwright_planner::Scenario> = scenarios;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Project) -> std::collections::BTreeSet<std::path::PathBuf> {
        spanwright_planner::Project::stored_designs(this)
    }
};
const _: () = {
    fn call(path: &std::path::Path) -> spanwright_planner::Result<spanwright_planner::Project> {
        spanwright_planner::Project::open(path)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Project, path: &std::path::Path) -> spanwright_planner::Result<()> {
        spanwright_planner::Project::save(this, path)
    }
};
const _: () = {
    fn call(job: spanwright_planner::Job) -> spanwright_planner::Project {
        spanwright_planner::Project::new(job)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this spanwright_planner::Project,
        name: &str,
    ) -> spanwright_planner::Result<spanwright_planner::Project> {
        spanwright_planner::Project::scenario(this, name)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Project) -> Vec<std::path::PathBuf> {
        spanwright_planner::Project::input_paths(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Project>();
    }
};
const _: () = {
    fn same<T>(value: spanwright_planner::Result<T>) -> std::result::Result<T, spanwright_planner::Error> {
        value
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Role) {
        match value {
            spanwright_planner::Role::Roads => {}
            spanwright_planner::Role::Buildings => {}
            spanwright_planner::Role::Hubs => {}
            spanwright_planner::Role::Ducts => {}
            spanwright_planner::Role::Poles => {}
            spanwright_planner::Role::Barriers => {}
            spanwright_planner::Role::Area => {}
            spanwright_planner::Role::Sensors => {}
            spanwright_planner::Role::Gateways => {}
            spanwright_planner::Role::Candidates => {}
            spanwright_planner::Role::Terrain => {}
            spanwright_planner::Role::Obstacles => {}
            spanwright_planner::Role::GatewaySites => {}
            spanwright_planner::Role::Woods => {}
            spanwright_planner::Role::Measurements => {}
            spanwright_planner::Role::Addresses => {}
            spanwright_planner::Role::Cabinets => {}
            spanwright_planner::Role::Chambers => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::cmp::Ord
                + std::cmp::PartialOrd
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Role>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Scenario) {
        match value {
            spanwright_planner::Scenario { name, start_from, result, settings, edits, .. } => {
                let _: *const String = name;
                let _: *const Option<std::path::PathBuf> = start_from;
                let _: *const Option<std::path::PathBuf> = result;
                let _: *const spanwright_planner::Settings = settings;
                let _: *const Vec<spanwright_planner::Edit> = edits;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Scenario>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Settings) {
        match value {
            spanwright_planner::Settings {
                architecture,
                solver,
                prices,
                buildings,
                drops,
                streets,
                poles,
                capacity,
                revenue,
                target,
                pon,
                business,
                phases,
                pack,
                radio,
                relays,
                sensors,
                gateways,
                obstacles,
                measurements,
                interference,
                traffic,
                battery,
                coverage,
                steering,
                columns,
                output,
                ..
            } => {
                let _: *const spanwright_planner::settings::Architecture = architecture;
                let _: *const spanwright_steiner::Options = solver;
                let _: *const spanwright_planner::settings::Prices = prices;
                let _: *const spanwright_planner::settings::Buildings = buildings;
                let _: *const spanwright_planner::settings::Drops = drops;
                let _: *const spanwright_planner::settings::Streets = streets;
                let _: *const spanwright_planner::settings::Poles = poles;
                let _: *const spanwright_planner::settings::Capacity = capacity;
                let _: *const spanwright_planner::settings::Revenue = revenue;
                let _: *const spanwright_planner::settings::Target = target;
                let _: *const spanwright_planner::settings::Pon = pon;
                let _: *const spanwright_planner::settings::Business = business;
                let _: *const spanwright_planner::settings::Phases = phases;
                let _: *const spanwright_planner::settings::Pack = pack;
                let _: *const spanwright_planner::settings::Radio = radio;
                let _: *const spanwright_planner::settings::Relays = relays;
                let _: *const spanwright_planner::settings::Sensors = sensors;
                let _: *const spanwright_planner::settings::Gateways = gateways;
                let _: *const spanwright_planner::settings::Obstacles = obstacles;
                let _: *const spanwright_planner::settings::Measurements = measurements;
                let _: *const spanwright_planner::settings::Interference = interference;
                let _: *const spanwright_planner::settings::Traffic = traffic;
                let _: *const spanwright_planner::settings::Battery = battery;
                let _: *const spanwright_planner::settings::Coverage = coverage;
                let _: *const spanwright_planner::settings::Steering = steering;
                let _: *const spanwright_planner::settings::Columns = columns;
                let _: *const spanwright_planner::settings::Output = output;
            }
        }
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_planner::Settings,
        key: &str,
        typed: &str,
    ) -> spanwright_planner::Result<()> {
        spanwright_planner::Settings::set(this, key, typed)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_planner::Settings,
        path: &std::path::Path,
    ) -> spanwright_planner::Result<()> {
        spanwright_planner::Settings::merge_file(this, path)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Settings) -> spanwright_planner::Result<()> {
        spanwright_planner::Settings::validate(this)
    }
};
const _: () = {
    fn call(job: spanwright_planner::Job) -> serde_json::Value {
        spanwright_planner::Settings::schema(job)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Settings, job: spanwright_planner::Job) -> String {
        spanwright_planner::Settings::to_toml(this, job)
    }
};
const _: () = {
    fn call() -> String {
        spanwright_planner::Settings::reference()
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_planner::Settings,
        rules: spanwright_planner::settings::Rules,
    ) -> spanwright_planner::Result<()> {
        spanwright_planner::Settings::merge_rules(this, rules)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Settings>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::Summary) {
        match value {
            spanwright_planner::Summary {
                method,
                objective,
                lower_bound,
                gap_percent,
                profit_gap,
                proof,
                solve_seconds,
                stopped_early,
                cost,
                issues,
                notes,
                assumptions,
                columns,
                currency,
                units,
                figures,
                ..
            } => {
                let _: *const String = method;
                let _: *const f64 = objective;
                let _: *const Option<f64> = lower_bound;
                let _: *const Option<f64> = gap_percent;
                let _: *const Option<f64> = profit_gap;
                let _: *const Option<String> = proof;
                let _: *const f64 = solve_seconds;
                let _: *const bool = stopped_early;
                let _: *const std::collections::BTreeMap<String, f64> = cost;
                let _: *const std::collections::BTreeMap<String, usize> = issues;
                let _: *const Vec<String> = notes;
                let _: *const Vec<String> = assumptions;
                let _: *const std::collections::BTreeMap<String, Option<String>> = columns;
                let _: *const Option<String> = currency;
                let _: *const spanwright_planner::settings::Units = units;
                let _: *const spanwright_planner::Figures = figures;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_planner::Summary) -> Vec<(String, String)> {
        spanwright_planner::Summary::lines(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::Summary>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::TradeoffPoint) {
        match value {
            spanwright_planner::TradeoffPoint {
                alpha,
                cost,
                relays,
                lifetime,
                delay_ms,
                goodput,
                battery_days,
                ..
            } => {
                let _: *const f64 = alpha;
                let _: *const f64 = cost;
                let _: *const usize = relays;
                let _: *const Option<f64> = lifetime;
                let _: *const Option<f64> = delay_ms;
                let _: *const Option<f64> = goodput;
                let _: *const Option<f64> = battery_days;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::TradeoffPoint>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::WsnFigures) {
        match value {
            spanwright_planner::WsnFigures {
                sensors,
                relays,
                lifetime,
                delay_ms,
                goodput,
                most_hops,
                over_hop_limit,
                gateways,
                chosen_gateways,
                two_routes,
                battery_days,
                first_to_die,
                overloaded,
                calibration,
                tradeoff,
                ..
            } => {
                let _: *const std::collections::BTreeMap<String, usize> = sensors;
                let _: *const usize = relays;
                let _: *const Option<f64> = lifetime;
                let _: *const Option<f64> = delay_ms;
                let _: *const Option<f64> = goodput;
                let _: *const u32 = most_hops;
                let _: *const usize = over_hop_limit;
                let _: *const usize = gateways;
                let _: *const usize = chosen_gateways;
                let _: *const Option<usize> = two_routes;
                let _: *const Option<f64> = battery_days;
                let _: *const Option<usize> = first_to_die;
                let _: *const usize = overloaded;
                let _: *const Option<spanwright_planner::Calibration> = calibration;
                let _: *const Vec<spanwright_planner::TradeoffPoint> = tradeoff;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::WsnFigures>();
    }
};
const _: () = {
    use spanwright_planner::gis;
};
const _: () = {
    fn call(
        files: &[std::path::PathBuf],
        project: Option<&spanwright_planner::Project>,
    ) -> spanwright_planner::Guesses {
        spanwright_planner::guess_roles(files, project)
    }
};
const _: () = {
    fn call(
        project: &spanwright_planner::Project,
        monitor: &spanwright_planner::Monitor,
    ) -> spanwright_planner::Result<spanwright_planner::Design> {
        spanwright_planner::run(project, monitor)
    }
};
const _: () = {
    fn call(
        job: spanwright_planner::Job,
        folder: &std::path::Path,
    ) -> spanwright_planner::Result<spanwright_planner::Project> {
        spanwright_planner::sample(job, folder)
    }
};
const _: () = {
    use spanwright_planner::settings;
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Architecture) {
        match value {
            spanwright_planner::settings::Architecture::P2p => {}
            spanwright_planner::settings::Architecture::Pon => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Architecture>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Battery) {
        match value {
            spanwright_planner::settings::Battery {
                sensor_mah,
                relay_mah,
                transmit_ma,
                receive_ma,
                sleep_ua,
                acknowledgement_ms,
                listening_percent,
                self_discharge_percent,
                ..
            } => {
                let _: *const f64 = sensor_mah;
                let _: *const f64 = relay_mah;
                let _: *const f64 = transmit_ma;
                let _: *const f64 = receive_ma;
                let _: *const f64 = sleep_ua;
                let _: *const f64 = acknowledgement_ms;
                let _: *const f64 = listening_percent;
                let _: *const f64 = self_discharge_percent;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Battery>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Buildings) {
        match value {
            spanwright_planner::settings::Buildings {
                exclude,
                min_area_m2,
                need_address,
                floor_area_per_home_m2,
                default_homes,
                ..
            } => {
                let _: *const Vec<String> = exclude;
                let _: *const f64 = min_area_m2;
                let _: *const bool = need_address;
                let _: *const Option<f64> = floor_area_per_home_m2;
                let _: *const u32 = default_homes;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Buildings>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Business) {
        match value {
            spanwright_planner::settings::Business {
                monthly_revenue,
                take_up_percent,
                connection_cost,
                drops_up_front,
                monthly_cost,
                upkeep_percent,
                grant,
                grant_per_home,
                discount_percent,
                years,
                maximise_npv,
                ..
            } => {
                let _: *const Option<f64> = monthly_revenue;
                let _: *const Vec<f64> = take_up_percent;
                let _: *const f64 = connection_cost;
                let _: *const bool = drops_up_front;
                let _: *const f64 = monthly_cost;
                let _: *const f64 = upkeep_percent;
                let _: *const f64 = grant;
                let _: *const f64 = grant_per_home;
                let _: *const f64 = discount_percent;
                let _: *const u32 = years;
                let _: *const bool = maximise_npv;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Business>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Capacity) {
        match value {
            spanwright_planner::settings::Capacity {
                trench,
                duct,
                aerial,
                hub,
                homes,
                businesses,
                overflow_per_m,
                ..
            } => {
                let _: *const Option<u32> = trench;
                let _: *const Option<u32> = duct;
                let _: *const Option<u32> = aerial;
                let _: *const Option<u32> = hub;
                let _: *const Option<u32> = homes;
                let _: *const Option<u32> = businesses;
                let _: *const Option<f64> = overflow_per_m;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Capacity>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::ColourCode) {
        match value {
            spanwright_planner::settings::ColourCode::Tia598 => {}
            spanwright_planner::settings::ColourCode::Din => {}
            spanwright_planner::settings::ColourCode::Iec60794 => {}
            spanwright_planner::settings::ColourCode::France => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::ColourCode>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Columns) {
        match value {
            spanwright_planner::settings::Columns {
                id,
                homes,
                businesses,
                building_type,
                levels,
                address,
                street,
                revenue,
                compulsory,
                road_class,
                road_name,
                road_width,
                surface,
                trench_price,
                trench_factor,
                trench_capacity,
                duct_capacity,
                duct_price,
                hub_capacity,
                cabinet_capacity,
                crossing_price,
                ..
            } => {
                let _: *const Option<String> = id;
                let _: *const Option<String> = homes;
                let _: *const Option<String> = businesses;
                let _: *const Option<String> = building_type;
                let _: *const Option<String> = levels;
                let _: *const Option<String> = address;
                let _: *const Option<String> = street;
                let _: *const Option<String> = revenue;
                let _: *const Option<String> = compulsory;
                let _: *const Option<String> = road_class;
                let _: *const Option<String> = road_name;
                let _: *const Option<String> = road_width;
                let _: *const Option<String> = surface;
                let _: *const Option<String> = trench_price;
                let _: *const Option<String> = trench_factor;
                let _: *const Option<String> = trench_capacity;
                let _: *const Option<String> = duct_capacity;
                let _: *const Option<String> = duct_price;
                let _: *const Option<String> = hub_capacity;
                let _: *const Option<String> = cabinet_capacity;
                let _: *const Option<String> = crossing_price;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Columns>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Coverage) {
        match value {
            spanwright_planner::settings::Coverage { raster, cell_m, .. } => {
                let _: *const bool = raster;
                let _: *const Option<f64> = cell_m;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Coverage>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Diffraction) {
        match value {
            spanwright_planner::settings::Diffraction::KnifeEdge => {}
            spanwright_planner::settings::Diffraction::DeltaBullington => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Diffraction>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Drops) {
        match value {
            spanwright_planner::settings::Drops { max_m, choice_m, .. } => {
                let _: *const f64 = max_m;
                let _: *const f64 = choice_m;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Drops>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::DuctAccess) {
        match value {
            spanwright_planner::settings::DuctAccess::Anywhere => {}
            spanwright_planner::settings::DuctAccess::Chambers => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::DuctAccess>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Gateways) {
        match value {
            spanwright_planner::settings::Gateways {
                price,
                choose,
                max_sensors,
                max_sensors_column,
                height_m,
                height_column,
                power_column,
                gain_column,
                sensitivity_column,
                price_column,
                ..
            } => {
                let _: *const f64 = price;
                let _: *const bool = choose;
                let _: *const Option<u32> = max_sensors;
                let _: *const Option<String> = max_sensors_column;
                let _: *const Option<f64> = height_m;
                let _: *const Option<String> = height_column;
                let _: *const Option<String> = power_column;
                let _: *const Option<String> = gain_column;
                let _: *const Option<String> = sensitivity_column;
                let _: *const Option<String> = price_column;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Gateways>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Interference) {
        match value {
            spanwright_planner::settings::Interference {
                sensor_activity,
                foreign_count,
                foreign_dbm,
                foreign_activity,
                capture_db,
                ..
            } => {
                let _: *const f64 = sensor_activity;
                let _: *const u32 = foreign_count;
                let _: *const f64 = foreign_dbm;
                let _: *const f64 = foreign_activity;
                let _: *const f64 = capture_db;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Interference>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Measurements) {
        match value {
            spanwright_planner::settings::Measurements {
                match_m, rssi_column, distance_column, power_column, ..
            } => {
                let _: *const f64 = match_m;
                let _: *const Option<String> = rssi_column;
                let _: *const Option<String> = distance_column;
                let _: *const Option<String> = power_column;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Measurements>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Obstacles) {
        match value {
            spanwright_planner::settings::Obstacles {
                height_m,
                height_column,
                wood_height_m,
                wood_loss_db_per_m,
                wood_max_loss_db,
                ..
            } => {
                let _: *const Option<f64> = height_m;
                let _: *const Option<String> = height_column;
                let _: *const f64 = wood_height_m;
                let _: *const Option<f64> = wood_loss_db_per_m;
                let _: *const f64 = wood_max_loss_db;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Obstacles>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Output) {
        match value {
            spanwright_planner::settings::Output { crs, units, .. } => {
                let _: *const Option<String> = crs;
                let _: *const spanwright_planner::settings::Units = units;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Output>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Pack) {
        match value {
            spanwright_planner::settings::Pack {
                title,
                colour_code,
                colours,
                tube_fibres,
                scale,
                paper,
                base_map,
                ..
            } => {
                let _: *const Option<String> = title;
                let _: *const spanwright_planner::settings::ColourCode = colour_code;
                let _: *const Vec<String> = colours;
                let _: *const u32 = tube_fibres;
                let _: *const u32 = scale;
                let _: *const spanwright_planner::settings::Paper = paper;
                let _: *const bool = base_map;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Pack>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Paper) {
        match value {
            spanwright_planner::settings::Paper::A4 => {}
            spanwright_planner::settings::Paper::A3 => {}
            spanwright_planner::settings::Paper::A2 => {}
            spanwright_planner::settings::Paper::A1 => {}
            spanwright_planner::settings::Paper::Letter => {}
            spanwright_planner::settings::Paper::Tabloid => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Paper>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Phases) {
        match value {
            spanwright_planner::settings::Phases { count, budget, .. } => {
                let _: *const Option<u32> = count;
                let _: *const Option<f64> = budget;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Phases>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Poles) {
        match value {
            spanwright_planner::settings::Poles { max_span_m, lead_in_m, assume_along_roads, .. } => {
                let _: *const f64 = max_span_m;
                let _: *const f64 = lead_in_m;
                let _: *const bool = assume_along_roads;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Poles>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Pon) {
        match value {
            spanwright_planner::settings::Pon {
                standard,
                budget_db,
                least_loss_db,
                split,
                terminal_split,
                unsplit_businesses,
                reach_m,
                cabinet_reach_m,
                drop_reach_m,
                terminals,
                terminal_spare_percent,
                cabinets,
                cables,
                bundles,
                splitter_loss_db,
                spare_percent,
                slack_percent,
                slack_loop_m,
                drum_m,
                chamber_spacing_m,
                drops_per_closure,
                drop_cable_per_m,
                chamber_price,
                port_price,
                attenuator_price,
                splitter_price,
                splice_price,
                closure_price,
                fibre_db_per_km,
                splice_db,
                connector_db,
                connectors,
                reserve_db,
                ..
            } => {
                let _: *const spanwright_planner::settings::Standard = standard;
                let _: *const Option<f64> = budget_db;
                let _: *const Option<f64> = least_loss_db;
                let _: *const u32 = split;
                let _: *const u32 = terminal_split;
                let _: *const bool = unsplit_businesses;
                let _: *const f64 = reach_m;
                let _: *const f64 = cabinet_reach_m;
                let _: *const f64 = drop_reach_m;
                let _: *const std::collections::BTreeMap<u32, f64> = terminals;
                let _: *const f64 = terminal_spare_percent;
                let _: *const std::collections::BTreeMap<u32, f64> = cabinets;
                let _: *const std::collections::BTreeMap<u32, f64> = cables;
                let _: *const std::collections::BTreeMap<u32, f64> = bundles;
                let _: *const std::collections::BTreeMap<u32, f64> = splitter_loss_db;
                let _: *const f64 = spare_percent;
                let _: *const f64 = slack_percent;
                let _: *const f64 = slack_loop_m;
                let _: *const f64 = drum_m;
                let _: *const f64 = chamber_spacing_m;
                let _: *const u32 = drops_per_closure;
                let _: *const f64 = drop_cable_per_m;
                let _: *const f64 = chamber_price;
                let _: *const f64 = port_price;
                let _: *const f64 = attenuator_price;
                let _: *const f64 = splitter_price;
                let _: *const f64 = splice_price;
                let _: *const f64 = closure_price;
                let _: *const f64 = fibre_db_per_km;
                let _: *const f64 = splice_db;
                let _: *const f64 = connector_db;
                let _: *const u32 = connectors;
                let _: *const f64 = reserve_db;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Pon>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Preset) {
        match value {
            spanwright_planner::settings::Preset::Outdoor => {}
            spanwright_planner::settings::Preset::Indoor => {}
            spanwright_planner::settings::Preset::Lora => {}
            spanwright_planner::settings::Preset::Paper => {}
            spanwright_planner::settings::Preset::OutdoorRural => {}
            spanwright_planner::settings::Preset::OutdoorSuburban => {}
            spanwright_planner::settings::Preset::OutdoorUrban => {}
            spanwright_planner::settings::Preset::LoraRural => {}
            spanwright_planner::settings::Preset::LoraSuburban => {}
            spanwright_planner::settings::Preset::LoraUrban => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Preset>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Prices) {
        match value {
            spanwright_planner::settings::Prices {
                currency,
                trench_per_m,
                drop_per_m,
                street_crossing_per_m,
                fibre_per_m,
                business_fibre_per_m,
                duct_per_m,
                aerial_per_m,
                reuse_per_m,
                crossing,
                road_class,
                surface,
                ..
            } => {
                let _: *const Option<String> = currency;
                let _: *const f64 = trench_per_m;
                let _: *const f64 = drop_per_m;
                let _: *const f64 = street_crossing_per_m;
                let _: *const f64 = fibre_per_m;
                let _: *const Option<f64> = business_fibre_per_m;
                let _: *const f64 = duct_per_m;
                let _: *const f64 = aerial_per_m;
                let _: *const f64 = reuse_per_m;
                let _: *const Option<f64> = crossing;
                let _: *const std::collections::BTreeMap<String, f64> = road_class;
                let _: *const std::collections::BTreeMap<String, f64> = surface;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Prices>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Radio) {
        match value {
            spanwright_planner::settings::Radio {
                preset,
                spreading_factor,
                max_spreading_factor,
                bandwidth_khz,
                coding_rate,
                sensor_power_dbm,
                relay_power_dbm,
                gateway_power_dbm,
                antenna_gain_dbi,
                sensitivity_dbm,
                fade_margin_db,
                shadowing_db,
                working_links_percent,
                loss_at_1m_db,
                path_loss_exponent,
                frequency_mhz,
                diffraction,
                earth_radius_factor,
                clutter_height_m,
                obstacle_loss_db,
                ..
            } => {
                let _: *const spanwright_planner::settings::Preset = preset;
                let _: *const u32 = spreading_factor;
                let _: *const Option<u32> = max_spreading_factor;
                let _: *const f64 = bandwidth_khz;
                let _: *const u32 = coding_rate;
                let _: *const Option<f64> = sensor_power_dbm;
                let _: *const Option<f64> = relay_power_dbm;
                let _: *const Option<f64> = gateway_power_dbm;
                let _: *const Option<f64> = antenna_gain_dbi;
                let _: *const Option<f64> = sensitivity_dbm;
                let _: *const Option<f64> = fade_margin_db;
                let _: *const Option<f64> = shadowing_db;
                let _: *const f64 = working_links_percent;
                let _: *const Option<f64> = loss_at_1m_db;
                let _: *const Option<f64> = path_loss_exponent;
                let _: *const Option<f64> = frequency_mhz;
                let _: *const Option<spanwright_planner::settings::Diffraction> = diffraction;
                let _: *const Option<f64> = earth_radius_factor;
                let _: *const Option<f64> = clutter_height_m;
                let _: *const Option<f64> = obstacle_loss_db;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Radio>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Relays) {
        match value {
            spanwright_planner::settings::Relays {
                price,
                alpha,
                max_hops,
                routes,
                sweep,
                spacing_m,
                link_allowance,
                height_m,
                height_column,
                power_column,
                gain_column,
                sensitivity_column,
                price_column,
                ..
            } => {
                let _: *const f64 = price;
                let _: *const f64 = alpha;
                let _: *const Option<u32> = max_hops;
                let _: *const u32 = routes;
                let _: *const bool = sweep;
                let _: *const Option<f64> = spacing_m;
                let _: *const u32 = link_allowance;
                let _: *const Option<f64> = height_m;
                let _: *const Option<String> = height_column;
                let _: *const Option<String> = power_column;
                let _: *const Option<String> = gain_column;
                let _: *const Option<String> = sensitivity_column;
                let _: *const Option<String> = price_column;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Relays>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Revenue) {
        match value {
            spanwright_planner::settings::Revenue { per_home, per_business, .. } => {
                let _: *const Option<f64> = per_home;
                let _: *const Option<f64> = per_business;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Revenue>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Rules) {
        match value {
            spanwright_planner::settings::Rules { name, title, toml, .. } => {
                let _: *const &'static str = name;
                let _: *const &'static str = title;
                let _: *const &'static str = toml;
            }
        }
    }
};
const _: () = {
    const VALUE: &[spanwright_planner::settings::Rules] = spanwright_planner::settings::Rules::ALL;
};
const _: () = {
    fn call(name: &str) -> spanwright_planner::Result<spanwright_planner::settings::Rules> {
        spanwright_planner::settings::Rules::named(name)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Rules>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Sensors) {
        match value {
            spanwright_planner::settings::Sensors {
                price,
                forward,
                height_m,
                height_column,
                power_column,
                gain_column,
                sensitivity_column,
                price_column,
                ..
            } => {
                let _: *const f64 = price;
                let _: *const bool = forward;
                let _: *const Option<f64> = height_m;
                let _: *const Option<String> = height_column;
                let _: *const Option<String> = power_column;
                let _: *const Option<String> = gain_column;
                let _: *const Option<String> = sensitivity_column;
                let _: *const Option<String> = price_column;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Sensors>();
    }
};
const _: () = {
    use spanwright_planner::settings::Settings;
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Sides) {
        match value {
            spanwright_planner::settings::Sides::Centre => {}
            spanwright_planner::settings::Sides::Both => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Sides>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Standard) {
        match value {
            spanwright_planner::settings::Standard::GponBPlus => {}
            spanwright_planner::settings::Standard::GponCPlus => {}
            spanwright_planner::settings::Standard::XgsPonN1 => {}
            spanwright_planner::settings::Standard::XgsPonN2 => {}
            spanwright_planner::settings::Standard::XgsPonE1 => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Standard>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Steering) {
        match value {
            spanwright_planner::settings::Steering { inertia_percent, .. } => {
                let _: *const f64 = inertia_percent;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Steering>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Streets) {
        match value {
            spanwright_planner::settings::Streets {
                sides,
                no_dig,
                not_roads,
                paths,
                width_m,
                default_width_m,
                snap_m,
                gap_m,
                lead_in_m,
                duct_beside_m,
                duct_access,
                stay_in_area,
                ..
            } => {
                let _: *const spanwright_planner::settings::Sides = sides;
                let _: *const Vec<String> = no_dig;
                let _: *const Vec<String> = not_roads;
                let _: *const Vec<String> = paths;
                let _: *const std::collections::BTreeMap<String, f64> = width_m;
                let _: *const f64 = default_width_m;
                let _: *const f64 = snap_m;
                let _: *const f64 = gap_m;
                let _: *const f64 = lead_in_m;
                let _: *const f64 = duct_beside_m;
                let _: *const spanwright_planner::settings::DuctAccess = duct_access;
                let _: *const bool = stay_in_area;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Streets>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Target) {
        match value {
            spanwright_planner::settings::Target { coverage_percent, budget, curve, .. } => {
                let _: *const Option<f64> = coverage_percent;
                let _: *const Option<f64> = budget;
                let _: *const bool = curve;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Target>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Traffic) {
        match value {
            spanwright_planner::settings::Traffic {
                interval_s,
                payload_bytes,
                overhead_bytes,
                duty_cycle_percent,
                channels,
                attempts,
                load,
                frame_ms,
                battery,
                ..
            } => {
                let _: *const Option<f64> = interval_s;
                let _: *const u32 = payload_bytes;
                let _: *const u32 = overhead_bytes;
                let _: *const Option<f64> = duty_cycle_percent;
                let _: *const Option<u32> = channels;
                let _: *const u32 = attempts;
                let _: *const f64 = load;
                let _: *const f64 = frame_ms;
                let _: *const f64 = battery;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Traffic>();
    }
};
const _: () = {
    fn members(value: &spanwright_planner::settings::Units) {
        match value {
            spanwright_planner::settings::Units::Metric => {}
            spanwright_planner::settings::Units::Imperial => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_planner::settings::Units>();
    }
};
const _: () = {
    use spanwright_planner::steiner;
};
const _: () = {
    fn members(value: &spanwright_steiner::Control) {
        match value {
            spanwright_steiner::Control { .. } => {}
        }
    }
};
const _: () = {
    fn call() -> spanwright_steiner::Control {
        spanwright_steiner::Control::new()
    }
};
const _: () = {
    fn call(
        this: spanwright_steiner::Control,
        observer: impl std::ops::Fn(spanwright_steiner::Progress) + Send + Sync + 'static,
    ) -> spanwright_steiner::Control {
        spanwright_steiner::Control::on_progress(this, observer)
    }
};
const _: () = {
    fn call(
        this: spanwright_steiner::Control,
        pause: std::time::Duration,
        viewer: impl std::ops::Fn(Vec<[spanwright_steiner::VertexId; 2]>) + Send + Sync + 'static,
    ) -> spanwright_steiner::Control {
        spanwright_steiner::Control::on_tree(this, pause, viewer)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_steiner::Control) {
        spanwright_steiner::Control::cancel(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_steiner::Control) -> bool {
        spanwright_steiner::Control::is_cancelled(this)
    }
};
const _: () = {
    fn implements() {
        fn has<Type: Clone + Default + Send + Sync + std::fmt::Debug + std::marker::Unpin>() {}
        has::<spanwright_steiner::Control>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Costs) {
        match value {
            spanwright_steiner::Costs { edges, weights, flow, reuse, overflow, missed_prizes, .. } => {
                let _: *const f64 = edges;
                let _: *const f64 = weights;
                let _: *const f64 = flow;
                let _: *const f64 = reuse;
                let _: *const f64 = overflow;
                let _: *const f64 = missed_prizes;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Costs>();
    }
};
const _: () = {
    const VALUE: usize = spanwright_steiner::DEMAND_KINDS;
};
const _: () = {
    fn members(value: &spanwright_steiner::EdgeFlow) {
        match value {
            spanwright_steiner::EdgeFlow { unit_cost, reuse_cost, capacity, kind_capacity, overflow_cost, .. } => {
                let _: *const f64 = unit_cost;
                let _: *const f64 = reuse_cost;
                let _: *const Option<u32> = capacity;
                let _: *const [Option<u32>; 4] = kind_capacity;
                let _: *const Option<f64> = overflow_cost;
            }
        }
    }
};
const _: () = {
    fn call(unit_cost: f64) -> spanwright_steiner::EdgeFlow {
        spanwright_steiner::EdgeFlow::new(unit_cost)
    }
};
const _: () = {
    fn call(this: spanwright_steiner::EdgeFlow, capacity: Option<u32>) -> spanwright_steiner::EdgeFlow {
        spanwright_steiner::EdgeFlow::with_capacity(this, capacity)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::EdgeFlow>();
    }
};
const _: () = {
    fn same(value: spanwright_steiner::EdgeId) -> u32 {
        value
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Effort) {
        match value {
            spanwright_steiner::Effort::Fast => {}
            spanwright_steiner::Effort::Normal => {}
            spanwright_steiner::Effort::Best => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Effort>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Error) {
        match value {
            spanwright_steiner::Error::Invalid { 0: field_0 } => {
                let _: *const String = field_0;
            }
            spanwright_steiner::Error::Disconnected { vertex, other } => {
                let _: *const spanwright_steiner::VertexId = vertex;
                let _: *const spanwright_steiner::VertexId = other;
            }
            spanwright_steiner::Error::Unsuitable { method, limit, suitable } => {
                let _: *const spanwright_steiner::Method = method;
                let _: *const &'static str = limit;
                let _: *const Vec<spanwright_steiner::Method> = suitable;
            }
            spanwright_steiner::Error::Rejected { 0: field_0 } => {
                let _: *const String = field_0;
            }
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::error::Error
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Error>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Fgw) {
        match value {
            spanwright_steiner::Fgw { ratio, random_ratios, roots, .. } => {
                let _: *const f64 = ratio;
                let _: *const u32 = random_ratios;
                let _: *const Option<u32> = roots;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Fgw>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Link) {
        match value {
            spanwright_steiner::Link { edge, from, to, demand, overflows, .. } => {
                let _: *const spanwright_steiner::EdgeId = edge;
                let _: *const spanwright_steiner::VertexId = from;
                let _: *const spanwright_steiner::VertexId = to;
                let _: *const u32 = demand;
                let _: *const bool = overflows;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Link>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::MaxSum) {
        match value {
            spanwright_steiner::MaxSum { depth, reinforcement, prize_multiplier, runs, .. } => {
                let _: *const Option<u32> = depth;
                let _: *const f64 = reinforcement;
                let _: *const f64 = prize_multiplier;
                let _: *const Option<u32> = runs;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::MaxSum>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::MergeRule) {
        match value {
            spanwright_steiner::MergeRule::Random => {}
            spanwright_steiner::MergeRule::RandomEdge => {}
            spanwright_steiner::MergeRule::MinDistance => {}
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::MergeRule>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Method) {
        match value {
            spanwright_steiner::Method::Auto => {}
            spanwright_steiner::Method::Dijkstra => {}
            spanwright_steiner::Method::Sph => {}
            spanwright_steiner::Method::Csph => {}
            spanwright_steiner::Method::Mstg => {}
            spanwright_steiner::Method::Fgw => {}
            spanwright_steiner::Method::FgwRooted => {}
            spanwright_steiner::Method::MaxSum => {}
            spanwright_steiner::Method::Pm => {}
            spanwright_steiner::Method::Psta => {}
            spanwright_steiner::Method::Gka => {}
            spanwright_steiner::Method::Rrpl => {}
            spanwright_steiner::Method::Osrp => {}
            _ => {}
        }
    }
};
const _: () = {
    const VALUE: &[spanwright_steiner::Method] = spanwright_steiner::Method::ALL;
};
const _: () = {
    fn call(this: spanwright_steiner::Method) -> &'static str {
        spanwright_steiner::Method::name(this)
    }
};
const _: () = {
    fn call(this: spanwright_steiner::Method) -> &'static str {
        spanwright_steiner::Method::purpose(this)
    }
};
const _: () = {
    fn call(problem: &spanwright_steiner::Problem) -> Vec<spanwright_steiner::Method> {
        spanwright_steiner::Method::suiting(problem)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Default
                + Eq
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::fmt::Display
                + std::hash::Hash
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe
                + std::str::FromStr<Err = spanwright_steiner::Error>,
        >() {
        }
        has::<spanwright_steiner::Method>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Obstacle) {
        match value {
            spanwright_steiner::Obstacle::Unreachable => {}
            spanwright_steiner::Obstacle::FullEdge { 0: field_0 } => {
                let _: *const spanwright_steiner::EdgeId = field_0;
            }
            spanwright_steiner::Obstacle::FullRoot { 0: field_0 } => {
                let _: *const spanwright_steiner::VertexId = field_0;
            }
            _ => {}
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Obstacle>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Options) {
        match value {
            spanwright_steiner::Options {
                method,
                polish,
                effort,
                time_limit,
                seed,
                tga,
                fgw,
                max_sum,
                pm,
                psta,
                warm_start,
                inertia,
                ..
            } => {
                let _: *const spanwright_steiner::Method = method;
                let _: *const bool = polish;
                let _: *const spanwright_steiner::Effort = effort;
                let _: *const Option<f64> = time_limit;
                let _: *const u64 = seed;
                let _: *const spanwright_steiner::Tga = tga;
                let _: *const spanwright_steiner::Fgw = fgw;
                let _: *const spanwright_steiner::MaxSum = max_sum;
                let _: *const spanwright_steiner::Pm = pm;
                let _: *const spanwright_steiner::Psta = psta;
                let _: *const Option<Vec<spanwright_steiner::EdgeId>> = warm_start;
                let _: *const f64 = inertia;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Options>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Pm) {
        match value {
            spanwright_steiner::Pm { rule, parts, growth, short_iterations, long_iterations, .. } => {
                let _: *const spanwright_steiner::MergeRule = rule;
                let _: *const u32 = parts;
                let _: *const f64 = growth;
                let _: *const u32 = short_iterations;
                let _: *const u32 = long_iterations;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Pm>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Problem) {
        match value {
            spanwright_steiner::Problem { .. } => {}
        }
    }
};
const _: () = {
    fn call(vertex_count: usize) -> spanwright_steiner::Problem {
        spanwright_steiner::Problem::new(vertex_count)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_steiner::Problem) -> usize {
        spanwright_steiner::Problem::vertex_count(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_steiner::Problem) -> usize {
        spanwright_steiner::Problem::edge_count(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem) -> spanwright_steiner::VertexId {
        spanwright_steiner::Problem::add_vertex(this)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_steiner::Problem,
        u: spanwright_steiner::VertexId,
        v: spanwright_steiner::VertexId,
        cost: f64,
    ) -> spanwright_steiner::EdgeId {
        spanwright_steiner::Problem::add_edge(this, u, v, cost)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, edge: spanwright_steiner::EdgeId, cost: f64) {
        spanwright_steiner::Problem::set_cost(this, edge, cost)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_steiner::Problem,
        edge: spanwright_steiner::EdgeId,
        flow: spanwright_steiner::EdgeFlow,
    ) {
        spanwright_steiner::Problem::set_flow(this, edge, flow)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, vertex: spanwright_steiner::VertexId) {
        spanwright_steiner::Problem::require(this, vertex)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, vertex: spanwright_steiner::VertexId) {
        spanwright_steiner::Problem::set_leaf(this, vertex)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, vertex: spanwright_steiner::VertexId, prize: f64) {
        spanwright_steiner::Problem::set_prize(this, vertex, prize)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, vertex: spanwright_steiner::VertexId, weight: f64) {
        spanwright_steiner::Problem::set_weight(this, vertex, weight)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, vertex: spanwright_steiner::VertexId, units: u32) {
        spanwright_steiner::Problem::set_demand(this, vertex, units)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, vertex: spanwright_steiner::VertexId, kind: u8) {
        spanwright_steiner::Problem::set_demand_kind(this, vertex, kind)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_steiner::Problem,
        vertex: spanwright_steiner::VertexId,
        kind: u8,
        units: u32,
    ) {
        spanwright_steiner::Problem::add_demand(this, vertex, kind, units)
    }
};
const _: () = {
    fn call<'this>(this: &'this mut spanwright_steiner::Problem, kind: u8, factor: f64) {
        spanwright_steiner::Problem::set_kind_price(this, kind, factor)
    }
};
const _: () = {
    fn call<'this>(
        this: &'this mut spanwright_steiner::Problem,
        vertex: spanwright_steiner::VertexId,
        capacity: Option<u32>,
    ) {
        spanwright_steiner::Problem::add_root(this, vertex, capacity)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Problem>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Progress) {
        match value {
            spanwright_steiner::Progress { objective, lower_bound, elapsed, .. } => {
                let _: *const f64 = objective;
                let _: *const Option<f64> = lower_bound;
                let _: *const std::time::Duration = elapsed;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Progress>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Psta) {
        match value {
            spanwright_steiner::Psta { rounds, .. } => {
                let _: *const u32 = rounds;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Psta>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Solution) {
        match value {
            spanwright_steiner::Solution {
                links,
                vertices,
                objective,
                costs,
                lower_bound,
                converged,
                unserved,
                elapsed,
                ..
            } => {
                let _: *const Vec<spanwright_steiner::Link> = links;
                let _: *const Vec<spanwright_steiner::VertexId> = vertices;
                let _: *const f64 = objective;
                let _: *const spanwright_steiner::Costs = costs;
                let _: *const Option<f64> = lower_bound;
                let _: *const Option<bool> = converged;
                let _: *const Vec<spanwright_steiner::Unserved> = unserved;
                let _: *const std::time::Duration = elapsed;
            }
        }
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_steiner::Solution) -> Vec<spanwright_steiner::EdgeId> {
        spanwright_steiner::Solution::edges(this)
    }
};
const _: () = {
    fn call<'this>(this: &'this spanwright_steiner::Solution) -> bool {
        spanwright_steiner::Solution::is_optimal(this)
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Solution>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::StpError) {
        match value {
            spanwright_steiner::StpError { line, message, .. } => {
                let _: *const usize = line;
                let _: *const String = message;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Eq
                + PartialEq
                + Send
                + Sync
                + std::error::Error
                + std::fmt::Debug
                + std::fmt::Display
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::StpError>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Tga) {
        match value {
            spanwright_steiner::Tga { path_length, .. } => {
                let _: *const u32 = path_length;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Default
                + PartialEq
                + Send
                + Sync
                + for<'de> serde::Deserialize<'de>
                + schemars::JsonSchema
                + serde::Serialize
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Tga>();
    }
};
const _: () = {
    fn members(value: &spanwright_steiner::Unserved) {
        match value {
            spanwright_steiner::Unserved { vertex, obstacle, .. } => {
                let _: *const spanwright_steiner::VertexId = vertex;
                let _: *const spanwright_steiner::Obstacle = obstacle;
            }
        }
    }
};
const _: () = {
    fn implements() {
        fn has<
            Type: Clone
                + Copy
                + Eq
                + PartialEq
                + Send
                + Sync
                + std::fmt::Debug
                + std::marker::Unpin
                + std::panic::RefUnwindSafe
                + std::panic::UnwindSafe,
        >() {
        }
        has::<spanwright_steiner::Unserved>();
    }
};
const _: () = {
    fn same(value: spanwright_steiner::VertexId) -> u32 {
        value
    }
};
const _: () = {
    fn call(
        problem: &spanwright_steiner::Problem,
        edges: &[spanwright_steiner::EdgeId],
    ) -> std::result::Result<spanwright_steiner::Solution, spanwright_steiner::Error> {
        spanwright_steiner::evaluate(problem, edges)
    }
};
const _: () = {
    fn call(
        input: impl std::io::Read,
    ) -> std::result::Result<spanwright_steiner::Problem, spanwright_steiner::StpError> {
        spanwright_steiner::read_stp(input)
    }
};
const _: () = {
    fn call(
        problem: &spanwright_steiner::Problem,
        options: &spanwright_steiner::Options,
        control: &spanwright_steiner::Control,
    ) -> std::result::Result<spanwright_steiner::Solution, spanwright_steiner::Error> {
        spanwright_steiner::solve(problem, options, control)
    }
};
const _: () = {
    fn call(problem: &spanwright_steiner::Problem, output: impl std::io::Write) -> std::io::Result<()> {
        spanwright_steiner::write_stp(problem, output)
    }
};
