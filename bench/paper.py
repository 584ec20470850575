"""Studies the paper's design and rewrites instances/paper-*.csv. A second run carries on."""

import csv
import shutil

from measure import OUT, ROOT, flowlag

# Per kind of lag: which instances get how many seconds on one core.
STAGES = {
    "min": [("S?_[235]0_*", 600), ("S[123]_[17]*0_*", 20), ("*", 3)],
    "exact": [("S?_[235]0_*", 600), ("S[123]_[17]*0_*", 20), ("S3_200_*", 6), ("*", 3)],
}
COLUMNS = ["instance", "objective", "lower_bound", "status", "sequence"]


def paper() -> None:
    design, part = OUT / "paper", OUT / "paper-part"
    flowlag("generate", "--paper", "--out", design)
    for lags, stages in STAGES.items():
        out = OUT / f"paper-{lags}"
        for pattern, seconds in stages:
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
