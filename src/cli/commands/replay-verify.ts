import { RunError } from '../../core/errors.js';
import { VERSION } from '../../core/package.js';
import type { Recording } from '../../core/ticks.js';
import type { Frame, RunEvent, TickPart } from '../../core/records.js';
import { quoted } from '../../core/text.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';
import { headerDifference, tickDifference } from '../../trace/difference.js';
import { recordedWorld } from '../runs/trace-input.js';

/**
 * Returns a check that takes the recorded parts in order, and throws at the first that a new simulation does not
 * repeat.
 */
export function verifierOf(
  recording: Recording,
  file: string,
  custom?: NamedScheme,
): (part: TickPart) => Promise<void> {
  const { header, controls } = recording;
  const simulation = new Simulation(recordedWorld(recording, file), { custom, follow: { controls } });
  const refuse = (difference: string | null): void => {
    if (difference === null) return;
    const versions =
      header.version === VERSION
        ? ''
        : `\nIt was recorded by version ${quoted(header.version)}, and this is ${VERSION}.`;
    throw new RunError(`${file} first differs from a new simulation ${difference}${versions}`);
  };
  refuse(headerDifference(header, simulation.header));
  const parts = simulation.parts();
  let events: RunEvent[] = [];
  let frame: Frame | null = null;
  return async (recorded) => {
    // The recording and the simulation may cut a long tick into parts at different places.
    const wanted = recorded.frame ? Infinity : recorded.events.length;
    while (!frame && events.length < wanted) {
      const part = (await parts.next()).value as TickPart;
      [events, frame] = [events.concat(part.events), part.frame];
    }
    refuse(tickDifference(header, recorded, { events: events.splice(0, wanted), frame }));
    if (recorded.frame) frame = null;
  };
}
