import type { JSX } from "preact";
import Comparison from "../islands/comparison.tsx";
import type { Context } from "../lib/dashboard/server/http.ts";
import { Missing } from "../lib/dashboard/browser/parts.tsx";

export default function Compare({ url, state }: Context): JSX.Element {
  const ids = [...new Set(url.searchParams.getAll("run"))].filter((id) => state.dashboard.find(id));
  return ids.length > 0 ? <Comparison ids={ids} /> : <Missing what="runs to compare" />;
}
