import { api, readBody } from "../../lib/dashboard/http.ts";
import { parseProblem } from "../../lib/study/problem/reader.ts";

/** Takes a problem file in TOML or JSON, and gives its data, unchecked, for the form. */
export const handler = { POST: api(async ({ req }) => Response.json(parseProblem(await readBody(req)))) };
