import json
import os

import pytest

from catalog.search import index, segment_merges
from tests.support.nodes import wait_until

# The engine merges when it has this many segments of a size.
SEGMENTS_MERGED = 8
PARTS = ("idx", "pos", "term", "store", "fast", "fieldnorm")


def segments(folder):
    return {path.stem for path in folder.glob("*.term")}


@pytest.fixture
def folder(tmp_path):
    writer = index.create_index(tmp_path).writer(15_000_000, 1)
    writer.add_json('{"id": 1}')
    writer.commit()
    writer.wait_merging_threads()
    assert segments(tmp_path) and not segment_merges.is_merging(tmp_path)
    return tmp_path


def test_a_real_merge_is_seen_from_its_first_files(tmp_path):
    writer = index.create_index(tmp_path).writer(100_000_000, 1)
    for segment in range(SEGMENTS_MERGED):
        for number in range(2000):
            words = " ".join(f"{segment}-{number}-{word}" for word in range(30))
            writer.add_json(json.dumps({"id": number, "all": words}))
        writer.commit()
    wait_until(lambda: len(segments(tmp_path)) != SEGMENTS_MERGED)
    # On a busy machine it may be over already.
    is_seen = segment_merges.is_merging(tmp_path)
    stores = {path.stem for path in tmp_path.glob("*.store")}
    assert is_seen or stores >= segments(tmp_path)
    writer.wait_merging_threads()
    assert len(segments(tmp_path)) == 1
    assert not segment_merges.is_merging(tmp_path)


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("state", ["not begun", "begun"])
def test_a_segment_is_being_written_whichever_part_comes_last(folder, part, state):
    [path] = folder.glob(f"*.{part}")
    if state == "begun":
        path.write_bytes(b"")
    else:
        path.unlink()
    assert segment_merges.is_merging(folder)


def test_what_a_failed_merge_left_is_no_merge(folder):
    [path] = folder.glob("*.store")
    path.unlink()
    for path in folder.iterdir():
        os.utime(path, (0, 0))
    assert not segment_merges.is_merging(folder)
