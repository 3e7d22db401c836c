/** The line above the panels, and those below them. */
import { FROZEN_KEY, PERIOD_KEY, SCHEME_KEY } from '../../core/settings.js';
import { counted, fixed, printable } from '../../core/text.js';
import { secondsOfTick } from '../../core/ticks.js';
import { secondsOf } from '../../core/units.js';
import type { Canvas } from '../drawing/canvas.js';
import {
  fitted,
  label,
  plainNumber,
  shortened,
  widthOf,
  wrapped,
  type Line,
  type Span,
} from '../drawing/text.js';
import type { Panel, Scene } from '../scene.js';
import type { Page, View } from '../view.js';
import { eventLines, patchText } from './events.js';

const LEVEL_KEY = 'assignment.knowledge.level';
/** The backhaul's rate is averaged over this long. */
const BACKHAUL_SPAN_S = 5;

const HINTS: Readonly<Record<Page, string>> = {
  overview:
    '↑↓ cell|Enter open|w why|: set|f freeze|Tab charts|p pilots|←→ seek|s scheme|c compare|-+ speed|o sort|z zoom',
  charts: 'Tab next page|: set|←→ seek|s scheme|<> period|f freeze|c compare|-+ speed|t time',
  compare: 'Tab next page|c change B|s change A|←→ seek|: set|-+ speed|t time',
  cell: '↑↓ user|Enter open|w why|Esc back|p pilots|←→ seek|r next reassignment|h next handover|,. step|z zoom',
  user: '↑↓ contaminator|Enter open|Esc back|←→ seek|p pilots|h next handover|r next reassignment|,. step|z zoom',
  why: '←→ pick|End outcome|r next|Esc back|R last|↑↓ scroll|/ cell|p pilots',
  decay: 'f freeze or resume|Tab next page|←→ seek|-+ speed|: set',
};

function dialogHints(dialog: NonNullable<View['dialog']>): string {
  if (dialog.kind === 'help') return '↑↓ scroll|Esc close';
  return `Enter accept|Esc cancel${dialog.kind === 'prompt' && dialog.completions ? '|Tab complete|↑↓ choose|Ctrl-u clear' : ''}`;
}

function stateOf({ playback, live }: Scene): Span {
  const { playing, activity, window, latest, last } = playback;
  if (activity) return [`… ${activity.toUpperCase()}`, 'alert'];
  if (window.index === last) return ['■ END', 'strong'];
  if (!playing) return ['‖ PAUSED', 'alert'];
  return live && window.index === latest ? ['► LIVE', 'good'] : [live ? '► REWOUND' : '► REPLAY', 'accent'];
}

function timeText({ header, timeS }: Scene): string {
  const decimals = (String(secondsOfTick(header, 1)).split('.')[1] ?? '').length;
  return `${fixed(timeS, Math.min(4, decimals))} s`;
}

/** Local scattering is named by its spread. A trace of the first release has no channel model. */
function modelName({ scenario, sinrModel }: Scene['header']): string {
  const channel = (scenario as { radio?: { channel?: Record<string, unknown> } }).radio?.channel;
  return label(
    channel?.model === 'local-scattering' ? `spread ${String(channel.angular_spread_deg)}°` : sinrModel,
  );
}

/** The level of knowledge and what it costs. The default level, at which nothing is counted, needs no mention. */
function knowledgeParts({ header, nextSettings, recent }: Scene): Line[] {
  const { assignment } = header.scenario as { assignment?: { knowledge?: { level?: string } } };
  const level = String(nextSettings.get(LEVEL_KEY) ?? assignment?.knowledge?.level ?? 'ideal');
  if (level === 'ideal') return [];
  const bits = recent.backhaulBitsPerCellS(recent.startOf(BACKHAUL_SPAN_S));
  return [
    [
      [label(level), 'accent'],
      level === 'shared' && bits >= 0 ? ` ${fixed(bits / 1000, 1)} kbit/s a cell` : '',
    ],
  ];
}

