"""Each layout, in the variations that are met in practice. A slash stands for a line break."""

import json
import re

import pytest

import flowlag
from answers import answered

P1, LAG, P2 = [7, 3, 12, 6], [2, 8, 1, 10], [4, 9, 5, 11]
TWO = (P1, [0] * 4, P2)
THREE = (P1, LAG, P2)
NUMBERS, LETTERS, JS = "1 2 3 4", "A B C D", "J1 J2 J3 J4"
BODY = "A,7,2,4 / B,3,8,9 / C,12,1,5 / D,6,10,11"
BODY2 = "A,7,4 / B,3,9 / C,12,5 / D,6,11"
DOWN = "7 4 / 3 9 / 12 5 / 6 11"
DOWN3 = "7 2 4 / 3 8 9 / 12 1 5 / 6 10 11"
ACROSS = "7 3 12 6 / 4 9 5 11"
ACROSS3 = "7 3 12 6 / 2 8 1 10 / 4 9 5 11"
PAIRS = "0 7 1 4 / 0 3 1 9 / 0 12 1 5 / 0 6 1 11"
LONG = "A,{0},7 / A,{1},4 / B,{0},3 / B,{1},9 / C,{0},12 / C,{1},5 / D,{0},6 / D,{1},11"
LONG3 = " / ".join(
    f"{job},{{{machine}}},{times[at]}"
    for at, job in enumerate("ABCD")
    for machine, times in enumerate(THREE)
)
SIZES = ["4 2", "2 4", "4 / 2", "2 / 4", "Week 12 / / 4 2", "12 / 4 / 2", "4x2", "ta 4 2"]
SIZES += ["jobs: 4 / machines: 2", "2 machines, 4 jobs", "Jobs / 4 / Machines / 2"]
MIDDLE = {"machines": [1, 3], "lag_machine": 2}
OWN = {"columns": {"p1": "Saw", "lag": "Dry", "p2": "Paint"}}


@pytest.fixture
def read(tmp_path):
    def read(text, ending="\n", answer=True, **flags):
        (tmp_path / "file").write_bytes(re.sub(" ?/ ", ending, text).encode())
        if not answer:
            return flowlag.read(tmp_path / "file", **flags)
        instance, asked, notes = answered(flowlag.read, tmp_path / "file", **flags)
        return instance, asked + notes + "a book" * ("order book" in repr(instance))

    return read


def case(text, times, names, warning=None, **flags):
    return pytest.param(text, times, names, warning, flags, id=text[:50])


BY_NUMBER = 'columns={"lag": "2", "p1": "1", "p2": "3"}'

