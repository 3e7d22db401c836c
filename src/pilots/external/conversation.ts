import { VERSION } from '../../core/package.js';
import { alternatives, quoted } from '../../core/text.js';
import type { Controller, NamedScheme, Network } from '../../schemes/scheme.js';
import { ProgramError } from '../thrown.js';
import { userScheme } from '../user-scheme.js';
import { asList, replyTo, type Subject } from './asks.js';
import { PROTOCOL, sameSettings, settingsOf, siteData, type Channel, type Message } from './protocol.js';

const ROLES = ['assign', 'assignNetwork', 'admit', 'costs'] as const;

/** Throws what an `error` message reports, or that the message is not of the `expected` type. */
export function expectType(message: Message, expected: string): Message {
  if (message.type === expected) return message;
  if (message.type === 'refusal') throw new ProgramError(String(message.message));
  if (message.type !== 'error')
    throw new ProgramError(`sent a message of type ${quoted(message.type)}, where "${expected}" was due`);
  const [summary, details] = [message.message, message.details].map((text) =>
    typeof text === 'string' ? text : '',
  );
  throw new ProgramError(`raised ${summary || 'an error'}`, details);
}

/** Puts one run's questions to another program, and answers what that program asks in between. */
export class Conversation {
  private told: Network | undefined;

  constructor(private readonly channel: Channel) {}

  /** Sends a question, and returns the first message after it that is not one of the program's own asks. */
  async put(question: Message, subject: Subject): Promise<Message> {
    const { channel, told } = this;
    const { network } = subject;
    if (!told || !sameSettings(told, network)) channel.send(settingsOf((this.told = network)));
    channel.send(question);
    for (;;) {
      const message = await channel.receive();
      if (message.type !== 'ask') return message;
      channel.send(replyTo(message, subject));
    }
  }
}

/** Exchanges the first messages, and returns the program's. */
export async function greet(channel: Channel): Promise<Message> {
  channel.send({ type: 'hello', protocol: PROTOCOL, version: VERSION });
  const hello = expectType(await channel.receive(), 'hello');
  if (hello.protocol === PROTOCOL) return hello;
  throw new ProgramError(
    `speaks protocol ${JSON.stringify(hello.protocol ?? null)}, but pilotdrift ${VERSION} speaks ${PROTOCOL}`,
  );
}

/**
 * The scheme that a program's hello describes. `put` fetches the program's answers, and the caller of the scheme checks
 * them.
 */
export function schemeOf(
  hello: Message,
  name: string,
  put: (question: Message, subject: Subject) => Promise<Message>,
  warn: (text: string) => void,
): NamedScheme {
  const { decides, parameters, admission } = hello;
  const roles: unknown = typeof decides === 'string' ? [decides] : decides;
  if (!Array.isArray(roles) || roles.length === 0 || !roles.every((role) => ROLES.includes(role as 'assign')))
    throw new ProgramError(`must list in "decides" some of ${alternatives(ROLES)}`);
  const answerTo = async (question: Message, subject: Subject): Promise<unknown> =>
    expectType(await put(question, subject), 'answer').value;
  const all: Controller = {
    async assign(site) {
      const question = { type: 'assign', timeS: site.timeS, site: siteData(site) };
      return asList(await answerTo(question, { site, network: site.network })) as number[];
    },
    async assignNetwork(network) {
      const question = { type: 'assignNetwork', timeS: network.timeS, sites: network.sites.map(siteData) };
      const answer = await answerTo(question, { network });
      return (Array.isArray(answer) ? answer.map(asList) : answer) as number[][];
    },
    async admit(site, _user, free) {
      const question = { type: 'admit', timeS: site.timeS, site: siteData(site), free };
      return (await answerTo(question, { site, network: site.network })) as number;
    },
    async costs(site) {
      const question = { type: 'costs', timeS: site.timeS, site: siteData(site) };
      const answer = await answerTo(question, { site, network: site.network });
      // MATLAB writes a matrix of one row as that row.
      return (site.users.length === 1 && Array.isArray(answer) ? [answer.flat()] : answer) as number[][];
    },
  };
  const functions = ROLES.filter((role) => roles.includes(role)).map((role) => [role, all[role]]);
  return userScheme(name, { ...Object.fromEntries(functions), parameters, admission }, warn);
}
