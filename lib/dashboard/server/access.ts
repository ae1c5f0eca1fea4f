// On a shared machine any user can reach the port, and only the one who started the server knows its token.

import { Buffer } from "node:buffer";
import { timingSafeEqual } from "node:crypto";

export const TOKEN_ADVICE = "This needs the dashboard's token; open the address that it printed when it started";

/** A browser sends a host's cookies to all its ports, so the name tells dashboards apart. */
const cookieName = (request: Request) => `spinfall-${new URL(request.url).port}`;

export class Access {
  readonly token: string = crypto.getRandomValues(new Uint8Array(24)).toHex();

  /** With `isPrivate`, every route asks for the token. */
  constructor(readonly isPrivate: boolean) {}

  /** The token counts in the address, in `Authorization`, or else in the cookie. */
  admits(request: Request): boolean {
    const offered = new URL(request.url).searchParams.get("token") ??
      request.headers.get("authorization")?.match(/^(?:token|bearer) (.*)$/i)?.[1] ??
      request.headers.get("cookie")?.match(new RegExp(`(?:^|; )${cookieName(request)}=(\\w+)`))?.[1];
    const [theirs, ours] = [offered ?? "", this.token].map((text) => Buffer.from(text));
    return theirs.length === ours.length && timingSafeEqual(theirs, ours);
  }

  /** For a request that has the token in its address, the cookie that stands for it from then on. */
  cookieFor(request: Request): string | undefined {
    if (!new URL(request.url).searchParams.has("token") || !this.admits(request)) return undefined;
    return `${cookieName(request)}=${this.token}; Path=/; HttpOnly; SameSite=Strict`;
  }
}
