import { Pool } from '../../study/sweep/pool.js';
import { schemesIn } from '../options/scenario.js';
import { threadCount } from '../options/study.js';
import type { StudyOptions } from '../usage/studies.js';

export async function study(file: string, options: StudyOptions): Promise<void> {
  const ownSchemes = schemesIn(options).filter((each) => typeof each !== 'string');
  const pool = new Pool(threadCount(options.workers, ownSchemes.length));
  if (!options.dryRun && options.queue === undefined) pool.warmUp();
  try {
    // This loads the whole simulator, so the pool's first thread is started before it.
    const { conductStudy } = await import('../studies/conduct.js');
    await conductStudy(pool, file, options);
  } finally {
    await pool.close();
  }
}
