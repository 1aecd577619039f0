import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CLI } from '../support/cli.ts';

const DECODERS = { br: brotliDecompressSync, gzip: gunzipSync };
const worker = readdirSync('dist/page/assets').find((name) => name.startsWith('meter-worker'));

let server;
let url;
beforeAll(async () => {
  server = spawn(process.execPath, [CLI, 'serve', '--port', '0']);
  [url] = /http\S+/.exec((await once(server.stdout, 'data'))[0]);
});
afterAll(() => server.kill());

async function ask(path, headers = {}, method = 'GET') {
  const [response] = await once(request(url + path, { method, headers }).end(), 'response');
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

test.each([
  ['', 'index.html', /^text\/html/],
  ['manual/?from=page', 'manual/index.html', /^text\/html/],
  ['manual/manual.css', 'manual/manual.css', /^text\/css/],
  [`assets/${worker}`, `assets/${worker}`, /^text\/javascript/],
])('/%s is the same file in Brotli and in gzip', async (path, file, type) => {
  const original = readFileSync(`dist/page/${file}`);
  for (const [encoding, decode] of Object.entries(DECODERS)) {
    const { headers, body } = await ask(path, { 'Accept-Encoding': encoding });
    expect(headers).toMatchObject({ 'content-encoding': encoding, vary: 'Accept-Encoding' });
    expect(headers['content-type']).toMatch(type);
    expect(decode(body).equals(original)).toBe(true);
    expect(body.length).toBeLessThan(original.length);
  }
});

test.each([
  ['gzip, deflate, br, zstd', 'br'],
  ['gzip, br;q=0', 'gzip'],
  ['br; q=0.2, GZIP;q=0.8', 'gzip'],
  ['*', 'br'],
  ['identity', undefined],
  ['gzip;q=0', undefined],
  ['', undefined],
])('Accept-Encoding: %s gets %s', async (accepted, encoding) => {
  const { status, headers } = await ask('', { 'Accept-Encoding': accepted });
  expect([status, headers['content-encoding'], headers.vary]).toEqual([200, encoding, 'Accept-Encoding']);
});

test('each encoding has an ETag of its own, and HEAD gives the headers of GET', async () => {
  const tags = new Set();
  for (const encoding of ['br', 'gzip', 'identity']) {
    const accepted = { 'Accept-Encoding': encoding };
    const { headers, body } = await ask('', accepted);
    tags.add(headers.etag);
    const head = await ask('', accepted, 'HEAD');
    expect([head.body.length, head.headers.etag]).toEqual([0, headers.etag]);
    expect(Number(head.headers['content-length'])).toBe(body.length);
    const again = await ask('', { ...accepted, 'If-None-Match': headers.etag });
    expect([again.status, again.body.length, again.headers.vary]).toEqual([304, 0, 'Accept-Encoding']);
  }
  expect(tags.size).toBe(3);
});

test('a picture is sent as it is, and a missing file is a 404', async () => {
  const picture = readdirSync('dist/page', { recursive: true }).find((path) => path.endsWith('.png'));
  const { headers, body } = await ask(picture.replaceAll('\\', '/'), { 'Accept-Encoding': 'br' });
  expect(headers['content-encoding']).toBeUndefined();
  expect(body.equals(readFileSync(`dist/page/${picture}`))).toBe(true);
  expect((await ask('assets/none.js', { 'Accept-Encoding': 'br' })).status).toBe(404);
});
