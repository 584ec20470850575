"""Shops whose times are like real ones: lot sizes, a few giants, and lags up to a weekend."""

import random
from collections.abc import Callable

Times = tuple[int, int, int]
"""p1, lag and p2, in minutes."""
Shop = Callable[[random.Random], Times]


def even(longest: int, longest_lag: int) -> Shop:
    return lambda dice: (
        dice.randint(1, longest),
        dice.randint(1, longest_lag),
        dice.randint(1, longest),
    )


def minutes(time: float) -> int:
    return max(1, round(time))


def lots(spread: float, lags: tuple[int, ...]) -> Shop:
    """Both times follow the size of the lot."""

    def draw(dice: random.Random) -> Times:
        pieces = dice.lognormvariate(2.7, spread)
        p1, lag = minutes(pieces * dice.uniform(0.5, 1.5)), dice.choice(lags)
        return p1, lag, minutes(pieces * dice.uniform(0.5, 1.5))

    return draw


RARE = 0.06
PRODUCTS = ((0.01, 120, 0.008), (0.02, 720, 0.03), (0.015, 0, 0.012), (0.04, 1440, 0.02))
"""Minutes to print a copy, to dry the run, and to finish a copy."""
RUNS = (250, 500, 500, 1000, 1000, 2000, 2500, 5000)
LONG_RUNS = (20_000, 30_000, 50_000)


def print_shop(dice: random.Random) -> Times:
    printing, drying, finishing = dice.choice(PRODUCTS)
    copies = dice.choice(LONG_RUNS if dice.random() < RARE else RUNS)
    return minutes(copies * printing), drying, minutes(copies * finishing)


def giants(dice: random.Random) -> Times:
    factor = 300 if dice.random() < RARE else 1
    p1, lag, p2 = even(20, 100)(dice)
    return factor * p1, lag, factor * p2


def weekend(dice: random.Random) -> Times:
    p1 = dice.randint(1, 20)
    lag = 3 * 24 * 60 if dice.random() < RARE else dice.randint(1, 100)
    return p1, lag, dice.randint(1, 20)


def pareto(dice: random.Random) -> Times:
    p1, lag, p2 = (min(round(5 * dice.paretovariate(1.1)), 1_000_000) for _ in range(3))
    return p1, lag, p2


SHOPS: dict[str, Shop] = {
    "S2": even(100, 100),
    "S3": even(20, 20),
    "S4": even(20, 100),
    "lots": lots(0.9, (20, 45, 90)),
    "skew": lots(1.5, (20, 45, 90)),
    "kiln": lots(0.9, (60, 120, 240, 480)),
    "print": print_shop,
    "giants": giants,
    "weekend": weekend,
    "pareto": pareto,
}
