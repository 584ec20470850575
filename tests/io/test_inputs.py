"""Files as people bring them. Each row of inputs/answers.tsv is a run of `flowlag solve`.

`optimum` is empty if the file does not settle it. `or` is what may happen instead: "refuse WORD" is
exit status 2 with WORD in the message.
`job` is a name that the sequence must hold.
"""

import csv
import json
import shutil
import subprocess
from pathlib import Path

import pytest

import flowlag
from answers import pasted
from program import PROGRAM, read_csv, run, run_json

INPUTS = Path(__file__).parent / "inputs"
ANSWERS = list(csv.DictReader((INPUTS / "answers.tsv").read_text().splitlines(), delimiter="\t"))
OWN = INPUTS / "own-headings.csv"
COLUMNS = ["--columns", "job=Order,p1=Saw,lag=Dry,p2=Paint"]


@pytest.mark.parametrize("answer", ANSWERS, ids=lambda answer: answer["file"])
def test_answers(answer):
    command = [PROGRAM, "solve", INPUTS / answer["file"], "--json", *answer["flags"].split()]
    done = subprocess.run(command, capture_output=True, text=True)
    word = answer["or"].removeprefix("refuse ")
    message = done.stderr.replace(answer["file"], "")
    if done.returncode != 0:
        assert (done.returncode, bool(word), word in message) == (2, True, True), message
        return
    result = json.loads(done.stdout)
    assert result["status"] == "optimal"
    assert str(result["objective"]) == answer["optimum"]
    assert not answer["job"] or answer["job"] in result["sequence"]


@pytest.mark.parametrize(
    "header",
    [
        "Order,Saw,Dry,Paint",
        'Order #,"Saw, big",Oven (2),Paint & pack',
        "Nº,Säge,a=b,it's",
        "x,x,x,x",
    ],
)
def test_the_flag_in_a_refusal_can_be_pasted(header, tmp_path):
    file = tmp_path / "shop.csv"
    file.write_text(OWN.read_text().replace("Order,Saw,Dry,Paint", header))
    result = json.loads(pasted("solve", file, "--json")[1].stdout)
    assert (result["objective"], sorted(result["sequence"])) == (121, list("ABCD"))


def test_every_command_takes_the_flags(tmp_path):
    summary = 'Columns  job = "Order", p1 = "Saw", lag = "Dry", p2 = "Paint"\n'
    result = tmp_path / "result.json"
    assert summary in run("solve", OWN, *COLUMNS, "--output", result).stdout
    assert summary in run("bound", OWN, *COLUMNS).stdout
    assert run_json("heuristic", OWN, *COLUMNS)["H1"]["objective"] >= 121
    assert run_json("check", OWN, result, *COLUMNS)["objective"] == 121
    assert run("convert", OWN, *COLUMNS).stdout.startswith("job,p1,lag,p2\nA,7,2,4\n")
    assert "Columns" not in run("solve", INPUTS / "records.json").stdout


def test_studies_take_the_flags(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    shutil.copy(OWN, folder)
    (folder / "across.txt").write_text("Order A B C D\nPaint 4 9 5 11\nSaw 7 3 12 6\nDry 2 8 1 10")
    (folder / "records.json").write_text(json.dumps(read_csv(OWN)))
    run("study", folder, "--out", tmp_path / "program", *COLUMNS)
    columns = {"job": "Order", "p1": "Saw", "lag": "Dry", "p2": "Paint"}
    flowlag.study(folder, tmp_path / "python", columns=columns)
    for out in "program", "python":
        rows = read_csv(tmp_path / out / "instances.csv")
        assert [row["objective"] for row in rows] == ["121"] * 3
