// The routes by which one goes on from runs, keeps them in order and draws them.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { readRun, runProblem, sweep } from "../study.ts";
import { near } from "./support/assertions.ts";
import { exists } from "./support/installed.ts";
import { endless, oneSpin, preset, readJson, save } from "./support/problems.ts";
import { testInFolder, until } from "./support/programs.ts";
import { START, startServer } from "./support/server.ts";

const FIELDS = { "interactions[1].B[0]": ["0 T", "1 T", "2 T"] };

testInFolder("runs are continued, ordered, previewed and drawn", async (folder, t) => {
  const runs = `${folder}/runs`;
  const disk = await runProblem(preset("skyrmion-disk"), { out: `${runs}/disk` });
  await runProblem(oneSpin(), { out: `${folder}/outside` });
  await sweep(oneSpin({ sweep: FIELDS }), { out: `${runs}/points` });
  await using server = await startServer(runs);
  const { call } = server;
  const change = (path, body = "") => call(`api/${path}`, body, { authorization: `token ${server.token}` });
  const reaches = (id, status) => until(status, async () => (await call(`api/runs/${id}`)).json.status === status);
  const changing = (
    id,
  ) => [...["rename", "remove", "resume"].map((verb) => `runs/${id}/${verb}`), `sweeps/${id}/stop`, `removed/${id}`];
  const reading = (
    id,
  ) => [...["map", "figure", "charts", "sequel"].map((what) => `runs/${id}/${what}`), `sweeps/${id}/figure`];

  await t.step("a change needs the token, and no route serves a foreign page", async () => {
    for (const path of [...changing("disk"), "sweeps"]) {
      for (
        const headers of [{}, { authorization: `token ${"0".repeat(48)}` }, {
          cookie: `spinfall-${new URL(server.url).port}=x`,
        }]
      ) {
        assertEquals((await call(`api/${path}`, { name: "x" }, headers)).status, 403, path);
      }
    }
    const foreign = { origin: "http://localhost:1", authorization: `token ${server.token}` };
    for (const path of [...changing("disk"), "sweeps", "previews", "figures"]) {
      assertEquals((await call(`api/${path}`, {}, foreign)).status, 403, path);
    }
    for (const path of [...reading("disk"), "listing", "removed"]) {
      assertEquals((await call(`api/${path}`, undefined, foreign)).status, 403, path);
    }
    assertEquals(readRun(`${runs}/disk`), JSON.parse(JSON.stringify(disk)));
  });

  await t.step("no id, link or problem leads outside", async () => {
    Deno.symlinkSync(`${folder}/outside`, `${runs}/link`);
    for (const id of ["..%2Foutside", "link", ".removed", "..~0"]) {
      for (const path of changing(id)) assertEquals((await change(path, { name: "x" })).status, 404, path);
      for (const path of reading(id)) assertEquals((await call(`api/${path}`)).status, 404, path);
    }
    const state = { type: "file", path: `${folder}/outside/spins.ovf` };
    assertMatch((await call("api/previews", oneSpin({ initial: state }))).json.error, /cannot name a file/);
    const hidden = oneSpin({ sweep: { initial: [oneSpin().initial, state] } });
    assertMatch((await change("sweeps", hidden)).json.error, /cannot name a file/);

    const record = await runProblem(oneSpin(), { out: `${runs}/forged` });
    save(`${runs}/forged/run.json`, { ...record, status: "stopped", problem: oneSpin({ initial: state }) });
    assertEquals([
      (await change("runs/forged/resume")).status,
      (await call("api/runs/forged/map?quantity=energy")).status,
    ], [403, 403]);
    save(`${runs}/forged/run.json`, record);
    Deno.symlinkSync(`${folder}/outside/run.json`, `${runs}/forged/run.json.partial`);
    assertEquals((await change("runs/forged/rename", { name: "x" })).status, 403);
    assertEquals([(await change("runs/points~00001/remove")).status, readJson(`${folder}/outside/run.json`).name], [
      409,
      "Untitled",
    ]);
  });

  await t.step("a live run is left alone, and a stopped one resumes and tells how far it is", async () => {
    const { id } = (await call("api/runs", { ...endless(), stages: [{ driver: "llg", until: "1 ms" }] })).json;
    const progress = await until(
      "progress",
      async () => (await call(`api/runs/${id}/events?once`)).text.match(/"progress":(\{.*?\})/),
    );
    const { done, secondsLeft } = JSON.parse(progress[1]);
    assert(done > 0 && done < 1 && secondsLeft > 1);
    for (const path of changing(id).slice(0, 3)) assertEquals((await change(path, { name: "x" })).status, 409, path);
    await call(`api/runs/${id}/stop`, "");
    await reaches(id, "stopped");
    const { time } = readRun(`${runs}/${id}`).results[0];
    await until("the resume", async () => (await change(`runs/${id}/resume`)).status === 200);
    await until("progress again", () => exists(`${runs}/${id}/progress.json`));
    await call(`api/runs/${id}/stop`, "");
    await reaches(id, "stopped");
    assert(readRun(`${runs}/${id}`).results[0].time > time);
  });

  await t.step("a sequel starts from its parent's state", async () => {
    const { problem } = (await call("api/runs/disk/sequel")).json;
    const { id } = (await call("api/runs?parent=disk&frame=spins", problem)).json;
    await reaches(id, "done");
    const { parent, results: [{ steps, energy }] } = readRun(`${runs}/${id}`);
    assertEquals([parent, steps], [{ id: "disk", frame: "spins" }, 0]);
    near(energy / disk.results[0].energy, 1, 1e-13);
  });

  await t.step("a sweep runs, stops and goes on", async () => {
    const { id } = (await change("sweeps", oneSpin({ sweep: FIELDS }))).json;
    const pointsDone = async () =>
      (await call(`api/sweeps/${id}`)).json.points.filter(({ status }) => status === "done").length;
    await change(`sweeps/${id}/stop`);
    assertEquals((await change(`runs/${id}/resume`)).status, 200);
    await until("all points", async () => await pointsDone() === 3);
    assertMatch((await call(`api/sweeps/${id}/figure?format=csv&quantity=mx`)).text, /^0,1,0.2117/m);
  });

  await t.step("renaming, searching, sorting, removing and undoing", async () => {
    const names = async (query) => (await call(`api/listing?${query}`)).json.entries.map(({ name }) => name);
    await change("runs/disk/rename", { name: "Trial 10\n<b>" });
    await change("runs/points/rename", { name: "Trial 9" });
    assertEquals(await names("search=TRIAL&sort=name"), ["Trial 9", "Trial 10 <b>"]);
    assertEquals(await names("search=trial+minimum"), ["Trial 10 <b>"]);
    assertEquals((await change("runs/disk/rename", { name: " " })).status, 400);
    const { ticket } = (await change("runs/disk/remove")).json;
    assertEquals([await names("search=trial"), (await call("api/removed")).json], [["Trial 9"], [{
      ticket,
      id: "disk",
      name: "Trial 10 <b>",
    }]]);
    Deno.mkdirSync(`${runs}/disk`);
    assertEquals((await change(`removed/${ticket}`)).status, 409);
    Deno.removeSync(`${runs}/disk`);
    await change(`removed/${ticket}`);
    assertEquals(readRun(`${runs}/disk`).results[0].energy, disk.results[0].energy);
  });

  await t.step("a preview has the sample's size, regions and warnings", async () => {
    const { picture, sites } = (await call("api/previews", preset("skyrmion-disk"))).json;
    assertEquals([sites, picture.occupied], [10_000, 7521]);
    const coarse = preset("vortex", {
      regions: [{ name: "left", shape: { type: "box", centre: ["50 nm", "100 nm"], size: ["100 nm"] } }],
    });
    const { json } = await call("api/previews", { ...coarse, mesh: { type: "cuboid", nx: 10, ny: 10, dx: "20 nm" } });
    assertMatch(json.error ?? json.warnings.join(), /exchange length/);
    assertEquals([...Uint8Array.fromBase64(json.picture.regions).subarray(50, 60)], [1, 1, 1, 1, 1, 0, 0, 0, 0, 0]);
    assertEquals(
      (await call("api/previews", oneSpin({ mesh: { type: "cuboid", nx: 4000, ny: 4000, dx: "1 nm" } }))).json.sites,
      16e6,
    );
  });

  await t.step("figures come as files, and a wrong setting is named", async () => {
    const { headers, text } = await call("api/runs/disk/figure?format=svg&quantity=energy&term=dmi&width=86mm");
    assertEquals([headers.get("content-type"), /width="86mm"[^]*dmi energy/.test(text)], ["image/svg+xml", true]);
    assertMatch((await call("api/runs/disk/figure?dip=300")).json.error, /no setting "dip"/);
    const plot = { series: [{ x: [1, 2, 3], y: [4, null, 6], label: "<script>" }], xLabel: "B (T)" };
    assertEquals((await call("api/figures?format=csv&x-range=2,9", plot)).text, "curve,B (T),y\n<script>,3,6\n");
    assert(!(await call("api/figures?format=svg", plot)).text.includes("<script>"));
    assertEquals((await call("api/figures", { series: [null] })).status, 400);
  });
});

testInFolder("a private dashboard answers only with the token", async (runs) => {
  await using server = await startServer(runs, { command: [...START, "--private"] });
  for (const path of ["", "page.css", "api/runs", "?token=wrong"]) {
    assertEquals((await server.call(path)).status, 403, path);
  }
  assertEquals((await server.call("api/runs", oneSpin())).status, 403);
  const [cookie] = (await server.call(`?token=${server.token}`)).headers.get("set-cookie").split(";");
  assertEquals((await server.call("api/runs", undefined, { cookie })).json, []);
});
