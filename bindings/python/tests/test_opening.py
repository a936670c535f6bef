import errno
import os
import struct
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import swfgeom

HEADER_SIZE = 8
END, SHOW_FRAME, PLACE_OBJECT_2, IMPORT_ASSETS_2 = 0, 1, 26, 71
HAS_CHARACTER = 0x02


def tag(code, body=b""):
    return struct.pack("<H", code << 6 | len(body)) + body


def importing_movie():
    """A movie that places the symbol Radar of hud.swf at depth 1."""
    body = b"\0" + struct.pack("<HH", 30 << 8, 1)
    body += tag(IMPORT_ASSETS_2, b"hud.swf\0\1\0" + struct.pack("<HH", 1, 7) + b"Radar\0")
    body += tag(PLACE_OBJECT_2, struct.pack("<BHH", HAS_CHARACTER, 1, 7))
    body += tag(SHOW_FRAME) + tag(END)
    return b"FWS\x08" + struct.pack("<I", HEADER_SIZE + len(body)) + body


def truncated_movie():
    file = Path("hud.swf").read_bytes()
    return b"FWS" + file[3:HEADER_SIZE] + zlib.decompress(file[HEADER_SIZE:])[:-101]


def test_paths_and_bytes_open_alike():
    file = Path("hud.swf").read_bytes()
    Path("-").write_bytes(file)
    for source in ["hud.swf", Path("hud.swf"), "-", file, bytearray(file), memoryview(file)]:
        assert bytes(swfgeom.open(source)) == file


def test_imports_come_from_a_folder_or_from_memory(doc):
    movie = importing_movie()
    Path("menu.swf").write_bytes(movie)
    assert swfgeom.open(movie).object("@1").kind == "import"
    for menu in [
        swfgeom.open("menu.swf", imports="."),
        swfgeom.open(movie, imports=Path()),
        swfgeom.open(movie, files={"interface/HUD.swf": bytes(doc)}),
    ]:
        assert menu.object("@1").bounds == doc.scene("Radar:").root.bounds


def test_a_missing_import_is_a_warning(capfd):
    Path("empty").mkdir()
    Path("menu.swf").write_bytes(importing_movie())
    for source in ["menu.swf", importing_movie()]:
        with pytest.warns(swfgeom.SwfgeomWarning, match="the import `hud.swf` is not in empty"):
            swfgeom.open(source, imports="empty")
    assert capfd.readouterr().err == ""


def test_a_damaged_movie_warns_and_is_saved_only_by_force():
    movie = truncated_movie()
    with pytest.warns(swfgeom.SwfgeomWarning, match="damaged"):
        doc = swfgeom.open(movie)
    assert doc.info().damage
    with pytest.raises(swfgeom.FormatError, match="damaged"):
        doc.save("out.swf")
    assert not Path("out.swf").exists()
    with pytest.warns(swfgeom.SwfgeomWarning):
        assert bytes(swfgeom.open(movie, force=True)) == movie
    with pytest.raises(swfgeom.FormatError, match="damaged"):
        swfgeom.open(movie, strict=True)


def test_failures_have_their_own_types():
    with pytest.raises(FileNotFoundError, match=r"missing\.swf") as missing:
        swfgeom.open("missing.swf")
    assert os.name != "posix" or missing.value.errno == errno.ENOENT
    with pytest.raises(FileNotFoundError, match="nowhere"):
        swfgeom.open("hud.swf", imports="nowhere")
    with pytest.raises(swfgeom.FormatError):
        swfgeom.open(b"not a movie")
    with pytest.raises(swfgeom.LimitError):
        swfgeom.open("hud.swf", max_objects=3).scene()
    with pytest.raises(ValueError, match="code page"):
        swfgeom.open("hud.swf", encoding="klingon")
    with pytest.raises(TypeError, match="colour"):
        swfgeom.open("hud.swf", colour=1)


def test_numpy_is_optional():
    code = "import sys; sys.modules['numpy'] = None; import swfgeom; "
    code += "print(swfgeom.open('hud.swf').object('hud/health').world.tx)"
    assert float(subprocess.check_output([sys.executable, "-c", code])) == 32


@pytest.mark.skipif(os.name != "posix", reason="needs a named pipe")
def test_the_gil_is_released():
    # The movie arrives only if a second thread runs while `open` waits for it.
    os.mkfifo("pipe")
    code = """
import pathlib, swfgeom, threading
def send():
    pathlib.Path("pipe").write_bytes(pathlib.Path("hud.swf").read_bytes())
threading.Thread(target=send).start()
print(swfgeom.open("pipe").info().frames)
"""
    assert int(subprocess.check_output([sys.executable, "-c", code], timeout=120)) == 60


def test_threads_share_a_document(doc):
    def work(_):
        doc.edit("hud/health", move=(1, 0))
        return len(doc.scene())

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(16))) == {len(doc.scene())}
    assert doc.changes() == ["hud/health moved 16, 0"]
