"""The server's guards and answers. Every request goes to a studio that the test has started."""

import base64
import http.client
import json
import os
import signal
import subprocess
import sys
import zipfile

import pytest

import cadgears as cg
from cadgears.cli import main
from cadgears.design.parameters import parameters
from cadgears.designfile import loads, template
from cadgears.families import FAMILIES
from cadgears.studio.jobs import lacking
from cadgears.studio.server import LARGEST_REQUEST
from cadgears.studio.values import design_of, shown, state_in
from tests.support import ROOT, example, run_python


def send(port, method, path, body=None, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    headers = {"Content-Type": "application/json"} | {
        name.replace("_", "-"): value for name, value in headers.items()
    }
    try:
        connection.request(method, path, body, headers)
        response = connection.getresponse()
        return response.status, response.read()
    finally:
        connection.close()


@pytest.fixture
def port(studio):
    return studio.server_address[1]


def ask(port, route, **body):
    status, answer = send(port, "POST", f"/api/{route}", json.dumps(body))
    return status, json.loads(answer)


def test_it_listens_on_loopback_and_answers_to_its_own_names(studio, port):
    assert studio.socket.getsockname()[0] == "127.0.0.1"
    for host in (f"127.0.0.1:{port}", f"localhost:{port}"):
        assert send(port, "GET", "/", Host=host)[0] == 200
        assert send(port, "POST", "/api/start", "{}", Host=host, Origin=f"http://{host}")[0] == 200
    assert send(port, "GET", "/", Sec_Fetch_Site="cross-site")[0] == 200


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "other.example:{}"),
        ("Host", "localhost.other.example:{}"),
        ("Host", "127.0.0.1:1"),
        ("Host", ""),
        ("Origin", "http://other.example:{}"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "https://127.0.0.1:{}"),
        ("Origin", "null"),
        ("Sec_Fetch_Site", "cross-site"),
        ("Sec_Fetch_Site", "same-site"),
    ],
)
def test_foreign_names_and_pages_are_refused(port, header, value):
    headers = {header: value.format(port)}
    assert send(port, "GET", "/main.js", **headers)[0] == 403
    assert send(port, "POST", "/api/start", "{}", **headers)[0] == 403


def test_requests_must_be_small_json_of_a_stated_length(port):
    assert send(port, "POST", "/api/start", "{}".ljust(LARGEST_REQUEST))[0] == 200
    assert send(port, "POST", "/api/start", "{}".ljust(3 * LARGEST_REQUEST))[0] == 413
    for length, status in ((LARGEST_REQUEST + 1, 413), ("9" * 5000, 413), (-1, 411), ("x", 411)):
        assert send(port, "POST", "/api/start", Content_Length=str(length))[0] == status
    assert send(port, "POST", "/api/start", Transfer_Encoding="chunked")[0] == 411
    assert send(port, "POST", "/api/start", "{}", Content_Type="text/plain")[0] == 415
    for body in ("", "[]", "[" * 9999, b"\xff", '{"values": {"pins": 3}}', '{"turn": -1}'):
        assert send(port, "POST", "/api/preview", body)[0] == 400


def test_no_request_reads_or_writes_a_path(port, tmp_path):
    own = tmp_path / "own.js"
    own.write_text(template(cg.CycloidalDrive))
    climb = os.path.relpath(own, ROOT / "cadgears/studio/static").replace(os.sep, "/")
    for path in (own.as_posix(), climb, climb.replace("..", "%2e%2e"), "../server.py", "builds/"):
        assert send(port, "GET", f"/{path.lstrip('/')}")[0] == 404
    state = state_in(own.read_text())
    for route in ("open", "save", "build"):
        assert ask(port, route, **state, path=str(tmp_path / "out"))[0] == 400
    assert ask(port, "preview", family=str(own))[1]["findings"][0]["code"] == "UNKNOWN_FAMILY"
    assert list(tmp_path.iterdir()) == [own]


@pytest.mark.parametrize("name", FAMILIES)
def test_each_form_has_every_key_and_its_example_survives_saving(port, name):
    form = ask(port, "start")[1]["families"][name]
    fields = {f["key"]: f for section in form["sections"] for f in section["fields"]}
    # The menu of `motor` stands for the key motor.name.
    assert set(fields) == {p.name for p in parameters(FAMILIES[name])} - {"motor.name"}
    assert all(field["help"] for field in fields.values())
    unit, low, high = (fields["clearance"][key] for key in ("unit", "low", "high"))
    assert (unit, low, high) == ("mm", [0, False], [5, False])
    assert fields["duty.torque"]["low"] == [0, True]
    saved = ask(port, "save", family=name, values=form["example"])[1]
    assert loads(saved) == loads(template(FAMILIES[name]))


