"""The three-cell leech motif in SciPy and in Brian2.

Usage: leech.py scipy|brian2 STARTS DURATION. Each line of STARTS is an initial state.
Prints the seconds spent simulating, then a line of burst onsets for each cell of each start.
"""
import math
import sys
import time

import numpy as np

ONSET = -0.04


def rates(_: float, y: np.ndarray) -> list[float]:
    state = y.tolist()
    release = [1 / (1 + math.exp(min(700, -1000 * (v + 0.03)))) for v in state[::3]]
    result = []
    for cell in range(3):
        v, h, m = state[3 * cell:3 * cell + 3]
        n = 1 / (1 + math.exp(-150 * (v + 0.0305)))
        synaptic = 5e-4 * (sum(release) - release[cell]) * (v + 0.0625)
        result += [
            -(160 * n**3 * h * (v - 0.045) + 30 * m * m * (v + 0.07) + 8 * (v + 0.046) + 0.006 + synaptic) / 0.5,
            (1 / (1 + math.exp(min(700, 500 * (v + 0.0325)))) - h) / 0.0405,
            (1 / (1 + math.exp(-83 * (v - 0.003))) - m) / 0.9,
        ]
    return result


def with_scipy(starts: np.ndarray, duration: float) -> tuple[float, list]:
    from scipy.integrate import solve_ivp

    events = [lambda _, y, cell=cell: y[3 * cell] - ONSET for cell in range(3)]
    for event in events:
        event.direction = 1
    began = time.process_time()
    runs = [solve_ivp(rates, (0, duration), y, rtol=1e-6, atol=1e-6, events=events, t_eval=[duration]) for y in starts]
    return time.process_time() - began, [onsets for run in runs for onsets in run.t_events]


def with_brian2(starts: np.ndarray, duration: float) -> tuple[float, list]:
    import brian2 as b

    b.set_device("cpp_standalone", directory="brian2")
    b.defaultclock.dt = 2 * b.ms
    # One "neuron" is a whole motif, so that the synapses are evaluated in every stage of RK4.
    equations = "".join(f"""
        dv{i}/dt = -(160*n{i}*n{i}*n{i}*h{i}*(v{i} - 0.045) + 30*m{i}*m{i}*(v{i} + 0.07) + 8*(v{i} + 0.046) + 0.006
                     + 5e-4*(s{(i + 1) % 3} + s{(i + 2) % 3})*(v{i} + 0.0625))/(0.5*second) : 1
        dh{i}/dt = (1/(1 + exp(500*(v{i} + 0.0325))) - h{i})/(0.0405*second) : 1
        dm{i}/dt = (1/(1 + exp(-83*(v{i} - 0.003))) - m{i})/(0.9*second) : 1
        n{i} = 1/(1 + exp(-150*(v{i} + 0.0305))) : 1
        s{i} = 1/(1 + exp(-1000*(v{i} + 0.03))) : 1
        before{i} : 1""" for i in range(3))
    events = {f"onset{i}": f"v{i} >= {ONSET} and before{i} < {ONSET}" for i in range(3)}
    group = b.NeuronGroup(len(starts), equations, method="rk4", events=events)
    for column, name in enumerate(f"{state}{i}" for i in range(3) for state in "vhm"):
        setattr(group, name, starts[:, column])
    group.run_regularly("\n".join(f"before{i} = v{i}" for i in range(3)), when="start")
    monitors = [b.EventMonitor(group, event) for event in events]
    b.Network(group, monitors).run(duration * b.second)
    trains = [monitor.event_trains() for monitor in monitors]
    return b.device._last_run_time, [np.asarray(cell[start]) for start in range(len(starts)) for cell in trains]


if __name__ == "__main__":
    simulate = {"scipy": with_scipy, "brian2": with_brian2}[sys.argv[1]]
    seconds, all_onsets = simulate(np.loadtxt(sys.argv[2], ndmin=2), float(sys.argv[3]))
    print(seconds)
    for cell_onsets in all_onsets:
        print(*cell_onsets)
