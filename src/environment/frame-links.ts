import type { FrameLinks, LinkFinder } from '../core/links.js';
import { toDb } from '../core/units.js';
import { noiseDbmOf } from './radio-setup.js';
import { RadioState } from './radio-state.js';
import type { World } from './world.js';

/** A gain depends on the seed, the site and the place alone, so the frames of any run in this world give theirs. */
export function linkFinderOf(world: World): LinkFinder {
  const radio = new RadioState(world);
  const { links } = radio;
  const noiseDbm = noiseDbmOf(world.scenario);
  const found: FrameLinks = {
    cells: (row) => [...links.row(row).cells].sort((a, b) => a - b),
    link(row, cell) {
      const { xM, yM } = links.offsetFrom(cell, row);
      const angleDeg = (Math.atan2(yM, xM) * 180) / Math.PI;
      return { gainDb: toDb(links.gainTo(row, cell)), distanceM: Math.hypot(xM, yM), angleDeg };
    },
    antennaDb: (row, cell) => links.antennaDb(row, cell),
    indoors: (row) => world.population.indoors[row] ?? null,
    powerDbm: (row) => toDb(radio.power[row]) + noiseDbm,
  };
  return (frame) => {
    radio.restore(frame);
    return found;
  };
}
