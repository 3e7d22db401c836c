/** Each movement format: ten times the rows must cost at most twelve times the processor time. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { pairedRatio } from './support/paired.mjs';
import { inScratch } from './support/runs.mjs';

const FEW_ROWS = 15_000;
const MOVERS = 100;

// The smaller file is read beforehand, so that loading and compiling the code do not flatter the ratio.
const READER = `
  import { readMovementFile } from ${JSON.stringify(new URL('../../dist/input/movement-file.js', import.meta.url).href)};
  const [first, file] = process.argv.slice(1);
  for (let round = 0; round < 2; round++) await readMovementFile(first, { file: first });
  const start = process.cpuUsage();
  const { samples } = await readMovementFile(file, { file });
  const { user, system } = process.cpuUsage(start);
  console.log(JSON.stringify({ ms: (user + system) / 1000, samples }));
`;

const upTo = (length, item) => Array.from({ length }, (_, i) => item(i));
const lines = (length, line) => upTo(length, line).join('');
const byMover = (rows, mover) => lines(MOVERS, (id) => mover(id, rows / MOVERS));
const dateAt = (timeS) => new Date(Date.UTC(2024, 2, 5) + 1000 * timeS).toISOString();
const longitudeAt = (timeS) => (10 + timeS * 1e-5).toFixed(6);

function rmc(timeS) {
  const [, year, month, day, hour, minute, second] = dateAt(timeS).match(/\d\d(?=\D)|^\d\d/g);
  const minutes = (10 + timeS * 1e-4).toFixed(5);
  const body = `GPRMC,${hour}${minute}${second}.00,A,5000.000,N,010${minutes},E,1,0,${day}${month}${year},,,A`;
  const checksum = Buffer.from(body).reduce((sum, byte) => sum ^ byte, 0);
  return `$${body}*${checksum.toString(16).padStart(2, '0')}\n`;
}

function parquet(rows) {
  const timeAt = (i) => Math.floor(i / MOVERS);
  const columns = {
    id: (i) => `ue${i % MOVERS}`,
    time: timeAt,
    x: (i) => 200.5 + timeAt(i),
    y: (i) => i % MOVERS,
  };
  const columnData = Object.entries(columns).map(([name, value]) => ({ name, data: upTo(rows, value) }));
  return Buffer.from(parquetWriteBuffer({ columnData }));
}

const FORMATS = {
  Parquet: parquet,
  'ns-3': (rows) =>
    byMover(rows, (id, steps) =>
      lines(steps, (t) => `now=+${t}s node=${id} pos=${200 + t}:${id}:0 vel=1:0:0\n`),
    ),
  NMEA: (rows) => lines(rows, rmc),
  KML: (rows) =>
    `<kml>${byMover(rows, (_, steps) => {
      const points = lines(
        steps,
        (t) => `<when>${dateAt(t)}</when><gx:coord>${longitudeAt(t)} 50 0</gx:coord>\n`,
      );
      return `<Placemark><gx:Track>${points}</gx:Track></Placemark>`;
    })}</kml>`,
  'GPX in seconds': (rows) =>
    `<gpx>${byMover(rows, (_, steps) => {
      const points = lines(
        steps,
        (t) => `<trkpt lat="50" lon="${longitudeAt(t)}"><time>${t}</time></trkpt>\n`,
      );
      return `<trk><trkseg>${points}</trkseg></trk>`;
    })}</gpx>`,
  'ns-2 from SUMO': (rows) =>
    byMover(rows, (id, steps) => {
      const moves = lines(steps, (t) => `$ns_ at ${t} "$node_(${id}) setdest ${200 + t} 5 1"\n`);
      return `$node_(${id}) set X_ 200\n$node_(${id}) set Y_ 5\n${moves}`;
    }),
};

export default function formats() {
  return inScratch((folder) =>
    Object.entries(FORMATS).map(([name, write]) => {
      const first = join(folder, String(FEW_ROWS));
      const [few, many] = [FEW_ROWS, 10 * FEW_ROWS].map((rows) => {
        const file = join(folder, String(rows));
        writeFileSync(file, write(rows));
        return () => {
          const result = JSON.parse(
            execFileSync(process.execPath, ['--input-type=module', '-e', READER, first, file]),
          );
          if (result.samples !== rows)
            throw new Error(`${name}: wrote ${rows} samples, but read ${result.samples}`);
          return result;
        };
      });
      return { name: `${name}, ten times the rows: time`, ...pairedRatio(3, many, few), atMost: 12 };
    }),
  );
}
