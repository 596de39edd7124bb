"""The plugin's zip, and how it finds and starts the command."""

import configparser
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from processing.core.ProcessingConfig import ProcessingConfig
from pytest import approx
from qgis.core import QgsProcessingException
from support import Log, run, village, village_cost

CONTACTS = {
    "email": "plugin@example.org",
    "tracker": "https://example.org/issues?q=a%20b&c",
    "repository": "https://example.org/code",
}


@pytest.fixture
def choose_command():
    yield lambda path: ProcessingConfig.setSettingValue("SPANWRIGHT_COMMAND", str(path))
    ProcessingConfig.setSettingValue("SPANWRIGHT_COMMAND", "")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Links the command into an empty home. `which` takes only text, as on Windows before Python 3.12."""
    command, which = shutil.which("spanwright"), shutil.which

    def link(name):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).symlink_to(command)
        return str(tmp_path / name)

    def which_at_home(name):
        return which(name) if name.startswith(str(tmp_path)) else None

    monkeypatch.setattr(shutil, "which", which_at_home)
    monkeypatch.delenv("CARGO_HOME", raising=False)
    for variable, folder in {"HOME": "", "PATH": "bin", "LOCALAPPDATA": "Local", "PROGRAMFILES": "Programs"}.items():
        monkeypatch.setenv(variable, str(tmp_path / folder))
    return link


@pytest.mark.parametrize(
    ("system", "name"),
    [
        ("linux", "bin/spanwright"),
        ("linux", ".cargo/bin/spanwright"),
        ("win32", "bin/spanwright.exe"),
        ("win32", ".cargo/bin/spanwright.exe"),
        ("win32", "Local/Spanwright/spanwright.exe"),
        ("win32", "Programs/Spanwright/spanwright.exe"),
        ("darwin", "Applications/Spanwright.app/Contents/MacOS/spanwright"),
    ],
)
def test_the_command_is_found_in_the_usual_folders(install, system, name):
    from spanwright.locate import find

    with pytest.raises(QgsProcessingException, match="not on PATH, nor in .*cargo.*Settings > Options"):
        find(system)
    assert install(name) == find(system)


def test_the_command_is_found_by_the_setting(install, choose_command, tmp_path):
    choose_command(tmp_path)
    with pytest.raises(QgsProcessingException, match="is not a program.*Settings > Options"):
        run("ftth", village())
    choose_command(install("my tools"))
    assert run("ftth", village())["TOTAL_COST"] == approx(village_cost(), abs=1)


@pytest.mark.parametrize(
    ("system", "prefix", "data", "kept"),
    [
        ("darwin", "/Apps/QGIS.app/Contents/MacOS", "/grids:/Apps/QGIS.app/Contents/Resources/proj", "/grids"),
        ("linux", "/opt/conda", "/opt/conda/share/proj", None),
        ("linux", "/usr", "/usr/local/share/proj", "/usr/local/share/proj"),
        ("win32", "/OSGeo4W", "/OSGeo4W/share/proj", "/OSGeo4W/share/proj"),
    ],
)
def test_the_command_gets_the_users_data_for_proj_and_not_that_of_qgis(monkeypatch, system, prefix, data, kept):
    from spanwright.environment import for_command

    monkeypatch.setenv("PROJ_DATA", data)
    assert for_command(prefix, system).get("PROJ_DATA") == kept


def test_the_command_does_not_load_the_drivers_of_qgis(tmp_path, monkeypatch):
    (tmp_path / "gdal_Foreign.so").write_text("for another GDAL")
    monkeypatch.setenv("GDAL_DRIVER_PATH", str(tmp_path))
    run("ftth", village(), log := Log())
    assert log.stages and not any("gdal_Foreign" in stage for stage in log.stages)


def package(path, **contacts):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PLUGIN_")}
    environment.update({f"PLUGIN_{key.upper()}": value for key, value in contacts.items()})
    script = Path(__file__).parents[2] / "scripts" / "package-plugin"
    return subprocess.run([script, path], env=environment, capture_output=True, text=True)


def contacts_in(path):
    metadata = configparser.ConfigParser()
    with zipfile.ZipFile(path) as archive:
        metadata.read_string(archive.read("spanwright/metadata.txt").decode())
    return {key: value for key, value in metadata["general"].items() if key in (*CONTACTS, "homepage")}


def test_the_zip_has_the_contacts_of_the_environment_and_no_others(tmp_path):
    assert "PLUGIN_EMAIL PLUGIN_TRACKER PLUGIN_REPOSITORY" in package(tmp_path / "none.zip").stderr
    assert contacts_in(tmp_path / "none.zip") == {}
    assert "PLUGIN_" not in package(tmp_path / "all.zip", **CONTACTS).stderr
    assert contacts_in(tmp_path / "all.zip") == {**CONTACTS, "homepage": CONTACTS["repository"]}


@pytest.mark.parametrize("key", CONTACTS)
def test_a_malformed_contact_is_refused(tmp_path, key):
    refusal = package(tmp_path / "a.zip", **{key: CONTACTS[key] + "\nversion=9"})
    assert refusal.returncode == 1 and f"error: PLUGIN_{key.upper()} is" in refusal.stderr
    assert not (tmp_path / "a.zip").exists()
