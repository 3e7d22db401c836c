import { InputError } from '../../core/errors.js';
import { standardOutput } from '../../core/output.js';
import { quoted } from '../../core/text.js';
import { makeWorld } from '../../environment/world.js';
import { withScheme } from '../../pilots/custom.js';
import { expectType, greet } from '../../pilots/external/conversation.js';
import { Inbox, relay } from '../../pilots/external/inbox.js';
import type { Channel, Message } from '../../pilots/external/protocol.js';
import { ProgramError } from '../../pilots/thrown.js';
import { pilotGroupsOf } from '../../scenario/pilot-groups.js';
import { namesScheme } from '../options/own-scheme.js';
import { prepare, type Prepared } from '../runs/prepare.js';
import type { EpisodesOptions } from '../usage/runs.js';
import { Episode, type Player } from './episodes-play.js';

const MOST_SEED = 2 ** 32 - 1;

/** The end of the input comes as a message of the type "close". */
function standardChannel(): Channel {
  const inbox = new Inbox(process.stdin, (text) => relay(text, process.stdin));
  const closed = new Error();
  process.stdin.on('end', () => inbox.end(closed));
  return {
    send: (message) => void standardOutput().write(`${JSON.stringify(message)}\n`),
    receive: () =>
      inbox.receive().catch((error: unknown) => {
        if (error === closed) return { type: 'close' };
        throw error;
      }),
  };
}

function cellOption(text: string | undefined, cells: number): number | undefined {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) < cells) return Number(text);
  throw new InputError(`must be a whole number from 0 to ${cells - 1}, but is ${quoted(text)}`, {
    file: '--cell',
  });
}

function seedOf(reset: Message, usual: number): number {
  const seed = expectType(reset, 'reset').seed ?? usual;
  if (typeof seed === 'number' && Number.isInteger(seed) && seed >= 0 && seed <= MOST_SEED) return seed;
  throw new ProgramError(`must give a "seed" from 0 to ${MOST_SEED}`);
}

async function serve({ world, loadCustom }: Prepared, player: Player): Promise<void> {
  const { scenario, imported, layout } = world;
  const { channel } = player;
  channel.send({ type: 'ready', cells: layout.cells, pilots: pilotGroupsOf(scenario.network).perCell });
  let request = await channel.receive();
  while (request.type !== 'close') {
    const seeded = makeWorld({ ...scenario, seed: seedOf(request, scenario.seed) }, imported);
    request = await withScheme(loadCustom, (custom) => new Episode(seeded, player, custom).play());
  }
}

export async function episodes(scenario: string, options: EpisodesOptions): Promise<void> {
  const prepared = await prepare(scenario, options);
  const cell = cellOption(options.cell, prepared.world.layout.cells);
  const channel = standardChannel();
  try {
    const hello = await greet(channel);
    if (namesScheme(options) && cell === undefined && !hello.watches)
      throw new InputError('a scheme is for the other cells, but the program decides for all. Name one cell');
    await serve(prepared, { channel, hello, cell });
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    throw new InputError(`the program on standard input ${error.message}${error.details}`);
  } finally {
    process.stdin.destroy();
  }
}