READ = [
    # Headings
    *(
        case(f"{header} / {BODY}", THREE, LETTERS)
        for header in [
            "Job,M1,Transport from M1 to M2,M2",
            "Job,Machine I,Drying time,Machine II",
            "Part,Machine A (min),Curing time (min),Machine B (min)",
            "Job,A,Cooling down,B",
            "Widget,M0,Transfer,M1",
            "Auftrag,Maschine 1,Transportzeit,Maschine 2",
            "Tâche,Étape 1,Temps d'attente,Étape 2",
            "Trabajo,Máquina 1,Tiempo de transporte,Máquina 2",
            "Заказ,Станок 1,Время ожидания,Станок 2",
            "工件,机器1,运输时间,机器2",
        ]
    ),
    case("p1,p2,Customer / 7,4,A / 3,9,B / 12,5,C / 6,11,D", TWO, LETTERS),
    case("Ref,p1,p2 / 81,7,4 / 5,3,9 / 900,12,5 / 17,6,11", TWO, "81 5 900 17", '"lag": "Ref"'),
    case("due,p1,p2 / 81,7,4 / 5,3,9 / 900,12,5 / 17,6,11", TWO, NUMBERS, "a book"),
    case("p1,p2,Transport / 7,4,van / 3,9,van / 12,5,rail / 6,11,van", TWO, NUMBERS, "Transport"),
    case("p1 p2 / A 7 4 / B 3 9 / C 12 5 / D 6 11", TWO, LETTERS),
    case(f"4,2 / job,p1,p2 / {BODY2} / EOF", TWO, LETTERS, '"4 2" is not used'),
    case("p1,p2 / 7 min,4 min / 3 min,9 min / 0.2 h,5 min / 6min,11min", TWO, NUMBERS, "to min"),
    # --columns and --machines
    case(f"Order,Saw,Dry,Paint / {BODY}", THREE, LETTERS, **OWN),
    case(f"Week / / Order,SAW (min),dry (min),Paint (min) / {BODY}", THREE, LETTERS, **OWN),
    case(f"Order,Saw,Dry,Paint / {BODY}", THREE, LETTERS, columns={"p1": 2, "lag": 3, "p2": 4}),
    case(f"Order,Saw,Dry,Paint / {BODY}", THREE, LETTERS, **MIDDLE),
    case(f"Job,M1,Oven,M2 / {BODY}", THREE, LETTERS, columns={"lag": "Oven"}),
    case(f"Job,M1,Oven,M2 / {BODY}", THREE, LETTERS, r'ignore=\["Oven"]'),
    case(f"job,p1,lag,p2 / {BODY}", TWO, NUMBERS, '"job"', columns={"lag": None, "job": None}),
    case(f"job,p1,lag,p2 / {BODY}", THREE, LETTERS, "no effect", **MIDDLE),
    case(f"Job,M2,M1 / {BODY2}", TWO, LETTERS, machines=[2, 1]),
    case(f"Job,M0,M1,M2 / {BODY}", THREE, LETTERS, lag_machine=2),
    case(f"Job,1,2,3 / {BODY}", THREE, LETTERS, "rows[=`]", **MIDDLE),
    case(f"Job,1,2 / {BODY2}", TWO, LETTERS, columns={"p1": 1, "p2": 2}),
    case(f"Job,M1,M2,M3 / {BODY}", TWO, LETTERS, machines=[1, 3]),
    case(DOWN3, THREE, NUMBERS, "rows[=`]", **MIDDLE),
    # Jobs across
    case("Job,A,B,C,D / M1,7,3,12,6 / Transport,2,8,1,10 / M2,4,9,5,11", THREE, LETTERS),
    case(";;J1;J2;J3;J4 / ;M2;4;9;5;11 / ;M1;7,0;3;12;6", TWO, JS),
    case("Machine,P1,P2,P3,P4 / M1,7,3,12,6 / M2,4,9,5,11", TWO, "P1 P2 P3 P4"),
    case("Job 1 2 3 4 / Machine 1 7 3 12 6 / Machine 2 4 9 5 11", TWO, NUMBERS),
    case(
        "Job A B C D / Machine A 7 3 12 6 / Drying time 2 8 1 10 / Machine B 4 9 5 11",
        THREE,
        LETTERS,
    ),
    case("    J1 J2 J3 J4 / M1 7 3 12 6 / M2 4 9 5 11", TWO, JS),
    case("Machine 1: 7, 3, 12, 6 / Machine 2: 4, 9, 5, 11", TWO, NUMBERS),
    case(
        "n = 4; / p1 = [7, 3, 12, 6]; / lag = [2, 8, 1, 10]; / p2 = [4, 9, 5, 11];",
        THREE,
        NUMBERS,
        "n 4",
    ),
    case("4 2 / Machine 1 / 7 3 12 6 / Machine 2 / 4 9 / 5 11", TWO, NUMBERS, '"4 2"'),
    case("|Job|A|B|C|D| / |-|-|-|-|-| / |M1|7|3|12|6| / |M2|4|9|5|11|", TWO, LETTERS),
    case("Job,A,B,C,D,Total / M1,7,3,12,6,28 / M2,4,9,5,11,29", TWO, LETTERS, "column of totals"),
    case("M1,7,3,12,6 / M2,4,9,5,11 / Due,9,9,9,9 / Best,88", TWO, NUMBERS, "(?s)Best 88.*a book"),
    case("M1 7 3 12 6 / M2 2 8 1 10 / M3 4 9 5 11", THREE, NUMBERS, **MIDDLE),
    case("Order,A,B,C,D / Saw,7,3,12,6 / Dry,2,8,1,10 / Paint,4,9,5,11", THREE, LETTERS, **OWN),
    case("Job,1,2,3,4 / A,7,3,12,6 / B,4,9,5,11", TWO, NUMBERS, 'rows="jobs"'),
    case(f"1 2 3 4 / {ACROSS}", TWO, NUMBERS, "header=False"),
    case(f"J1 J2 J3 J4 / {ACROSS3}", THREE, JS, "p1,lag,p2"),
    case(ACROSS3, THREE, NUMBERS, BY_NUMBER + ', rows="machines"'),
    case(ACROSS, TWO, NUMBERS, 'rows="jobs"', columns={"p1": 1, "p2": 2}),
    case("Job 1 Job 2 Job 3 Job 4 / M1 7 3 12 6 / M2 4 9 5 11", TWO, NUMBERS, "Job 1 Job 2"),
    case("P1,7,2,4 / P2,3,8,9 / P3,12,1,5 / P4,6,10,11", THREE, "P1 P2 P3 P4", "no header"),
    # No header
    case(f"0 1 2 / {DOWN3}", THREE, NUMBERS, "header=False"),
    case(",0,1,2 / 0,7,2,4 / 1,3,8,9 / 2,12,1,5 / 3,6,10,11", THREE, "0 1 2 3", "no header"),
    case(f"1 2 3 / {DOWN3}", THREE, NUMBERS, header=True, rows="jobs", **MIDDLE),
    case(f"4 / {DOWN3}", THREE, NUMBERS, '"4" is not used'),
    case("Report 2026-03-02 / 1, 7, 4 / 2, 3, 9 / 3, 12, 5 / 4, 6, 11", TWO, NUMBERS, "Report"),
    case(f"Jobs for machine 1 and machine 2 / {DOWN3}", THREE, NUMBERS, "no header"),
    case(f"Exported by Anna / {DOWN3}", THREE, NUMBERS, "no header"),
    case(f"Example instance / {DOWN}", TWO, NUMBERS, "no header"),
    case("410 7 2 4 / 407 3 8 9 / 520 12 1 5 / 118 6 10 11", THREE, "410 407 520 118", "no header"),
    # Sizes
    *(
        case(f"{sizes} / {body}", TWO, NUMBERS, "")
        for sizes in SIZES
        for body in [DOWN, ACROSS, PAIRS]
    ),
    case("4,2 / 7,4 / 3,9 / 12,5 / 6,11", TWO, NUMBERS, "header=False"),
    case("4 2 / J1 7 4 / J2 3 9 / J3 12 5 / J4 6 11", TWO, JS),
    case("4 2 / 1 7 4 / 2 3 9 / 3 12 5 / 4 6 11", TWO, NUMBERS),
    case(f"4 2 / 1 2 3 4 / {ACROSS}", TWO, NUMBERS),
    case(f"4 2 / {ACROSS3}", THREE, NUMBERS, '"4 2"', columns={"p1": 1, "lag": 2, "p2": 3}),
    case(f"4 3 / {DOWN3}", THREE, NUMBERS, columns={"p1": 1, "lag": 2, "p2": 3}, rows="jobs"),
    case(f"3 4 / {ACROSS3}", THREE, NUMBERS, rows="machines", **MIDDLE),
    case(f"3 4 / {ACROSS3}", THREE, NUMBERS, 'rows="jobs"', lag_machine=2),
    case("4 2 / 7 3 12 / 6 4 9 / 5 11", TWO, NUMBERS, rows="machines"),
    case(f"4 2 77 90 80 / {ACROSS}", TWO, NUMBERS, "77 90 80.*only the two sizes"),
    # Sections, end markers and collections
    case(f"4 2 / {ACROSS} / Time lags / 2 8 1 10", THREE, NUMBERS),
    case(f"4 2 / {ACROSS} / Oven / 2 / 8 / 1 / 10", THREE, NUMBERS, columns={"lag": "Oven"}),
    case(f"4 2 / {ACROSS} / / 20 25 30 35", TWO, NUMBERS, "", ignore="all"),
    case(f"4 2 / {PAIRS} / Setups / 1 2 3 / 4 5 6 / END", TWO, NUMBERS, '"1 2 3", "4 5 6"'),
    case(f"4 2 / {DOWN} / SSD / M0 / 0 1 2 / 1 0 2 / M1 / 0 1 2 / 1 0 2", TWO, NUMBERS, '"M0"'),
    case(f"4 2 / {DOWN} / -1 -1", TWO, NUMBERS, '"-1 -1"'),
    case(f"4 2 / {PAIRS} / -1", TWO, NUMBERS, '"-1"'),
    case(f"4 2 / {PAIRS} / 2 2 / 0 1 1 2 / 0 3 1 4", TWO, NUMBERS, "2 instances"),
    case(f"3 2 / 9 9 / 8 8 / 7 7 / 4 2 / {DOWN}", TWO, NUMBERS, "", instance=2),
    case(f'A "set / one / 3 2 / 1 2 3 / 4 5 6 / / two / 4 2 / {ACROSS}', TWO, NUMBERS, instance=2),
    case(
        f"3 2 / 1 2 3 / 4 5 6 / cut / 9 2 / 1 2 3 / next / 4 2 / {ACROSS}", TWO, NUMBERS, instance=3
    ),
    # Sections before the times
    *(
        case(f"4 2 / {section} / {caption} / {body}", TWO, NUMBERS, "a book")
        for section in ["# Weights / 2 / 9 / 4 / 1", "Due dates / 2 9 4 1", "Due: 2 9 4 1"]
        for caption in ["# Times", "Jobs"]
        for body in [DOWN, ACROSS, PAIRS]
    ),
    case(f"4 2 / Weights / 2 9 4 1 / {ACROSS}", TWO, NUMBERS, "a book"),
    case(f"4 2 / Setup times / 1 1 / 2 2 / 3 3 / 4 4 / Jobs / {DOWN}", TWO, NUMBERS, '"1 1"'),
    case(f"4 2 / 2 9 4 1 / {DOWN}", TWO, NUMBERS, "", rows="jobs", ignore="all"),
    case(f"4 2 / 2 / 9 / 4 / 1 / {ACROSS}", TWO, NUMBERS, "", ignore="all"),
    case(f"4 2 / # Lags / 2 8 / 1 10 / # Due / 9 9 9 9 / # p / {DOWN}", THREE, NUMBERS, "a book"),
    case(f"4 2 / Setups / 1 2 3 4 / 5 6 7 8 / Processing times / {ACROSS}", TWO, NUMBERS, "5 6 7"),
    case(f"4 2 / # Dates / 1 2 / 3 4 / 5 6 / 7 8 / # Times / {DOWN}", TWO, NUMBERS, '"1 2"'),
    case("4 2 / # w / 2 9 4 1 / # Times / 7 4 3 9 12 5 6 11", TWO, NUMBERS, '"w"', rows="jobs"),
    case(f"4 2 / {DOWN} / # Time lags / 2 8 1 10", THREE, NUMBERS, ""),
    # Sections below a headed table
    *(
        case(f"job,p1,p2 / {BODY2} / {section}", THREE, LETTERS)
        for section in [
            "Time lags / 2,8,1,10",
            "/ Drying / 2 / 8 / 1 / 10",
            "# Lags / 2,8,1,10",
            "Lags,2,8,1,10",
            "Lags / 2 8 1 10",
            "/ job,lag / D,10 / A,2 / B,8 / C,1",
            "Transport / A,2 / B,8 / C,1 / D,10",
        ]
    ),
    *(
        case(f"job,p1,lag,p2 / {BODY} / {section}", THREE, LETTERS, warning)
        for section, warning in [
            ("Due dates / 20,25,30,35", "a book"),
            ("/ Machine,Capacity / M1,8 / M2,16", '"M1 8", "M2 16" are not used'),
            ("/ Parameter,Value / Shift,8 / / Weights / 1,2,3,4", '(?s)"Shift 8".*a book'),
            ("/ job,due,weight / A,9,1 / B,9,2 / C,9,1 / D,9,3", "a book"),
            ("/ Setup matrix / ,A,B / A,0,5 / B,4,0", '"A 0 5", "B 4 0" are not used'),
            ("/ Machine,Speed,Shifts / M1,1,2", '"M1 1 2" is not used'),
            ("/ Notes / none", "note"),
        ]
    ),
    case(f"Job,Saw,Paint / {BODY2} / / Lags / 2,8,1,10", THREE, LETTERS, machines=[1, 2]),
    case(f"job,op,time / {LONG.format(1, 2)} / Due dates / A,20 / B,30", TWO, LETTERS, '"A 20"'),
    case(f"p1 lag p2 / {DOWN3} / Due dates / 20 / 25 / 30 / 35", THREE, NUMBERS, "a book"),
    case("job,p1,p2 / A,7,4 / B,3,9 / # due later / C,12,5 / D,6,11", TWO, LETTERS),
    # A row per operation
    case("Auftrag,Maschine,Dauer (min) / " + LONG.format("M1", "M2"), TWO, LETTERS),
    case("job,operation,processing time / " + LONG.format(0, 1), TWO, LETTERS),
    case("job,machine,time / " + LONG.format("Saw", "Paint"), TWO, LETTERS, r"machines=\[2, 1]"),
    case("job,machine,time / " + LONG.format(2, 1), TWO, LETTERS, machines=[2, 1]),
    case("job,machine,time / " + LONG3.format(1, 2, 3), THREE, LETTERS, **MIDDLE),
    case("job,machine,time / " + LONG3.format("M1", "Cooling", "M2"), THREE, LETTERS),
    case("job,machine,time / " + LONG3.format("Saw", "Dry", "Paint"), THREE, LETTERS, "", **OWN),
    case(
        "Ref,Where,Long / " + LONG.format(1, 2), TWO, LETTERS, '"machine": "Where", "time": "Long"'
    ),
    case(
        "Ref,Where,Long / " + LONG.format(1, 2),
        TWO,
        LETTERS,
        columns={"machine": "Where", "time": 3},
    ),
    case("job,variable,value / " + LONG3.format("p1", "lag", "p2"), THREE, LETTERS, "operation"),
    case(LONG.format(1, 2), TWO, LETTERS, 'rows="jobs"'),
    case(
        "job,step,machine,time,lag / A,2,5,4, / A,1,8,7,2 / B,1,8,3,8 / ,2,5,9,0 / C,1,8,12,1 / "
        "C,2,5,5,1 / D,1,8,6,10 / D,2,5,11,",
        THREE,
        LETTERS,
    ),
]


