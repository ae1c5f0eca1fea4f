// What the routes share. They follow Fresh's conventions but import nothing from it, so that they also run without it.

import { InputError } from "../../checks.ts";
import { isTable } from "../../study/problem/keys.ts";
import { ProblemError } from "../../study/problem/problem.ts";
import { MAX_JSON_BYTES } from "../../study/problem/reader.ts";
import type { Parent } from "../../study/runs/types.ts";
import { type Access, TOKEN_ADVICE } from "./access.ts";
import type { Dashboard } from "./dashboard.ts";
import { HttpError } from "./http_error.ts";

export interface Context<Data = undefined> {
  req: Request;
  url: URL;
  params: Record<string, string>;
  state: { dashboard: Dashboard };
  /** In a page, what its handler returned. */
  data: Data;
}

export type Handler = (request: Request) => Response | Promise<Response>;

/** What fresh.ts and standby.ts export. `root` holds routes/, islands/ and static/. */
export type MakeHandler = (root: URL, dashboard: Dashboard) => Promise<Handler>;

/** Turns what a route throws into a JSON reply that says why. */
export function api(
  route: (context: Context) => Response | Promise<Response>,
): (context: Context) => Promise<Response> {
  return async (context) => {
    try {
      return await route(context);
    } catch (error) {
      const status = error instanceof HttpError ? error.status : error instanceof InputError ? 400 : 500;
      if (status === 500) console.error(error);
      return Response.json({
        error: (error as Error).message,
        issues: error instanceof ProblemError ? error.issues : undefined,
      }, { status });
    }
  };
}

/** An `api` route that changes runs, and so asks for the token. */
export function changing(
  route: (context: Context) => Response | Promise<Response>,
): (context: Context) => Promise<Response> {
  return api((context) => {
    if (!context.state.dashboard.access.admits(context.req)) throw new HttpError(403, TOKEN_ADVICE);
    return route(context);
  });
}

export async function readBody(request: Request): Promise<Uint8Array> {
  const tooLarge = () =>
    new HttpError(
      413,
      `The request is over ${MAX_JSON_BYTES / 2 ** 20} MiB; run a problem this large with \`spinfall run\``,
    );
  if (Number(request.headers.get("content-length")) > MAX_JSON_BYTES) throw tooLarge();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    if ((size += chunk.length) > MAX_JSON_BYTES) throw tooLarge();
    chunks.push(chunk);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

export async function readJson(request: Request): Promise<Record<string, unknown>> {
  const text = new TextDecoder().decode(await readBody(request));
  try {
    const body = JSON.parse(text);
    if (isTable(body)) return body;
  } catch { /* It is refused below. */ }
  throw new HttpError(400, "The request's body must be a JSON object");
}

const TYPES: Record<string, string> = { png: "image/png", gif: "image/gif", svg: "image/svg+xml", csv: "text/csv" };

/** `name` must be plain, as from `slugOf`. */
export function download(body: BodyInit, name: string): Response {
  const type = TYPES[name.slice(name.lastIndexOf(".") + 1)] ?? "application/octet-stream";
  return new Response(body, {
    headers: { "content-type": type, "content-disposition": `attachment; filename="${name}"` },
  });
}

const SAFETY_HEADERS = {
  "content-security-policy": "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
};

/**
 * Answers only this machine's own pages. A foreign Host is a web page that has pointed its name here, and a foreign
 * Origin one that posts across. Any port will do in Host, for the sake of SSH tunnels.
 */
export function guarded(access: Access, handler: Handler): Handler {
  return async (request) => {
    const host = request.headers.get("host")?.toLowerCase() ?? "", origin = request.headers.get("origin");
    if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/.test(host) || (origin !== null && origin !== `http://${host}`)) {
      return Response.json({ error: "The dashboard answers only its own pages, at 127.0.0.1 or localhost" }, {
        status: 403,
      });
    }
    try {
      decodeURIComponent(new URL(request.url).pathname);
    } catch {
      return Response.json({ error: "The address is malformed" }, { status: 400 });
    }
    if (access.isPrivate && !access.admits(request)) return Response.json({ error: TOKEN_ADVICE }, { status: 403 });
    const response = await handler(request);
    const cookie = access.cookieFor(request);
    if (cookie) response.headers.append("set-cookie", cookie);
    for (const [name, value] of Object.entries(SAFETY_HEADERS)) response.headers.set(name, value);
    return response;
  };
}

/** The parameters of a route such as /runs/:id, decoded in full. */
export function paramsOf(route: string, url: URL): Record<string, string> {
  const groups = Object.entries(new URLPattern({ pathname: route }).exec(url)?.pathname.groups ?? {});
  return Object.fromEntries(groups.map(([name, value]) => [name, decodeURIComponent(value ?? "")]));
}

/** The run that a request names as the source of its problem, by ?parent= and ?frame=. */
export function parentIn({ searchParams }: URL): Parent | undefined {
  const id = searchParams.get("parent");
  return id ? { id, frame: searchParams.get("frame")?.match(/^[\w-]{1,40}$/)?.[0] } : undefined;
}
