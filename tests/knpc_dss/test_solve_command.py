import json
import os
import signal
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from scheduling.engine import generate, parse_problem


@pytest.fixture
def problem(tmp_path):
    call_command("generate", "--kind=short", "--employees=30", "--weeks=1", "--seed=3", output=tmp_path / "p.json")
    return tmp_path / "p.json"


def test_generate_writes_the_generators_problem(problem):
    assert parse_problem(problem.read_bytes()) == generate("short", employees=30, weeks=1, seed=3)


def test_solve_needs_no_database_and_writes_the_roster_file(problem, tmp_path):
    command = [sys.executable, "-m", "knpc_dss", "solve", problem, "--output", tmp_path / "r.json", "--gap", "0"]
    environment = {**os.environ, "KNPC_DATA_DIR": str(tmp_path / "data")}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    roster = json.loads((tmp_path / "r.json").read_text())
    assert (roster["format"], roster["status"], len(roster["duties"])) == (1, "optimal", 150)
    assert roster["lower_bound"] == roster["dissatisfaction"]
    assert set(roster["duties"][0]) == {"employee", "date", "shift", "station", "role"}
    assert set(roster["unmanned"][0]) == {"date", "shift", "station", "role"}
    assert done.stdout.startswith("Optimal in")
    assert done.stderr == ""
    assert sorted(path.name for path in tmp_path.iterdir()) == ["p.json", "r.json"]


def test_flags_turn_on_the_options(problem, tmp_path):
    call_command("solve", problem, "--fairness=2", "--fewest-staff", "--output", tmp_path / "r.json")
    roster = json.loads((tmp_path / "r.json").read_text())
    assert roster["worst_regret_bound"] <= roster["worst_regret"]
    assert (roster["left_off"], roster["staff_bound"]) == ([], 30)


@pytest.mark.parametrize(
    ("change", "flags", "words"),
    [
        (('"weeks": 1', '"weeks": 0'), [], "p.json: weeks"),
        (('"code": "E0002"', '"code": "E0002", "on_days": 7'), [], "employee E0002, 2027-01-02"),
        (("", ""), ["--gap=-1"], "gap"),
        (("", ""), ["--time-limit=nan"], "time limit"),
        (("", ""), ["--fairness=-1"], "fairness"),
        (("", ""), ["--output=nowhere/r.json"], "folder is missing"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(problem, tmp_path, change, flags, words):
    problem.write_text(problem.read_text().replace(*change))
    (tmp_path / "r.json").write_text("earlier")
    with pytest.raises(CommandError, match=words) as caught:
        call_command("solve", problem, "--output", tmp_path / "r.json", *flags)
    assert caught.value.returncode == 2
    assert (tmp_path / "r.json").read_text() == "earlier"


def test_the_problem_file_is_never_overwritten(problem):
    with pytest.raises(CommandError, match="overwrite"):
        call_command("solve", problem, "--output", problem)


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_roster(tmp_path):
    pty = pytest.importorskip("pty")
    call_command("generate", "--kind=uniform", "--weeks=13", output=tmp_path / "p.json")
    screen, terminal = pty.openpty()
    flags = ["--output", tmp_path / "r.json", "--gap=0", "--time-limit=600"]
    with subprocess.Popen(
        [sys.executable, "-m", "knpc_dss", "solve", tmp_path / "p.json", *flags], stderr=terminal
    ) as run:
        os.close(terminal)
        shown = b""
        while b"gap" not in shown:
            shown += os.read(screen, 1000)
        run.send_signal(signal.SIGINT)
    os.close(screen)
    roster = json.loads((tmp_path / "r.json").read_text())
    assert (run.returncode, roster["stopped"], roster["fine"]) == (0, "cancelled", 0)
