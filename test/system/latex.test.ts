import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pilotdrift, tempFolder } from '../support/cli.js';

const AWKWARD = '[a]_b & 5% #1 $ \\x ~^ {τé}';

test('figures and tables compile in a two-column IEEEtran document, and fit', () => {
  const slower = Array.from({ length: 9 }, (_, i) => [
    `every ${i + 1} s`,
    { 'assignment.period_ms': 1000 * (i + 1) },
  ]);
  const study = {
    set: { duration_s: 2, 'network.cells': 3 },
    replications: 3,
    cases: { 'greedy-lap': {}, spa: {}, steady: {}, ...Object.fromEntries(slower) },
  };
  const cwd = tempFolder({ 'study.json': JSON.stringify(study) });
  const ieee = (...args) =>
    expect(pilotdrift([...args, '--style', 'ieee'], { cwd })).toMatchObject({ status: 0 });
  ieee('study', 'study.json', '--out', 'out', '--all', '--label', `spa=${AWKWARD}`);
  ieee('paper', '--drops', '20', '--out', 'paper', '--label', 'spa=Smart');
  ieee('holdup', 'three-cells', '--duration', '10', '--starts', '4', '--out', 'holdup');
  const poppler = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8' });
  const files = (folder, ending) =>
    readdirSync(join(cwd, folder)).flatMap((name) => (name.endsWith(ending) ? `${folder}/${name}` : []));
  const figures = ['out/figures', 'paper', 'holdup'].flatMap((folder) => files(folder, '.pdf'));
  const tables = files('out/tables', '.tex');
  expect([figures.length > 25, tables.length > 10]).toEqual([true, true]);
  writeFileSync(
    join(cwd, 'paper.tex'),
    [
      '\\documentclass[journal]{IEEEtran}\\usepackage{booktabs,graphicx}\\begin{document}',
      ...figures.map((file) => `\\noindent\\includegraphics{${file}}\\par`),
      ...tables.map((file) => `\\input{${file}}\\clearpage`),
      '\\end{document}',
    ].join('\n'),
  );
  const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', 'paper.tex'], {
    cwd,
    encoding: 'utf8',
  });
  for (const file of figures) expect(poppler('pdfinfo', file), file).toMatch(/Page size: +251 x/);
  expect(stdout.match(/^!.*|Overfull.*|Float too large.*/gm)).toBeNull();
  expect(status).toBe(0);

  expect(poppler('pdffonts', 'paper.pdf')).not.toMatch(/ no +(yes|no) +(yes|no) |Type 3/);
  expect(poppler('pdfimages', '-list', 'paper.pdf').trim().split('\n')).toHaveLength(2);
  expect(poppler('pdftotext', 'out/figures/se-distribution.pdf', '-')).toContain(AWKWARD);
  expect(poppler('pdftotext', 'paper/figure-3-antennas.pdf', '-')).toMatch(
    /^(?![^]*against antennas)[^]*Smart/,
  );
});

test("one command tunes a Python scheme and three baselines at three speeds, and gives a letter's figure and table", () => {
  const cwd = tempFolder({
    'patient.py': `import numpy as np
parameters = {"users": 1, "margin": 2.0}
def assign(site):
    chosen, load = np.array(site.users.pilot), site.pilots.contamination
    for user in np.argsort(site.users.gain)[: int(site.parameters["users"])]:
        free = [pilot for pilot in np.argsort(load) if pilot not in chosen]
        if free and load[chosen[user]] > site.parameters["margin"] * load[free[0]]:
            chosen[user] = free[0]
    return chosen`,
    'letter.yaml': `set: { network.cells: 3, duration_s: 2, assignment.switch_outage_ms: 20 }
replications: 3
vary: { users.mobility.speed_kmh: [3, 30, 120] }
cases:
  keep: { vary: { network.pilots: [12, 24] } }
  greedy-lap: &tuned { vary: { network.pilots: [12, 24], assignment.min_gain_percent: [0, 2] } }
  spa: *tuned
  patient.py: { vary: { assignment.parameters.users: [2, 8], assignment.parameters.margin: [2, 4] } }`,
    'letter.tex': `\\documentclass[journal]{IEEEtran}\\usepackage{booktabs,graphicx}\\begin{document}
\\begin{figure}\\includegraphics{out/figures/best.pdf}\\end{figure}\\input{out/tables/best.tex}\\end{document}`,
  });
  const label = 'patient.py=The proposed scheme, which moves weak users to cleaner pilots';
  const args = [
    'study',
    'letter.yaml',
    '--scheme',
    'patient.py',
    '--out',
    'out',
    '--style',
    'ieee',
    '--label',
    label,
  ];
  expect(pilotdrift(args, { cwd, timeout: 200_000 })).toMatchObject({ status: 0 });
  const read = (name) => readFileSync(join(cwd, 'out/tables', name), 'utf8');
  expect(read('best.csv').match(/,net_cell_se_mean,keep,2,/g)).toHaveLength(4 * 3);
  expect([read('best.tex').match(/boldmath/g).length, read('best.tex').includes('table*')]).toEqual([
    3,
    false,
  ]);
  expect(readdirSync(join(cwd, 'out/figures'))).toHaveLength(2 * 4);
  const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', 'letter.tex'], {
    cwd,
    encoding: 'utf8',
  });
  expect([status, stdout.match(/^!.*|Overfull.*/gm)]).toEqual([0, null]);
});
