import errno
import os

import pytest

from support import build
from support.reported import CLINIC, ROSTER
from wardplan import InputError
from wardplan.formats.output import check_targets, write_whole


@pytest.mark.parametrize(
    ("names", "person", "message"),
    [
        (["out.pdf"], None, "Cannot tell which format"),
        (["nowhere/out.csv"], None, "there is no folder"),
        (["folder.csv"], None, "not a file"),
        (["folder.csv/../staff.csv"], None, "one of the files being read"),
        (["linked.csv"], None, "one of the files being read"),
        (["out.csv", "folder.csv/../out.csv"], None, "named twice"),
        (["out.ics"], "Anna", "Did you mean Ana"),
        (["out.csv"], "Ana", "only to a calendar"),
    ],
)
def test_targets_are_checked_before_solving(tmp_path, names, person, message):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "staff.csv").touch()
    (tmp_path / "linked.csv").hardlink_to(tmp_path / "staff.csv")
    targets = [tmp_path / name for name in names]
    with pytest.raises(InputError, match=message):
        check_targets(targets, [tmp_path / "staff.csv"], build(**ROSTER), person)


def test_a_clinic_has_no_calendar(tmp_path):
    with pytest.raises(InputError, match="no date"):
        check_targets([tmp_path / "out.ics"], [], build(**CLINIC))


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "out.csv"
    write_whole(path, b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_whole(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


def test_a_private_file_stays_private(tmp_path):
    path = tmp_path / "out.csv"
    path.touch(0o600)
    mode = path.stat().st_mode
    write_whole(path, b"new")
    assert (path.stat().st_mode, path.read_bytes()) == (mode, b"new")
