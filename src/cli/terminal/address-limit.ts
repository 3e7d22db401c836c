/** Clusters limit a process's address space with `ulimit -v`, and Node reserves far more of it than it uses. */
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { STOP_SIGNALS } from './interrupt.js';

/** Without this flag each WebAssembly memory reserves 10 GB of addresses. With it, the code checks its own bounds. */
const FLAG = '--disable-wasm-trap-handler';
const PARENT_VARIABLE = 'PILOTDRIFT_PARENT';
const PARENT_CHECK_MS = 200;

/** The limit of `ulimit -v`. It is Infinity if there is none, as on systems other than Linux. */
export function addressLimitBytes(): number {
  try {
    return Number(
      /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1] ?? Infinity,
    );
  } catch {
    return Infinity;
  }
}

/** A parent that is killed cannot pass the signal on, so the child watches for its disappearance. */
function dieWith(parent: number): void {
  setInterval(() => process.ppid !== parent && process.kill(process.pid, 'SIGKILL'), PARENT_CHECK_MS).unref();
}

/** Node takes the flag only at its start. So under a limit, the command runs again in a child process that has it. */
export async function restartIfLimited(): Promise<void> {
  const { env, execArgv, execPath, argv } = process;
  if (env[PARENT_VARIABLE]) dieWith(Number(env[PARENT_VARIABLE]));
  delete env[PARENT_VARIABLE];
  if (execArgv.includes(FLAG) || env.NODE_OPTIONS?.includes(FLAG) || addressLimitBytes() === Infinity) return;
  const { spawn } = await import('node:child_process');
  const child = spawn(execPath, [FLAG, ...execArgv, ...argv.slice(1)], {
    stdio: 'inherit',
    env: { ...env, [PARENT_VARIABLE]: String(process.pid) },
  });
  for (const name of STOP_SIGNALS) process.on(name, () => child.kill(name));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(status ?? 1);
}
