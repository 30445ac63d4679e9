"""The command `linform`."""

import bz2
import contextlib
import csv
import gzip
import io
import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import linform as lf
from linform import formats
from linform._cli import main, progress
from linform.backends import Answer, Capabilities, Status, _registry
from support.files import SAMPLES, bits, saved

DIET = "Minimize\n 2 a + 3 b\nSubject To\n need: a + b >= 4\n a <= 3\nEnd\n"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder that holds plan.mps and diet.lp. Gives its exit code, its output and its errors."""
    monkeypatch.chdir(tmp_path)
    saved(tmp_path, SAMPLES["mps"], "plan.mps")
    saved(tmp_path, DIET, "diet.lp")

    def runner(command):
        try:
            code = main(command.split())
        except SystemExit as stop:
            code = stop.code
        return code, *capsys.readouterr()

    return runner


@pytest.fixture
def backend(monkeypatch):
    """Registers a function of the settings as the backend 'fake', for one test."""
    monkeypatch.setattr(_registry, "_loaded", {})

    def register(function):
        fields = {
            "capabilities": Capabilities(integer=True, options=None),
            "solve": lambda self, lp, settings: function(settings),
        }
        lf.register_backend("fake", type("Fake", (), fields)())

    return register


def table(output):
    return dict(map(str.strip, line.split("  ", 1)) for line in output.splitlines() if "  " in line)


@pytest.mark.parametrize("options", ["", "--backend cbc --gap 0", "--backend simplex --form standard --time-limit 50"])
def test_solve(run, options):
    code, output, errors = run(f"solve plan.mps {options}")
    assert (code, [line for line in errors.splitlines() if "running interpreted" not in line]) == (0, [])
    assert (
        table(output).items() >= {"Status": "optimal", "Objective": "23.5", "café": "3.5", "n": "3", "y": "0"}.items()
    )


def test_solve_shows_a_few_of_many_values(run):
    lf.LP.General([1] * 50, [[1] * 50], lb=[0] * 20 + [1] * 30).write("wide.mps")
    output = run("solve wide.mps")[1]
    assert [name for name in table(output) if name[0] == "x"] == [f"x{column}" for column in range(20, 40)]
    assert "30 more, 20 at zero" in output


def test_json(run):
    assert run("solve diet.lp --output out.JSON")[0] == 0
    answer = json.loads(Path("out.JSON").read_text())
    assert (answer["status"], answer["objective"], answer["variables"]) == ("optimal", 9, {"a": 3, "b": 1})
    assert (answer["duals"], answer["activities"]) == ({"need": 3, "r1": -1}, {"need": 4, "r1": 3})
    run("solve plan.mps -o out.JSON")
    answer = json.loads(Path("out.JSON").read_text())
    assert (answer["variables"]["café"], answer["duals"], answer["gap"]) == (3.5, None, 0)


def test_csv_keeps_names_as_text_and_values_exact(run):
    names = ["=1+1", "+a", "-a", "@SUM(A1)", "'a", 'a,"b"', "a;=1", "é"]
    lf.LP.General([1] * 8, [[1] * 8], lb=-1 / 3).write("odd.mps", column_names=names)
    assert run("solve odd.mps -o out.csv")[0] == 0
    text = Path("out.csv").read_text("utf-8-sig")
    header, *lines = csv.reader(io.StringIO(text))
    assert header == ["name", "value"]
    assert lines == [["'" * (place < 5) + name, repr(-1 / 3)] for place, name in enumerate(names)]
    assert '"a;=1"' in text


@pytest.mark.parametrize(
    ("text", "options", "code", "status"),
    [
        (DIET.replace("a <= 3", "a + b <= 3"), "", 3, "infeasible"),
        (DIET.replace("Minimize", "Maximize"), "", 4, "unbounded"),
        (DIET, "-b fake", 6, "time_limit"),
    ],
)
def test_no_optimum_has_its_own_exit_code_and_replaces_an_old_answer(run, backend, text, options, code, status):
    backend(lambda settings: Answer(status=Status.time_limit))
    Path("case.lp").write_text(text)
    Path("out.json").write_text("old")
    result = run(f"solve case.lp -o out.json {options}")
    assert (result[0], table(result[1])["Status"], "Objective" in result[1]) == (code, status, False)
    answer = json.loads(Path("out.json").read_text(), parse_constant=pytest.fail)
    assert (answer["status"], answer["objective"]) == (status, None)


@pytest.mark.parametrize(
    ("status", "point", "code"), [("time_limit", [0, 4], 5), ("interrupted", [0, 4], 130), ("time_limit", None, 7)]
)
def test_exit_codes_of_unfinished_solves(run, backend, monkeypatch, status, point, code):
    backend(lambda settings: Answer(status=Status(status), x=point))
    if code == 7:
        # A backend's false claim is put right by the next solver, so the failure of them all is staged.
        failed = lf.Result(**vars(lf.solve(formats.read("diet.lp"), "fake")) | {"status": Status.numerical_error})
        monkeypatch.setattr("linform._cli.solve.solve", lambda *given, **more: failed)
    assert run("solve diet.lp -b fake -o out.csv")[0] == code
    assert Path("out.csv").read_text().split() == ["name,value", *["a,0.0", "b,4.0"] * (code != 7)]


def test_options_reach_the_backend(run, backend):
    seen = []
    backend(lambda settings: seen.append((settings.gap, settings.remaining())) or Answer(status=Status.time_limit))
    run("solve plan.mps -b fake --gap 0.25 --time-limit 500")
    assert seen == [(0.25, pytest.approx(500, abs=60))]


@pytest.mark.parametrize(
    ("command", "code", "words"),
    [
        ("", 2, "solve,convert,info,backends"),
        ("slove plan.mps", 2, "'slove'"),
        ("solve plan.mps --backend hihgs", 2, "Did you mean 'highs'"),
        ("solve plan.mps --form dual", 2, "standard"),
        ("solve plan.mps --time-limit -1", 2, "at least 0"),
        ("solve plan.mps --gap nan", 2, "at least 0"),
        ("solve plan.mps --max-size big", 2, "500M"),
        ("solve plan.mps -o out.xlsx", 2, ".json or .csv"),
        ("convert plan.mps plan.nl", 2, ".mps or .lp"),
        ("solve absent.mps", 1, "absent.mps"),
        ("info .", 1, "name a file"),
        ("solve plan.mps -o absent/out.csv", 1, "create its folder"),
        ("solve plan.mps -b textbook --threads 2", 1, "does not support"),
        ("info plan.mps --max-size 100", 1, "raise --max-size"),
        ("info plan.mps --max-line-length 20", 1, "raise --max-line-length"),
        ("info plan.mps --format lp", 1, "pass --format mps"),
        ("info plan.mps --encoding ascii", 1, "--encoding cp1252"),
        ("convert plan.mps out.lp --names plan.mps", 1, "would overwrite"),
        ("convert broken.lp plan.mps", 1, "broken.lp, line 2: '2,5' has a decimal comma"),
    ],
)
def test_errors_take_one_line(run, command, code, words):
    Path("broken.lp").write_text(DIET.replace("2 a", "2,5 a"))
    result = run(command)
    assert (result[0], result[1], result[2].count("\n")) == (code, "", 1)
    assert result[2].startswith("linform: error: ")
    assert words in result[2]
    assert Path("plan.mps").read_bytes() == SAMPLES["mps"].encode()


def test_a_crashing_backend_gives_no_traceback(run, backend):
    def crash(settings):
        raise RuntimeError("no\nlicence\x1b[2J")

    backend(crash)
    code, _, errors = run("solve diet.lp -b fake")
    assert (code, errors.count("\n"), "no licence\\x1b" in errors) == (1, 1, True)
    states = table(run("backends")[1])
    assert all(states[name].endswith("ready") and "MIP" in states[name] for name in ("highs", "cbc", "simplex"))
    assert "unavailable" in states["fake"]
    assert states["highs"].startswith("HiGHS 1.") and states["cbc"].startswith("CBC 2.")


def test_a_backend_that_is_not_installed(run, monkeypatch):
    monkeypatch.setattr(_registry, "_loaded", {})
    for package in _registry.OPTIONAL.values():
        monkeypatch.setitem(sys.modules, package, None)
    code, _, errors = run("solve diet.lp -b glpk")
    assert code == 1 and 'pip install "linform[glpk]"' in errors
    assert table(run("backends")[1])["glpk"] == 'not installed: pip install "linform[glpk]"'


def test_warnings_take_one_line(run):
    Path("tight.lp").write_text(DIET.replace("2 a", "2a"))
    code, _, errors = run("solve tight.lp")
    assert (code, errors.count("\n")) == (0, 1)
    assert errors.startswith("linform: warning: tight.lp, line 2: '2a'")


def test_convert(run):
    assert run("convert plan.mps out.lp.gz") == run("convert out.lp.gz out.mps") == (0, "", "")
    assert bits(formats.read("out.mps")) == bits(formats.read("plan.mps"))
    assert "'café' to 'cafe'" in run("convert plan.mps portable.lp --portable")[2]
    assert run("convert plan.mps portable.lp --portable --names names.json") == (0, "", "")
    assert json.loads(Path("names.json").read_text()) == {"café": "cafe"}
    assert "negated" in run("convert plan.mps portable.mps --portable")[2]
    assert lf.read("portable.mps").solve().objective == -23.5


def test_info(run):
    code, output, _ = run("info plan.mps")
    assert (code, "Warning" in output) == (0, False)
    assert table(output) == {
        "Model": "plan",
        "Sense": "maximize, with the constant 7",
        "Rows": "3 (1 =, 1 <=, 1 ranged)",
        "Columns": "3 (2 continuous, 1 integer)",
        "Nonzeros": "5",
        "Coefficients": "Range of sizes",
        "Matrix": "1 to 1.5",
        "Objective": "1 to 3",
        "Bounds": "4 to 9",
        "Right-hand sides": "1 to 19",
    }


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("big: 1e-7 a + 1e4 b <= 1", "from 1e-07 (a in row big) to 10000 (b in row big)"),
        ("big: a <= 2e9", "2e+09 (big) is so large"),
        ("Bounds\n b >= 1e-12", "1e-12 (b) is so small"),
        ("big: a - 1e7 b <= 0\nBinary\n b", "-1e+07 (b in row big) multiplies an integer"),
        ("Bounds\n 2 <= b <= 1", "the column b has bounds that cross"),
        ("none: 0 a <= 1", "the row none has no entries"),
    ],
)
def test_info_warns(run, lines, words):
    Path("case.lp").write_text(DIET.replace("End", f"{lines}\nEnd"))
    output = run("info case.lp")[1]
    assert (output.count("Warning"), words in output) == (1, True)


def test_an_empty_model(run):
    Path("empty.lp").write_text("Minimize\nEnd\n")
    assert table(run("info empty.lp")[1])["Matrix"] == "none"
    assert table(run("solve empty.lp")[1])["Objective"] == "0"


@pytest.mark.parametrize("command", ["", "solve", "convert", "info", "backends"])
def test_help(run, command):
    code, output, _ = run(f"{command} --help")
    assert (code, f"  linform {command}" in output, "exit codes" in output) == (0, True, command in ("", "solve"))


@pytest.mark.parametrize(
    ("terminal", "options", "clock", "log"), [(1, "", 1, 1), (0, "", 0, 0), (1, "-q", 0, 0), (0, "-v", 0, 1)]
)
def test_progress_goes_only_to_a_terminal(run, backend, monkeypatch, terminal, options, clock, log):
    def slowly(settings):
        if settings.verbose:
            print("still working")
        time.sleep(0.3)
        return Answer(status=Status.time_limit)

    backend(slowly)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    _, output, errors = run(f"solve diet.lp -b fake -t 90 {options}")
    assert ("of 90 s" in errors, "still working" in errors, "still working" in output) == (clock, log, False)


def test_a_short_solve_shows_no_progress(run, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 600)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert run("solve diet.lp")[2] == ""


def test_the_installed_script_in_an_ascii_locale(run):
    script = Path(sys.executable).with_name("linform")
    done = subprocess.run(
        [script, "solve", "plan.mps"], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"}
    )
    assert (done.returncode, done.stderr, b"caf\\xe9" in done.stdout) == (0, b"", True)


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal and signals")
def test_ctrl_c_on_a_terminal_keeps_the_best_point(run):
    # Splitting six lists of weights into equal halves takes branch and bound for ever.
    weights = [[(7919 * row + 104729 * column) ** 2 % 97 for column in range(50)] for row in range(1, 7)]
    m = lf.Model()
    chosen = [m.variable(kind="binary") for _ in range(50)]
    m.minimize(sum(abs(sum(w * x for w, x in zip(row, chosen, strict=True)) - sum(row) // 2) for row in weights))
    m.write("hard.mps")
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "linform", "solve", "hard.mps", "-t", "60", "-o", "out.json"]
    with open(screen, "rb", 0) as shown, subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal) as child:
        os.close(terminal)
        seen = b""
        while b"Solving with highs" not in seen or b"%" not in seen:
            seen += shown.read(4096)
        child.send_signal(signal.SIGINT)
        with contextlib.suppress(OSError):
            while shown.read(4096):
                pass
    answer = json.loads(Path("out.json").read_text())
    assert (child.returncode, answer["status"], answer["feasible"]) == (130, "interrupted", True)


CLASH = "Maximize\n x\nSubject To\n hours: x + y <= 6\n spare: x <= 50\n x + 2 y >= 14\nEnd\n"


@pytest.mark.parametrize("options", ["", "-b cbc --form standard", "-b simplex -t 30"])
def test_an_infeasible_model_shows_its_conflict(run, options):
    Path("clash.lp").write_text(CLASH)
    code, output, _ = run(f"solve clash.lp -o out.json {options}")
    assert code == 3
    assert output.splitlines()[-4:-1] == ["  hours: x + y <= 6", "  r2: x + 2 y >= 14", "  x >= 0"]
    assert json.loads(Path("out.json").read_text())["conflict"] == {
        "constraints": ["hours", "r2"],
        "bounds": [{"variable": "x", "side": "lb"}],
        "minimal": True,
    }


def test_a_conflict_keeps_to_the_time_limit_and_can_be_skipped(run, monkeypatch):
    Path("clash.lp").write_text(CLASH)
    code, output, _ = run("solve clash.lp -o out.json --no-conflict")
    assert (code, "Conflict" in output, json.loads(Path("out.json").read_text())["conflict"]) == (3, False, None)
    # The solve has used up the limit.
    result = lf.solve(formats.read("clash.lp"))
    monkeypatch.setattr("linform._cli.solve.solve", lambda *given, **more: lf.Result(**vars(result) | {"seconds": 40}))
    code, output, _ = run("solve clash.lp -o out.json -t 40")
    assert (code, json.loads(Path("out.json").read_text())["conflict"]["minimal"]) == (3, False)
    assert output.endswith("Give it a longer --time-limit.\n")


def test_a_backends_options_are_typed(run, backend):
    seen = []
    backend(lambda settings: seen.append(dict(settings.options)) or Answer(status=Status.time_limit))
    run("solve diet.lp -b fake -O a=3 --option b=1e6 -O c=-0.5 -O d=2.0 -O e=TRUE -O f=off -O g='7' -O h=x=y -O i=none")
    expected = {"a": 3, "b": 10**6, "c": -0.5, "d": 2.0, "e": True, "f": "off", "g": "7", "h": "x=y", "i": None}
    assert repr(seen[0]) == repr(expected)


@pytest.mark.parametrize(
    ("options", "code", "words"),
    [
        ("-O presolve=off -O primal_feasibility_tolerance=1e-9", 0, ""),
        ("-b simplex -O presolve=false", 0, ""),
        ("-O presolv=off", 1, "'presolve'"),
        ("-O presolve", 2, "NAME=VALUE"),
        ("-O time_limit=3", 2, "--time-limit"),
        ("-O presolve=on -O presolve=off", 2, "twice"),
    ],
)
def test_options_of_the_real_backends(run, options, code, words):
    result = run(f"solve diet.lp {options}")
    assert result[0] == code and words in result[2]


@pytest.fixture
def piped(run, monkeypatch):
    def runner(command, data):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        return run(command)

    return runner


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress])
def test_standard_input(piped, pack):
    data = pack(DIET.encode())
    assert table(piped("solve -", data)[1]).items() >= {"Model": "stdin", "Objective": "9"}.items()
    assert table(piped("info -", pack(SAMPLES["mps"].encode()))[1])["Sense"].startswith("maximize")
    assert piped("convert - out.mps", data)[0] == 0 and lf.read("out.mps").solve().objective == 9


@pytest.mark.parametrize(
    ("data", "options", "code", "words"),
    [
        (b"", "", 1, "empty"),
        (DIET.replace(">= 4", ">=").encode(), "", 1, "line"),
        (gzip.compress(DIET.encode())[:-9], "", 1, "cut short"),
        (DIET.encode(), "--max-size 9", 1, "--max-size"),
        (DIET.replace("need", "n\xe9ed").encode("cp1252"), "", 0, "Windows-1252"),
    ],
)
def test_messages_name_standard_input(piped, data, options, code, words):
    result = piped(f"solve - {options}", data)
    assert result[0] == code and words in result[2] and ": stdin" in result[2] and "linform-" not in result[2]
