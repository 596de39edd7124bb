"""The JSON keys, files, layers and fields that a build gives for small jobs, each with its type."""

import json
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from osgeo import gdal, ogr

FIXTURES = Path(__file__).parents[1] / "fixtures"

FIBRE = "ftth --roads roads.csv --buildings buildings.csv --hubs hubs.csv --crs local"
PON = f"{FIBRE} --set architecture=pon --set target.curve=true"
RADIO = "wsn --sensors sensors.csv --gateway 0,0 --crs local --sweep"
MESH = "wsn --sensors sensors.csv --crs local --effort fast"
BUSINESS = f"{FIBRE} --set architecture=pon --set business.monthly_revenue=60 --set phases.count=2"
# GeoJSON and KML need a place on the earth.
PLACED = "wsn --sensors placed.csv --gateway 26.95,60.53"
# A key or a layer is recorded only if one of these gives it, so add a job for each that a new release brings.
JOBS = {
    "p2p": f"{FIBRE} --write-graph out/graph.stp --save-project out/job.toml --out out/design.gpkg",
    "profit": f"{FIBRE} --set revenue.per_home=3000 --out out/design.csv",
    "overflow": f"{FIBRE} --set prices.reuse_per_m=1 --set capacity.trench=1 --set capacity.overflow_per_m=1",
    "pon": f"{PON} --out out/design.gpkg",
    "pon-shp": f"{PON} --out out/design.shp",
    "pon-xlsx": f"{PON} --out out/design.xlsx",
    "business": f"{BUSINESS} --out out/design.gpkg",
    "business-shp": f"{BUSINESS} --out out/design.shp",
    "business-xlsx": f"{BUSINESS} --out out/design.xlsx",
    "estate": "run 1a09a93/estate.toml --out out/design.gpkg --out out/design.ofds.json --out out/pack.zip",
    "harbour": "run 1a09a93/harbour.toml --out out/design.gpkg",
    "wsn": f"{RADIO} --out out/design.gpkg",
    "wsn-shp": f"{RADIO} --out out/design.shp",
    "wsn-routes": f"{MESH} --gateway 0,0 --set relays.routes=2 --set relays.max_hops=9 --out out/design.gpkg",
    "wsn-chosen": f"{MESH} --set gateways.price=900 --set sensors.price=40 --coverage --out out/design.gpkg",
    "wsn-surveyed": f"{MESH} --gateway 0,0 --woods woods.csv --measurements links.csv --out out/design.gpkg",
    **{kind: f"{PLACED} --out out/design.{kind}" for kind in ("geojson", "kml", "dxf", "html")},
    "run": "run village.toml --out out/design.gpkg",
    "solve": "solve graph.stp",
    "inspect": "inspect faulty.csv",
}
INPUTS = {
    "placed.csv": "lon,lat\n26.954,60.53\n",
    "woods.csv": 'wkt\n"POLYGON ((100 -50, 130 -50, 130 50, 100 50, 100 -50))"\n',
    "links.csv": "distance_m,rssi_dbm\n10,-61\n20,-67\n30,-73\n40,-75\n60,-78\n90,-84\n",
    "faulty.csv": "lon,lat,name\n26.954,60.53,school\n,,nowhere\n",
    "graph.stp": "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 3\nEND\nSECTION Terminals\nTerminals 2\nT 1\nT 2\nEND\nEOF\n",
}
LAYERED = {".gpkg", ".dbf", ".geojson", ".csv", ".xlsx"}
JSON_TYPES = {bool: "boolean", int: "number", float: "number", str: "text", list: "list", dict: "object"}


def job_outputs(command: Path) -> Iterator[str]:
    gdal.UseExceptions()
    gdal.SetConfigOption("OGR_XLSX_HEADERS", "FORCE")
    for job, words in JOBS.items():
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(shutil.copytree(FIXTURES / "format-1", Path(scratch, "job")))
            (folder / "out").mkdir()
            for name, text in INPUTS.items():
                (folder / name).write_text(text)
            run = subprocess.run([command, *words.split(), "--json"], cwd=folder, capture_output=True, encoding="utf-8")
            if run.returncode != 0:
                raise SystemExit(f"spanwright {words}: status {run.returncode}\n{run.stderr}")
            yield from (f"json {job} {key}" for key in keys(json.loads(run.stdout)))
            for file in (folder / "out").iterdir():
                yield f"file {job} {file.name}"
                if file.suffix in LAYERED:
                    yield from (f"layer {job} {field}" for field in fields(file))


def keys(value: object, path: str = "") -> Iterator[str]:
    if path:
        yield f"{path} {'null' if value is None else JSON_TYPES[type(value)]}"
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        # Lists of plain values, such as the notes, may be empty in one build and not in the next.
        for row in (inner for inner in value if isinstance(inner, dict)):
            yield from keys(row, f"{path}[]")


def fields(file: Path) -> Iterator[str]:
    # Only these formats declare their types. GDAL guesses those of the others from the values.
    typed = file.suffix in (".gpkg", ".dbf")
    dataset = ogr.Open(str(file))
    for layer in dataset:
        yield f"{layer.GetName()} {ogr.GeometryTypeToName(layer.GetGeomType())}" if typed else layer.GetName()
        for field in layer.schema:
            yield f"{layer.GetName()}.{field.GetName()}{f' {field.GetTypeName()}' if typed else ''}"
