// Keeps this page, the links on it marked data-keep-offline, and all that they load.
import { page } from "./page.js";

const SHARED = "pages-shared";
const DAYS_KEPT = 90;
const LOADED = "script[src], link[rel=stylesheet], link[rel=icon], link[rel=modulepreload], img[src]";
const IMPORTED = /^(?:import|export)\b[^;]*?"([./][^"]+\.js)"/gm;

// A page behind a secret link is kept as a stranger sees it, so that it shows nothing of whoever is signed in.
const isPersonal = page.sender && page.access !== "secret";

export async function keepPages() {
  if (!navigator.serviceWorker) return;
  await navigator.serviceWorker.register(page.worker);
  if ("kept" in page) return;
  await tidy();
  const here = location.pathname === page.home ? [] : [location.pathname + location.search];
  const links = [...document.querySelectorAll("a[data-keep-offline]")].map((link) => link.href.split("#")[0]);
  const seen = new Set();
  await Promise.all([
    keepPage(page.home, "app", seen),
    ...[...new Set([...here, ...links])].map((url) => keepPage(url, isPersonal ? `pages-of-${page.sender}` : SHARED, seen)),
  ]);
  await navigator.serviceWorker.ready;
  document.documentElement.dataset.offline = "ready";
}

async function keepPage(url, cacheName, seen) {
  const response = await fetch(url, {
    credentials: cacheName.startsWith("pages-of-") ? "same-origin" : "omit",
    headers: { "Accept-Language": document.documentElement.lang },
    redirect: "manual",
  });
  if (!response.ok) return;
  const html = await response.text();
  const copy = new DOMParser().parseFromString(html, "text/html");
  const loaded = [...copy.querySelectorAll(LOADED)].map((tag) => tag.getAttribute("src") ?? tag.getAttribute("href"));
  await Promise.all(loaded.map((address) => keepFile(new URL(address, response.url), seen)));
  const headers = new Headers({ "X-Title": encodeURIComponent(copy.title), "X-Kept-At": Date.now() });
  for (const name of ["Content-Type", "Content-Security-Policy", "Referrer-Policy"]) {
    if (response.headers.has(name)) headers.set(name, response.headers.get(name));
  }
  const marked = html.replace('<meta name="creelbook"', "$& data-kept");
  await (await caches.open(cacheName)).put(url, new Response(marked, { headers }));
}

async function keepFile(url, seen) {
  if (!url.pathname.startsWith("/static/") || seen.has(url.href)) return;
  seen.add(url.href);
  const response = await fetch(url);
  if (!response.ok) return;
  const source = url.pathname.endsWith(".js") ? await response.clone().text() : "";
  await (await caches.open("app")).put(url, response);
  await Promise.all([...source.matchAll(IMPORTED)].map(([, path]) => keepFile(new URL(path, url), seen)));
}

export async function keptPages() {
  const pages = [];
  for (const name of await caches.keys()) {
    if (!name.startsWith("pages-")) continue;
    const cache = await caches.open(name);
    for (const { url } of await cache.keys()) {
      const { headers } = await cache.match(url);
      pages.push({ cache, url, title: decodeURIComponent(headers.get("X-Title")), at: Number(headers.get("X-Kept-At")) });
    }
  }
  return pages.sort((one, other) => other.at - one.at);
}

async function tidy() {
  for (const name of await caches.keys()) {
    if (name.startsWith("pages-of-") && name !== `pages-of-${page.sender}`) await caches.delete(name);
  }
  for (const { cache, url, at } of await keptPages()) {
    if (Date.now() - at > DAYS_KEPT * 24 * 3600 * 1000) await cache.delete(url);
  }
}
