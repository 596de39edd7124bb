use std::fmt::{self, Write};
use std::fs;
use std::path::Path;

use geo::Rect;
use spanwright_files::{Crs, Raster, Shape, first_bytes, transform};

use super::{VERSION, atlas, coverage, write_other_style, write_style};
use crate::Presentation;
use crate::presentation::markup::Escaped;
use crate::write::placed::view;
use crate::write::{Contents, Placed, Written, geotiff};

/// QGIS drops this comment when it saves, so a project that has it holds none of the user's work.
const MARK: &str = "<!-- Written by Spanwright, and replaced with its GeoPackage until it is saved from QGIS. -->";

pub(in crate::write) fn is_untouched(project: &Path) -> bool {
    first_bytes(project).is_ok_and(|start| String::from_utf8_lossy(&start).contains(MARK))
}

/// Writes a project beside `geopackage` that opens its layers, the topmost first.
pub(in crate::write) fn write(
    geopackage: &Path,
    contents: &Contents,
    layers: &[Placed],
    raster: Option<&Raster>,
    shown: &Presentation,
) -> Written {
    let document = contents.document;
    let mut layers: Vec<&Placed> = layers.iter().collect();
    layers.sort_by_key(|layer| layer.style.rank);
    let file = geopackage.file_name().unwrap_or_default().to_string_lossy();
    let source = |layer: &Placed| Escaped(&format!("./{file}|layername={}", layer.name)).to_string();
    let (title, has_phases) = (Escaped(&document.title), document.layer("phases").is_some());
    let (own_crs, own_view) = (layers.iter().find_map(|layer| layer.crs.as_ref()), view(&layers));
    let (crs, view) = match own_crs.zip(own_view).and_then(|(crs, view)| unsquashed(crs, view)) {
        Some((crs, view)) => (spatial_reference(Some(&crs)), Some(view)),
        None => (spatial_reference(own_crs), own_view),
    };

    let mut xml = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{MARK}\n");
    writeln!(
        xml,
        "<qgis projectname=\"{title}\" version=\"{VERSION}\"><title>{title}</title><projectCrs>{crs}</projectCrs>"
    )?;
    xml.push_str("<layer-tree-group>\n");
    for layer in &layers {
        let checked = if layer.style.symbology.shown { "Qt::Checked" } else { "Qt::Unchecked" };
        let expanded = u8::from(layer.shape != Shape::Polygon && !layer.is_backdrop());
        writeln!(
            xml,
            "<layer-tree-layer id=\"spanwright_{0}\" name=\"{0}\" source=\"{1}\" providerKey=\"ogr\" \
             checked=\"{checked}\" expanded=\"{expanded}\"/>",
            Escaped(layer.name),
            source(layer)
        )?;
    }
    let [image, _] = geotiff::paths(geopackage);
    let image = Escaped(&format!("./{}", image.file_name().unwrap_or_default().to_string_lossy())).to_string();
    if raster.is_some() {
        writeln!(
            xml,
            "<layer-tree-layer id=\"spanwright_raster\" name=\"coverage\" source=\"{image}\" providerKey=\"gdal\" \
             checked=\"Qt::Checked\" expanded=\"1\"/>"
        )?;
    }
    xml.push_str("</layer-tree-group>\n<projectlayers>\n");
    if let Some(raster) = raster {
        writeln!(
            xml,
            "<maplayer type=\"raster\"><id>spanwright_raster</id><layername>coverage</layername>\
             <datasource>{image}</datasource><provider>gdal</provider><srs>{}</srs>{}</maplayer>",
            spatial_reference(Some(&raster.crs)),
            coverage::pipe()
        )?;
    }
    for layer in &layers {
        let name = Escaped(layer.name);
        write!(
            xml,
            "<maplayer type=\"vector\" labelsEnabled=\"1\"><id>spanwright_{name}</id><layername>{name}</layername>"
        )?;
        write!(xml, "<datasource>{}</datasource><provider encoding=\"UTF-8\">ogr</provider>", source(layer))?;
        if !layer.is_table() {
            write!(xml, "<srs>{}</srs>", spatial_reference(layer.crs.as_ref()))?;
            write_style(&mut xml, layer, &layer.style, layer.style.symbology.label.as_ref())?;
            if let Some(style) = layer.style.by_phase().filter(|_| has_phases) {
                xml.push_str("<map-layer-style-manager current=\"default\"><map-layer-style name=\"default\"/><map-layer-style name=\"Phases\">");
                write_other_style(&mut xml, layer, &style, None)?;
                xml.push_str("</map-layer-style></map-layer-style-manager>");
            }
        }
        xml.push_str("</maplayer>\n");
    }
    xml.push_str("</projectlayers>\n");
    if has_phases {
        write_themes(&mut xml, &layers)?;
    }
    atlas::write(&mut xml, &layers, contents.revision, shown)?;
    if let Some(view) = view {
        write_view(&mut xml, view, &crs)?;
    }
    xml.push_str(
        "<properties><Paths><Absolute type=\"bool\">false</Absolute></Paths>\
         <Measure><Ellipsoid type=\"QString\">EPSG:7030</Ellipsoid></Measure>\
         <SpatialRefSys><ProjectionsEnabled type=\"int\">1</ProjectionsEnabled></SpatialRefSys></properties>\n</qgis>\n",
    );
    Ok(fs::write(geopackage.with_extension("qgs"), xml)?)
}

