/** The folder into which `holdup` or `paper` writes its figures and their data. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { writing } from '../../core/output-file.js';
import { ResultFolder } from '../../core/result-folder.js';
import type { PresentationOptions } from '../../report/presentation.js';

/** Releases up to 0.2 wrote COMMAND.json, which has this field, and these figures. */
const EARLIER_RESULTS = {
  holdup: { field: 'half_life_s', figures: ['curve', 'curve-by-distance', 'churn', 'periods'] },
  paper: {
    field: 'claims',
    figures: ['figure-2-sinr', 'figure-3-antennas', 'figure-4-users', 'figure-5-snr', 'least-sinr'],
  },
};
const ENDINGS = ['csv', 'svg', 'pdf', 'png', 'vl.json'];

type Command = keyof typeof EARLIER_RESULTS;

function earlierFiles(command: Command, path: string): string[] {
  const { field, figures } = EARLIER_RESULTS[command];
  const json = join(path, `${command}.json`);
  if (!existsSync(json) || !writing(json, () => readFileSync(json, 'utf8')).includes(`"${field}"`)) return [];
  return [...figures.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`)), `${command}.json`];
}

/** Without a folder nothing is drawn, so the options for figures are refused and not ignored in silence. */
export function outFolder(
  command: Command,
  path: string | undefined,
  { style, label }: PresentationOptions,
): ResultFolder | undefined {
  if (path !== undefined) return new ResultFolder(path, command, () => earlierFiles(command, path));
  if (!style && !label) return undefined;
  throw new InputError('it applies to figures, so give a folder for them with --out', {
    file: style ? '--style' : '--label',
  });
}
