import { InputError } from '../../core/errors.js';
import { VERSION } from '../../core/package.js';
import { counted, printable, quoted } from '../../core/text.js';
import type { SchemeSource } from '../../pilots/custom.js';
import { connect } from '../../study/queue/connection.js';
import { serve } from '../../study/queue/serve.js';
import { Pool } from '../../study/sweep/pool.js';
import { schemeModule } from '../../study/sweep/scheme-module.js';
import { interruptible } from '../terminal/interrupt.js';
import { schemesIn } from '../options/scenario.js';
import { queueOption } from '../options/queue.js';
import { threadCount } from '../options/study.js';
import type { WorkerOptions } from '../usage/studies.js';

function log(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

function ownOnly(source: string | SchemeSource): SchemeSource {
  if (typeof source !== 'string') return source;
  throw new InputError(
    `a worker has every built-in scheme already, so this must be a file, not ${quoted(source)}`,
    { file: '--scheme' },
  );
}

export async function work({ queue = true, workers, ...options }: WorkerOptions): Promise<void> {
  const threads = threadCount(workers, schemesIn(options).length);
  const address = await queueOption(queue);
  const modules = await Promise.all(schemesIn(options).map((source) => schemeModule(ownOnly(source))));
  await interruptible(async (signal) => {
    const redis = await connect(address, signal);
    const pool = new Pool(threads);
    const schemes = ['the built-in schemes', ...modules.map(({ name }) => name)].join(', ');
    log(
      `pilotdrift ${VERSION} takes runs from ${address.shown} on ${counted(threads, 'thread')}, for ${schemes}`,
    );
    try {
      await serve({ redis, address, pool, modules, signal, log });
    } finally {
      redis.disconnect();
      await pool.close();
    }
    signal.throwIfAborted();
  });
}
