// An HTTPS host on loopback whose replies are compressed, enormous or never over.
// Usage: node unruly_host.mjs PORT FOLDER, where FOLDER holds host.crt, host.key and the pages.

import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { constants, deflateRawSync, gzipSync } from 'node:zlib';

const [port, folder] = process.argv.slice(2);
const read = (name) => readFileSync(join(folder, name));
const mebibyte = Buffer.alloc(1 << 20, ' ');

function pour(stream, bytes) {
  const fill = () => {
    while (!stream.destroyed && stream.write(bytes));
  };
  stream.on('drain', fill);
  fill();
}

// 4 GiB in about 4 MiB. A flushed block stands alone, so it can be repeated.
const block = deflateRawSync(mebibyte, { finishFlush: constants.Z_FULL_FLUSH });
const bomb = Buffer.concat([gzipSync('').subarray(0, 10), ...Array(4096).fill(block)]);

const full = gzipSync(Buffer.alloc(8 << 20, 'x'));

const served = new Set();
const gzip = { 'Content-Encoding': 'gzip' };
const routes = {
  gzipped: (response, name) => response.writeHead(200, gzip).end(gzipSync(read(name))),
  'full-once': (response, name) => {
    if (served.has(name)) response.writeHead(410).end();
    else response.writeHead(200, gzip).end(full);
    served.add(name);
  },
  bomb: (response) => response.writeHead(200, gzip).end(bomb),
  'endless-body': (response) => pour(response, mebibyte),
  'endless-headers': ({ socket }) => {
    socket.write('HTTP/1.1 200 OK\r\n');
    pour(socket, 'More: to come\r\n'.repeat(1000));
  },
  drip: (response) => {
    const timer = setInterval(() => response.write(' '), 50);
    response.on('close', () => clearInterval(timer));
  },
};

createServer({ cert: read('host.crt'), key: read('host.key') }, (request, response) => {
  const [, route, name] = request.url.split('/');
  routes[route](response, name);
}).listen(Number(port), '127.0.0.1', () => console.log('listening'));
