// Takes ten minutes, in tmux.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { median } from 'simple-statistics';
import { inTerminal } from '../support/tmux.mjs';

const WATCHED_S = 20;
const FRAME_END = '\x1b[?2026l';
// oxlint-disable-next-line no-control-regex
const ERASURES = /\x1b(\[\d?J|\[[12]K|c)/g;

export default async function measure() {
  // At 5× the run has more frames than can be drawn, and fills its rewind buffer in about a minute.
  const terminal = inTerminal(['--speed', '5', '--duration', '7200'], { width: 160, height: 48 });
  try {
    await terminal.shows(/LIVE/);
    const pid = readFileSync(join(terminal.folder, 'pid'), 'utf8').trim();
    const minuteMb = async () => {
      const samples = [];
      while (samples.length < 12) {
        await sleep(5000);
        samples.push(Number(execFileSync('ps', ['-o', 'rss=', '-p', pid])) / 1024);
      }
      return median(samples);
    };
    const minutesMb = [await minuteMb()];
    const log = join(terminal.folder, 'output');
    terminal.tmux('pipe-pane', `cat > '${log}'`);
    await sleep(1000 * WATCHED_S);
    terminal.tmux('pipe-pane');
    const output = readFileSync(log, 'latin1');
    while (minutesMb.length < 10) minutesMb.push(await minuteMb());
    await terminal.shows(/LIVE/);
    return [
      {
        name: 'frames drawn at 160×48',
        value: (output.split(FRAME_END).length - 1) / WATCHED_S,
        unit: 'a second',
        atLeast: 15,
      },
      {
        name: 'erasures of a line or the screen, which flicker',
        value: output.match(ERASURES)?.length ?? 0,
        atMost: 0,
      },
      {
        name: 'memory in the tenth minute over the second',
        value: minutesMb[9] / minutesMb[1],
        unit: 'times',
        atMost: 1.1,
        detail: `${minutesMb.map(Math.round).join(', ')} MB`,
      },
    ];
  } finally {
    terminal.close();
  }
}
