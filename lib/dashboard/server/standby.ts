// The part of Fresh's conventions that the dashboard uses, for machines that cannot reach JSR: file routes with
// handlers and pages, _app.tsx, static files, and islands with JSON props.

import { basename, extname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type ComponentType, h, options, type VNode } from "preact";
import { renderToString } from "preact-render-to-string";
import { IS_PACKED } from "../../study/runtime.ts";
import { bundleIslands, SCRIPTS_FOLDER } from "./bundle.ts";
import { type Context, type MakeHandler, paramsOf } from "./http.ts";

type Page = ComponentType<Context<unknown> & { Component?: ComponentType }>;
type Rendered = { data?: unknown; status?: number };

interface Route {
  pattern: URLPattern;
  handler?: Record<string, (context: Context) => Response | Rendered | Promise<Response | Rendered>>;
  default?: Page;
}

const TYPES: Record<string, string> = { ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };

/** The files below a folder, as paths from it that start with "/". */
function filesIn(folder: string, below = ""): string[] {
  return [...Deno.readDirSync(join(folder, below))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesIn(folder, `${below}/${name}`) : [`${below}/${name}`]
  );
}

const load = (path: string) => import(pathToFileURL(path).href);

async function loadRoutes(folder: string): Promise<Route[]> {
  return await Promise.all(
    filesIn(folder).filter((file) => !file.includes("/_")).map(async (file) => {
      const pathname = file.replace(/(\/index)?\.(tsx?|js)$/, "").replace(/\[(\w+)\]/g, ":$1") || "/";
      return { ...await load(folder + file), pattern: new URLPattern({ pathname }) };
    }),
  );
}

/** Renders a page with each island in an element that tells hydrate.ts its name and props. */
function render(page: VNode, islands: Map<unknown, string>): string {
  const earlier = options.vnode;
  let wrapping = false;
  options.vnode = (node) => {
    earlier?.(node);
    const Island = node.type as ComponentType, name = islands.get(Island);
    if (!name || wrapping) return;
    node.type = (props: object) => {
      wrapping = true;
      const inner = h(Island, props);
      wrapping = false;
      return h("div", { "data-island": name, "data-props": JSON.stringify(props), "style": "display:contents" }, inner);
    };
  };
  try {
    return `<!DOCTYPE html>${renderToString(page)}`.replace(
      "</body>",
      `<script type="module" src="${SCRIPTS_FOLDER}/lib/dashboard/browser/hydrate.js"></script></body>`,
    );
  } finally {
    options.vnode = earlier;
  }
}

export const makeHandler: MakeHandler = async (root, dashboard) => {
  const [routesFolder, islandsFolder, staticFolder] = ["routes", "islands", "static"].map((name) =>
    fileURLToPath(new URL(name, root))
  );
  const routes = await loadRoutes(routesFolder),
    App: Page = (await load(join(routesFolder, IS_PACKED ? "_app.js" : "_app.tsx"))).default;
  const islandFiles = filesIn(islandsFolder).map((file) => islandsFolder + file);
  const islands = new Map(
    await Promise.all(
      islandFiles.map(async (file) => [(await load(file)).default, basename(file, extname(file))] as const),
    ),
  );
  const assets = new Map([
    ...filesIn(staticFolder).map((file) => [file, Deno.readFileSync(staticFolder + file)] as const),
    // The npm package has them among its static files.
    ...IS_PACKED ? [] : await bundleIslands(islandFiles),
  ]);

  return async (req) => {
    const url = new URL(req.url), method = req.method === "HEAD" ? "GET" : req.method, asset = assets.get(url.pathname);
    if (asset && method === "GET") {
      return new Response(asset, {
        headers: { "content-type": TYPES[extname(url.pathname)] ?? "application/octet-stream" },
      });
    }
    const route = routes.find(({ pattern }) => pattern.test(url));
    if (!route) return new Response("Not Found", { status: 404 });
    const handlers = route.handler ?? { GET: (): Rendered => ({}) };
    if (!Object.hasOwn(handlers, method)) return new Response("Method Not Allowed", { status: 405 });
    const params = paramsOf(route.pattern.pathname, url);
    const context = { req, url, params, state: { dashboard }, data: undefined },
      result = await handlers[method](context);
    if (result instanceof Response) return result;
    const props = { ...context, data: result.data },
      page = h(App, { ...props, Component: () => h(route.default!, props) });
    return new Response(render(page as VNode, islands), {
      status: result.status,
      headers: { "content-type": "text/html; charset=utf-8" },
    });
  };
};
