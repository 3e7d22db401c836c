// Runs the studies of docs/findings.md, and writes that page, its figures and the README's findings: npm run findings -- DIR
// Runs that DIR already holds are not repeated.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../dist/core/package.js';
import { ageing, lifetime, pilotLength, signalling } from './findings/cellular.mjs';
import { otherNetworks } from './findings/other-networks.mjs';
import { paperClaims } from './findings/paper.mjs';
import { StudyTables } from './findings/study-tables.mjs';

const INTRODUCTION = `# Findings

<!-- npm run findings writes this page. Its text is in test/tools/findings. -->

Every number here comes from the command in its section, and every ± is a 95% interval over seeds. Comparisons are paired by
seed, and a best setting is measured on seeds that did not choose it. No interval is adjusted for multiple comparisons.

Unless a section says otherwise, the network is [\`city\`](scenarios.md): 8 users a cell at 30 km/h, sites 250 m apart with 100
antennas and 12 pilots, and uplink ZF at 3.5 GHz in uncorrelated fading that ages. Sites re-run every 500 ms, and know all
gains for free. \`keep\` only admits users well, and never re-runs.
`;

const [folder] = process.argv.slice(2);
if (folder === undefined) throw new Error('give a folder for the studies: npm run findings -- DIR');

function pilotdrift(args, output = 'inherit') {
  const options = { stdio: ['ignore', output, 'inherit'], encoding: 'utf8' };
  return execFileSync(process.execPath, [packagePath('dist/cli/main.js'), ...args], options);
}

const figures = [];
const results = {
  study(name, ...flags) {
    pilotdrift(['study', name, '--out', join(folder, name), ...flags]);
    return new StudyTables(join(folder, name));
  },
  /** Returns the figure's path from docs. */
  figure(study, name) {
    const path = `findings/${study}.svg`;
    figures.push([join(folder, study, 'figures', `${name}.svg`), packagePath(`docs/${path}`)]);
    return path;
  },
  paper: () => JSON.parse(pilotdrift(['paper', '--json', '--out', join(folder, 'paper')], 'pipe')),
};

const sections = [lifetime, ageing, signalling, pilotLength, otherNetworks, paperClaims].map((section) =>
  section(results),
);

rmSync(packagePath('docs/findings'), { recursive: true, force: true });
mkdirSync(packagePath('docs/findings'));
for (const [from, to] of figures) copyFileSync(from, to);
writeFileSync(
  packagePath('docs/findings.md'),
  [INTRODUCTION, ...sections.map(({ text }) => text)].join('\n'),
);
const headlines = sections.flatMap(({ headline }) => (headline ? `- ${headline}\n` : [])).join('');
const readme = readFileSync(packagePath('README.md'), 'utf8');
writeFileSync(
  packagePath('README.md'),
  readme.replace(/(?<=<!-- npm run findings writes this list\. -->\n)(?:.+\n)*/, () => headlines),
);
