"""Times an installed Spirit on one problem, and prints its fastest solver's run as JSON.

    python3 time_spirit.py disk | film | barrier START.npy FORCE | thermal SIZE STEPS | ladder SAMPLE START.npy ENERGY
                         | crystal INPUT START.npy ENERGY MOMENT | monte-carlo SIZE SWEEPS
                         | lifetime MATERIAL MINIMUM.npy SADDLE.npy | modes MATERIAL MINIMUM.npy
"""

import json
import math
import os
import sys
import tempfile
import time

import numpy as np
from spirit import chain, configuration, htst, simulation, state, system, transition
from spirit.parameters import ema, gneb, llg, mc

MU_B = 0.057883817555  # meV/T
NOTEBOOK = dict(mu=3, J=5.88, D=1.56, K=0.41, B=2, a=2.715)
COLLAPSE = dict(mu=2, J=10, D=4.5, K=0.5, B=16, a=3)
BARRIER = 13.40961  # meV
MINIMISERS = ["LBFGS_OSO", "LBFGS_Atlas", "VP_OSO"]
MOST_BAND_STEPS = 1500
QUIET = """
    log_to_file 0
    log_to_console 0
    llg_output_any 0
    gneb_output_any 0
    mc_output_any 0
    llg_max_walltime 0:0:40
    gneb_max_walltime 0:0:15
    ddi_method none
"""


def open_state(size, periodic, mu, J, D, K, B, a):
    return open_lattice([size, size, 1], [periodic, periodic, 0], mu, [J], D, K, B, a)


def open_lattice(counts, periodic, mu, J, D, K, B, a=1, hexagonal=False, chirality=-2):
    words = lambda values: " ".join(str(value) for value in values)
    return open_input(f"""
        bravais_vectors
        1 0 0
        {words([0.5, math.sqrt(0.75), 0] if hexagonal else [0, 1, 0])}
        0 0 1
        lattice_constant {a}
        n_basis_cells {words(counts)}
        mu_s {mu}
        hamiltonian heisenberg_neighbours
        boundary_conditions {words(map(int, periodic))}
        external_field_magnitude {B}
        external_field_normal 0 0 1
        anisotropy_magnitude {K}
        anisotropy_normal 0 0 1
        n_shells_exchange {len(J)}
        jij {words(J)}
        dm_chirality {chirality}
        n_shells_dmi 1
        dij {D}
    """)


def open_input(settings):
    with open("input.cfg", "w") as file:
        file.write("\n".join(line.strip() for line in (QUIET + settings).splitlines()))
    return state.State("input.cfg", quiet=True)


def solve(p, method, solver, **options):
    """The seconds that a solver takes, with no set-up."""
    began = time.perf_counter()
    simulation.start(p, method, getattr(simulation, "SOLVER_" + solver), **options)
    return time.perf_counter() - began


def place_domain(p, size, centre):
    """Up, but down within 1 nm of the centre. Gives each site's distance from it, in sites."""
    j, i = np.divmod(np.arange(size * size), size)
    distance = np.hypot(i - centre, j - centre)
    configuration.plus_z(p)
    system.get_spin_directions(p)[distance * 0.2715 < 1] = (0, 0, -1)
    return distance


def relax(solver, size, centre, rim=None):
    unit = NOTEBOOK["mu"] * MU_B
    with open_state(size, 0 if rim else 1, **NOTEBOOK) as p:
        occupied = place_domain(p, size, centre) < (rim or math.inf)
        if rim:
            shift, radius = (centre - (size - 1) / 2) * NOTEBOOK["a"], (rim - 0.001) * NOTEBOOK["a"]
            configuration.set_atom_type(p, -1, pos=[shift, shift, 0], border_cylindrical=radius, inverted=True)
        llg.set_direct_minimization(p, True)
        llg.set_convergence(p, 1e-6 * unit)
        seconds = solve(p, simulation.METHOD_LLG, solver)
        system.update_data(p)
        torque = np.cross(system.get_spin_directions(p), system.get_effective_field(p))[occupied]
        # Spirit takes one more step after it meets its threshold, which can raise the torque again.
        if np.linalg.norm(torque, axis=1).max() < 1e-5 * unit:
            return dict(solver=solver, seconds=seconds, energy=system.get_energy(p))


def relax_from(solver, sample, start, energy):
    """Relaxes a given start, whose energy must be the given one, in meV. Its empty sites are those outside a disk."""
    unit = sample["muS"] * MU_B
    counts, occupied = sample["counts"], start.any(axis=1)
    constants = [sample[key] for key in ("periodic", "muS", "J", "D", "Ku", "B")]
    chirality = 1 if sample.get("kind") == "bulk" else -2
    with open_lattice(counts, *constants, hexagonal=sample["hexagonal"], chirality=chirality) as p:
        system.get_spin_directions(p)[occupied] = start[occupied]
        if not occupied.all():
            places = np.stack(np.divmod(np.flatnonzero(occupied), counts[0]))
            centre = places.mean(axis=1)
            radius = np.hypot(*(places.T - centre).T).max() + 1e-3
            shift = centre[0] - (counts[0] - 1) / 2
            configuration.set_atom_type(p, -1, pos=[shift, shift, 0], border_cylindrical=radius, inverted=True)
        return minimise(p, solver, energy, unit, occupied)


