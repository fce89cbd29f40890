"""rhythm_statistics.py TABLE REFERENCE: SciPy's statistics of a cycles.csv, or across the preparations of a cells.csv."""
import itertools
import json
import sys

import numpy as np
import pandas as pd
from scipy import stats

table = pd.read_csv(sys.argv[1], float_precision="round_trip")
across = "role" in table
cells = dict(list(table.groupby("role" if across else "cell", sort=False)))
exact, bootstrap, tests = {}, {}, []


def events(suffix=""):
    """Each cell's onset and offset phases, but for the onsets of the reference."""
    return {
        f"{name} {edge}": rows[column + suffix].dropna().values
        for name, rows in cells.items()
        for edge, column in (("onset", "phase"), ("offset", "offset_phase"))
        if edge == "offset" or sys.argv[2] not in rows["cell"].values
    }


def interval(values, statistic):
    return list(stats.bootstrap((values,), statistic, method="percentile", random_state=1).confidence_interval)


def compare(samples, test):
    pairs = list(itertools.combinations(samples, 2))
    for statistic, p in itertools.starmap(test, pairs):
        tests.append([statistic, p, min(1, p * len(pairs))])


def f_test(first, second):
    f, law = np.var(first, ddof=1) / np.var(second, ddof=1), stats.f(len(first) - 1, len(second) - 1)
    return f, 2 * min(law.cdf(f), law.sf(f))


def deviation(phases, axis=None):
    return np.sqrt(2 * stats.circvar(phases, high=1, axis=axis)) / (2 * np.pi)


distances = []
for event, phases in events().items():
    mean = stats.circmean(phases, high=1)
    distances.append(abs(phases - mean - np.floor(phases - mean + 0.5)))
    exact[f"phases/{event}/mean"] = mean
    exact[f"phases/{event}/angular_deviation"] = deviation(phases)
    bootstrap[f"phases/{event}/angular_deviation_interval"] = interval(phases, deviation)
    bootstrap[f"phases/{event}/mean_interval"] = interval(
        phases, lambda x, axis: stats.circmean(x, low=mean - 0.5, high=mean + 0.5, axis=axis))

for name, rows in cells.items():
    whole = rows.dropna(subset=["period", "burst_duration"])
    line = stats.linregress(whole["period"], whole["burst_duration"])
    key = f"cells/{name}/duration_on_period"
    exact.update({f"{key}/slope": line.slope, f"{key}/slope_p": line.pvalue, f"{key}/r_squared": line.rvalue**2})
    exact[f"{key}/intercept_interval/1"] = line.intercept + stats.t.ppf(0.975, len(whole) - 2) * line.intercept_stderr
    bootstrap[f"cells/{name}/period/mean_interval"] = interval(rows["period"].dropna().values, np.mean)

durations = [rows["burst_duration"].dropna().values for rows in cells.values()]
compare(distances, stats.mannwhitneyu)
compare(durations, f_test)
compare(durations, stats.fligner)
if across:
    compare(events("_sd").values(), stats.mannwhitneyu)
print(json.dumps({"exact": exact, "bootstrap": bootstrap, "tests": tests}))
