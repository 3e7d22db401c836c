// The mean over a block's data against many fixed delays, and what it costs.
import { mean } from 'simple-statistics';
import { pairedRatio } from './support/paired.mjs';
import { timedRun } from './support/runs.mjs';

const SPEEDS_KMH = [3, 10, 30, 60, 90, 120, 180, 235, 300, 375, 440, 500];
const DELAYS = 60;
/** Twelve pilots in 200 samples of a millisecond. */
const DATA_MS = 0.94;
const COARSE = { 'radio.fading_update_ms': 100, warmup_s: 0 };
const OFF = { 'radio.channel_ageing': false };

const cellSe = (set) => timedRun(set).summary.cell_se_mean;

function atSpeed(speedKmh) {
  const set = { ...COARSE, duration_s: 3, 'users.mobility.speed_kmh': speedKmh };
  const fixed = Array.from({ length: DELAYS }, (_, i) =>
    cellSe({ ...set, 'radio.ageing_delay_ms': (DATA_MS * (i + 0.5)) / DELAYS }),
  );
  const se = cellSe(set);
  return {
    speedKmh,
    errorPercent: 100 * Math.abs(se / mean(fixed) - 1),
    share: se / cellSe({ ...set, ...OFF }),
  };
}

function inProcessorTime(set) {
  return () => {
    const start = process.cpuUsage();
    timedRun(set);
    const { user, system } = process.cpuUsage(start);
    return { ms: (user + system) / 1000 };
  };
}

export default function measure() {
  const rows = SPEEDS_KMH.map(atSpeed);
  const bySpeed = Array.from({ length: 25 }, (_, i) => cellSe({ 'users.mobility.speed_kmh': 20 * (i + 1) }));
  return [
    {
      name: `cell SE against the mean over ${DELAYS} fixed delays, at worst from 3 to 500 km/h`,
      value: Math.max(...rows.map((row) => row.errorPercent)),
      unit: '%',
      atMost: 2,
      detail: `share of block fading: ${rows.map((row) => `${row.share.toFixed(3)} at ${row.speedKmh}`).join(', ')}`,
    },
    {
      name: "steps of 20 km/h at which a default run's cell SE rises",
      value: bySpeed.filter((se, i) => se > bySpeed[i - 1]).length,
      atMost: 0,
    },
    {
      name: 'a warm run of city with ageing: cost over one without',
      ...pairedRatio(21, inProcessorTime(COARSE), inProcessorTime({ ...COARSE, ...OFF })),
      atMost: 1.35,
    },
  ];
}
