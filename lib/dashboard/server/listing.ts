import { checkChoice, checkInteger } from "../../checks.ts";
import { type ListEntry, type Listing, SORT_KEYS } from "../messages.ts";

const collator = new Intl.Collator("en", { numeric: true });

/** Takes `search`, whose words must all occur, `sort`, `descending` and `limit`. Without `sort` the order stays. */
export function listingOf(all: ListEntry[], query: URLSearchParams): Listing {
  const action = "list the runs";
  const words = (query.get("search") ?? "").toLowerCase().split(/\s+/);
  const limit = checkInteger(action, "limit", Number(query.get("limit") ?? 50), 0);
  const entries = all.filter(({ id, kind, name, status, verdict = "" }) => {
    const text = `${id} ${name} ${status} ${kind === "sweep" ? kind : verdict}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  if (query.has("sort")) {
    const key = checkChoice(action, "sort", query.get("sort"), SORT_KEYS);
    const sign = query.has("descending") ? -1 : 1;
    entries.sort(({ [key]: a }, { [key]: b }) => {
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return sign * (typeof a === "number" ? a - Number(b) : collator.compare(a, String(b)));
    });
  }
  return { entries: entries.slice(0, limit), fitting: entries.length, total: all.length };
}
