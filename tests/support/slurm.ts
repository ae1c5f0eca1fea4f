// A Slurm cluster of one node on loopback, run from a folder.

import { hostname, userInfo } from "node:os";
import { findProgram } from "./installed.ts";
import { execute, until } from "./programs.ts";

const [munged, slurmctld, slurmd] = ["munged", "slurmctld", "slurmd"].map((name) => findProgram(name));

export const hasSlurm = Boolean(munged && slurmctld && slurmd && findProgram("sbatch"));

function freePorts() {
  const listeners = [0, 1].map(() => Deno.listen({ hostname: "127.0.0.1", port: 0 }));
  return listeners.map((listener) => (listener.close(), listener.addr.port));
}

export async function startSlurm(folder, maxArraySize) {
  const [controllerPort, nodePort] = freePorts(), { username } = userInfo(), socket = `${folder}/munge.socket`;
  for (const name of ["state", "spool"]) Deno.mkdirSync(`${folder}/${name}`, { recursive: true });
  Deno.writeFileSync(`${folder}/munge.key`, crypto.getRandomValues(new Uint8Array(128)), { mode: 0o600 });
  Deno.writeTextFileSync(
    `${folder}/slurm.conf`,
    [
      "ClusterName=test",
      `SlurmctldHost=${hostname().split(".")[0]}(127.0.0.1)`,
      `SlurmctldPort=${controllerPort}`,
      `SlurmdPort=${nodePort}`,
      "CommunicationParameters=NoCtldInAddrAny,NoInAddrAny",
      `SlurmUser=${username}`,
      `SlurmdUser=${username}`,
      `AuthInfo=socket=${socket}`,
      `StateSaveLocation=${folder}/state`,
      `SlurmdSpoolDir=${folder}/spool`,
      `SlurmctldPidFile=${folder}/slurmctld.pid`,
      `SlurmdPidFile=${folder}/slurmd.pid`,
      `SlurmctldLogFile=${folder}/slurmctld.log`,
      `SlurmdLogFile=${folder}/slurmd.log`,
      "ProctrackType=proctrack/linuxproc",
      "TaskPlugin=task/none",
      "MpiDefault=none",
      "SelectType=select/cons_tres",
      "SelectTypeParameters=CR_CPU",
      "SchedulerParameters=batch_sched_delay=0,sched_interval=1",
      "SlurmdParameters=config_overrides",
      "ReturnToService=2",
      `MaxArraySize=${maxArraySize}`,
      "NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2",
      "PartitionName=main Nodes=node Default=YES State=UP",
      "PartitionName=held Nodes=node State=DOWN\n",
    ].join("\n"),
  );
  const env = { SLURM_CONF: `${folder}/slurm.conf` }, daemons = [];
  const start = (program, ...args) =>
    daemons.unshift(new Deno.Command(program, { args, env, stdout: "null", stderr: "null" }).spawn());
  const ask = async (program, ...args) => (await execute(program, args, { env })).out.trim();
  const stop = async () => {
    await ask("scancel", "--me");
    for (const daemon of daemons) await execute("kill", [String(daemon.pid)]), await daemon.status;
  };
  try {
    const files = ["key", "pid", "log", "seed"].map((kind) => `--${kind}-file=${folder}/munge.${kind}`);
    start(munged, "--foreground", "--force", `--socket=${socket}`, ...files);
    await until("munge", async () => await ask("munge", "--no-input", `--socket=${socket}`));
    start(slurmctld, "-D");
    start(slurmd, "-D", "-N", "node");
    await until(
      "an idle node",
      async () => await ask("sinfo", "--noheader", "--partition=main", "--format=%T") === "idle",
    );
  } catch (error) {
    await stop();
    throw error;
  }
  return { env, ask, [Symbol.asyncDispose]: stop };
}
