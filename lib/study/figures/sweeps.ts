// A column of a sweep's summary, as a curve over one parameter or a map over two.

import { join } from "node:path";
import { InputError, show, suggest } from "../../checks.ts";
import { meV } from "../../constants.ts";
import { decodeText } from "../../formats/bytes.ts";
import { readInput } from "../files.ts";
import type { Given, Option } from "../given.ts";
import { SUMMARY_FILE, SweepFolder } from "../sweeps/folder.ts";
import type { Parameter } from "../sweeps/grid.ts";
import { numberIn, summaryColumns } from "../sweeps/table.ts";
import type { Figure } from "./figure.ts";
import { colourMapFrom, withRanges } from "./settings.ts";

export const SWEEP_OPTIONS: Record<string, Option> = {
  hold: { value: "I,J", help: "For a sweep: which value, from 0, each parameter after the first two has. Default 0." },
};

const axisOf = ({ name, unit, cells }: Parameter) => ({ name: unit ? `${name} (${unit})` : name, cells });

export function sweepFigure(folder: string, given: Given): Figure {
  const { grid } = SweepFolder.open(folder);
  const [across, up, ...rest] = grid.parameters;
  const columns = summaryColumns(decodeText(readInput(join(folder, SUMMARY_FILE))), grid.parameters.length);
  const quantity = given.text("quantity") ?? "mz";
  const numeric = [...columns.keys()].filter((name) =>
    columns.get(name)!.cells.some((cell) => !Number.isNaN(numberIn(cell)))
  );
  if (!numeric.includes(quantity)) {
    throw new InputError(`the sweep has no numbers for ${show(quantity)}; ${suggest(quantity, numeric)}`);
  }
  if (rest.length === 0) given.without(["hold"], "is for sweeps of three parameters or more");
  const held = given.numbers("hold", rest.length, rest.map(() => 0).join()) ?? rest.map(() => 0);
  const beyond = rest.find(({ cells }, at) => cells[held[at]] === undefined);
  if (beyond) throw new InputError(`--hold: ${beyond.name} has the values 0 to ${beyond.cells.length - 1}`);

  const { heading, cells } = columns.get(quantity)!;
  const name = heading.replace("(J)", "(meV)");
  const values = cells.filter((_, point) => grid.indicesOf(point).slice(2).every((index, at) => index === held[at]))
    .map((cell) => numberIn(cell) / (name === heading ? 1 : meV));
  const title = given.text("title") ??
    rest.map(({ name, cells, unit }, at) => `${name} = ${cells[held[at]]} ${unit}`).join(", ");
  if (up) {
    given.without(["x-range", "y-range"], "is for charts");
    const rows = up.cells.length;
    const byColumn = across.cells.map((_, column) => values.slice(column * rows, (column + 1) * rows));
    return {
      grid: { across: axisOf(across), up: axisOf(up), name, values: byColumn, title, colourMap: colourMapFrom(given) },
    };
  }
  given.without(["colour-map"], "is for maps");
  const isNumeric = across.cells.every((cell) => typeof cell === "number");
  const x = across.cells.map((cell, at) => isNumeric ? Number(cell) : at);
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const series = [{ x: order.map((at) => x[at]), y: order.map((at) => values[at]), dots: true }];
  const xLabel = isNumeric ? axisOf(across).name : `${across.name}, by its place in the list`;
  return { plot: withRanges({ series, xLabel, yLabel: name, title }, given) };
}