def minimise(p, solver, energy, unit, occupied):
    system.update_data(p)
    if abs(system.get_energy(p) - energy) > 1e-6 * abs(energy) + 1e-3:
        raise ValueError(f"Spirit starts at {system.get_energy(p)} meV, and Spinfall at {energy}")
    llg.set_direct_minimization(p, True)
    llg.set_convergence(p, 1e-6 * unit)
    seconds = solve(p, simulation.METHOD_LLG, solver)
    system.update_data(p)
    torque = np.cross(system.get_spin_directions(p), system.get_effective_field(p))[occupied]
    if np.linalg.norm(torque, axis=1).max() < 1e-4 * unit:
        return dict(solver=solver, seconds=seconds, energy=system.get_energy(p))


def relax_crystal(solver, settings, start, energy, least_moment):
    with open_input(settings) as p:
        system.get_spin_directions(p)[:] = start
        return minimise(p, solver, energy, least_moment * MU_B, start.any(axis=1))


def climb(solver, start, force, loose_force):
    """Relaxes the band to `loose_force`, if there is one, and then lets its highest image climb."""
    unit = COLLAPSE["mu"] * MU_B
    with open_state(20, 1, **COLLAPSE) as p:
        chain.image_to_clipboard(p)
        chain.set_length(p, 16)
        system.get_spin_directions(p, idx_image=0)[:] = start.reshape(-1, 3)
        configuration.plus_z(p, idx_image=15)
        transition.homogeneous(p, 0, 15)
        chain.update_data(p)
        seconds = 0
        if loose_force:
            gneb.set_convergence(p, loose_force * unit)
            seconds += solve(p, simulation.METHOD_GNEB, solver, n_iterations=MOST_BAND_STEPS)
        gneb.set_image_type_automatically(p)
        gneb.set_convergence(p, force * unit)
        seconds += solve(p, simulation.METHOD_GNEB, solver, n_iterations=MOST_BAND_STEPS)
        chain.update_data(p)
        energies = chain.get_energy(p)
        barrier = max(energies) - energies[0]
        if abs(barrier / BARRIER - 1) < 1e-4:
            return dict(solver=solver, seconds=seconds)


def heat(solver, size, steps):
    with open_state(size, 1, **NOTEBOOK) as p:
        place_domain(p, size, (size - 1) / 2)
        llg.set_temperature(p, 10)
        llg.set_timestep(p, 1e-3)
        llg.set_damping(p, 0.1)
        return dict(solver=solver, seconds=solve(p, simulation.METHOD_LLG, solver, n_iterations=steps))


def timed(work):
    began = time.perf_counter()
    work()
    return dict(seconds=time.perf_counter() - began)


def sweep(size, sweeps):
    with open_state(size, 1, **NOTEBOOK) as p:
        place_domain(p, size, (size - 1) / 2)
        mc.set_temperature(p, 30)
        return timed(lambda: simulation.start(p, simulation.METHOD_MC, n_iterations=sweeps))


def small_motions(material, paths):
    """The sparse forms: the lifetime between two states, or the eight lowest modes of one."""
    states = [np.load(path).reshape(-1, 3) for path in paths]
    # Spirit wants less torque than its older Bohr magneton would leave.
    field = material["B"] * 0.05788381806 / MU_B
    with open_state(math.isqrt(len(states[0])), 1, **{**material, "B": field}) as p:
        chain.image_to_clipboard(p)
        chain.set_length(p, len(states))
        for image, spins in enumerate(states):
            system.get_spin_directions(p, idx_image=image)[:] = spins
        if len(states) == 2:
            run = timed(lambda: htst.calculate(p, 0, 1, n_eigenmodes_keep=0, sparse=True))
            return run if htst.get_info_dict(p)["prefactor"] > 0 else None
        ema.set_n_modes(p, 8)
        ema.set_sparse(p, True)
        return timed(lambda: system.update_eigenmodes(p))


def runs(problem, *arguments):
    """Every attempt at a problem. One that does not reach the answer is None."""
    if problem == "disk":
        return [relax(solver, 100, 50, rim=49) for solver in 5 * MINIMISERS[:2] + MINIMISERS[2:]]
    if problem == "film":
        return [relax(solver, 512, 255.5) for solver in 2 * MINIMISERS[:2]]
    if problem == "ladder":
        sample, start = json.loads(arguments[0]), np.load(arguments[1]).reshape(-1, 3)
        return [relax_from(solver, sample, start, float(arguments[2])) for solver in MINIMISERS[:2]]
    if problem == "crystal":
        settings, start = arguments[0], np.load(arguments[1]).reshape(-1, 3)
        return [relax_crystal(solver, settings, start, *map(float, arguments[2:])) for solver in MINIMISERS[:2]]
    if problem == "monte-carlo":
        return [sweep(*map(int, arguments)) for _ in range(3)]
    if problem in ("lifetime", "modes"):
        return [small_motions(NOTEBOOK if arguments[0] == "notebook" else COLLAPSE, arguments[1:])]
    if problem == "barrier":
        start, force = np.load(arguments[0]), float(arguments[1])
        return [climb(solver, start, force, loose) for solver in MINIMISERS for loose in (None, 10, 1)]
    return [heat(solver, *map(int, arguments)) for solver in 2 * ["HEUN", "SIB", "DEPONDT"]]


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    print(json.dumps(min(filter(None, runs(*sys.argv[1:])), key=lambda run: run["seconds"])))
