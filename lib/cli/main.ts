import { parseArgs } from "@std/cli/parse-args";
import { InputError, show, suggest } from "../checks.ts";
import { oneLine } from "../formats/bytes.ts";
import { toJson } from "../study/files.ts";
import { VERSION } from "../version.ts";
import { Given, type Option } from "../study/given.ts";
import { type Command, EXIT, type Report } from "./command.ts";
import { convert } from "./convert.ts";
import { info } from "./info.ts";
import { plot } from "./plot.ts";
import { check, init } from "./problems.ts";
import { resume, run } from "./runs.ts";
import { serve } from "./serve.ts";
import { collect, status, sweep, sweepTask } from "./sweeps.ts";

const COMMANDS: Record<string, Command> = {
  init,
  check,
  run,
  resume,
  info,
  convert,
  plot,
  sweep,
  status,
  collect,
  serve,
  "sweep-task": sweepTask,
};

const SHOWN = Object.entries(COMMANDS).filter(([, { hidden }]) => !hidden);

const COMMON: Record<string, Option> = {
  json: { help: "Print the result as JSON." },
  help: { help: "Describe the command." },
};

function aligned(rows: string[][]): string[] {
  const width = Math.max(...rows.map(([first]) => first.length));
  return rows.map(([first, second]) => `  ${first.padEnd(width)}  ${second}`);
}

function overview(): string[] {
  return [
    "Spinfall relaxes and drives magnetic textures.",
    "",
    "usage: spinfall COMMAND [--json] [--help], or spinfall --version",
    "",
    ...aligned(SHOWN.map(([name, { operands, help }]) => [[name, ...operands].join(" "), help])),
    "",
    "Exit codes: 0 converged or done, 1 failed, 2 bad input, 3 not converged, 130 stopped.",
  ];
}

function usage(name: string, { operands, help, options }: Command): string[] {
  const rows = Object.entries({ ...options, ...COMMON }).map((
    [option, { value, help }],
  ) => [`--${option} ${value ?? ""}`, help]);
  return [`usage: spinfall ${[name, ...operands].join(" ")} [options]`, "", help, "", ...aligned(rows)];
}

/** A value such as - or -1,1 would be taken for an option, unless it is tied to its own. */
function joined(words: string[], valued: string[]): string[] {
  const takesNext = (at: number) =>
    valued.some((option) => words[at] === `--${option}`) && /^-($|[\d.])/.test(words[at + 1] ?? "");
  return words.flatMap((word, at) => takesNext(at) ? `${word}=${words[at + 1]}` : takesNext(at - 1) ? [] : word);
}

function parse(name: string, command: Command, words: string[]): { operands: string[]; given: Given } {
  const options = { ...command.options, ...COMMON },
    names = Object.keys(options),
    valued = names.filter((option) => options[option].value);
  for (const word of words.slice(0, words.includes("--") ? words.indexOf("--") : undefined)) {
    const [option, value] = word.replace(/^-+/, "").split("=");
    if (!/^--?[^\d-]/.test(word) || word === "-h") continue;
    if (!names.includes(option) || !word.startsWith("--")) {
      throw new InputError(
        `${name} has no option ${show(word)}; ${suggest(`--${option}`, names.map((known) => `--${known}`))}`,
      );
    }
    if (value !== undefined && !options[option].value) throw new InputError(`--${option} takes no value`);
  }
  const settings = {
    string: [...valued, "_"],
    collect: valued,
    boolean: names.filter((option) => !valued.includes(option)),
    alias: { h: "help" },
  };
  const { _: operands, ...values } = parseArgs(joined(words, valued), settings) as
    & { _: string[] }
    & Record<string, string[] | boolean | undefined>;
  const given = new Given(values);
  for (const option of valued) {
    if (given.all(option).length === 0) delete values[option];
    if (given.all(option).includes("")) throw new InputError(`--${option} needs a value, ${options[option].value}`);
    if (given.all(option).length > 1 && !options[option].repeats) {
      throw new InputError(`--${option} is given twice; keep one`);
    }
  }
  const stray = Object.keys(values).find((key) => key !== "h" && !names.includes(key));
  if (stray) throw new InputError(`${name} has no option -${stray}; write a negative value as --option=-1`);
  return { operands, given };
}

async function dispatch(words: string[]): Promise<Report> {
  const at = words.findIndex((word) => !word.startsWith("-")),
    name = words[at],
    rest = words.filter((_, index) => index !== at);
  if (name === undefined || name === "help") {
    if (words.includes("--version") || words.includes("-V")) {
      return { lines: [`spinfall ${VERSION}`], data: { version: VERSION } };
    }
    if (name && rest.some((word) => !word.startsWith("-"))) return dispatch([...rest, "--help"]);
    if (name || words.includes("--help") || words.includes("-h")) {
      return { lines: overview(), data: { help: overview() } };
    }
    throw new InputError("give a command; `spinfall --help` lists them");
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(`there is no command ${show(name)}; ${suggest(name, SHOWN.map(([known]) => known))}`);
  }
  const command = COMMANDS[name], { operands, given } = parse(name, command, rest), lines = usage(name, command);
  if (given.has("help")) return { lines, data: { help: lines } };
  const least = command.operands.filter((operand) => !operand.startsWith("[")).length;
  if (operands.length < least || operands.length > command.operands.length) throw new InputError(lines[0]);
  return await command.run(operands, given);
}

/** Runs the command line, and gives its exit code. */
export async function main(words: string[]): Promise<number> {
  const json = words.includes("--json");
  try {
    const { lines, data, code = EXIT.success } = await dispatch(words);
    // A user's text must not be able to steer the terminal.
    const text = json
      ? toJson(data).trimEnd()
      : lines.map((line) => line.replace(/[\p{Cc}\u2028\u2029]/gu, " ")).join("\n");
    if (text) console.log(text);
    return code;
  } catch (error) {
    const message = oneLine(error instanceof Error ? error.message : String(error));
    console.error(message);
    if (json) console.log(JSON.stringify({ error: message }));
    if (error instanceof TypeError || error instanceof ReferenceError) console.error(error.stack);
    return error instanceof InputError ? EXIT.badInput : EXIT.failure;
  }
}
