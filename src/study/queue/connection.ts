import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis, type RedisOptions } from 'ioredis';
import { untilAborted } from '../../core/awaitable.js';
import { InputError, messageOf, RunError } from '../../core/errors.js';

const CONNECT_MS = 4000;
const RECONNECT_MS = 500;
/** BullMQ needs this major version of Redis, or a later one. */
const LEAST_VERSION = 5;

export interface QueueAddress {
  /** The address without its user and password. No other form is ever shown. */
  readonly shown: string;
  readonly options: Pick<RedisOptions, 'host' | 'port' | 'db' | 'username' | 'password' | 'tls'>;
}

/** A refusal does not quote the text, since a password may stand anywhere in one that is malformed. */
export function queueAddress(text: string, origin = '--queue'): QueueAddress {
  try {
    const { protocol, hostname, port, pathname, username, password, search, hash } = new URL(text);
    if (!/^rediss?:$/.test(protocol) || hostname === '' || !/^\/?\d*$/.test(pathname) || search + hash !== '')
      throw new TypeError('not a Redis address');
    const host = hostname.replace(/^\[|\]$/g, '');
    // Node sends no server name unless it is told one, and an IP address may not be one.
    const tls = isIP(host) ? {} : { servername: host };
    const options = {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === 'rediss:' ? tls : undefined,
    };
    return { shown: `${protocol}//${hostname}:${options.port}${options.db ? pathname : ''}`, options };
  } catch {
    throw new InputError(
      'expected redis://HOST:PORT, or rediss:// for TLS. USER:PASSWORD@ may stand before the host and /DB after ' +
        'the port. Percent-encode any / ? # or % in a password',
      { file: origin },
    );
  }
}

/** Why Redis could not be used, in plain words. */
export function redisProblem(error: unknown, { options: { password } }: QueueAddress): string {
  const { code } = error as NodeJS.ErrnoException;
  const message = messageOf(error);
  if (code === 'ECONNREFUSED') return 'nothing is listening there';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') return 'the host name is unknown';
  if (code === 'ETIMEDOUT') return 'it does not answer';
  if (message.startsWith('WRONGPASS')) return 'it refused the user name or the password';
  if (message.startsWith('NOAUTH')) return 'it needs a password';
  // A server's reply may quote the command that it was sent.
  return (password ? message.replaceAll(password, '***') : message) || String(code);
}

/** Throws unless the server is a single Redis that takes writes. BullMQ would otherwise wait, or fail obscurely. */
async function checkServer(redis: Redis): Promise<void> {
  const info = await redis.info();
  const field = (name: string): string | undefined => new RegExp(`^${name}:(.*)$`, 'm').exec(info)?.[1];
  if (field('cluster_enabled') === '1')
    throw new Error('it is part of a Redis Cluster, and the queue needs a single server');
  if (field('role') === 'slave' || field('sentinel_masters') !== undefined)
    throw new Error("it is a replica or a Sentinel. Give the primary server's address");
  if (parseInt(field('redis_version') ?? '') < LEAST_VERSION)
    throw new Error(`it is version ${field('redis_version')}, and the queue needs ${LEAST_VERSION} or later`);
}

/** A first connection fails within seconds. After it, the client reconnects for ever, and commands wait for that. */
export async function connect(address: QueueAddress, signal: AbortSignal): Promise<Redis> {
  const redis = new Redis({
    ...address.options,
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    disconnectTimeout: 200,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
  });
  const refused = new Promise<never>((_, reject) => redis.on('error', reject));
  const silent = sleep(CONNECT_MS, null, { ref: false }).then(() => {
    throw new Error('it does not answer');
  });
  try {
    await untilAborted(
      Promise.race([refused, silent, redis.connect().then(() => checkServer(redis))]),
      signal,
    );
    return redis;
  } catch (error) {
    redis.disconnect();
    signal.throwIfAborted();
    throw new RunError(`cannot use Redis at ${address.shown}: ${redisProblem(error, address)}`);
  }
}
