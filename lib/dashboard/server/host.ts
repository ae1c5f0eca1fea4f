// Starts the dashboard under Fresh where JSR can be reached, and under the stand-by server where it cannot.

import { InputError, show } from "../../checks.ts";
import { storing } from "../../study/files.ts";
import { IS_PACKED, moduleUrl, ROOT } from "../../study/runtime.ts";
import { Access } from "./access.ts";
import { Dashboard } from "./dashboard.ts";
import { guarded, type Handler, type MakeHandler } from "./http.ts";

const PROBE_MS = 1000;

/** An import from a registry that does not answer would stall, and hold up later imports. */
async function canReachJsr(): Promise<boolean> {
  try {
    const registry = (Deno.env.get("JSR_URL") ?? "https://jsr.io").replace(/\/$/, "");
    const response = await fetch(`${registry}/@fresh/core/meta.json`, { signal: AbortSignal.timeout(PROBE_MS) });
    await response.body?.cancel();
    return response.ok;
  } catch {
    return false;
  }
}

/** A server that has built may still fail to render, or to serve its scripts. */
async function tryOut(handler: Handler): Promise<void> {
  const textOf = async (path: string) => {
    const response = await handler(new Request(`http://127.0.0.1${path}`));
    const text = await response.text();
    if (!response.ok || text === "") throw new Error(`it answers ${path} with ${response.status}`);
    return text;
  };
  const island = (await textOf("/new")).match(/\/_fresh\/[^"]*problem_form[^"]*\.js/)?.[0];
  if (!island) throw new Error("its page has no island");
  await textOf(island);
}

/** The specifier is computed, so that Deno does not fetch Fresh before it is wanted. */
async function load(server: string, dashboard: Dashboard): Promise<{ server: string; handler: Handler }> {
  const { makeHandler }: { makeHandler: MakeHandler } = await import(moduleUrl(`lib/dashboard/server/${server}`).href);
  return { server, handler: await makeHandler(ROOT, dashboard) };
}

async function choose(wanted: string | undefined, dashboard: Dashboard): Promise<{ server: string; handler: Handler }> {
  if (wanted === "fresh" || (!wanted && !IS_PACKED)) {
    try {
      if (IS_PACKED) throw new Error("the npm package does not hold it");
      if (!wanted && !await canReachJsr()) throw new Error("JSR cannot be reached");
      const fresh = await load("fresh", dashboard);
      await tryOut(fresh.handler);
      return fresh;
    } catch (error) {
      const [cause] = (error as Error).message.split("\n");
      console.error(`Fresh did not start (${cause}), so the stand-by server serves the same pages.`);
    }
  }
  return await load("standby", dashboard);
}

export async function startDashboard(
  { port, runs, server: wanted, isPrivate }: {
    port: string;
    runs: string;
    server: string | undefined;
    isPrivate: boolean;
  },
): Promise<{ url: string; token: string; server: string; close(): Promise<void> }> {
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new InputError(`The port is ${show(port)}; give a number from 0 to 65535`);
  }
  if (wanted && wanted !== "fresh" && wanted !== "standby") {
    throw new InputError(`SPINFALL_SERVER is ${show(wanted)}; use fresh or standby`);
  }
  storing(runs, () => Deno.mkdirSync(runs, { recursive: true }));
  const dashboard = new Dashboard(runs, new Access(isPrivate));
  const ready = Promise.withResolvers<Handler>();
  let http: Deno.HttpServer<Deno.NetAddr>;
  try {
    http = Deno.serve(
      { hostname: "127.0.0.1", port: Number(port), onListen() {} },
      guarded(dashboard.access, async (request) => (await ready.promise)(request)),
    );
  } catch (error) {
    const cause = error instanceof Deno.errors.AddrInUse
      ? "is in use, perhaps by another dashboard; stop that, or"
      : "cannot be opened;";
    throw new Error(
      `Port ${port} ${cause} pick another, as in PORT=${Number(port) < 1024 ? 8000 : Number(port) + 1} deno task start`,
    );
  }
  const { server, handler } = await choose(wanted || undefined, dashboard);
  ready.resolve(handler);
  // The runs are read while the user opens a browser.
  setTimeout(() => dashboard.list());
  return {
    url: `http://127.0.0.1:${http.addr.port}/`,
    token: dashboard.access.token,
    server,
    async close() {
      await dashboard.close();
      // A page that has stopped reading must not hold up the exit.
      await Promise.race([http.shutdown(), new Promise((resolve) => setTimeout(resolve, 500))]);
    },
  };
}
