"""The file lists of -f."""

import re

import pytest

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.filelist import add_file_list
from rp_bridge.hardware.frontend.sources import Sources


@pytest.fixture
def listed(tmp_path, monkeypatch):
    (tmp_path / "rtl/the headers").mkdir(parents=True)
    for name in ("top.sv", "rtl/a.v", "rtl/b c.v"):
        (tmp_path / name).touch()
    (tmp_path / "rtl/inner.f").write_text("a.v\n")
    monkeypatch.chdir(tmp_path)

    def read(text, encoding="utf-8"):
        (tmp_path / "rtl/all.f").write_bytes(text.encode(encoding))
        sources = Sources()
        add_file_list(sources, tmp_path / "rtl/all.f")
        return sources

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_what_simulators_take(listed, tmp_path, monkeypatch, encoding):
    monkeypatch.setenv("RTL", "rtl")
    sources = listed(
        '// Sources\r\n+incdir+rtl+"${RTL}/the headers"\r\n+define+A+W=4 -DB -sv\r\n'
        '# One\r\ntop.sv /* two */ "b c.v"\r\n-F inner.f\r\nrtl\\a.v',
        encoding,
    )
    paths = [*sources.files, *sources.include_folders]
    names = [str(path.resolve().relative_to(tmp_path)) for path in paths]
    assert names == ["top.sv", "rtl/b c.v", "rtl/a.v", "rtl/a.v", "rtl", "rtl/the headers"]
    assert sources.defines == ["A", "W=4", "B"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("top.sv\nabsent.v", "all.f:2: absent.v does not exist"),
        ("-f all.f", "includes itself"),
        ("$NEVER_SET/a.v", "all.f:1: the environment variable NEVER_SET is not set"),
        ("-timescale=1ns/1ps", "all.f:1: the option -timescale=1ns/1ps is not supported"),
        ("-f", "-f needs an argument"),
    ],
)
def test_faults_name_their_line(listed, text, message):
    with pytest.raises(BridgeError, match=re.escape(message)):
        listed(text)
