// Numbers as summaries write them.

import { meV } from "../../constants.ts";

export const describeEnergy = (joules: number): string => `${Number((joules / meV).toPrecision(10))} meV`;

/** With no sign on a value that rounds to 0. */
export const fixed = (value: number, digits: number): string => (Number(value.toFixed(digits)) || 0).toFixed(digits);
