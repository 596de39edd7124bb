//! The calls into GDAL that its safe wrapper lacks: undecoded text, curves and whole coordinate arrays.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char};
use std::ptr;

use gdal::spatial_ref::SpatialRef;
use gdal::vector::{Defn, Feature as OgrFeature, Geometry as OgrGeometry};
use gdal_sys::OGRwkbGeometryType as Wkb;
use gdal_sys::{OGRFieldSubType, OGRFieldType, OGRGeometryH};
use geo::{Coord, Geometry, GeometryCollection, LineString, MultiLineString, MultiPoint, MultiPolygon, Polygon};

use crate::{Column, ColumnKind, Feature, Value};

/// Drops the vertical part of a coordinate system.
pub(crate) fn flatten(reference: &mut SpatialRef) {
    // SAFETY: the handle is live, and the name may be null.
    unsafe { gdal_sys::OSRDemoteTo2D(reference.to_c_hsrs(), ptr::null()) };
}

pub(crate) fn columns(definition: &Defn, decode: &mut impl FnMut(&[u8]) -> String) -> Vec<Column> {
    let column = |index: usize| {
        // SAFETY: the index is below the count of fields, and the definition outlives what is borrowed from it.
        unsafe {
            let field = gdal_sys::OGR_FD_GetFieldDefn(definition.c_defn(), index as i32);
            let kind = match gdal_sys::OGR_Fld_GetType(field) {
                _ if gdal_sys::OGR_Fld_GetSubType(field) == OGRFieldSubType::OFSTBoolean => ColumnKind::Boolean,
                OGRFieldType::OFTInteger | OGRFieldType::OFTInteger64 => ColumnKind::Integer,
                OGRFieldType::OFTReal => ColumnKind::Real,
                _ => ColumnKind::Text,
            };
            Column { name: decode(bytes(gdal_sys::OGR_Fld_GetNameRef(field))), kind }
        }
    };
    (0..definition.fields().count()).map(column).collect()
}

pub(crate) fn values(feature: &OgrFeature, columns: &[Column], decode: &mut impl FnMut(&[u8]) -> String) -> Vec<Value> {
    let value = |(column, index): (&Column, i32)| {
        // SAFETY: GDAL checks the index, and the text is copied before the next call can replace it.
        unsafe {
            let handle = feature.c_feature();
            if gdal_sys::OGR_F_IsFieldSetAndNotNull(handle, index) == 0 {
                return Value::Null;
            }
            match column.kind {
                ColumnKind::Boolean => Value::Boolean(gdal_sys::OGR_F_GetFieldAsInteger(handle, index) != 0),
                ColumnKind::Integer => Value::Integer(gdal_sys::OGR_F_GetFieldAsInteger64(handle, index)),
                ColumnKind::Real => Value::Real(gdal_sys::OGR_F_GetFieldAsDouble(handle, index)),
                ColumnKind::Text => Value::Text(decode(bytes(gdal_sys::OGR_F_GetFieldAsString(handle, index)))),
            }
        }
    };
    columns.iter().zip(0..).map(value).collect()
}

/// A feature without values, at the place of one of GDAL's.
pub(crate) fn locate_feature(feature: &OgrFeature) -> Feature {
    // SAFETY: the geometry is null or lives as long as its feature.
    unsafe { locate(gdal_sys::OGR_F_GetGeometryRef(feature.c_feature())) }
}

pub(crate) fn locate_geometry(geometry: &OgrGeometry) -> Feature {
    // SAFETY: the handle is live while it is borrowed.
    unsafe { locate(geometry.c_geometry()) }
}

/// `text` must be null or a C string that outlives the result.
unsafe fn bytes<'a>(text: *const c_char) -> &'a [u8] {
    if text.is_null() { &[] } else { unsafe { CStr::from_ptr(text) }.to_bytes() }
}

