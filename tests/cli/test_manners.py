import os
import re
import shlex
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from fracalg import __version__, limits

ROOT = Path(__file__).resolve().parents[2]
QUICK = "theorem quick\n  show x = x\n"
posix = pytest.mark.skipif(os.name != "posix", reason="needs terminals and signals")


def test_version_and_overview(fracalg):
    assert fracalg("--version") == (0, f"fracalg {__version__}\n", "")
    assert "formulas" in fracalg().out


@pytest.mark.parametrize("name", ["prove", "check", "simplify", "det", "formulas"])
def test_help_has_an_example(fracalg, name):
    run = fracalg(name, "-h")
    assert run.code == 0 and f"fracalg {name}" in run.out.partition("examples:")[2]


@pytest.mark.parametrize(
    "line",
    [
        "solve x",
        "prove",
        "prove x=x --nonsense",
        "prove x=x --timeout 0",
        "prove x=x --timeout -1",
        "prove x=x --timeout nan",
        "prove x=x --jobs -2",
        "prove x=x --encoding klingon",
        "prove x=x --limit terms",
        "prove x=x --limit terms=0",
        "prove x=x --limit patience=3",
        "det a --method guess",
        "simplify x -y",
    ],
)
def test_bad_usage(fracalg, line):
    run = fracalg(*line.split())
    assert (run.code, run.out) == (2, "")
    assert "error" in run.err and "\0" not in run.err and "x00" not in run.err


def test_a_limit_is_raised_for_one_run(fracalg):
    before = limits.current()
    assert fracalg("simplify", "(" * 25_000 + "2" + ")" * 25_000, "--limit", "nesting=3e4").out == "2\n"
    assert limits.current() == before


def test_the_manual_states_every_limit():
    rows = re.findall(r"(?m)^\| `(\w+)` \| ([\d,]+) \|", (ROOT / "docs/limits.md").read_text("utf-8"))
    assert {name: int(value.replace(",", "")) for name, value in rows} == limits.current()


def test_the_manuals_sessions(fracalg):
    page = (ROOT / "docs/command-line.md").read_text("utf-8")
    sessions = re.findall(r"(?m)^\$ (?:printf '(.*)' \| )?fracalg (.*)\n((?:(?!\$ |```).*\n)*)", page)
    assert len(sessions) == page.count("\n$ ")

    def timeless(text):
        return re.sub(r"[\d.e-]+(?= m?s\b)|(?<=\"seconds\": )[\d.e-]+", "", text)

    for piped, line, shown in sessions:
        run = fracalg(*shlex.split(line), stdin=piped.replace("\\n", "\n"))
        assert timeless(run.out + run.err) == timeless(shown)


def test_proving_loads_nothing_that_it_does_not_need(command):
    script = "import sys; from fracalg.cli import main; main(['prove', 'x = x']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "fracalg.kernel" in loaded
    assert not {"sympy", "numpy", "distributed", "tqdm", "fracalg.linalg", "fracalg.curves"} & set(loaded)


def test_beside_a_users_modules_with_familiar_names(command):
    for name in ("proofs", "domains", "fractions"):
        Path(f"{name}.py").write_text("raise SystemExit(9)")
    assert subprocess.check_output([*command, "simplify", "0.5 x/x"], text=True).startswith("1/2\n")
    subprocess.run([*command, "prove", "x/x = 1", "y = y", "--jobs", "2"], check=True, capture_output=True)


def test_output_that_cannot_hold_a_letter(command, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    assert subprocess.check_output([*command, "simplify", "α + α"]).strip() == b"2*\\u03b1"


@posix
@pytest.mark.parametrize("arguments", [["prove", "x = x", "y = y"], ["simplify", "x"], ["--help"]])
def test_silence_on_a_closed_pipe(command, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([*command, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert run.stderr == b""


def on_a_terminal(arguments):
    import termios

    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    process = subprocess.Popen(arguments, stdout=terminal, stderr=terminal)
    os.close(terminal)
    shown = b""
    with open(screen, "rb", 0) as file:
        try:
            while piece := file.read(4096):
                shown += piece
        except OSError:
            pass
    process.wait()
    return shown.decode()


@posix
def test_colour_and_progress_only_on_a_terminal(command, monkeypatch):
    arguments = [*command, "prove", "x = x", "x = 1"]
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    shown = on_a_terminal(arguments)
    assert "\x1b[1;32mproved" in shown and "0/2" in shown and "1 proved, 1 refuted" in shown
    piped = subprocess.run(arguments, capture_output=True)
    assert not re.search(b"[\x1b\r]", piped.stdout + piped.stderr)
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b[1" not in on_a_terminal(arguments)


@posix
def test_ctrl_c_keeps_the_results_so_far(command):
    slow = "theorem slow\n  show (a + b + c + d)^90 (a - b + c)^2 = (d + c + b + a)^90 (b - a - c)^2\n"
    Path("a.frac").write_text(QUICK + slow * 50)
    with subprocess.Popen(
        [*command, "prove", "a.frac", "--certificate", "out.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline().startswith("quick: proved")
        process.send_signal(signal.SIGINT)
        # A worker that was left behind would hold standard error open.
        errors = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and "interrupted" in errors and "Traceback" not in errors
    assert "theorem quick" in Path("out.json").read_text()
