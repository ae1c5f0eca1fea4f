// The dashboard's routes.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { readRun, runProblem } from "../study.ts";
import { MAX_WAITING, RunQueue } from "../lib/dashboard/server/queue.ts";
import { RunWorker } from "../lib/study/runs/run_worker.ts";
import { near } from "./support/assertions.ts";
import { endless, oneSpin, preset } from "./support/problems.ts";
import { ROOT, spinfall, testInFolder, until } from "./support/programs.ts";
import { DISK_ENERGY } from "./support/samples.ts";
import { startServer } from "./support/server.ts";

/** The status of a request that `fetch` would tidy or refuse to send. */
async function rawStatus(url, path, headers) {
  using connection = await Deno.connect({ hostname: "127.0.0.1", port: Number(new URL(url).port) });
  await connection.write(new TextEncoder().encode(`${path} HTTP/1.1\r\n${headers.join("\r\n")}\r\n\r\n`));
  const reply = new Uint8Array(64);
  await connection.read(reply);
  return Number(new TextDecoder().decode(reply).split(" ")[1]);
}

testInFolder("the routes run, stream, serve and guard", async (folder, t) => {
  const runs = `${folder}/runs`;
  await runProblem(oneSpin(), { out: `${folder}/outside` }),
    await runProblem(oneSpin({ name: "Earlier" }), { out: `${runs}/earlier run` });
  await using server = await startServer(runs);
  const { call, url } = server, statusOf = async (id) => (await call(`api/runs/${id}`)).json.status;

  await t.step("a posted problem runs, and its stream holds its whole trace", async () => {
    const { status, json: { id } } = await call(
      "api/runs",
      preset("skyrmion-disk", { name: '../"x"\r\nSet-Cookie: </script><b>' }),
    );
    const events = [
      ...(await call(`api/runs/${id}/events`)).text.matchAll(/event: (\w+)\n(?:id: (\d+)\n)?data: (.*)/g),
    ];
    const trace = events.filter(([, name]) => name === "trace"), file = await call(`api/runs/${id}/files/trace.csv`);
    assertEquals([status, events.at(-1)[1], trace.map((event) => JSON.parse(event[3])).join("")], [
      201,
      "end",
      file.text,
    ]);
    assertEquals(file.headers.get("content-disposition"), 'attachment; filename="x-set-cookie-script-b-trace.csv"');
    assert(
      !(await call(`api/runs/${id}/events`, undefined, { "last-event-id": trace.at(-1)[2] })).text.includes(
        "event: trace",
      ),
    );
    near((await call(`api/runs/${id}`)).json.results[0].energy, DISK_ENERGY, 1e-9 * -DISK_ENERGY);
    const markup = (await call("")).text.replace(/<script.*?<\/script/gis, "");
    assert(markup.includes("Set-Cookie") && !markup.includes("<b>"));
    for (const name of ["spins.ovf", "spins.npy", "spins.vtk", "spins.png", "problem.toml"]) {
      assertEquals((await call(`api/runs/${id}/files/${name}`)).status, 200);
    }
  });

  await t.step("only this machine's own pages are answered", async () => {
    const host = `Host: ${new URL(url).host}`;
    for (const path of ["/", "/page.css", "/api/runs"]) {
      assertEquals(await rawStatus(url, `GET ${path}`, ["Host: 127.0.0.1.example.org"]), 403);
      assertEquals(await rawStatus(url, `GET ${path}`, [host, "Origin: http://localhost:1"]), 403);
      assertEquals(await rawStatus(url, `GET ${path}`, [host]), 200);
    }
    assertEquals(await rawStatus(url, "POST /api/runs", [host, "Content-Length: 999999999"]), 413);
    assertEquals(await rawStatus(url, "GET /api/runs/%E0", [host]), 400);
  });

  await t.step("no id and no problem reaches outside the runs folder", async () => {
    Deno.symlinkSync(`${folder}/outside`, `${runs}/link`);
    for (const id of ["..%2Foutside", "link", "%00", "..~0"]) {
      assertEquals((await call(`api/runs/${id}`)).status, 404, id);
    }
    assertEquals((await call("api/runs/earlier%20run/files/..%2F..%2Foutside%2Frun.json")).status, 404);
    assertEquals([(await call("runs/absent")).status, await statusOf("earlier%20run")], [404, "done"]);
    for (
      const [problem, pattern] of [
        [
          oneSpin({ initial: { type: "file", path: `${folder}/outside/spins.ovf` } }),
          /^initial.path: .*cannot name a file/,
        ],
        [oneSpin({ mesh: { type: "cuboid", nx: 4000, ny: 4000, dx: "1 nm" } }), /^mesh: .*limit is 4194304/],
        [oneSpin({ initial: { type: "uniform", direction: [0, 0, 0] } }), /^initial: /],
        ["{", /not valid JSON/],
      ]
    ) {
      const { status, json } = await call("api/runs", problem);
      assertEquals(status, 400), assertMatch(json.error, pattern);
    }
  });

  await t.step("a run's folder may have any name", async () => {
    for (const id of ["a#b&c", "100% + more", "a%23b", "é?x=1;y"]) {
      await runProblem(oneSpin({ name: id }), { out: `${runs}/${id}` });
      const address = `runs/${encodeURIComponent(id)}`;
      assertEquals((await call(`api/${address}`)).json.name, id);
      for (const path of [address, `api/${address}/files/trace.csv`]) {
        assertEquals((await call(path)).status, 200, path);
      }
      Deno.removeSync(`${runs}/${id}`, { recursive: true });
    }
  });

  await t.step("a damaged folder marks that run alone", async () => {
    Deno.mkdirSync(`${runs}/damaged`);
    Deno.writeTextFileSync(`${runs}/damaged/run.json`, '{"version": 1, "na');
    assertEquals((await call("api/runs")).json.map(({ status }) => status).sort(), ["done", "done", "failed"]);
    assertMatch((await call("api/runs/damaged")).json.error, /^run.json: it is damaged/);
  });

  await t.step("runs beyond the cores wait, up to a limit, and all can be stopped", async () => {
    const ids = [], big = endless({ mesh: { type: "cuboid", nx: 400, ny: 400, dx: "0.2715 nm" } });
    for (let count = 0; count < navigator.hardwareConcurrency + MAX_WAITING; count++) {
      ids.push((await call("api/runs", big)).json.id);
    }
    assertEquals([await statusOf(ids[0]), await statusOf(ids.at(-1)), (await call("api/runs", big)).status], [
      "running",
      "queued",
      429,
    ]);
    for (const id of ids.toReversed()) await call(`api/runs/${id}/stop`, "");
    for (const id of ids) await until("a run to stop", async () => await statusOf(id) === "stopped");
  });

  await t.step("a busy port gets advice", async () => {
    const { code, err } = await spinfall(["serve"], folder, { PORT: new URL(url).port, SPINFALL_SERVER: "standby" });
    assertEquals(code, 1), assertMatch(err, /^Port \d+ is in use.*PORT=\d+ deno task start\n$/);
  });
});

testInFolder("a crashed worker fails its run, and the next run gets a new one", async (folder) => {
  Deno.writeTextFileSync(
    `${folder}/worker.ts`,
    `import "${ROOT}lib/study/runs/worker.ts";
    addEventListener("message", ({ data }) => data.source?.data.name === "Endless" && setTimeout(() => { throw new Error("boom"); }, 500));`,
  );
  const queue = new RunQueue(folder, 1, () => new RunWorker(new URL(`file://${folder}/worker.ts`)));
  queue.add("doomed", endless()), queue.add("next", oneSpin());
  await until("both runs to end", () => !queue.has("next"));
  await queue.close();
  const doomed = queue.unfiled.get("doomed") ?? readRun(`${folder}/doomed`);
  assertEquals([doomed.status, /crashed.*boom/.test(doomed.error), readRun(`${folder}/next`).status], [
    "failed",
    true,
    "done",
  ]);
});
