/** The panels of a user's page: its SINR over time, the causes of that SINR, and its contaminators. */
import type { Contaminator, SinrCauses } from '../../core/inspection.js';
import { fixed } from '../../core/text.js';
import { fromDb, secondsOf, sinrToDb, toDb } from '../../core/units.js';
import { rowOf } from '../../metrics/recent.js';
import type { Canvas } from '../drawing/canvas.js';
import { bar, type Mark } from '../drawing/chart.js';
import { table, type Column } from '../drawing/table.js';
import { fitted, signed, widthOf, type Line } from '../drawing/text.js';
import type { Scene } from '../scene.js';
import { plot } from './charts.js';
import { RANK_LETTERS } from './map.js';

function userDetails({ recent: { frame }, user, header, cluster }: Scene): string[] {
  const row = rowOf(frame, user);
  if (row < 0) return ['absent'];
  const ageS = fixed(secondsOf(header, frame.block - frame.assignedBlock[row]), 1);
  return [
    `cell ${frame.cell[row]}`,
    frame.pilot[row] < 0 ? `waiting for ${ageS} s` : `pilot ${frame.pilot[row]} for ${ageS} s`,
    `SE ${fixed(frame.se[row], 2)} bit/s/Hz`,
    `${fixed(3.6 * frame.speedMps[row], 0)} km/h`,
    ...(cluster.length > 0 ? [`also served by ${cluster.slice(1).join(', ')}`] : []),
  ];
}

export function userHistory(canvas: Canvas, scene: Scene): void {
  const { recent, user, header } = scene;
  const handovers = recent.latest(Infinity, (event) => event.type === 'handover' && event.user === user);
  const marks = handovers.map(({ block }): Mark => ({
    x: secondsOf(header, block),
    glyph: '┊',
    tone: 'muted',
  }));
  const [title, key] = [`User ${scene.userName(user)}`, ['SINR in dB  ┊ handover']];
  plot(canvas, scene, { title, details: userDetails(scene), digits: 1, leastSpan: 10, marks, key }, [
    { name: 'SINR', tone: 'best', values: recent.userSinrDb(user) },
  ]);
}

function totalOf({ noise, nonCoherent, contamination, otherSites }: SinrCauses): number {
  return noise + nonCoherent + contamination + otherSites;
}

function hasLinkLine({ header }: Scene): boolean {
  return header.sites.sectors !== undefined || header.indoorShare > 0;
}

/** The lines that `impairmentTable` takes, with its frame. */
export function impairmentHeight(scene: Scene): number {
  return 5 + Number(scene.header.pilotShifts > 1) + Number(hasLinkLine(scene));
}

/** What the antenna gives the serving link, and what the building takes. */
function linkLine({ antennaDb, indoors }: SinrCauses, width: number): Line {
  const building = indoors
    ? [
        `building ${signed(-indoors.lossDb, 1)} dB`,
        `floor ${indoors.floor}`,
        `${fixed(indoors.depthM, 0)} m in`,
        indoors.building,
      ]
    : ['outdoors'];
  const parts = [...(antennaDb === null ? [] : [`antenna ${signed(antennaDb, 1)} dB`]), ...building];
  return fitted(
    parts.map((part) => [part]),
    width,
    ' · ',
  );
}

export function impairmentTable(canvas: Canvas, scene: Scene): void {
  const causes = scene.sinrCauses;
  if (!causes) return canvas.box('Why this SINR').remark('it holds no pilot');
  const { noise, nonCoherent, contamination, distanceM, powerDbm, atFullPower } = causes;
  const total = totalOf(causes);
  const model = scene.header.sinrModel === 'monte-carlo' ? 'Closed form' : 'Why';
  const inside = canvas.box(
    `${model} ${fixed(sinrToDb(1 / total), 1)} dB`,
    [`${fixed(distanceM, 0)} m away`, `sends ${fixed(powerDbm, 1)} dBm${atFullPower ? ' (max)' : ''}`],
    ['dB over the signal, and share'],
  );
  const parts = [
    ['noise', noise, 'best'],
    ['non-coherent', nonCoherent, 'fair'],
    ['contamination', contamination, 'poor'],
    ...(scene.header.pilotShifts > 1 ? ([['other sites', causes.otherSites, 'alert']] as const) : []),
  ] as const;
  parts.forEach(([name, part, tone], y) => {
    const numbers = `${signed(toDb(part), 1).padStart(6)} dB ${fixed((100 * part) / total, 0).padStart(4)}% `;
    inside.write(1, y, [name.padEnd(13), numbers, [bar(part / total, inside.width - 31), tone]]);
  });
  if (hasLinkLine(scene)) inside.write(1, parts.length, linkLine(causes, inside.width - 1));
}

export function contaminatorTable(canvas: Canvas, scene: Scene): void {
  const causes = scene.sinrCauses;
  const rows = causes?.contaminators ?? [];
  const total = causes ? totalOf(causes) : NaN;
  const shareOf = ({ relativeDb }: Contaminator): number => fromDb(relativeDb) / total;
  const nameWidth = Math.max(4, ...rows.slice(0, 50).map(({ user }) => widthOf([scene.userName(user)])));
  const columns: Column<Contaminator>[] = [
    {
      title: 'map',
      width: 3,
      rank: 0,
      show: (row) => [[RANK_LETTERS.charAt(rows.indexOf(row)), 'inverse poor']],
    },
    {
      title: 'user',
      width: Math.min(nameWidth, 11),
      mostWidth: nameWidth,
      left: true,
      rank: 0,
      show: ({ user }, width) => [scene.userName(user, width)],
    },
    { title: 'cell', width: 4, rank: 2, show: ({ cell }) => [String(cell)] },
    { title: 'vs signal', unit: 'dB', width: 9, rank: 1, show: ({ relativeDb }) => [signed(relativeDb, 1)] },
    { title: 'share', unit: '%', width: 5, rank: 3, show: (row) => [fixed(100 * shareOf(row), 0)] },
    {
      title: '',
      width: 4,
      mostWidth: 30,
      left: true,
      rank: 4,
      show: (row, width) => [[bar(shareOf(row), width), 'poor']],
    },
  ];
  table(canvas, {
    title: 'Contaminated by',
    details: ['% of all impairment'],
    columns,
    rows,
    selected: Math.min(scene.view.row, rows.length - 1),
    empty: causes ? 'nobody contaminates it' : 'it holds no pilot',
  });
}
