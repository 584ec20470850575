from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from typing import Any, TypeAlias

_Path: TypeAlias = str | PathLike[str]
_Job: TypeAlias = tuple[str, str, str, str, str | None, str, str]

version: str

class Input:
    record: str
    machines: list[str]
    @property
    def book(self) -> bool: ...
    @property
    def size(self) -> int: ...
    @property
    def instances_in_file(self) -> int: ...
    @property
    def objective(self) -> str: ...
    @property
    def before(self) -> list[tuple[str, str]]: ...
    @property
    def clock(self) -> str: ...
    @property
    def lags(self) -> str: ...
    @property
    def warnings(self) -> list[str]: ...
    @property
    def unit(self) -> str: ...
    @property
    def ready(self) -> tuple[str, str]: ...
    def rows(self) -> list[_Job]: ...
    def book_columns(self) -> dict[str, list[str]]: ...

class ReadOptions:
    columns: dict[str, str]
    ready: list[str]
    def set(self, key: str, text: str, /) -> None: ...
    def add_chain(self, names: Sequence[str], /) -> None: ...

def option_keys() -> list[str]: ...

class Flag:
    def set(self) -> None: ...

class ProofFile:
    def __init__(self, path: _Path, /) -> None: ...
    def write(self) -> None: ...

class CheckpointFile:
    def __init__(self, path: _Path, /) -> None: ...
    def require_saved(self) -> None: ...

class Pricer:
    def __init__(self, input: Input, /) -> None: ...
    def cost(self, order: object, /) -> Any: ...
    def insertion_costs(self, order: object, job: object, /) -> Any: ...

class StudyOptions:
    folder: _Path
    out: _Path
    reading: ReadOptions
    solving: Options
    comparisons: list[tuple[str, _Path]]
    known: bool
    known_files: list[_Path]
    shard: int
    shards: int | None
    proofs: bool
    checkpoints: bool
    def add_instance(self, name: str, input: Input, /) -> None: ...
    def add_method(self, method: str, /) -> None: ...
    def add_run(
        self, method: str, name: str, sequence: Sequence[str], seed: str, seconds: str, /
    ) -> None: ...

class Options:
    time_limit: float | None
    gap: float
    node_limit: int | None
    memory_limit: float | None
    threads: int
    seed: int

class Range:
    def __init__(self, low: int, high: int, /) -> None: ...

class Recipe:
    paper: bool
    sets: list[str]
    sizes: list[int]
    count: int | None
    p1: Range | None
    lag: Range | None
    p2: Range | None
    window: Range | None
    setup1: Range | None
    setup2: Range | None
    weight: Range | None
    release_percent: Range | None
    due_percent: Range | None
    name: str | None
    seed: int

def make_input(
    rows: Sequence[_Job],
    book: Mapping[str, Sequence[str]],
    options: ReadOptions,
    unit: str,
    converted: bool,
    /,
) -> Input: ...
def read(path: _Path, options: ReadOptions, /) -> Input: ...
def read_cells(
    rows: Sequence[Sequence[tuple[int, str]]], keyed: bool, indexed: bool, options: ReadOptions, /
) -> Input: ...
def meaning(heading: str, /) -> str: ...
def solve(
    input: Input,
    options: Options,
    baseline: bool,
    start: Sequence[str] | None,
    first: Sequence[str],
    last: Sequence[str],
    proof: ProofFile | None,
    checkpoint: CheckpointFile | None,
    cancel: Flag,
    report: Callable[[float, str | None, str, float, int, str], None] | None,
    /,
) -> str: ...
def heuristic(input: Input, rule: int, limits: Options, cancel: Flag, /) -> str | None: ...
def lb_pmtn(input: Input, first: Sequence[str], last: Sequence[str], /) -> str: ...
def network_bound(
    input: Input, first: Sequence[str], last: Sequence[str], limits: Options, cancel: Flag, /
) -> str: ...
def evaluate(input: Input, names: Sequence[str], /) -> str: ...
def changes(input: Input, names: Sequence[str], source: str, other: bytes, /) -> str: ...
def start_from(
    input: Input, start: Sequence[str], first: Sequence[str], last: Sequence[str], /
) -> tuple[list[str], str]: ...
def gantt(
    input: Input,
    names: Sequence[str],
    lower_bound: str,
    condition: str,
    rows: int,
    clock: str,
    /,
) -> str: ...
def condition_text(first: int, last: int, /) -> str: ...
def moments(input: Input, start: str, times: Sequence[str | None], /) -> list[str | None]: ...
def check(
    input: Input, json: bytes, proof: _Path | None, limits: Options, cancel: Flag, /
) -> str | None: ...
def write_instances(recipe: Recipe, folder: _Path, /) -> int: ...
def generate(recipe: Recipe, /) -> list[tuple[str, Input]]: ...
def best_known(input: Input, /) -> tuple[int, int, list[str]] | None: ...
def inputs_in(folder: _Path, reading: ReadOptions, out: _Path, /) -> list[tuple[str, Input]]: ...
def fingerprint(input: Input, /) -> str: ...
def study(
    options: StudyOptions,
    cancel: Flag,
    report: Callable[[int, int, int, float | None], None] | None,
    /,
) -> tuple[int, int, int, int, list[str], list[str], list[str]]: ...
def retire_threads() -> bool: ...
def forgo_threads() -> None: ...
