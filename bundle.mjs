// Node spends longer finding and reading hundreds of small modules than a run of `city` takes. So the command and its
// threads are bundled, each in place of what tsc made of it. The library stays as tsc's modules.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import { build } from 'rolldown';

const ENTRIES = [
  'cli/main',
  'cli/thread-main',
  'study/sweep/run',
  'study/sweep/own-thread-entry',
  'report/study/figure-thread',
];
/** What every run loads, with its licence's file. Other packages stay in node_modules until a command needs them. */
const PACKAGES = {
  commander: 'LICENSE',
  immutable: 'LICENSE',
  leven: 'license',
  rxjs: 'LICENSE.txt',
  'simple-statistics': 'LICENSE',
  tinyqueue: 'LICENSE',
  tslib: 'LICENSE.txt',
  yaml: 'LICENSE',
  zod: 'LICENSE',
};

const licences = {
  name: 'licences',
  generateBundle() {
    const source = Object.entries(PACKAGES)
      .map(([name, file]) => `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`)
      .join('\n\n');
    this.emitFile({ type: 'asset', fileName: 'bundle/LICENSES.txt', source });
  },
};

/** Each is one file: these modules and all that they import at once, but for what an earlier one has. */
const CHUNKS = {
  core: /src.core.(errors|package|text)\.ts/,
  commands: /src.cli.(program|terminal.(interrupt|address-limit))\.ts/,
  simulation: /src.(scenario.load|simulation.simulation|metrics.measures)\.ts/,
  run: /src.cli.commands.run\.ts/,
};

await build({
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, `src/${entry}.ts`])),
  platform: 'node',
  external: (id) => !id.startsWith('.') && !isAbsolute(id) && !(id in PACKAGES),
  resolve: {
    // Their builds for Node are CommonJS, of which nothing can be left out.
    alias: {
      rxjs: resolve('node_modules/rxjs/dist/esm/index.js'),
      yaml: resolve('node_modules/yaml/browser/index.js'),
    },
  },
  plugins: [licences],
  output: {
    dir: 'dist',
    // `packagePath` counts on being two folders down.
    chunkFileNames: 'bundle/[name].js',
    comments: false,
    codeSplitting: {
      groups: Object.entries(CHUNKS).map(([name, test], index, all) => ({
        name,
        test,
        priority: all.length - index,
      })),
    },
  },
});

// A study stores this digest with each run, and checks the runs of another build before it reuses them.
const model = createHash('sha256');
const sources = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => /^(?!cli|dashboard|playback|report|trace).*\.ts$/.test(file))
  .sort((a, b) => (a < b ? -1 : 1));
for (const file of sources) model.update(readFileSync(`src/${file}`, 'utf8').replaceAll('\r\n', '\n'));
writeFileSync('dist/model-digest.txt', model.digest('hex').slice(0, 12));
