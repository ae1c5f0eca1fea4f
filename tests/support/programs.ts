// Running this project's programs, and others', from tests.

import { ROOT } from "./root.ts";
import { inTemporaryFolder } from "./temporary.ts";

export { ROOT };

export async function execute(command, args, options = {}) {
  const { code, stdout, stderr } = await new Deno.Command(command, {
    args,
    ...options,
    env: { NO_COLOR: "1", ...options.env },
  }).output();
  return { code, out: new TextDecoder().decode(stdout), err: new TextDecoder().decode(stderr) };
}

/** The standard output of a program that must succeed. */
export async function succeed(command, args, options = {}) {
  const { code, out, err } = await execute(command, args, options);
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${code}:\n${out}${err}`);
  return out;
}

export const deno = (args, options = {}) => succeed(Deno.execPath(), args, options);

export const CLI = ["run", "-A", "--quiet", "--config", `${ROOT}deno.json`, `${ROOT}cli.ts`];

export const spinfall = (args, cwd, env = {}) => execute(Deno.execPath(), [...CLI, ...args], { cwd, env });

export const startSpinfall = (args, cwd, env = {}) =>
  new Deno.Command(Deno.execPath(), { args: [...CLI, ...args], cwd, env, stdout: "piped", stderr: "piped" }).spawn();

/** A test that gets an empty folder. */
export function testInFolder(name, test, options = {}) {
  Deno.test(name, options, (context) => inTemporaryFolder((folder) => test(folder, context)));
}

/** Options that skip a test, and say so, when a program is missing. With SPINFALL_REQUIRE_ALL that is an error. */
export function needing(what, found) {
  if (!found && Deno.env.get("SPINFALL_REQUIRE_ALL")) {
    throw new Error(`SPINFALL_REQUIRE_ALL is set, but ${what} is missing`);
  }
  if (!found) console.log(`Skipping the tests that need ${what}, which is not installed.`);
  return { ignore: !found };
}

export async function until(what, condition, seconds = 60) {
  for (const start = Date.now(); Date.now() - start < 1000 * seconds; await sleep(20)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Timed out waiting for ${what}`);
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Serves the project's files on loopback, as a plain web server would. */
export function serveProject() {
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const body = await Deno.readFile(ROOT + new URL(url).pathname).catch(() => null);
    return new Response(body, { status: body ? 200 : 404, headers: { "content-type": "application/typescript" } });
  });
  return { url: `http://127.0.0.1:${server.addr.port}`, [Symbol.asyncDispose]: () => server.shutdown() };
}
