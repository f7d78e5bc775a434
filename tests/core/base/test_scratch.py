import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from bspgui import InputError
from bspgui.cli import main
from bspgui.core.base.atomic_write import writing_text

WORKING = """
import sys
from bspgui.core.base.atomic_write import writing_text
from bspgui.core.base.scratch import temporary_folder
with temporary_folder(), writing_text(sys.argv[1]), writing_text(sys.argv[2]):
    print(flush=True)
    input()
"""


def test_a_later_run_removes_what_a_killed_one_left_and_nothing_else(tmp_path, monkeypatch, empty_store):
    temporary, documents = tmp_path / "temporary", tmp_path / "documents"
    folders = temporary, empty_store, documents
    for folder in folders:
        folder.mkdir()
        (folder / "bspgui-mine").touch()
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))

    def counts_after_a_run():
        with pytest.raises(SystemExit):
            main(["--help"])
        with writing_text(documents / "bspgui-mine"):
            pass
        return [len(list(folder.iterdir())) for folder in folders]

    command = [sys.executable, "-c", WORKING, empty_store / "a", documents / "b.csv"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        assert counts_after_a_run() == [2, 2, 2]
        other.kill()
    assert counts_after_a_run() == [1, 1, 1]


def test_a_file_that_another_program_holds_is_explained(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", refuse)
    (held := tmp_path / "front.csv").write_text("earlier")
    with held.open(), pytest.raises(InputError, match="open in Excel"), writing_text(held):
        pass
    assert (list(tmp_path.iterdir()), held.read_text()) == ([held], "earlier")
