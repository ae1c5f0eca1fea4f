"""Times 1 ns of muMAG standard problem 4 in an installed Fidimag, and prints JSON.

    python3 time_fidimag.py START.npy TOLERANCE
"""

import json
import os
import sys
import tempfile
import time

import numpy as np
from fidimag.common import CuboidMesh
from fidimag.micro import Demag, Sim, UniformExchange, Zeeman

MU_0 = 4e-7 * np.pi


def reverse(start, tolerance):
    sim = Sim(CuboidMesh(nx=100, ny=25, nz=1, dx=5, dy=5, dz=3, unit_length=1e-9))
    sim.Ms = 8e5
    sim.driver.alpha = 0.02
    sim.driver.gamma = 2.211e5
    sim.set_m(start)
    for term in UniformExchange(A=13e-12), Demag(), Zeeman((-0.0246 / MU_0, 0.0043 / MU_0, 0)):
        sim.add(term)
    sim.driver.set_tols(rtol=tolerance, atol=tolerance)
    means, began = [], time.perf_counter()
    for moment in np.linspace(0, 1e-9, 101):
        sim.driver.run_until(moment)
        means.append(sim.spin.reshape(-1, 3).mean(axis=0).tolist())
    return dict(seconds=time.perf_counter() - began, means=means)


start, tolerance = np.load(sys.argv[1]), float(sys.argv[2])
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    print(json.dumps(min((reverse(start, tolerance) for _ in range(2)), key=lambda run: run["seconds"])))
