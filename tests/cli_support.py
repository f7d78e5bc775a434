"""What the tests of `compare`, `batch` and `experiment` share."""

import csv
import io
import os
import shlex
from contextlib import contextmanager

import pytest

from bspgui.cli import main
from tests.support import IS_WINE


def run(capsys, *arguments):
    """The exit status, standard output and the messages."""
    return main(list(map(str, arguments))), *capsys.readouterr()


def words_of(command):
    """As this system's shell would pass them."""
    return next(csv.reader([command], delimiter=" ")) if os.name == "nt" else shlex.split(command)


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def need_dask():
    if IS_WINE:
        pytest.skip("dask waits for Windows' clock to stand still between ticks, and Wine's never does")
    return pytest.importorskip("distributed")


@contextmanager
def local_cluster(workers):
    """Worker processes on loopback alone."""
    with need_dask().LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",  # its health pages, which are served even without a dashboard
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        yield cluster
