// The service worker. Pages choose what is kept (keep.js); this only answers from it when the network will not.
const PATIENCE_MS = 4000;
const DISTRUST_MS = 10000;
let failedAt = 0;

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (origin !== location.origin) return;
  if (request.method === "GET") {
    if (request.mode === "navigate" || pathname.startsWith("/static/")) event.respondWith(answer(request));
  } else if (pathname.startsWith("/accounts/")) {
    // Someone is signing in or out, so the phone may be changing hands.
    event.waitUntil(forget(pathname.endsWith("/logout/") ? "pages-" : "pages-of-"));
  }
});

async function forget(prefix) {
  for (const name of await caches.keys()) if (name.startsWith(prefix)) await caches.delete(name);
}

async function keptCopy(url) {
  // In order of name, a person's own pages come before the shared ones.
  for (const cacheName of (await caches.keys()).sort()) {
    const copy = await caches.match(url, { cacheName, ignoreVary: true });
    if (copy) return copy;
  }
}

async function answer(request) {
  const isPage = request.mode === "navigate";
  const copy = await keptCopy(request.url);
  if (!copy) {
    return fetch(request).catch(async () => {
      const fallback = isPage && ((await keptCopy(request.url.split("?")[0])) ?? (await keptCopy("/app/")));
      return fallback || Response.error();
    });
  }
  // One bar of signal is worse than none: having waited for the page, do not wait again for each script.
  if (!isPage && Date.now() - failedAt < DISTRUST_MS) return copy;
  const tooSlow = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
  const fresh = await Promise.race([fetch(request).catch(() => null), tooSlow]);
  const failed = !fresh || fresh.status >= 500;
  if (isPage) failedAt = failed ? Date.now() : 0;
  return failed ? copy : fresh;
}