/// `handle` must be null or live.
unsafe fn locate(handle: OGRGeometryH) -> Feature {
    if handle.is_null() {
        return Feature::without_geometry();
    }
    unsafe {
        if gdal_sys::OGR_G_HasCurveGeometry(handle, 0) == 0 {
            return Feature::located(convert(handle), height(handle)).with_heights(line_heights(handle));
        }
        let linear = gdal_sys::OGR_G_GetLinearGeometry(handle, 0.0, ptr::null_mut());
        if linear.is_null() {
            return Feature::faulty("its curves cannot be turned into lines");
        }
        let feature = Feature::located(convert(linear), None).with_heights(line_heights(linear));
        gdal_sys::OGR_G_DestroyGeometry(linear);
        feature
    }
}

/// `handle` must be live, here and below.
unsafe fn flat_type(handle: OGRGeometryH) -> Wkb::Type {
    unsafe { gdal_sys::OGR_GT_Flatten(gdal_sys::OGR_G_GetGeometryType(handle)) }
}

unsafe fn members(handle: OGRGeometryH) -> impl Iterator<Item = OGRGeometryH> {
    let count = unsafe { gdal_sys::OGR_G_GetGeometryCount(handle) };
    (0..count).map(move |index| unsafe { gdal_sys::OGR_G_GetGeometryRef(handle, index) }).filter(|part| !part.is_null())
}

unsafe fn height(handle: OGRGeometryH) -> Option<f64> {
    unsafe {
        match flat_type(handle) {
            Wkb::wkbPoint if gdal_sys::OGR_G_Is3D(handle) != 0 => Some(gdal_sys::OGR_G_GetZ(handle, 0)),
            Wkb::wkbMultiPoint => members(handle).next().and_then(|point| height(point)),
            _ => None,
        }
    }
}

unsafe fn line_heights(handle: OGRGeometryH) -> Vec<f32> {
    unsafe {
        match flat_type(handle) {
            _ if gdal_sys::OGR_G_Is3D(handle) == 0 => Vec::new(),
            Wkb::wkbLineString => {
                (0..gdal_sys::OGR_G_GetPointCount(handle)).map(|at| gdal_sys::OGR_G_GetZ(handle, at) as f32).collect()
            }
            Wkb::wkbMultiLineString => members(handle).flat_map(|line| line_heights(line)).collect(),
            _ => Vec::new(),
        }
    }
}

unsafe fn vertices(handle: OGRGeometryH) -> Vec<Coord> {
    unsafe {
        if gdal_sys::OGR_G_IsEmpty(handle) != 0 {
            return Vec::new();
        }
        let mut pairs = vec![[0.0_f64; 2]; gdal_sys::OGR_G_GetPointCount(handle) as usize];
        let first = pairs.as_mut_ptr().cast::<f64>();
        let stride = size_of::<[f64; 2]>() as i32;
        if !pairs.is_empty() {
            gdal_sys::OGR_G_GetPoints(handle, first.cast(), stride, first.add(1).cast(), stride, ptr::null_mut(), 0);
        }
        pairs.into_iter().map(Coord::from).collect()
    }
}

unsafe fn convert(handle: OGRGeometryH) -> Geometry {
    unsafe {
        let line = |part| LineString(vertices(part));
        let polygon = |part| {
            let mut rings = members(part).map(line);
            Polygon::new(rings.next().unwrap_or_else(LineString::empty), rings.collect())
        };
        match flat_type(handle) {
            Wkb::wkbPoint => match vertices(handle).first() {
                Some(&point) => Geometry::Point(point.into()),
                None => MultiPoint::empty().into(),
            },
            Wkb::wkbLineString => line(handle).into(),
            Wkb::wkbPolygon | Wkb::wkbTriangle => polygon(handle).into(),
            Wkb::wkbMultiPoint => members(handle).flat_map(|part| vertices(part)).collect::<MultiPoint>().into(),
            Wkb::wkbMultiLineString => MultiLineString(members(handle).map(line).collect()).into(),
            Wkb::wkbMultiPolygon | Wkb::wkbPolyhedralSurface | Wkb::wkbTIN => {
                MultiPolygon(members(handle).map(polygon).collect()).into()
            }
            _ => Geometry::GeometryCollection(GeometryCollection(members(handle).map(|part| convert(part)).collect())),
        }
    }
}
