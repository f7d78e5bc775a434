"""An output is in the format that its name says, and whole."""

import json
import shutil
import subprocess
import sys

import pyogrio
import pytest

from tests.cli_support import rows_of, run
from tests.support import ROOT, SAMPLES, data_file

ENDS = "--source", 1, "--target", 3


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.csv").write_text("from,to,time,toll\n1,2,1.5,5\n1,2,4,1\n2,3,1,1\n")
    (tmp_path / "net_nodes.csv").write_text("id,x,y\n1,500000,5500000\n2,500100,5500000\n3,500200,5500000\n")
    (tmp_path / "pairs.csv").write_text("1,3\n3,1\n")


@pytest.mark.parametrize("words", [("solve", *ENDS), ("batch", "--queries", "pairs.csv")])
def test_each_ending_gives_its_format(capsys, tmp_path, words):
    for name in ("a.GeoJSON", "a.gpkg", "a.tsv", "a.out"):
        assert run(capsys, words[0], "net.csv", *words[1:], "--crs", 25832, "--output", name)[0] == 0
    first, *_ = features = json.loads((tmp_path / "a.GeoJSON").read_bytes())["features"]
    assert (first["properties"]["time"], first["geometry"]["coordinates"][0][0]) == (2.5, 9)
    info = pyogrio.read_info("a.gpkg")
    assert (info["crs"], info["features"]) == ("EPSG:25832", len(features))
    assert len(rows_of((tmp_path / "a.out").read_text())) == len(features)
    assert (tmp_path / "a.tsv").read_text().startswith("source\ttarget\troute\t")


@pytest.mark.parametrize("name", ["a.shp", "a.xlsx", "a.csv.gz", "a.png"])
@pytest.mark.parametrize(
    "words",
    [
        ("solve", "net.csv", *ENDS),
        ("batch", "net.csv", "--random", 2),
        ("compare", "net.csv", *ENDS),
        ("experiment",),
    ],
)
def test_another_formats_ending_is_refused(capsys, tmp_path, words, name):
    status, _, messages = run(capsys, *words, "--output", name)
    assert (status, (tmp_path / name).exists()) == (2, False) and "cannot be written as" in messages


@pytest.mark.parametrize("crs", ["25832", "WGS 84 / UTM zone 32N", "+proj=utm +zone=32 +datum=WGS84"])
def test_a_geopackage_takes_any_spelling_of_a_system(capsys, crs):
    import pyproj

    assert run(capsys, "solve", "net.csv", *ENDS, "--crs", crs, "--output", "a.gpkg")[0] == 0
    assert pyproj.CRS(pyogrio.read_info("a.gpkg")["crs"]).utm_zone == "32N"


def test_limas_geopackage(capsys):
    assert run(capsys, "batch", data_file("gmns/lima/link.csv"), "--random", 1, "--output", "a.gpkg")[0] == 0
    assert pyogrio.read_info("a.gpkg")["crs"] == "EPSG:3735"


@pytest.mark.skipif(sys.platform == "win32", reason="only POSIX limits a file's size")
@pytest.mark.parametrize("flags", [["--output", "rows.csv"], []])
def test_a_batch_on_a_full_disk_ends_on_a_whole_row(tmp_path, flags):
    code = (
        "import resource, sys, bspgui.cli, bspgui; bspgui.prepare(bspgui.read('net.csv'));"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); sys.exit(bspgui.cli.main(sys.argv[1:]))"
    )
    command = [sys.executable, "-c", f"import sys; sys.path.insert(0, {str(ROOT)!r}); {code}"]
    with (tmp_path / ("other" if flags else "rows.csv")).open("w") as output:
        done = subprocess.run(
            [*command, "batch", "net.csv", "--random", "29", *flags],
            stdout=output,
            stderr=subprocess.PIPE,
            text=True,
        )
    text = (tmp_path / "rows.csv").read_text()
    assert done.returncode and "Traceback" not in done.stderr and "too large" in done.stderr
    assert text.endswith("\n") and 800 < len(text) <= 1000


def test_batch_compare_and_convert_open_a_workspace(capsys, tmp_path):
    study = shutil.copytree(SAMPLES / "workspaces-2", tmp_path / "study") / "town.bspgui"
    (tmp_path / "pairs.csv").write_text("1,6\n")

    def fronts(*flags):
        rows = rows_of(run(capsys, "batch", study, "--queries", "pairs.csv", *flags)[1])
        return [(row["length"], row["effort"]) for row in rows]

    assert (fronts(), fronts("--as-saved")) == ([("6", "12"), ("9", "7")], [("9", "7")])
    assert fronts("--as-saved", "--budget", "effort=none") == fronts()
    (row,) = rows_of(run(capsys, "compare", study, "--as-saved", "--algorithms", "corridor")[1])
    assert (row["target"], row["points"], row["question"]) == ("6", "1", "through 5, effort at most 10 min")
    assert run(capsys, "convert", study, "--output", "saved.csv")[0] == 0
    rows = rows_of(run(capsys, "solve", "saved.csv", "--source", 1, "--target", 6)[1])
    assert [(row["length"], row["effort"]) for row in rows] == fronts()


def test_compare_heeds_a_files_budget_and_a_tolerance(capsys):
    file, flags = data_file("rcsp/rcsp1.txt.gz"), ("--source", 1, "--target", 100)
    size = len(rows_of(run(capsys, "solve", file, *flags)[1]))
    flags += ("--algorithms", "corridor,bS", "--repetitions", 1)
    assert [row["points"] for row in rows_of(run(capsys, "compare", file, *flags)[1])] == [str(size)] * 2
    status, table, messages = run(
        capsys, "compare", file, *flags, "--budget", "resource1=none", "--tolerance", 0.3
    )
    assert (status, {row["tolerance"] for row in rows_of(table)}) == (0, {"0.3"})
    assert "agree within the tolerance" in messages
