"""A stored address of the simulator must keep its meaning."""

import csv
from pathlib import Path

from limsim.notebook._live._families import families


def test_names_first_values_and_options_stay_and_ranges_only_widen():
    inputs = {
        (name, each["name"]): each
        for name, (_, model) in families().items()
        for each in model.description["inputs"]
    }
    text = Path(__file__).with_name("simulator-inputs.csv").read_text("utf-8")
    for row in csv.DictReader(text.splitlines()):
        now = inputs.pop((row["model"], row["name"]))
        assert now["value"] == float(row["value"]), row
        assert now["low"] <= float(row["low"]) and now["high"] >= float(row["high"]), row
        assert "|".join(now.get("options", [])).startswith(row["options"]), row
    assert not inputs, "add the new inputs to simulator-inputs.csv"
