"""Parcels and a price book through the plugin, and the plan sheets that QGIS prints for the pack."""

import os
import subprocess
import zipfile

import processing
import pytest
from qgis.core import QgsProcessingException, QgsVectorLayer

LAYERS = {
    "roads": 'id,wkt\n1,"LINESTRING (500000 6700000,500200 6700000)"\n',
    "buildings": "x,y,row\n500100,6700020,front\n500100,6700050,back\n",
    "hubs": "x,y\n500000,6700000\n",
    "parcels": 'id,wkt\nfront,"POLYGON ((499900 6700005,500300 6700005,'
    '500300 6700035,499900 6700035,499900 6700005))"\n',
}


def village(folder):
    for name, text in LAYERS.items():
        (folder / f"{name}.csv").write_text(text)
        options = ["-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", "-oo", "KEEP_GEOM_COLUMNS=NO"]
        command = ["ogr2ogr", "-a_srs", "EPSG:3067", *options, f"{name}.gpkg", f"{name}.csv"]
        subprocess.run(command, cwd=folder, check=True)
    return {name: str(folder / f"{name}.gpkg") for name in LAYERS}


def test_the_plugin_takes_parcels_and_a_price_book(tmp_path):
    (tmp_path / "book.csv").write_text("code,item,material,labour\nT1,trench,5,25\nD1,drop,1,9\nF1,fibre,0,0\n")
    given = {name.upper(): file for name, file in village(tmp_path).items()}
    given |= {"PRICE_BOOK": str(tmp_path / "book.csv"), "OUTPUT": str(tmp_path / "out.gpkg")}
    results = processing.run("spanwright:ftth", given)
    assert round(results["TOTAL_COST"], -1) == 100 * 30 + 70 * 10
    permits = QgsVectorLayer(f"{tmp_path}/out.gpkg|layername=permits").getFeatures()
    assert [(permit["kind"], permit["name"]) for permit in permits] == [("wayleave", "parcel front")]


def test_the_plugin_filters_a_layer_and_reads_it_by_a_profile(tmp_path):
    (tmp_path / "own.toml").write_text("[columns]\nstatus = 'id'\n[codes.status]\nretired = ['front']\n")
    given = {name.upper(): file for name, file in village(tmp_path).items()} | {"OUTPUT": str(tmp_path / "out.gpkg")}
    results = processing.run("spanwright:ftth", given | {"READING": f"parcels|profile={tmp_path / 'own.toml'}"})
    assert "PERMITS" not in results
    results = processing.run("spanwright:ftth", given | {"READING": "Buildings|where=[row] = 'front'"})
    assert QgsVectorLayer(results["PREMISES"]).featureCount() == 1
    with pytest.raises(QgsProcessingException, match="names no layer"):
        processing.run("spanwright:ftth", given | {"READING": "ducts|where=id = 1"})


def packed(folder, program):
    environment = {name: value for name, value in os.environ.items() if name != "SPANWRIGHT_QGIS_PROCESS"}
    environment |= {"SPANWRIGHT_QGIS_PROCESS": program} if program else {}
    inputs = [f"--{name}={file}" for name, file in village(folder).items()]
    command = ["spanwright", "ftth", *inputs, "--rules=buried-pon", "--set=streets.sides=centre", "--out=a b.zip"]
    subprocess.run(command, cwd=folder, env=environment, check=True)
    with zipfile.ZipFile(folder / "a b.zip") as archive:
        archive.extractall(folder)
        return [name for name in archive.namelist() if ".sheets." in name]


def test_the_pack_holds_its_sheets_with_the_length_and_contents_of_each_trench(tmp_path):
    assert packed(tmp_path, None) == ["a b.sheets.pdf"]
    text = subprocess.run(["pdftotext", "a b.sheets.pdf", "-"], cwd=tmp_path, check=True, capture_output=True).stdout
    assert b"Sheet 1 of 1" in text and b"100 m, " in text and b"/7T" in text


def test_a_pack_that_qgis_cannot_print_says_so_and_is_kept(tmp_path):
    assert packed(tmp_path, "/bin/false") == ["a b.sheets.txt"]
    assert "were not printed" in (tmp_path / "a b.sheets.txt").read_text()
    assert (tmp_path / "a b.xlsx").exists()
