import pytest

import flowlag
from program import ROOT, read_csv


@pytest.mark.parametrize(("lags", "proved"), [("min", 699), ("exact", 695)])
def test_every_published_sequence_has_its_value(lags, proved):
    rows = read_csv(ROOT / "instances" / f"paper-{lags}.csv")
    for row, instance in zip(rows, flowlag.generate(paper=True), strict=True):
        claim = {
            "lags": lags,
            "status": row["status"],
            "objective": int(row["objective"]),
            "lower_bound": int(row["lower_bound"]),
            "sequence": row["sequence"].split(),
        }
        assert flowlag.check(instance.with_lags(lags), claim).faults == [], row["instance"]
    assert {row["checked"] for row in rows} == {"yes"}
    assert sum(row["status"] == "optimal" for row in rows) >= proved
