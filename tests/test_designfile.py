import codecs
import math
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cadgears as cg
from cadgears.design.parameters import parameters
from cadgears.design.tomltext import decoded, parse
from cadgears.designfile import dumps, loads, template
from tests.support import Turntable

pytestmark = pytest.mark.usefixtures("turntable")

CLEAN = """\
family = "turntable"  # Gr\u00f6\u00dfe
diameter = 40
pegs = 3
mesh_tolerance = "20 \u00b5m"

[duty]
torque = 1.5
"""
MEANT = Turntable(diameter=40, pegs=3, mesh_tolerance=0.02, duty={"torque": 1.5})
VARIANTS = {
    **{name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252")},
    **{name: CLEAN.encode(name) for name in ("utf-16-le", "utf-16-be")},
    "big-endian mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "a mark, then a code page": codecs.BOM_UTF8 + CLEAN.encode("cp1252"),
    "hard spaces in a code page": CLEAN.replace(" ", "\u00a0").encode("cp1252") + b"\x1a",
    "a Japanese comment": "# \u6e1b\u901f\u6a5f\n".encode("cp932") + CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "capitals": CLEAN.replace("\u00b5", "u").upper().encode(),
    "hyphens": CLEAN.replace("_", "-").encode(),
    "hard spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "quoted": CLEAN.replace("3", '"3"').replace("1.5", '"1.5"').encode(),
    "dotted": CLEAN.replace("[duty]\n", "duty.").encode(),
    "format": ('format = "1"\n' + CLEAN).encode(),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_file_means_the_same_however_it_was_saved(variant, tmp_path):
    path = tmp_path / "mein Gr\u00f6\u00dftes.toml"
    path.write_bytes(VARIANTS[variant])
    assert cg.load(path) == cg.load(str(path)) == MEANT


UNICODE = [f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")]


@pytest.mark.parametrize(
    ("comment", "code_page"),
    [
        ("\u00d8 8 \u00b10,1 \u201c\u00bd\u201d", "cp1252"),
        ("\u0420\u0435\u0434\u0443\u043a\u0442\u043e\u0440", "cp1251"),
        ("\u010d\u0165\u017e", "cp1250"),
        ("\u4e0a\u3001\u6e1b\u901f\u6a5f", "cp932"),
        ("\u2554\u2550\u2550\u2557", "cp437"),
        ("1234567890 0.1", "ascii"),
    ],
)
@pytest.mark.parametrize("lines", [1, 60])
@pytest.mark.parametrize("body", ["a=1", "a=12", 'a = "20 \u00b5m"'])
def test_no_comment_and_no_length_misleads_the_decoding(comment, code_page, lines, body):
    """Short files, and those that are mostly comments, mislead a statistical detector."""
    comments = f"# {comment}\n" * lines
    files = [(comments + body).encode(name) for name in ("utf-8", "utf-8-sig", *UNICODE)]
    files += [comments.encode(code_page) + body.encode(name) for name in ("cp1252", "utf-8")]
    for data in files:
        assert parse(decoded(data)) == parse(body), data[:40]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("bore = 1,5", "decimals with a point"),
        ('bore = "1,5"', "decimals with a point"),
        ("bore = 8 mm", "unit in quotes"),
        ("bore = 3/8 in", "unit in quotes"),
        ("bore = .5", "both sides of the point"),
        ("bore =", "Give the key a value"),
        ("bore: 8", "key = value"),
        ("finish = plain", "word in quotes"),
        ("finish = \u201cplain\u201d", "straight quotes"),
        ("diameter = 41", "given twice"),
        ("bore = nan", "finite"),
        ("bore = 2024-01-02", "must be a number"),
        ("Bore-Size = 2", "no such key"),
        ("format = 2", "Upgrade cadgears"),
        ("format = true", "Set format to 1"),
    ],
)
def test_a_slip_is_reported_with_its_line_and_cause(line, words):
    with pytest.raises(cg.DesignError, match=r"(?i)line 3\b") as caught:
        loads(CLEAN.replace("pegs", f"{line}\npegs"))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN + "Torque = 2", "two spellings (lines 7 and 8)"),
        (CLEAN + "speed = -1", "more than 0 (line 8)"),
        (CLEAN + 'material = "pla', "Line 8"),
        (CLEAN.replace("turntable", "turntabel"), "(line 1). Did you mean turntable?"),
        ("", "family: This key is required"),
        ("a = " + "[" * 5000, "deeply nested"),
        ("a." * 50 + "a = 1", "deeply nested"),
        ("a = " + "9" * 5000, "too long"),
        ("#" * 70_000, "larger than 64 kB"),
        ("solid\0\0\0", "not a text file"),
    ],
    ids=lambda text: text[-12:].replace("\0", ""),
)
def test_a_bad_file_is_refused(text, words, tmp_path):
    (tmp_path / "bad.toml").write_text(text, encoding="utf-8")
    with pytest.raises(cg.DesignError, match=re.escape(words)):
        cg.load(tmp_path / "bad.toml")


def test_overrides_join_the_values_before_any_is_validated():
    text = CLEAN.replace("diameter = 40\n", "").replace("pegs = 3", "pegs = 99")
    design = loads(text, {"girth": "100", "pegs": "4", "speed": "60"})
    assert (design.diameter, design.pegs) == (100 / math.pi, 4)
    assert design.duty == cg.Duty(torque=1.5, speed=60)


def test_a_bad_override_is_not_blamed_on_the_file():
    with pytest.raises(cg.DesignError, match="at most 12") as caught:
        loads(CLEAN, {"pegs": "99"})
    assert "line" not in str(caught.value)


@given(st.floats(0.01, 5000), st.none() | st.floats(0, 1))
def test_a_saved_design_loads_back_equal(diameter, friction):
    design = Turntable(diameter=diameter, pegs=3, wall=None, duty={"friction": friction})
    assert loads(dumps(design)) == design


def test_the_template_names_every_key_and_a_real_process(turntable):
    text = template(Turntable)
    assert loads(text) == turntable.replace(process="fdm")
    assert loads(re.sub(r"(?m)^# (\w+ = [^ ])", r"\1", text)) == loads(text)
    assert re.findall(r"(?m)^(?:# )?(\w+) =", text)[2:] == [p.key for p in parameters(Turntable)]
