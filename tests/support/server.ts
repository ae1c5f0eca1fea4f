import { ROOT } from "./root.ts";

export const START = [Deno.execPath(), "run", "-A", "--quiet", "--config", `${ROOT}deno.json`, `${ROOT}main.ts`];
const TESTED = Deno.env.get("SPINFALL_TEST_SERVER") ?? "standby";

/** The dashboard as `deno task start` runs it, on a free port. SPINFALL_TEST_SERVER=fresh tests it under Fresh. */
export async function startServer(runs: string, { command = START, server: wanted = TESTED } = {}) {
  const env = { PORT: "0", SPINFALL_RUNS: runs, SPINFALL_SERVER: wanted };
  const args = [...command.slice(1), "--json"];
  const child = new Deno.Command(command[0], { args, env, cwd: runs, stdout: "piped" }).spawn();
  const output = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  while (!text.includes("\n")) {
    const { value, done } = await output.read();
    if (done) throw new Error(`The dashboard ended at once: ${text}`);
    text += value;
  }
  const { url, server, token, address } = JSON.parse(text);
  const stop = async () => {
    child.kill("SIGINT");
    while (!(await output.read()).done);
    await child.status;
  };
  if (server !== wanted) throw await stop(), new Error(`The ${server} server started in place of ${wanted}`);
  const call = async (path: string, body?: unknown, headers = {}) => {
    const response = await fetch(url + path, {
      headers,
      ...body !== undefined && { method: "POST", body: typeof body === "string" ? body : JSON.stringify(body) },
    });
    const text = await response.text();
    return {
      status: response.status,
      headers: response.headers,
      text,
      json: /json/.test(response.headers.get("content-type") ?? "") && JSON.parse(text),
    };
  };
  return { url, token, address, call, [Symbol.asyncDispose]: stop };
}
