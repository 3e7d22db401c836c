// Node spends longer finding and reading hundreds of small modules than a run of `city` takes. So the command and its
// threads are bundled, each in place of what tsc made of it. The library stays as tsc's modules.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'rolldown';

const ENTRIES = [
  'cli/main',
  'cli/thread-main',
  'study/sweep/run',
  'study/sweep/own-thread-entry',
  'report/study/figure-thread',
];
/** What every run loads, and the hundreds of modules that draw. Other dependencies stay in node_modules. */
const PACKAGES = [
  'commander',
  'immutable',
  'leven',
  'rxjs',
  'simple-statistics',
  'tinyqueue',
  'vega',
  'vega-lite',
  'yaml',
  'zod',
];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
/** Vega tries `canvas`, and does without it. */
const EXTERNAL = [...Object.keys(dependencies).filter((name) => !PACKAGES.includes(name)), 'canvas'];

function licenceOf(folder) {
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${basename(folder)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
}

const licences = {
  name: 'licences',
  generateBundle() {
    const folders = [...this.getModuleIds()].flatMap(
      (id) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/'))?.[0] ?? [],
    );
    const source = [...new Set(folders)].sort().map(licenceOf).join('\n\n');
    this.emitFile({ type: 'asset', fileName: 'bundle/LICENSES.txt', source });
  },
};

/** Each is one file: these modules and all that they import at once, but for what an earlier one has. */
const CHUNKS = {
  core: /src.core.(awaitable|errors|package|text)\.ts/,
  commands: /src.cli.(program|terminal.(interrupt|address-limit))\.ts/,
  simulation: /src.(scenario.load|simulation.simulation|metrics.measures)\.ts/,
  run: /src.cli.commands.run\.ts/,
  vega: /node_modules.vega/,
};

await build({
  input: Object.fromEntries(ENTRIES.map((entry) => [entry, `src/${entry}.ts`])),
  platform: 'node',
  external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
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
