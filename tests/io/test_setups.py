"""Setups, overlap, ready times and units, as files have them. A slash stands for a line break."""

import re
import warnings

import pytest

import flowlag

BOTH = ([7, 3], [4, 9], [1, 2], [5, 6])
LONG = "job,machine,duration,{2} / A,{0},7,1 / A,{1},4,5 / B,{0},3,2 / B,{1},9,6"
OWN = {"columns": {"p1": "Saw", "p2": "Paint"}}


@pytest.fixture
def read(tmp_path):
    def read(text, **flags):
        (tmp_path / "file").write_text(re.sub(" ?/ ", "\n", text))
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = flowlag.read(tmp_path / "file", **flags)
        return instance, " ".join(str(warning.message) for warning in caught)

    return read


def times(instance):
    return instance.p1, instance.p2, instance.setup1, instance.setup2


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        *(
            (f"{header} / 7,4,1,5 / 3,9,2,6", {})
            for header in (
                "p1,p2,setup1,setup2",
                "M1,M2,Setup M1,Setup M2",
                "M0,M1,Setup M0,Setup M1",
                "M0,M1,setup1,setup2",
                "Machine A,Machine B,Changeover A,Changeover B",
                "M1 (run),M2 (run),M1 (setup),M2 (setup)",
                "p1,p2,Set-up time 1 (hh),Set-up time 2 (hh)",
                "Maschine 1,Maschine 2,Rüstzeit Maschine 1,Rüstzeit Maschine 2",
            )
        ),
        ("Paint setup,Paint,Setup (Saw),Saw / 5,4,1,7 / 6,9,2,3", OWN),
        ("Saw,Paint,setup1,setup2 / 7,4,1,5 / 3,9,2,6", OWN),
        ("p1,p2,s1,s2 / 7,4,1,5 / 3,9,2,6", {"columns": {"setup1": "s1", "setup2": 4}}),
        ("p1,p2,setup1,setup2 / 4,7,5,1 / 9,3,6,2", {"machines": [2, 1]}),
        ("Job,A,B / M1,7,3 / M2,4,9 / Setup 1,1,2 / Setup 2,5,6", {}),
        ("Setup 1 1 2 / M1 7 3 / Setup machine 2 5 6 / M2 4 9", {}),
        ("p1 = [7, 3] / p2 = [4, 9] / setup1 = [1, 2] / setup2 = [5, 6]", {}),
        ('{"p1": [7, 3], "p2": [4, 9], "setup1": [1, 2], "setup2": [5, 6]}', {}),
        ('[{"times": [7, 4], "setups": [1, 5]}, {"times": [3, 9], "setups": [2, 6]}]', {}),
        (LONG.format(1, 2, "setup"), {}),
        (LONG.format("Saw", "Paint", "Setup time"), {"machines": [1, 2]}),
        (LONG.format("M1", "M2", "before"), {"columns": {"setup": "before"}}),
    ],
)
def test_setups_are_read_without_a_doubt(read, text, flags):
    instance, warned = read(text, **flags)
    assert (times(instance), warned) == (BOTH, "")


def test_setups_follow_their_machines(read):
    text = "M1,M2,M3,setup1,setup2,setup3 / 7,8,4,1,20,5 / 3,8,9,2,20,6"
    instance, warned = read(text, machines=[1, 3], lag_machine=2)
    assert times(instance) == BOTH
    instance, warned = read("p1,p2,setup1,setup2 / 4,7,5,1 / 9,3,6,2", columns={"p1": 2, "p2": 1})
    assert times(instance) == BOTH
    assert '"setup1" is taken for the setups of "p1"' in warned


@pytest.mark.parametrize(
    ("header", "flags", "advice"),
    [
        ("p1,p2,s1,s2", {}, '(?s)"setup1": "s1".*"setup2": "s2"'),
        ("p1,p2,Setup,Due", {}, '"setup1": "Setup"'),
        ("Saw,Paint,Setup 1,Setup 3", OWN, '"setup2": "Setup 3"'),
    ],
)
def test_doubtful_setups_are_refused_until_named_or_left_out(read, header, flags, advice):
    text = f"{header} / 7,4,1,5 / 3,9,2,6"
    with pytest.raises(ValueError, match=advice):
        read(text, **flags)
    assert times(read(text, **flags, ignore="all")[0]) == (*BOTH[:2], [0, 0], [0, 0])


