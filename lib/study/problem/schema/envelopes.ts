import { type Envelope, gaussian, pulse, sinc, sine } from "../../../../mod.ts";
import { buildEntry, entriesOf, optional, quantity, rare, required, type ValueOf, variant } from "../keys.ts";

const entry = entriesOf<void, Envelope>();

const ENVELOPES = {
  sine: entry({
    help: "sin(2π frequency t + phase)",
    keys: {
      frequency: required(quantity("frequency", "positive"), "Cycles a second."),
      phase: optional(quantity("angle"), "At t = 0.", "0"),
    },
    build: (options) => sine(options),
  }),
  pulse: entry({
    help: "1 during the pulse, and 0 before and after.",
    keys: {
      start: required(quantity("time"), "When it starts."),
      duration: required(quantity("time", "positive"), "How long it lasts."),
    },
    build: (options) => pulse(options),
  }),
  gaussian: entry({
    help: "exp(-(t - centre)² / 2 width²)",
    keys: {
      centre: required(quantity("time"), "When it peaks."),
      width: required(quantity("time", "positive"), "Its standard deviation."),
    },
    build: (options) => gaussian(options),
  }),
  sinc: entry({
    help: "sin(x) / x with x = 2π frequency (t - centre). It excites all frequencies up to that one alike.",
    keys: {
      frequency: required(quantity("frequency", "positive"), "The highest frequency."),
      centre: optional(quantity("time"), "When it peaks.", "0"),
    },
    build: (options) => sinc(options),
  }),
};

export const envelope = rare(
  variant("Envelopes", "type", ENVELOPES),
  "A factor in time. Each stage starts at t = 0.",
  "constant",
);

export function buildEnvelope(table: ValueOf<typeof envelope.type> | undefined): Envelope | undefined {
  return table && buildEntry(ENVELOPES, table, undefined);
}
