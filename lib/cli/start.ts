// It imports the commands only once Deno is known to be new enough, since an old one fails on the way in.

import { moduleUrl, tooOld } from "../study/runtime.ts";

export async function start(words: string[]): Promise<never> {
  const complaint = tooOld(Deno.version.deno);
  if (complaint) console.error(complaint);
  // The specifier is computed, so that an old Deno does not try to resolve what lies behind it.
  Deno.exit(complaint ? 1 : await (await import(moduleUrl("lib/cli/main").href)).main(words));
}