/// The map themes, which switch all layers between their two styles at once.
fn write_themes(xml: &mut String, layers: &[&Placed]) -> fmt::Result {
    xml.push_str("<visibility-presets>");
    for theme in ["Design", "Phases"] {
        write!(xml, "<visibility-preset name=\"{theme}\">")?;
        for layer in layers.iter().filter(|layer| layer.style.symbology.shown && !layer.is_table()) {
            let style = if theme == "Phases" && layer.style.by_phase().is_some() { theme } else { "default" };
            write!(xml, "<layer id=\"spanwright_{}\" style=\"{style}\" visible=\"1\"/>", Escaped(layer.name))?;
        }
        xml.push_str("</visibility-preset>");
    }
    xml.write_str("</visibility-presets>\n")
}

/// Degrees drawn as they are squash a town, so it is shown in Web Mercator, as base maps are.
fn unsquashed(crs: &Crs, view: Rect) -> Option<(Crs, Rect)> {
    let mercator = crs.is_geographic().then(|| Crs::parse("EPSG:3857").ok())??;
    let mut corners = [view.min(), view.max()];
    transform(&mut corners, crs, &mercator).ok()?;
    // False across the 180th meridian, and for NaN at a pole.
    (corners[0].x < corners[1].x).then(|| (mercator, Rect::new(corners[0], corners[1])))
}

fn write_view(xml: &mut String, view: Rect, crs: &str) -> fmt::Result {
    let ((left, bottom), (right, top)) = (view.min().x_y(), view.max().x_y());
    writeln!(
        xml,
        "<mapcanvas name=\"theMapCanvas\"><extent><xmin>{left}</xmin><ymin>{bottom}</ymin><xmax>{right}</xmax>\
         <ymax>{top}</ymax></extent><rotation>0</rotation><destinationsrs>{crs}</destinationsrs></mapcanvas>\n\
         <ProjectViewSettings><DefaultViewExtent xmin=\"{left}\" ymin=\"{bottom}\" xmax=\"{right}\" ymax=\"{top}\">{crs}\
         </DefaultViewExtent></ProjectViewSettings>"
    )
}

pub(super) fn spatial_reference(crs: Option<&Crs>) -> String {
    let Some(crs) = crs else { return String::new() };
    let code = crs.authority().map(|_| crs.to_string()).unwrap_or_default();
    format!("<spatialrefsys><wkt>{}</wkt><authid>{}</authid></spatialrefsys>", Escaped(crs.wkt()), Escaped(&code))
}