@pytest.mark.parametrize(
    ("text", "lags"),
    [
        ("p1,lag,p2 / 7,-4,4 / 3,\u22121.5,9", [-4, -1.5]),
        ("p1;lag;p2 / 7;-0,5;4 / 3;-,25;9", [-0.5, -0.25]),
        ("p1,lag,p2 / 0:07:00,-0:01:30,0:04:00 / 0:03:00,0,0:09:00", [-90, 0]),
        ("job,p1,lag,p2 / A,7,-4,4 / B,3,-2,9 / Total,10,-6,13", [-4, -2]),
        ("7 -4 4 / 3 -2 9 / 5 1 5 / 6 0 6", [-4, -2, 1, 0]),
    ],
)
def test_overlap_is_a_lag_below_zero(read, text, lags):
    assert read(text)[0].lag == lags


@pytest.mark.parametrize(
    ("text", "flags", "ready", "unit", "warning"),
    [
        ("p1,p2 / 7,4", {"ready": (0.5, 2)}, (0.5, 2), None, ""),
        ("p1,p2 / 7,4", {"ready": ("1.5h", "0:00:30"), "unit": "Minutes"}, (90, 0.5), "min", ""),
        ("p1 (h),p2 (h) / 7,4", {"ready": ("30 min", 1), "unit": "h"}, (0.5, 1), "h", ""),
        ("p1,p2 / 0:07:00,0:04:00", {"ready": (0, 5), "unit": "s"}, (0, 5), "s", ""),
        ("p1,p2 / 1:30,0:04", {"unit": "h"}, (0, 0), "min", ""),
        ("p1 (min),p2 / 7,4", {"unit": "h"}, (0, 0), "min", "converted to min"),
    ],
)
def test_ready_times_and_units(read, text, flags, ready, unit, warning):
    instance, warned = read(text, **flags)
    assert (instance.ready, flowlag.solve(instance).unit) == (ready, unit)
    assert warning in warned if warning else not warned


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (
            "job,p1,lag,p2 / A,7,0,4 / B,3,-3.5,9",
            {},
            "line 3: job B: lag is -3.5, but the least allowed is -3",
        ),
        ("p1,lag,max_lag,p2 / 7,-4,-5,4", {}, "max_lag is -5, but the least allowed is -4"),
        ("p1,lag,max_lag,p2 / 7,-1,-2,4", {}, "max_lag is below lag"),
        ("p1,p2,setup2 / 7,4,1 / 3,9,-1", {}, "line 3: job 2: setup2 is negative"),
        ("p1,p2,setup2 / 7,4,1 / 3,9, / 1,1,1", {}, "line 3: job 2: setup2 is missing"),
        ("p1,p2,setup1,Changeover 1 / 7,4,1,1", {}, "could be setup1; choose with columns="),
        (
            LONG.format(1, 2, "setup").replace("9,6", "9,x"),
            {},
            "line 5: job B: setup2 is not a number",
        ),
        (LONG.format(1, 2, "x"), {"columns": {"setup": "y"}}, '"y"}: there is no such column'),
        ("p1 (h),p2 (h) / 7,4", {"unit": "min"}, "`unit` says min, but the times are in h"),
        ("p1,p2 / 7,4", {"unit": "shifts"}, "the unit must be"),
        ("p1,p2 / 7,4", {"ready": (0, "1h")}, 'as in unit="min"'),
        ("p1,p2 / 7,4", {"ready": (0, "8:30")}, "not a time from the start"),
        ("p1,p2 / 7,4", {"ready": (0, -1)}, "not a time from the start"),
        ("p1,p2 / 7,4", {"ready": (0, 2e9)}, "from 0 to 1000000000"),
        ("p1,p2 / 7,4", {"ready": 5}, "a time for each machine"),
    ],
)
def test_faults_are_named(read, text, flags, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        read(text, **flags)