@pytest.mark.parametrize("text", ["nan", "1e999", "1,5", "[1,", "[[[]]]", "<b>", "9" * 5000, "\0"])
def test_a_bad_value_is_a_finding_at_its_field(port, text):
    state = state_in(template(cg.CycloidalDrive))
    for key in ("pins", "thickness", "process", "duty.torque"):
        status, answer = ask(port, "preview", **state | {"values": state["values"] | {key: text}})
        assert (status, answer["plan"]) == (200, None)
        assert [finding["field"] for finding in answer["findings"]] == [key]


def test_a_fix_replaces_a_table_whole():
    changes = {"duty": {"torque": 2.5}, "motor": None, "list": [1.0, "a"]}
    finding = cg.Finding(code="A", severity="error", field="", message="", fix="", changes=changes)
    changes = shown([finding], ["pins", "duty.speed", "duty.torque"])[0]["changes"]
    assert changes == {"duty.speed": "", "duty.torque": "2.5", "motor": "", "list": '[1, "a"]'}


def test_files_open_as_typed_or_say_on_which_line_they_are_wrong(port):
    def opened(text, encoding="utf-8"):
        return ask(port, "open", file=base64.b64encode(text.encode(encoding)).decode())

    text = 'family = "cycloidal"\npins = -3\npin_diameter = "3/8 in"\n[duty]\ntorque = 2.0'
    typed = {"pins": "-3", "pin_diameter": "3/8 in", "duty.torque": "2"}
    status, answer = opened(text, "utf-16")
    assert (status, answer["family"], answer["values"]) == (200, "cycloidal", typed)
    assert "(line 2)" in next(f["message"] for f in answer["findings"] if f["field"] == "pins")
    for wrong, words in (
        (text.replace("pins", "pin"), "(line 2)"),
        (f"format = 7\n{text}", "format 7"),
        ("pins = ", "Line 1"),
        ("#" * 65537, "64 kB"),
    ):
        status, answer = opened(wrong)
        assert status == 422
        assert words in answer["message"]
    by_module = "module = 7.5\nlobes = 11\ncorrection = 0.2\npin_coefficient = 0.5\nthickness = 8"
    state = opened(f'family = "cycloidal"\n{by_module}')[1]
    assert design_of(state["family"], state["values"]).pin_circle_diameter == 90
    assert "module" not in state["values"]
    assert "findings" not in state


def test_a_design_without_parts_has_no_success_for_formats_of_parts(port):
    paths = {"family": "path", "values": {"application": "tines"}}
    refused = ask(port, "build", **paths, formats=["step", "stl"])[1]["failed"]
    assert "no STEP or STL file" in refused["message"]
    design = design_of(paths["family"], paths["values"])
    assert lacking(design, ["step", "dxf"]).endswith("there is no STEP file.")
    assert lacking(design, ["csv", "plots"]) == ""
    assert lacking(example(cg.CycloidalDrive), ["step", "urdf"]) == ""
    assert "no URDF model" in lacking(example(cg.CycloidalDisc), ["stl", "urdf"])


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_the_command_prints_its_address_and_stops_on_ctrl_c():
    code = (  # a shell may start its background jobs deaf to Ctrl-C
        "import signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from cadgears.cli import main\n"
        "sys.exit(main(['studio', 'cycloidal', '--pins', '14', '--no-browser']))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        try:
            address, _, port = child.stdout.readline().strip("/\n").rpartition(":")
            assert address == "http://127.0.0.1"
            first = ask(int(port), "start")[1]["first"]
            assert (first["values"]["pins"], first["values"]["thickness"]) == ("14", "8")
        finally:
            child.send_signal(signal.SIGINT)
    assert child.returncode == 0


def test_the_command_explains_misuse(port, capsys):
    for words, said in (
        (["--port", str(port)], "is in use"),
        (["--port", "70000"], "not a port"),
        (["missing.toml"], "no such file"),
        (["--pins", "12"], "needs a design"),
    ):
        assert main(["studio", "--no-browser", *words]) == 2
        assert said in capsys.readouterr().err


def test_a_wheel_holds_the_page_and_the_gallery(tmp_path):
    from hatchling.builders.wheel import WheelBuilder

    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(tmp_path)
    assert (tmp_path / "cadgears/studio/static/vendor/LICENSE").is_file()
    code = (
        "from cadgears.studio import gallery as g\n"
        "print(g.__file__, *sorted(entry['name'] for entry in g.gallery()), sep='\\n')"
    )
    source, *names = run_python("-c", code, cwd=tmp_path).stdout.splitlines()
    assert source.startswith(str(tmp_path))
    assert names == sorted(path.stem for path in ROOT.glob("assemblies/*.toml"))
