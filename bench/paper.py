"""Studies the paper's design and rewrites instances/paper-*.csv. A second run carries on."""

import csv
import shutil

from measure import OUT, ROOT, flowlag

# Per kind of lag: which instances get how many seconds on one core.
STAGES = {
    "min": [("*", 2), ("S[123]_[17]*0_*", 30), ("S?_[235]0_*", 900)],
    "exact": [("*", 2), ("S3_200_*", 10), ("S[123]_[17]*0_*", 30), ("S?_[235]0_*", 900)],
}
COLUMNS = ["instance", "objective", "lower_bound", "status", "sequence"]


def paper() -> None:
    design, part = OUT / "paper", OUT / "paper-part"
    flowlag("generate", "--paper", "--out", design)
    for lags, stages in STAGES.items():
        out = OUT / f"paper-{lags}"
        for pattern, seconds in [*stages, ("*", 0)]:
            shutil.rmtree(part, ignore_errors=True)
            part.mkdir()
            for path in design.glob(pattern):
                shutil.copy(path, part)
            done = flowlag("study", part, "--out", out, "--lags", lags, "--time-limit", seconds)
            print(f"{lags}, {pattern}, {seconds} s: {done.output}", end="", flush=True)
        with (
            (out / "instances.csv").open() as source,
            (ROOT / "instances" / f"paper-{lags}.csv").open("w") as target,
        ):
            writer = csv.DictWriter(target, COLUMNS, extrasaction="ignore", lineterminator="\n")
            writer.writeheader()
            writer.writerows(csv.DictReader(source))