@pytest.mark.parametrize("ending", ["\n", "\r\n\r\n"])
@pytest.mark.parametrize(("text", "times", "names", "warning", "flags"), READ)
def test_layouts(read, text, times, names, warning, flags, ending):
    """`warning` is in the question or in a note, or is "a book". None allows none of them."""
    instance, messages = read(text, ending, **flags)
    assert (instance.p1, instance.lag, instance.p2) == times, messages
    assert instance.job == names.split()
    assert re.search(warning, messages) is not None if warning is not None else not messages


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (f"Order,Saw,Dry,Paint / {BODY}", {}, 'columns={"job": "Order", "lag": "Dry", "p1": "Saw"'),
        (
            f"Order Saw Dry Paint / {BODY}".replace(",", " "),
            {},
            '"job": "Order", "lag": "Dry", "p1": "Saw"',
        ),
        (
            "Job,1,2,3,4 / Saw,7,3,12,6 / Paint,4,9,5,11",
            {},
            '"job": "Job", "p1": "Saw", "p2": "Paint"',
        ),
        ("Order,Saw,Dry,Paint,Pack / A,1,2,3,4 / B,5,6,7,8", {}, '"job": "Order", .*"p1": "Saw"'),
        (
            f"Order,Saw,Dry,Pack / {BODY}",
            OWN,
            '"p2": "Paint"}: there is no such column; .* 4 "Pack"',
        ),
        (f"job,p1,lag,p2 / {BODY}", {"columns": {"p3": 1}}, 'but not "p3"'),
        (f"job,p1,lag,p2 / {BODY}", {"columns": {"p1": 2, "p2": "p1"}}, 'chooses "p1" twice'),
        (f"job,p1,lag,p2 / {BODY}", {"columns": {"p1": 2}, "machines": [1, 2]}, "both `columns`"),
        ("p1,Drying,Transport,p2 / 1,2,3,4", {}, "could be lag; choose with columns="),
        (f"Job,M1,M2,M3 / {BODY}", {}, "3 machines; pick two with machines="),
        (f"Job,M1,M2,M3 / {BODY}", {"machines": [1, 4]}, "no machine 4"),
        ("M1 7 3 / M2 4 9 / M3 1 1", {}, "3 machines"),
        (
            "7 4 2 2 / 3 9 8 8 / 12 5 1 1 / 6 11 10 10",
            {},
            '"lag": "3", "max_lag": "4", "p1": "1", "p2": "2"',
        ),
        ("Job,A,B / M1,7,3 / M2,4,x", {}, "line 3: job B: p2 is not a number"),
        ("Job,A,B,C / M1,7,3,1 / M2,4,-1,1", {}, "line 3: job B: p2 is negative"),
        ("Job,A,B,C / M1,7,3,1 / M2,4,9", {}, "line 3: job C: p2 is missing"),
        ("M1 7 3 12 / M2 4 9", {}, 'line 2: "M2" has 2 values, but "M1" has 3'),
        ("M1 7 3 12 / M2 4 9 1 / M1 5 5 5 / M2 6 6 6", {}, "could be p1"),
        (f"4 2 / {DOWN3}", {}, BY_NUMBER),
        (f"4 2 / {ACROSS3}", {}, BY_NUMBER + ', rows="machines"'),
        ('{"times": [[1, 2], [3, 4]], "lags": [5, 6]}', {}, 'both "times" and "lags"'),
        ("4 2 / 7 4 / 3 9", {}, "cut off"),
        (f"4 2 / {DOWN} / 8 8", {}, "header=False"),
        ("4 2 / 0 7 1 4 / 0 3 1 9", {}, "cut off"),
        ("4 5 / 7 3 12 6 / 4 9 5 11 / 1 1 1 1", {"machines": [1, 2]}, "cut off"),
        ("4 2 / 7 3 12 6 / 4 9 x 11", {}, 'line 3: "x" is not a number'),
        ("2 2 / 0 7 1 4 / 1 3 0 9", {}, "no flow shop"),
        ("4 2 / 7 4 3 9 12 5 6 11", {}, "rows[=`]"),
        ("job,machine,time / A,1,7 / A,2,4 / B,1,3", {}, "line 4: job B: there is no operation on"),
        ("job,machine,time / A,1,7 / A,2,4 / A,1,3", {}, "line 4: job A: .* is there twice"),
        ("job,machine,time / A,1,7 / A,2,x", {}, "line 3: job A: p2 is not a number"),
        ("job,machine,time,lag / A,1,7,1 / A,2,4,2", {}, "lag differs between"),
        ("job,op,machine,time / A,1,1,7 / A,2,2,4 / B,1,2,3 / B,2,1,9", {}, "no flow shop"),
        ("job,machine,time / " + LONG3.format(1, 2, 3), {}, "3 machines"),
        ('[{"p1": 1, "p2": 2}, / {"p1": 1, "p2": true}]', {}, "line 2: job 2: p2 is not a number"),
        ('[{"p1": 1, "p2": 2}, / {"p1": 1}]', {}, "line 2: job 2: p2 is missing"),
        ('[{"p1": 1, "p2": 2}, / {"p1": 1, ', {}, "line 2: this is not valid JSON"),
        ('{"p1": [1, 2], / "p2": [3]}', {}, 'line 2: "p2" has 1 values'),
        ('{"status": "optimal", "nodes": 0}', {}, "no column is named p1"),
        ("[]", {}, "no jobs"),
        (f"job,p1,p2 / {BODY2} / / Priority orders / E,1,2", {}, "line 7"),
        (f"job,p1,p2 / {BODY2} / / job,p1,p2 / {BODY2}", {}, "line 7"),
        (f"job,p1,p2 / {BODY2} / E,, / F,3,", {}, "line 6: job E: p1 is missing"),
        (f"job,p1,p2 / {BODY2} / / Week 2 / 1001,1,2", {}, "line 7"),
        (f"job,p1,p2 / {BODY2} / / Lags / 2 / 8", {}, "line 7"),
        ("job,p1,p2 / A,7,4 / B,3 / Lags / 2,8", {}, "line 3"),
        ("job,p1,p2 / A,7,4 / B,3,9,1 / Lags / 2,8", {}, "line 3: the row has 4 cells"),
        ("4 2 / J1 7 4 / J2 3 9 / J3 12 5 / J4 6 11 / J5 1 1", {}, "announces 4 jobs"),
    ],
)
def test_refusals(read, text, flags, message):
    with pytest.raises(ValueError, match=message):
        read(text, answer=False, **flags)


