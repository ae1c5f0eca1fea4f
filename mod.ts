/**
 * Spinfall finds the equilibrium states and the dynamics of magnets, atom by atom or as a continuum.
 *
 * Everything is SI. Fields and torques are in tesla, and lengths on a mesh are multiples of its `unitLength`. This
 * module imports no package, needs no permission and prints nothing unasked.
 *
 * @example
 * ```ts
 * import { Anisotropy, CuboidMesh, DMI, Exchange, meV, minimise, muB, Simulation, Zeeman } from "@spinfall/spinfall";
 *
 * const sim = new Simulation(new CuboidMesh({ nx: 100, dx: 0.2715 }), { muS: 3 * muB });
 * sim.add(
 *   new Exchange({ J: 5.88 * meV }),
 *   new DMI({ D: 1.56 * meV, kind: "interfacial" }),
 *   new Anisotropy({ Ku: 0.41 * meV, axis: [0, 0, 1] }),
 *   new Zeeman({ B: [0, 0, 2] }),
 * );
 * sim.setSpins(([x]) => [0, 0.1, Math.abs(x - 13.71) < 2 ? -0.9 : 0.9]);
 * const { energy, verdict } = await minimise(sim);
 * console.log(energy / meV, verdict);
 * ```
 *
 * @module
 */

import "./lib/printing/samples.ts";

export { InputError } from "./lib/checks.ts";
export { eV, gammaElectron, kB, meV, mu0, muB } from "./lib/constants.ts";

export { byAtom } from "./lib/mesh/by_atom.ts";
export { bcc, fcc, hcp, honeycomb, kagome } from "./lib/mesh/crystals.ts";
export { CuboidMesh, type CuboidMeshOptions } from "./lib/mesh/cuboid.ts";
export type { FlagField, ScalarField, VectorField } from "./lib/mesh/fields.ts";
export { byGrain, type Grains, grains, type GrainsOptions } from "./lib/mesh/grains.ts";
export { HexagonalMesh, type HexagonalMeshOptions } from "./lib/mesh/hexagonal.ts";
export { type Crystal, LatticeMesh, type LatticeMeshOptions } from "./lib/mesh/lattice.ts";
export type { Mesh } from "./lib/mesh/mesh.ts";
export { complement, difference, intersection, moved, repeated, turned, union } from "./lib/mesh/shape_algebra.ts";
export { box, disk, ellipse, layers, polygon, ring, type Shape, sphere, within } from "./lib/mesh/shapes.ts";
export type { Vector3 } from "./lib/mesh/vector.ts";
export { type Envelope, gaussian, pulse, sinc, sine } from "./lib/envelopes.ts";
export { outline, resample } from "./lib/resample.ts";
export { type MeanOptions, Simulation, type SimulationOptions } from "./lib/simulation.ts";
export { domain, random, skyrmion, spiral, uniform, vortex, wall } from "./lib/states.ts";
export type { SkyrmionOptions, State, TwistOptions } from "./lib/states.ts";

export { Anisotropy, type AnisotropyOptions } from "./lib/interactions/anisotropy.ts";
export { Biquadratic, type BiquadraticEntry } from "./lib/interactions/biquadratic.ts";
export type { BondScale } from "./lib/interactions/bond_scale.ts";
export { CubicAnisotropy, type CubicAnisotropyOptions } from "./lib/interactions/cubic_anisotropy.ts";
export { Demag, type DemagOptions } from "./lib/interactions/demag.ts";
export { DMI, type DMIOptions } from "./lib/interactions/dmi.ts";
export { Exchange, type ExchangeOptions } from "./lib/interactions/exchange.ts";
export { FourSpin, type Quadruplet } from "./lib/interactions/four_spin.ts";
export type { Interaction } from "./lib/interactions/interaction.ts";
export { InterlayerExchange, type InterlayerExchangeOptions } from "./lib/interactions/interlayer_exchange.ts";
export type { Ends } from "./lib/interactions/listed.ts";
export { type PairEntry, Pairs } from "./lib/interactions/pairs.ts";
export {
  Slonczewski,
  type SlonczewskiOptions,
  type Torque,
  ZhangLi,
  type ZhangLiOptions,
} from "./lib/interactions/torques.ts";
export { Zeeman, type ZeemanOptions } from "./lib/interactions/zeeman.ts";

export { GNEB, type GNEBOptions, type GNEBResult } from "./lib/drivers/gneb.ts";
export { LBFGS, type LBFGSOptions } from "./lib/drivers/lbfgs.ts";
export { LLG, type LLGOptions, type TimedRunOptions } from "./lib/drivers/llg.ts";
export { minimise, type MinimiseResult } from "./lib/drivers/minimise.ts";
export {
  type AnnealOptions,
  MonteCarlo,
  type MonteCarloOptions,
  type SampleOptions,
  type SampleResult,
  type WatchOptions,
} from "./lib/drivers/monte_carlo.ts";
export type { Observer, Progress, RunOptions, RunResult, StopReason, Trace, TraceRow } from "./lib/drivers/options.ts";
export { progressLine, type ProgressLineOptions } from "./lib/drivers/progress_line.ts";
export { SteepestDescent, type SteepestDescentOptions } from "./lib/drivers/steepest_descent.ts";

export type { AnalysisOptions } from "./lib/analysis/at_rest.ts";
export { type ChargeOptions, topologicalCharge } from "./lib/analysis/charge.ts";
export { lineProfile, type Profile, type ProfileOptions } from "./lib/analysis/profile.ts";
export { type EscapeOptions, type EscapeRate, escapeRate } from "./lib/analysis/rates/escape_rate.ts";
export { locateSkyrmion, type SkyrmionLocation, trackSkyrmion } from "./lib/analysis/skyrmion.ts";
export { checkStability, type Stability, type StabilityOptions, type Verdict } from "./lib/analysis/stability.ts";
export { strayField } from "./lib/analysis/stray_field.ts";
export type { Estimate, ThermalAverages } from "./lib/analysis/thermal_averages.ts";
export { type Dispersion, dispersion, type DispersionOptions } from "./lib/analysis/waves/dispersion.ts";
export { type Peak, type Spectrum, spectrum, type SpectrumOptions } from "./lib/analysis/waves/spectrum.ts";
export { type SpinWaveOptions, type SpinWaves, spinWaves, type WaveMode } from "./lib/analysis/waves/spin_waves.ts";

export { readSpirit, type SpiritOptions } from "./lib/formats/couplings/spirit.ts";
export { readTb2j, type Tb2jCrystal, type Tb2jOptions } from "./lib/formats/couplings/tb2j.ts";
export { writeCsv } from "./lib/formats/csv.ts";
export { type NpyOptions, readNpy, writeNpy } from "./lib/formats/npy.ts";
export { type OvfSegment, readOvf } from "./lib/formats/ovf_reader.ts";
export { type OvfOptions, writeOvf } from "./lib/formats/ovf_writer.ts";
export type { Plot, Series } from "./lib/formats/pictures/line_plot.ts";
export { plotPng, plotSvg, renderPng, renderSvg } from "./lib/formats/pictures/render.ts";
export type { MapOptions } from "./lib/formats/pictures/spin_map.ts";
export type { Snapshot } from "./lib/snapshot.ts";
export { writeVtk } from "./lib/formats/vtk.ts";
