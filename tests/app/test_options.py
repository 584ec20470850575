"""Each interface against the table of options."""

import inspect
import re
import typing
from html.parser import HTMLParser

import pytest

import flowlag
from flowlag import _core
from program import ROOT, run

OPTIONS = {option.key: option for option in _core.options()}
# Result.write and Result.gantt take their place.
FOR_FILES = {"output", "gantt", "gantt_by"}


def key_of(flag):
    return flag.removeprefix("--").replace("-", "_")


def keywords(function):
    parameters = inspect.signature(function).parameters.values()
    return {each.name: each.annotation for each in parameters if each.kind == each.KEYWORD_ONLY}


def literals(hint):
    if typing.get_origin(hint) is typing.Literal:
        return set(typing.get_args(hint))
    return {word for each in typing.get_args(hint) for word in literals(each)}


def test_the_signatures_have_each_option():
    reading = {key for key, option in OPTIONS.items() if option.for_reading}
    solving = {option.key for option in _core.options() if option.for_solve} - reading
    assert keywords(flowlag.read).keys() == reading | {"replan"}
    assert keywords(flowlag.study).keys() >= reading - {"forget"}
    assert keywords(flowlag.solve).keys() == solving - FOR_FILES | {
        "forget",
        "cancel",
        "on_progress",
    }
    shop = {key for key, option in OPTIONS.items() if option.of_shop}
    for function in flowlag.Instance, flowlag.Instance.replace:
        assert keywords(function).keys() >= shop


@pytest.mark.parametrize("function", [flowlag.read, flowlag.solve])
def test_the_signatures_have_each_choice(function):
    hints = keywords(function)
    for key in hints.keys() & OPTIONS.keys():
        if OPTIONS[key].choices and OPTIONS[key].sort == "text":
            assert literals(hints[key]) == set(OPTIONS[key].choices), key


class Controls(HTMLParser):
    """The values that the page offers for each flag."""

    def __init__(self):
        super().__init__()
        self.offered, self.menu = {}, []

    def handle_starttag(self, tag, attrs):
        name, value = (dict(attrs).get(key) or "" for key in ("name", "value"))
        if tag in ("select", "input"):
            self.menu = self.offered.setdefault(name, [])
        if value and tag in ("option", "input"):
            self.menu.append(value)


def test_the_page_sets_only_options_and_to_values_that_they_take():
    controls = Controls()
    controls.feed((ROOT / "page/index.html").read_text())
    offered = {key_of(name): own for name, own in controls.offered.items() if name[:2] == "--"}
    for key, values in offered.items():
        for value in values:
            _core.Request().set(key, value.encode())
    assert len(offered) > 30
    scripts = "".join(path.read_text() for path in (ROOT / "page/src").glob("*.ts"))
    assert {key_of(flag) for flag in re.findall(r'"(--[a-z][\w-]*)"', scripts)} - {
        "zoom"
    } <= OPTIONS.keys()  # one of CSS


def test_messages_mark_each_option_that_they_name():
    flags = {
        key_of(flag)
        for command in ("solve", "schedule", "generate", "study")
        for flag in re.findall(r"--[a-z][\w-]*", run(command, "--help").stdout)
    }
    # These write the program's own help and summaries.
    own = re.compile(r"/cli/|/engine/|option_table|summary|occasion")
    marked = []
    for path in (ROOT / "src").rglob("*.cpp"):
        code = re.sub(r'"\s*\n\s*"|//.*', "", "" if own.search(str(path)) else path.read_text())
        marked += re.findall(r"`(--[a-z][\w-]*)", code)
        unmarked = re.findall(r'"[^"\n]*\w (--[a-z][\w-]*)', re.sub(r"`--[^`]*`", "", code))
        assert not unmarked, path
    assert len(marked) > 100
    assert {key_of(flag) for flag in marked} <= flags


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("use `--hidden-rows read`.", 'use hidden_rows="read".'),
        ("`--time-zone`: see `--clock`", "time_zone: see `clock`"),
        ("`--header no --no-pauses`", "header=False, no_pauses=True"),
        ('`--columns "p1=Saw time" --machines 1,3`', 'columns={"p1": "Saw time"}, machines=[1, 3]'),
        ("`--ignore 'a`b' --ignore 'it'\\''s $'`", 'ignore=["a`b", "it\'s $"]'),
        ("`--empty=-1`", 'empty=["-1"]'),
        ('job "--dates dmy" and `--x', 'job "--dates dmy" and `--x'),
    ],
)
def test_python_spells_options_as_keywords(message, shown):
    assert _core.in_keywords(message) == shown
