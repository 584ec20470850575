"""A paper's experiment: a heuristic of one's own against the optima of the paper's design.

    python examples/iterated_greedy.py

It solves nothing, since flowlag knows these instances. If it is stopped, it carries on.
"""

import math
import random

import flowlag

ROUNDS = 100
REMOVED = 4
TEMPERATURE = 0.5  # in mean operations


def insert(instance, order, job):
    """Puts the job where it costs least, and returns that cost."""
    costs = flowlag.insertion_costs(instance, order, job)
    least = min(costs)
    order.insert(costs.index(least), job)
    return least


def iterated_greedy(instance, seed):
    """Takes a few jobs out and puts each back at its best place (Ruiz and Stützle 2007)."""
    dice = random.Random(seed)
    lengths = [p1 + p2 for p1, p2 in zip(instance.p1, instance.p2, strict=True)]
    temperature = TEMPERATURE * sum(lengths) / len(lengths) / 2
    order = []
    for job in sorted(range(len(instance)), key=lengths.__getitem__):
        cost = insert(instance, order, job)
    best = cost, order
    for _ in range(ROUNDS):
        removed = dice.sample(order, REMOVED)
        trial = [job for job in order if job not in removed]
        for job in removed:
            trial_cost = insert(instance, trial, job)
        if trial_cost <= cost or dice.random() < math.exp((cost - trial_cost) / temperature):
            cost, order = trial_cost, trial
            best = min(best, (cost, order))
    return best[1]


if __name__ == "__main__":
    instances = flowlag.generate(paper=True)
    study = flowlag.study(
        instances, "experiment", compare={"IG": iterated_greedy}, seeds=5, known=True
    )
    summary = study.to_frame("summary").query("method in ['H1', 'IG']")
    print(summary.pivot_table("mean_gap_high", "jobs", ["set", "method"]).round(2))
    print(study.to_frame("tests").query("second == 'IG'").to_string(index=False))
    print("The paper's tables are in", study.out / "summary.tex")
    print("Its plot is", study.out / "within-gap.svg")
