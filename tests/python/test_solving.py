import dataclasses
import json
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import flowlag
from program import EXAMPLE, run, run_json


def test_a_result_has_the_fields_of_the_json(capfd):
    result = flowlag.solve(flowlag.read(EXAMPLE, lags="exact"), threads=1)
    assert capfd.readouterr() == ("", "")
    expected = run_json("solve", EXAMPLE, "--lags", "exact", "--threads", 1) | {
        "seconds": result.seconds,
        "history": result.history,
    }
    assert (
        {key: getattr(result, key) for key in expected} == expected == json.loads(result.to_json())
    )
    assert flowlag.__version__ == result.version
    assert result.to_frame()["end2"].sum() == 681
    assert result._repr_svg_().startswith("<svg")
    assert repr(result) == "<Result: optimal, objective 681, 5 jobs, exact lags>"
    assert pickle.loads(pickle.dumps(result)) == result


def test_heuristics_bounds_and_checks():
    instance = flowlag.read(EXAMPLE)
    assert flowlag.heuristic(instance, "H2") == flowlag.evaluate(instance, [3, 5, 2, 1, 4])
    assert 476 == flowlag.lb_pmtn(instance) < flowlag.network_bound(instance) <= 674
    result = flowlag.solve(instance, time_limit=0, start=["3", "5", "1", "2", "4"])
    assert flowlag.check(instance, result).objective == 674
    assert not flowlag.check(instance, dataclasses.replace(result, objective=600))


@pytest.mark.parametrize(
    "options",
    [{"time_limit": -1}, {"node_limit": -1}, {"bound": "lp"}, {"start": [9]}, {"threads": 1.5}],
)
def test_bad_options(options):
    with pytest.raises(ValueError, match=r"limit|bound|no job|threads"):
        flowlag.solve(flowlag.read(EXAMPLE), **options)


def test_an_exception_in_the_callback_reaches_the_caller(hard):
    def fail(progress):
        raise KeyError(threading.current_thread(), progress)

    with pytest.raises(KeyError) as caught:
        flowlag.solve(flowlag.read(hard), on_progress=fail)
    assert caught.value.args[0] is threading.current_thread()


def test_ctrl_c_leaves_the_best_result(hard):
    instance = flowlag.read(hard)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()  # runs only without the GIL
    with pytest.raises(flowlag.Interrupted) as caught:
        flowlag.solve(instance)
    assert caught.value.result.stop_reason == "interrupted"
    assert flowlag.check(instance, caught.value.result)


def test_ctrl_c_ends_a_heuristic():
    instance = flowlag.generate("S1", 100_000)[0]
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(flowlag.Interrupted) as caught:
        flowlag.heuristic(instance, "H2")
    assert caught.value.result is None


def test_ctrl_c_ends_the_network_bound():
    instance = flowlag.generate("S1", 1000)[0]
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(flowlag.Interrupted) as caught:
        flowlag.network_bound(instance)
    assert 0 <= caught.value.result < flowlag.network_bound(instance)


def test_solves_in_a_row_in_threads_and_in_processes(hard):
    for threads in (1, 4, 2):
        result = flowlag.solve(flowlag.read(hard), threads=threads, time_limit=0.05)
        assert (result.threads, result.stop_reason) == (threads, "time_limit")
    instances = flowlag.generate("S2", 25, count=4)
    optima = [flowlag.solve(instance).objective for instance in instances]
    with ThreadPoolExecutor(4) as pool:
        assert [result.objective for result in pool.map(flowlag.solve, instances)] == optima
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(2) as pool:
            results = pool.map_async(flowlag.solve, instances).get(60)
        assert [result.objective for result in results] == optima


def test_generate_and_study(tmp_path):
    instances = flowlag.generate("S3", 8, count=3, seed=5, out=tmp_path / "in")
    run(
        "generate", "--set", "S3", "--jobs", 8, "--count", 3, "--seed", 5, "--out", tmp_path / "cli"
    )
    assert flowlag.read(tmp_path / "cli" / "S3_8_2.csv") == instances[2]
    seen = []
    result = flowlag.study(tmp_path / "in", tmp_path / "out", on_progress=seen.append)
    assert (result.proved, seen[-1].done) == (3, 3)
    assert list(result.to_frame()["objective"]) == [flowlag.solve(i).objective for i in instances]


def test_numpy_and_pandas_are_optional():
    code = (
        "import flowlag, sys; flowlag.solve(flowlag.Instance(p1=[1], p2=[2])); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"flowlag", "numpy", "pandas"} & set(loaded) == {"flowlag"}


def test_the_history_leads_to_the_result():
    events = []
    result = flowlag.solve(flowlag.generate("S4", 50)[0], threads=1, on_progress=events.append)
    seconds, objectives, bounds = zip(*(point.values() for point in result.history), strict=True)
    assert (seconds[-1], objectives[-1], bounds[-1]) == (
        result.seconds,
        result.objective,
        result.objective,
    )
    assert all(list(values) == sorted(values) for values in (seconds, objectives[::-1], bounds))
    assert set(zip(objectives, bounds, strict=True)) <= {
        (now.objective, now.lower_bound) for now in events
    }


def test_an_event_stops_a_solve_from_another_thread():
    jobs = flowlag.generate("S4", 200)[0]
    stop, seen = threading.Event(), []

    def watch(progress):
        seen.append(progress)
        threading.Thread(target=stop.set).start()

    result = flowlag.solve(jobs, cancel=stop, on_progress=watch)
    assert result.stop_reason == "interrupted"
    assert flowlag.cost(jobs, result.order) == result.objective
    for progress in seen:
        assert flowlag.evaluate(jobs, progress.sequence).objective == progress.objective
    assert flowlag.solve(jobs, cancel=stop).stop_reason == "interrupted"


def test_a_start_may_be_a_file(tmp_path):
    jobs = flowlag.generate("S4", 30)[0]
    best = flowlag.solve(jobs)
    for name in "plan.json", "plan.csv", "plan.xlsx":
        best.write(tmp_path / name)
        assert flowlag.solve(jobs, start=tmp_path / name, time_limit=0).objective == best.objective
    with pytest.raises(ValueError, match="will not overwrite"):
        flowlag.solve(jobs, start=tmp_path / name, proof=tmp_path / name)
    with pytest.raises(flowlag.ArgumentError):
        flowlag.solve(jobs, start=3)


def test_a_notebook_shows_no_huge_chart():
    small, large = (flowlag.generate("S1", size)[0] for size in (500, 501))
    assert len(flowlag.evaluate(small, small.job)._repr_svg_()) < 1e6
    assert flowlag.evaluate(large, large.job)._repr_svg_() is None
