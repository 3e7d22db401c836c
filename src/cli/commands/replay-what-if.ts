/** A recorded world under another scheme, or other settings of its pilots. */
import { InputError } from '../../core/errors.js';
import type { Recording } from '../../core/ticks.js';
import type { RunHeader } from '../../core/records.js';
import { isShared, SCHEME_KEY } from '../../core/settings.js';
import { printable, quoted } from '../../core/text.js';
import { withScheme } from '../../pilots/custom.js';
import { parseOverride, type Override } from '../../scenario/load.js';
import type { NamedScheme, SchemeParameters } from '../../schemes/scheme.js';
import type { TraceFile } from '../../trace/recording.js';
import { ownSchemeIn } from '../options/own-scheme.js';
import { refuseIdleFlags, type Prepared } from '../runs/prepare.js';
import { checkedWorld, recordedWorld } from '../runs/trace-input.js';
import { printNotes } from '../terminal/output.js';
import type { ReplayOptions } from '../usage/traces.js';

function pilotOverride(text: string): Override {
  const override = parseOverride(text);
  if (!isShared(`${override.key}.`)) return override;
  throw new InputError(
    `${printable(override.key)}: a what-if keeps the recorded world, so only the keys under assignment can change. pilotdrift run takes any key`,
    { file: '--set' },
  );
}

/** The recorded parameters are those of the recorded scheme, and mean nothing to another. */
function withoutParameters(header: RunHeader): RunHeader {
  const { assignment } = header.scenario as { assignment?: object };
  return { ...header, scenario: { ...header.scenario, assignment: { ...assignment, parameters: {} } } };
}

function notesOnChanges({ controls }: Recording): string[] {
  const shared = controls.map(({ set = {} }) => Object.keys(set).some(isShared));
  return [
    shared.includes(true) && 'it follows the changes of users, handover and radio made during the recording',
    shared.includes(false) &&
      'the changes of scheme, parameters and period, and the freezes, that were made during the recording are left out',
  ].filter((note) => note !== false);
}

/** Tells the user which recorded parameters differ from the defaults in the scheme's file. */
function notesOnParameters(kept: SchemeParameters, { parameters = {} }: NamedScheme): string[] {
  const unusual = Object.entries(kept)
    .filter(([name, value]) => Object.hasOwn(parameters, name) && value !== parameters[name])
    .map(([name, value]) => `${name}=${value}`);
  return unusual.length > 0
    ? [printable(`in place of its defaults, the scheme runs with ${unusual.join(', ')}`)]
    : [];
}

/** Prints what it keeps of the recording, and what it leaves out. */
export async function prepareWhatIf(
  recording: TraceFile,
  file: string,
  options: ReplayOptions,
): Promise<Prepared> {
  const { header, controls } = recording;
  const { scheme, set = [] } = options;
  const overrides = set.map(pilotOverride);
  const loadCustom = ownSchemeIn(options);
  if (scheme !== undefined && !loadCustom)
    overrides.push({ key: SCHEME_KEY, value: scheme, origin: '--scheme' });
  if (header.customScheme && !loadCustom && !overrides.some(({ key }) => key === SCHEME_KEY))
    throw new InputError(
      `it was recorded with the scheme ${quoted(header.scheme)}; name that file, or another scheme, with --scheme`,
      { file },
    );
  checkedWorld(recording, file);
  printNotes(notesOnChanges(recording));
  const bare = recordedWorld({ header: withoutParameters(header), controls }, file, overrides);
  refuseIdleFlags(overrides, bare.scenario, options);
  const world = await withScheme(header.customScheme ? loadCustom : undefined, async (custom) => {
    if (custom?.name !== header.scheme) return bare;
    const asRecorded = recordedWorld(recording, file, overrides);
    printNotes(notesOnParameters(asRecorded.scenario.assignment.parameters, custom));
    return asRecorded;
  });
  return { world, loadCustom, parameters: bare.scenario.assignment.parameters };
}