COLUMNS = {"job": list("ABCD"), "p1": P1, "lag": LAG, "p2": P2}
RECORDS = [dict(zip(COLUMNS, row, strict=True)) for row in zip(*COLUMNS.values(), strict=True)]


@pytest.mark.parametrize(
    ("document", "unused"),
    [
        (COLUMNS, ""),
        ({"name": "week", "n": 4, **COLUMNS}, '"name", "n"'),
        ({"jobs": RECORDS}, ""),
        ({"shop": {"machines": ["Saw", "Paint"], "jobs": RECORDS}, "due": 5}, '"machines"'),
        ([dict(reversed(record.items())) for record in RECORDS[:1]] + RECORDS[1:], ""),
        ([{key: str(value) for key, value in record.items()} for record in RECORDS], ""),
        ([{"id": r["job"], "times": [r["p1"], r["p2"]], "delay": r["lag"]} for r in RECORDS], ""),
        ({r["job"]: {key: r[key] for key in ("p1", "lag", "p2")} for r in RECORDS}, ""),
        ([list(COLUMNS), *(list(record.values()) for record in RECORDS)], ""),
    ],
)
def test_json(read, document, unused):
    instance, messages = read(json.dumps(document, indent=1))
    assert (instance.job, instance.p1, instance.lag, instance.p2) == tuple(COLUMNS.values())
    assert unused in messages
    assert bool(unused) == bool(messages)


