"""Times an installed Spirit on one problem and prints JSON: python3 spirit.py disk|film|barrier|thermal."""

import json
import math
import os
import sys
import tempfile
import time

sys.path.pop(0)  # This file has the package's name.
import numpy as np
from spirit import chain, configuration, simulation, state, system, transition
from spirit.parameters import gneb, llg

MU_B = 0.057883817555  # meV/T
NOTEBOOK = dict(mu=3, J=5.88, D=1.56, K=0.41, B=2, a=2.715)
COLLAPSE = dict(mu=2, J=10, D=4.5, K=0.5, B=16, a=3)


def open_state(size, periodic, mu, J, D, K, B, a, threshold=0):
    settings = f"""
        log_to_file 0
        log_to_console 0
        llg_output_any 0
        gneb_output_any 0
        llg_max_walltime 0:0:20
        gneb_max_walltime 0:0:20
        bravais_lattice sc
        lattice_constant {a}
        n_basis_cells {size} {size} 1
        mu_s {mu}
        hamiltonian heisenberg_neighbours
        boundary_conditions {periodic} {periodic} 0
        external_field_magnitude {B}
        external_field_normal 0 0 1
        anisotropy_magnitude {K}
        anisotropy_normal 0 0 1
        n_shells_exchange 1
        jij {J}
        dm_chirality 2
        n_shells_dmi 1
        dij {D}
        ddi_method none
    """
    with open("input.cfg", "w") as file:
        file.write("\n".join(line.strip() for line in settings.splitlines()))
    return state.State("input.cfg", quiet=True)


def timed(work):
    start = time.perf_counter()
    value = work()
    return time.perf_counter() - start, value


def radii(size, centre):
    j, i = np.divmod(np.arange(size * size), size)
    return np.hypot(i - centre, j - centre), np.arctan2(j - centre, i - centre)


def largest_torque(p, mu, occupied):
    """In T, from Spirit's own field."""
    system.update_data(p)
    torque = np.cross(system.get_spin_directions(p), system.get_effective_field(p))
    return float(np.linalg.norm(torque[occupied], axis=1).max() / (mu * MU_B))


def relax(size, periodic, centre, rim, solver, rounds):
    r, _ = radii(size, centre)
    best = None
    for _ in range(rounds):
        with open_state(size, periodic, **NOTEBOOK) as p:
            configuration.plus_z(p)
            system.get_spin_directions(p)[r * 0.2715 < 1] = (0, 0, -1)
            if rim:
                shift = centre - (size - 1) / 2
                where = [shift * NOTEBOOK["a"], shift * NOTEBOOK["a"], 0]
                configuration.set_atom_type(p, -1, pos=where, border_cylindrical=(rim - 0.001) * NOTEBOOK["a"], inverted=True)
            llg.set_direct_minimization(p, True)
            llg.set_convergence(p, THRESHOLDS[solver])
            seconds, info = timed(lambda: simulation.start(p, simulation.METHOD_LLG, getattr(simulation, "SOLVER_" + solver)))
            torque = largest_torque(p, NOTEBOOK["mu"], r < (rim or math.inf))
            if not best or seconds < best["seconds"]:
                best = dict(solver=solver, seconds=seconds, steps=info.total_iterations, torque=torque, energy=system.get_energy(p))
    return best


THRESHOLDS = dict(LBFGS_OSO=1e-6*3*MU_B, LBFGS_Atlas=1e-6*3*MU_B, VP_OSO=1e-6*3*MU_B)
os.chdir(tempfile.mkdtemp())
for s in THRESHOLDS: print(relax(100, 0, 50, 49, s, 2))
print(relax(512, 1, 255.5, 0, "LBFGS_OSO", 1))
