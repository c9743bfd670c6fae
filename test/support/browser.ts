// Real Chromium, and pages served to it on 127.0.0.1.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { build } from 'vite';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** The Chromium named by CHROMIUM, or else the one on PATH. */
export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    NAMES.map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}

/** A production build by Vite, in memory: a map from each address to its contents. `config` is Vite's. */
export async function buildSite(config) {
  const { output } = await build({ logLevel: 'error', ...config, build: { ...config.build, write: false } });
  return new Map(output.map((file) => [`/${file.fileName}`, file.code ?? file.source]));
}

/** Serves a built site, with `headers` on every response. `reports` collects what is posted to it. */
export async function serveSite(files, headers = {}) {
  const reports = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const path = pathname === '/' ? '/index.html' : pathname;
    if (request.method === 'POST') reports.push((await request.toArray()).join(''));
    if (request.method === 'POST' || path === '/favicon.ico') response.writeHead(204).end();
    else if (!files.has(path)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { ...headers, 'content-type': TYPES[extname(path)] ?? 'application/octet-stream' })
        .end(files.get(path));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, reports, close };
}

/** Opens a page. `complaints` collects its uncaught errors, and the errors and warnings on its console. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage(options);
  const complaints = [];
  page.on('pageerror', (error) => complaints.push(String(error)));
  page.on(
    'console',
    (message) => ['error', 'warning'].includes(message.type()) && complaints.push(message.text()),
  );
  await page.goto(url);
  return { page, complaints };
}
