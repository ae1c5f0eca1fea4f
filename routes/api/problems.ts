import { api, readBody } from "../../lib/dashboard/server/http.ts";
import { toBase64 } from "../../lib/formats/bytes.ts";
import { crystalKindOf, problemOfCrystal } from "../../lib/study/problem/crystal_files.ts";
import { parseProblem } from "../../lib/study/problem/reader.ts";

/** Takes a problem in TOML or JSON, or a file of TB2J or Spirit, and gives its data, unchecked, for the form. */
export const handler = {
  POST: api(async ({ req }) => {
    const bytes = await readBody(req);
    const kind = crystalKindOf(bytes);
    return Response.json(kind ? problemOfCrystal(kind, bytes, { data: toBase64(bytes) }) : parseProblem(bytes));
  }),
};
