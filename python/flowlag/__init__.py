"""Exact solver for the two-machine permutation flow shop with time lags.

>>> import flowlag
>>> result = flowlag.solve(flowlag.Instance(p1=[10, 31], lag=[84, 78], p2=[53, 16]))
>>> result.status, result.objective, result.sequence
('optimal', 303, ['2', '1'])
"""

from . import _core
from ._arguments import ArgumentError
from ._instance import Instance, read
from ._pricing import cost, insertion_costs
from ._results import BestKnown, Findings, Progress, Result, Solution
from ._running import Interrupted
from ._solving import best_known, check, evaluate, heuristic, lb_pmtn, network_bound, solve
from ._studies import StudyProgress, StudyResult, generate, study

__version__: str = _core.version

__all__ = [
    "ArgumentError",
    "BestKnown",
    "Findings",
    "Instance",
    "Interrupted",
    "Progress",
    "Result",
    "Solution",
    "StudyProgress",
    "StudyResult",
    "best_known",
    "check",
    "cost",
    "evaluate",
    "generate",
    "heuristic",
    "insertion_costs",
    "lb_pmtn",
    "network_bound",
    "read",
    "solve",
    "study",
]

# Pickles name the package and not its private modules, which are free to change.
for _name in __all__:
    globals()[_name].__module__ = __name__
