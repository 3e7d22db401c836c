import { InputError } from '../../core/errors.js';
import { VERSION } from '../../core/package.js';
import type { Recording } from '../../core/ticks.js';
import type { Frame, RunHeader } from '../../core/records.js';
import { quoted } from '../../core/text.js';
import { renamed, type SchemeLoader } from '../../pilots/custom.js';
import { schemeNamed } from '../../pilots/scheme-choice.js';
import { documentOf } from '../../scenario/document.js';
import { resolveScenario, type Override } from '../../scenario/load.js';
import { pilotGroupsOf } from '../../scenario/pilot-groups.js';
import { makeWorld, type World } from '../../environment/world.js';
import { scenarioWith } from '../../simulation/live-settings.js';
import { reproduces } from '../../simulation/reproduction.js';
import { openTrace, type TraceFile } from '../../trace/recording.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import type { SchemeOptions } from '../options/scenario.js';
import { printNotes } from '../terminal/output.js';

/** Opens a trace, prints its warnings, and closes it after `work`. */
export async function withTrace(
  fileOrName: string,
  work: (recording: TraceFile) => Promise<void>,
): Promise<void> {
  const recording = openTrace(fileOrName);
  try {
    printNotes(recording.warnings.map((warning) => `warning: ${warning}`));
    await work(recording);
  } finally {
    await recording.close();
  }
}

type Run = Pick<Recording, 'header' | 'controls'>;

/** Refuses a run that has a key or a scheme unknown here, at its start or in any change, before any of it is simulated. */
function checkSettings({ header, controls }: Run, file: string): void {
  try {
    let scenario = resolveScenario(documentOf(header.scenario, file));
    for (const { scheme, set = {} } of controls) {
      scenario = scenarioWith(scenario, set, file);
      if (scheme !== header.scheme) schemeNamed(scenario, scheme);
    }
  } catch (error) {
    const newer = header.version.localeCompare(VERSION, 'en', { numeric: true }) > 0;
    if (!(error instanceof InputError && newer)) throw error;
    throw new InputError(
      `it was recorded by pilotdrift ${quoted(header.version)}, with settings that ${VERSION} lacks. Update pilotdrift to open it\n${error.message}`,
      { file },
    );
  }
}

/** The world of a recorded run, from the trace alone. */
export function recordedWorld(run: Run, file: string, overrides: readonly Override[] = []): World {
  const { header } = run;
  checkSettings(run, file);
  const world = makeWorld(resolveScenario(documentOf(header.scenario, file), overrides), header.imported);
  const { perCell, largestReuse } = pilotGroupsOf(world.scenario.network);
  if (
    world.layout.cells !== header.sites.ids.length ||
    world.population.userIds.length !== header.userIds.length ||
    perCell * largestReuse !== header.pilotsPerCell * header.pilotReuse
  )
    throw new InputError('its scenario does not give the network that it recorded', { file });
  return world;
}

/** Null if the trace has no readable frame with pilots before its first live change. */
function firstFrameWithPilots(recording: TraceFile): Frame | null {
  const changedBlock = recording.controls.at(0)?.block ?? Infinity;
  try {
    for (const { frame } of recording.parts()) {
      if (frame && frame.block >= changedBlock) break;
      if (frame?.pilot.some((pilot) => pilot >= 0)) return frame;
    }
  } catch (error) {
    // Whoever reads that part of the trace is told of the damage.
    if (!(error instanceof InputError)) throw error;
  }
  return null;
}

/** The recorded world, once its gains have reproduced a recorded frame. Use it wherever recomputed gains are shown. */
export function checkedWorld(recording: TraceFile, file: string, controls = recording.controls): World {
  const world = recordedWorld({ header: recording.header, controls }, file);
  const frame = firstFrameWithPilots(recording);
  if (!frame || reproduces(world, frame)) return world;
  throw new InputError(
    `the gains computed from its scenario do not give the SINRs that it recorded. It was recorded by pilotdrift ${quoted(recording.header.version)}, and this is ${VERSION}. ` +
      'Its recorded values can still be read, with replay --json and export',
    { file },
  );
}

/** A trace names a user's scheme, but only the command line can load it. */
export function recordedScheme(
  header: RunHeader,
  file: string,
  options: SchemeOptions,
): SchemeLoader | undefined {
  const load = ownSchemeIn(options);
  if (!header.customScheme) {
    if (!load && (options.scheme ?? header.scheme) === header.scheme) return undefined;
    throw new InputError(`this repeats the recorded scheme, ${quoted(header.scheme)}; leave out --scheme`, {
      file: '--scheme',
    });
  }
  if (!load)
    throw new InputError(
      `it was recorded with the scheme ${quoted(header.scheme)}; name that module with --scheme`,
      { file },
    );
  return renamed(load, header.scheme);
}
