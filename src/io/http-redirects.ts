// Follows redirects without letting the caller's headers reach another origin. `fetch` drops only a few by itself.

import { isRemote } from './location.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

/** `secrets` go to the origin of `url` alone, and the headers of `init` everywhere. */
export async function fetchWithHeaders(url: URL, secrets: Headers, init: RequestInit): Promise<Response> {
  if ([...secrets].length === 0) return fetch(url, init);
  const headers = new Headers(secrets);
  for (const [name, value] of new Headers(init.headers)) headers.set(name, value);
  let next = url;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(next, { ...init, headers, redirect: 'manual' });
    const location = response.headers.get('location');
    if (response.type === 'opaqueredirect') {
      // A browser does not say where a redirect leads, but a request without the secrets shows where it ends.
      const end = await fetch(next, init);
      if (new URL(end.url).origin !== url.origin || end.url === next.href) return end;
      await end.body?.cancel();
      next = new URL(end.url);
    } else if (REDIRECTS.includes(response.status) && location !== null) {
      await response.body?.cancel();
      next = new URL(location, next);
      if (!isRemote(next)) throw new Error('the server redirects to something other than HTTP');
      if (next.origin !== url.origin) return fetch(next, init);
    } else {
      return response;
    }
  }
  throw new Error('the server redirects too many times');
}
