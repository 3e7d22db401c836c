/** What a trace holds before its first frame: the metadata, the header and the imported movement. */
import { z } from 'zod';
import type { RunHeader } from '../core/records.js';
import { Damage, unlessDamaged, Unsupported, FORMAT_VERSION, METADATA_NAME } from './format.js';
import { parseHeader, restoredHeader } from './header.js';
import { parsed } from './json.js';
import type { FileBytes } from './mcap/file-bytes.js';
import type { McapFileReader } from './mcap/reader.js';
import { MAGIC, recordsIn } from './mcap/spans.js';
import { MovementBuilder } from './movement.js';

const METADATA_WITHIN_BYTES = 65_536;
const versionSchema = z.object({ format_version: z.number() });

export function cutBeforeFrames(): Unsupported {
  return new Unsupported('the trace is cut or damaged before its first frame, so nothing can be replayed');
}

function refuseNewer(version: number): void {
  if (!(version > FORMAT_VERSION)) return;
  throw new Unsupported(
    `this trace has format version ${version}, and this pilotdrift reads up to ${FORMAT_VERSION}. Update pilotdrift to open it`,
  );
}

/** Null where another tool has moved the metadata or dropped it. */
function versionInMetadata(bytes: FileBytes): number | null {
  const start = bytes.read(0, Math.min(bytes.size, METADATA_WITHIN_BYTES));
  const [, second] = recordsIn(start.subarray(MAGIC.length));
  if (second?.type !== 'Metadata' || second.name !== METADATA_NAME) return null;
  return Number(second.metadata.get('format_version'));
}

/** Refuses what is no MCAP file, and a newer trace, whose other records may mean anything. */
export function checkFileKind(bytes: FileBytes): void {
  if (bytes.size === 0) throw new Unsupported('the file is empty, not a trace');
  const magic = bytes.read(0, Math.min(bytes.size, MAGIC.length));
  if (magic[0] === 0x1f && magic[1] === 0x8b)
    throw new Unsupported('this is a gzip file, not a trace. Unpack it first');
  if (!magic.equals(MAGIC.subarray(0, magic.length)))
    throw new Unsupported('this is not a trace. `pilotdrift run --record FILE` makes one');
  refuseNewer(unlessDamaged(() => versionInMetadata(bytes)) ?? FORMAT_VERSION);
}

export function readHeader(reader: McapFileReader): RunHeader {
  const lacking = (cause: Damage): Damage => (reader.state === 'complete' ? cause : cutBeforeFrames());
  const [message] = reader.messages('header', 0, 0);
  if (!message)
    throw lacking(new Unsupported('this is an MCAP file, but not a trace as pilotdrift writes them'));
  refuseNewer(parsed(versionSchema, message.data, 'the header').format_version);
  const stored = parseHeader(message.data);
  if (!stored.imported_movement) return restoredHeader(stored, null);

  const movement = new MovementBuilder(stored.user_ids);
  let left = stored.imported_movement.message_count;
  for (const { data } of reader.messages('movement', 0, 0)) {
    movement.add(data);
    if (--left === 0) return restoredHeader(stored, movement.finish(stored.imported_movement.duration_s));
  }
  throw lacking(new Damage('its movement is not as long as its header says'));
}
