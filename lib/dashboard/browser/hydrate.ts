// In the browser, under the stand-by server: brings each island to life.

import { h, hydrate } from "preact";

for (const element of document.querySelectorAll<HTMLElement>("[data-island]")) {
  const { island, props } = element.dataset, address = `/_standby/islands/${island}.js`;
  import(address).then((module) => hydrate(h(module.default, JSON.parse(props!)), element));
}