def operations(record, *keys, machines=("Saw", "Paint")):
    pairs = zip(machines, (record["p1"], record["p2"]), strict=True)
    return [dict(zip(keys, pair, strict=True)) if keys else pair for pair in pairs]


@pytest.mark.parametrize(
    "nest",
    [
        lambda r: {"operations": operations(r, "machine", "duration")},
        lambda r: {"tasks": operations(r, "machine_id", "processing_time", machines=(5, 0))},
        lambda r: {"steps": operations(r, "name", "time", machines=("M1", "M2"))},
        lambda r: {"operations": [{"duration": r["p1"]}, {"duration": r["p2"]}]},
        lambda r: {"ops": [{"step": n, "machine": n, "time": r[f"p{n}"]} for n in (2, 1)]},
        lambda r: {"operations": operations(r, machines=(0, 1))},
        lambda r: {"operations": operations(r, "machine", "minutes")},
        lambda r: {"operations": [r["p1"], r["p2"]]},
        lambda r: {"operations": {"M2": {"time": r["p2"]}, "M1": {"time": r["p1"]}}},
        lambda r: {"p1": r["p1"], "p2": r["p2"], "log": [{"machine": 1, "time": 99}]},
    ],
)
def test_operations_nested_in_json(read, nest):
    records = [{"id": r["job"], "lag": r["lag"], **nest(r)} for r in RECORDS]
    named = {r["job"]: {"lag": r["lag"], **nest(r)} for r in RECORDS}
    for document in records, {"jobs": records}, named:
        instance, _ = read(json.dumps(document))
        assert (instance.job, instance.p1, instance.lag, instance.p2) == tuple(COLUMNS.values())


