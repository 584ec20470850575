import json
import os
import pty
import signal
import subprocess

import pytest

from program import EXAMPLE, PROGRAM, start, wait_until

BATCH_SIGNALS = [signal.SIGHUP, signal.SIGXCPU, signal.SIGUSR1, signal.SIGUSR2]


def signals_of(process, kind):
    with open(f"/proc/{process.pid}/status") as status:
        mask = next(int(line.split()[1], 16) for line in status if line.startswith(kind))
    return {number for number in range(1, 32) if mask >> (number - 1) & 1}


def wait_until_signals_are_caught(process):
    wait_until(lambda: {signal.SIGPIPE, signal.SIGXFSZ} <= signals_of(process, "SigIgn"))


@pytest.mark.parametrize("number", [signal.SIGTERM, *BATCH_SIGNALS])
def test_a_signal_keeps_the_result(hard, tmp_path, number):
    def hear_it():
        signal.signal(number, signal.SIG_DFL)

    process = start("solve", hard, "--output", tmp_path / "r.json", preexec_fn=hear_it)
    wait_until_signals_are_caught(process)
    process.send_signal(number)
    assert "stopped: interrupted" in process.communicate()[0]
    assert process.returncode == 130
    assert json.loads((tmp_path / "r.json").read_text())["stop_reason"] == "interrupted"


def test_what_was_ignored_at_the_start_stays_ignored(hard):
    def ignore():
        for number in BATCH_SIGNALS:
            signal.signal(number, signal.SIG_IGN)

    process = start("solve", hard, "--json", "--time-limit", 0.5, preexec_fn=ignore)
    wait_until_signals_are_caught(process)
    for number in BATCH_SIGNALS:
        process.send_signal(number)
    assert json.loads(process.communicate()[0])["stop_reason"] == "time_limit"


def test_a_closed_terminal_keeps_the_result(hard, tmp_path):
    screen, terminal = pty.openpty()
    process = subprocess.Popen(
        [PROGRAM, "solve", hard, "--output", tmp_path / "r.json"],
        stdout=terminal,
        stderr=terminal,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    )
    wait_until_signals_are_caught(process)
    os.close(screen)
    process.send_signal(signal.SIGHUP)
    assert process.wait() == 130
    assert len(json.loads((tmp_path / "r.json").read_text())["sequence"]) == 200


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "pipe"],
        ["solve", EXAMPLE, "--start", "/dev/stdin"],
        ["study", "in", "--out", "out", "--compare", "mine=pipe"],
    ],
)
def test_ctrl_c_ends_the_wait_for_input(tmp_path, arguments):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "a.csv").write_text("p1,p2\n1,2\n")
    writer = os.open(tmp_path / "pipe", os.O_RDWR)
    process = start(*arguments, cwd=tmp_path, stdin=writer)
    os.write(writer, b" " * 100_000)  # more than the pipe holds, so the program is reading
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    os.close(writer)
