//! The ids in an `.osm.pbf` file. The messages have only those fields of `fileformat.proto` and `osmformat.proto`.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use flate2::bufread::ZlibDecoder;
use prost::Message;

use super::element::Element;
use crate::{Error, Result};

/// The format allows no larger block.
const LARGEST_BLOCK: u64 = 32 << 20;

#[derive(Message)]
struct BlobHeader {
    #[prost(string, tag = "1")]
    kind: String,
    #[prost(uint32, tag = "3")]
    size: u32,
}

#[derive(Message)]
struct Blob {
    #[prost(bytes = "vec", tag = "1")]
    raw: Vec<u8>,
    #[prost(bytes = "vec", tag = "3")]
    zlib: Vec<u8>,
}

#[derive(Message)]
struct Block {
    #[prost(message, optional, tag = "1")]
    strings: Option<Strings>,
    #[prost(bytes = "vec", repeated, tag = "2")]
    groups: Vec<Vec<u8>>,
}

#[derive(Message)]
struct Strings {
    #[prost(bytes = "vec", repeated, tag = "1")]
    all: Vec<Vec<u8>>,
}

#[derive(Message)]
struct NodeGroup {
    #[prost(message, repeated, tag = "1")]
    plain: Vec<Nodes>,
    #[prost(message, optional, tag = "2")]
    dense: Option<Nodes>,
}

/// One node or many, each id as the step from the one before.
#[derive(Message)]
struct Nodes {
    #[prost(sint64, repeated, tag = "1")]
    steps: Vec<i64>,
}

#[derive(Message)]
struct WayGroup {
    #[prost(message, repeated, tag = "3")]
    ways: Vec<Way>,
}

#[derive(Message)]
struct Way {
    #[prost(int64, tag = "1")]
    id: i64,
    #[prost(uint32, repeated, tag = "2")]
    keys: Vec<u32>,
    #[prost(sint64, repeated, tag = "8")]
    steps: Vec<i64>,
}

type Scanned<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Visits the ways that have the tag `key`, or without a key the nodes.
pub(super) fn scan(file: &Path, key: Option<&str>, visit: &mut dyn FnMut(Element)) -> Result<()> {
    let mut input = BufReader::new(File::open(file).map_err(|error| Error::unreadable(file, &error))?);
    let mut blocks = || -> Scanned {
        while !input.fill_buf()?.is_empty() {
            let mut size = [0; 4];
            input.read_exact(&mut size)?;
            let header = BlobHeader::decode(&*take(&mut input, u32::from_be_bytes(size).into())?)?;
            let blob = Blob::decode(&*take(&mut input, header.size.into())?)?;
            if header.kind == "OSMData" {
                let bytes =
                    if blob.zlib.is_empty() { blob.raw } else { take(ZlibDecoder::new(&*blob.zlib), u64::MAX)? };
                scan_block(&Block::decode(&*bytes)?, key, visit)?;
            }
        }
        Ok(())
    };
    blocks().map_err(|error| Error::damaged(file, error))
}

fn take(input: impl Read, most: u64) -> Scanned<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(most.min(LARGEST_BLOCK)).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn ids(steps: &[i64]) -> impl Iterator<Item = i64> {
    steps.iter().scan(0_i64, |id, &step| {
        *id = id.wrapping_add(step);
        Some(*id)
    })
}

fn scan_block(block: &Block, key: Option<&str>, visit: &mut dyn FnMut(Element)) -> Scanned {
    for group in &block.groups {
        if let Some(key) = key {
            let strings = block.strings.as_ref().map_or(&[][..], |strings| &strings.all);
            let is_key = |&index: &u32| strings.get(index as usize).is_some_and(|text| text == key.as_bytes());
            for way in WayGroup::decode(&**group)?.ways.iter().filter(|way| way.keys.iter().any(is_key)) {
                visit(Element::Way { id: way.id, nodes: &ids(&way.steps).collect::<Vec<_>>() });
            }
        } else {
            let group = NodeGroup::decode(&**group)?;
            group
                .plain
                .iter()
                .chain(&group.dense)
                .flat_map(|nodes| ids(&nodes.steps))
                .map(Element::Node)
                .for_each(&mut *visit);
        }
    }
    Ok(())
}
