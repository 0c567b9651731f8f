// Bundles the pages into FOLDER, with a C++ file that embeds them: node web/bundle.mjs FOLDER
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import yaml from 'js-yaml';

const web = fileURLToPath(new URL('.', import.meta.url));
const folder = resolve(process.argv[2]);

/** @type {(path: string) => string} */
const read = path => readFileSync(join(web, path), 'utf8');

const { outputFiles } = await build({
  absWorkingDir: web,
  entryPoints: { explorer: 'explorer/main.tsx', graphiql: 'graphiql/main.ts', docs: 'docs/main.ts' },
  outdir: folder,
  bundle: true,
  minify: true,
  target: 'es2022',
  loader: { '.md': 'text' },
  define: { 'process.env.NODE_ENV': '"production"' },
  logLevel: 'error',
  write: false,
});

/** @type {[string, string][]} */
const files = [
  ...outputFiles.map(file => [basename(file.path), file.text]),
  ...['explorer', 'graphiql', 'docs'].map(page => [`${page}.html`, read(`${page}/index.html`)]),
  ['icon.svg', read('icon.svg')],
  ['openapi.json', JSON.stringify(yaml.load(read('openapi.yaml')), null, 2)],
];

mkdirSync(folder, { recursive: true });
const parts = files.flatMap(([name, text]) => [[name, Buffer.from(text)], [`${name}.gz`, gzipSync(text)]]);
const blob = Buffer.concat(parts.map(([, bytes]) => bytes));
let offset = 0;
const entries = parts.map(([name, bytes]) => {
  offset += bytes.length;
  return `      {"${name}", {vtr_pages + ${offset - bytes.length}, ${bytes.length}}},`;
});
writeFileSync(join(folder, 'pages.bin'), blob);
// The assembler takes megabytes at once, where the compiler would take minutes.
writeFileSync(join(folder, 'pages.cc'), `// ${createHash('sha256').update(blob).digest('hex')}
#include "lib/base/embedded.h"
asm(R"(.pushsection .rodata
vtr_pages: .incbin ${JSON.stringify(join(folder, 'pages.bin'))}
.popsection)");
extern "C" __attribute__((visibility("hidden"))) const char vtr_pages[${blob.length}];
namespace vtr::gateway {
std::span<const EmbeddedFile> PageFiles() {
  static constexpr EmbeddedFile kFiles[] = {
${entries.join('\n')}
  };
  return kFiles;
}
}
`);