def test_a_job_may_be_its_list_of_operations(read):
    lists = [operations(record, "machine", "time") for record in RECORDS]
    for document, names in (lists, NUMBERS), (dict(zip("ABCD", lists, strict=True)), LETTERS):
        instance, messages = read(json.dumps(document))
        assert (instance.job, instance.p1, instance.p2, messages) == (names.split(), P1, P2, "")


def test_nested_operations_must_follow_one_route(read):
    first = operations(RECORDS[0], "machine", "time")
    for second, message in (first[::-1], "no flow shop"), ([], "no list"), (first[:1], "no oper"):
        with pytest.raises(ValueError, match=message):
            read(json.dumps([{"id": "A", "ops": first}, {"id": "B", "ops": second}]), answer=False)


def test_names_may_start_like_comments(read):
    for text in "job,p1,p2 / # 1,7,4 / #,3,9", "job,op,time / # 1,1,7 / # 1,2,4 / #,1,3 / #,2,9":
        instance, _ = read(text)
        assert (instance.job, instance.p1) == (["# 1", "#"], [7, 3])


def test_times_that_count_up_are_no_names(read):
    instance, _ = read("Paint,1,2 / Saw,7,3", columns={"p1": "Saw", "p2": "Paint"})
    assert (instance.p1, instance.p2) == ([7, 3], [1, 2])


def test_the_decimal_mark_concerns_only_text_in_json(read):
    instance, _ = read('[{"p1": 1.234, "p2": "1.234", "max_lag": null}]', decimal="comma")
    assert (instance.p1, instance.p2, instance.max_lag) == ([1.234], [1234], [None])