export function titleLine(canvas: Canvas, scene: Scene): void {
  const { header, playback, recent } = scene;
  const { speed, reachedSpeed, playing, pending } = playback;
  const reached =
    playing && reachedSpeed !== null ? ` (${plainNumber(Number(reachedSpeed.toPrecision(2)))}×)` : '';
  const right: Line = [
    stateOf(scene),
    ` ${speed === Infinity ? 'max' : `${speed}×`}${reached}  `,
    [timeText(scene), 'strong'],
    ' ',
  ];
  const settings = scene.nextSettings;
  const processing = String(settings.get('radio.processing') ?? header.processing);
  const timing = header.policy === 'periodic' ? `every ${settings.get(PERIOD_KEY)} ms` : label(header.policy);
  const parts: Line[] = [
    [[label(header.name, 16), 'strong']],
    [
      [label(String(settings.get(SCHEME_KEY))), 'accent'],
      settings.get(FROZEN_KEY) ? [' frozen', 'alert'] : ` ${timing}`,
      pending ? [' (next)', 'alert'] : '',
    ],
    ...knowledgeParts(scene),
    [counted(header.sites.ids.length, 'cell')],
    [counted(recent.now.users, 'user')],
    [label(`${header.direction} ${processing.toUpperCase()}`)],
    [`M = ${settings.get('network.antennas') ?? header.antennas}`],
    [modelName(header)],
    [`seed ${header.seed}`],
  ];
  const room = canvas.width - widthOf(right) - 2;
  const brand: Line = room >= 80 ? [['pilotdrift  ', 'muted']] : [];
  canvas.part(1, 0, room).write(0, 0, [...brand, ...fitted(parts, room - widthOf(brand), [' · ', 'muted'])]);
  canvas.writeRight(canvas.width, 0, right);
}

/** A sentence on which the results hinge stays under the title, on every page. */
export function assumptionLines({ header }: Scene, width: number): Panel[] {
  if (header.assumption === null) return [];
  return wrapped(printable(header.assumption), width - 2)
    .slice(0, 3)
    .map((line) => (canvas) => canvas.write(1, 0, [line], 'muted'));
}

export function messageLine(canvas: Canvas, scene: Scene): void {
  const { dialog, message } = scene.view;
  const { pending } = scene.playback;
  if (dialog?.kind === 'prompt') {
    const question = `${shortened(dialog.question, canvas.width - 12)}: `;
    canvas.write(1, 0, [
      [question, 'accent'],
      label(dialog.text, canvas.width - question.length - 2),
      [' ', 'inverse accent'],
    ]);
  } else if (message !== null) canvas.write(1, 0, [label(message, 200)], 'alert');
  else if (pending) canvas.write(1, 0, [`from the next frame: ${patchText(pending)}`], 'accent');
  else canvas.write(1, 0, eventLines(scene, 1)[0] ?? []);
}

export function timeline(canvas: Canvas, { header, playback, timeS }: Scene): void {
  const { window, earliest, latest, last } = playback;
  const warmup = timeS < secondsOf(header, header.warmupBlocks) ? 'warm-up ' : '';
  const end = ` ${secondsOfTick(header, last)} s`;
  const width = canvas.width - end.length - 2;
  const xOf = (index: number): number => Math.round((index / Math.max(1, last)) * (width - 1));
  for (let x = 0; x < width; x++) {
    const reachable = x >= xOf(earliest) && x <= xOf(latest);
    if (reachable && x < xOf(window.index)) canvas.put(1 + x, 0, '━', 'accent');
    else canvas.put(1 + x, 0, reachable ? '─' : '┄', 'line');
  }
  for (const { block } of window.controls) canvas.put(1 + xOf(block / header.frameBlocks), 0, '▼', 'accent');
  canvas.put(1 + xOf(window.index), 0, '●', 'strong');
  if (warmup) canvas.part(0, 0, width).write(2 + xOf(window.index), 0, [` ${warmup}`], 'muted');
  canvas.write(1 + width, 0, [end], 'muted');
}

export function hintLine(canvas: Canvas, { view, playback }: Scene): void {
  const lineOf = (hint: string): Line => [
    [hint.slice(0, hint.indexOf(' ')), 'strong'],
    hint.slice(hint.indexOf(' ')),
  ];
  const always = fitted((view.dialog ? [] : ['? help', 'q quit']).map(lineOf), canvas.width);
  const hints = view.dialog
    ? dialogHints(view.dialog)
    : `Space ${playback.playing ? 'pause' : 'play '}|${HINTS[view.page]}`;
  const room = canvas.width - widthOf(always) - 4;
  canvas.part(1, 0, room).write(0, 0, fitted(hints.split('|').map(lineOf), room), 'muted');
  canvas.writeRight(canvas.width - 1, 0, always, 'muted');
}
