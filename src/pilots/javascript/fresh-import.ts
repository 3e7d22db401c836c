/** Imports a module, and the local files that it imports, as if for the first time. */
import { readFileSync } from 'node:fs';
import nodeModule, { createRequire } from 'node:module';
import { sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { packagePath } from '../../core/package.js';
import { initialize, INSTANCE_MARK, resolve } from './import-hooks.js';

const MAY_IMPORT = /\bimport\b|\bexport\s*[*{]/;

let instances = 0;
let markedUrls: MessagePort | undefined;
let previous: Promise<unknown> = Promise.resolve();

function installHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  // From Node 22.15, hooks need no thread.
  const { registerHooks } = nodeModule as { registerHooks?: (hooks: object) => void };
  if (registerHooks) {
    initialize(port2);
    registerHooks({ resolve });
  } else {
    const hooks = pathToFileURL(packagePath('dist/pilots/javascript/import-hooks.js'));
    nodeModule.register(hooks, { data: port2, transferList: [port2] });
  }
  return port1;
}

function isLocal(path: string): boolean {
  return !path.includes(`${sep}node_modules${sep}`) && !path.startsWith(packagePath('dist/'));
}

async function importAlone(file: string, loaded: Set<string>): Promise<Record<string, unknown>> {
  // CommonJS modules have a cache of their own, by path.
  const { cache } = createRequire(file);
  const cachedLocalFiles = (): string[] =>
    Object.keys(cache).filter((path) => path === file || isLocal(path));
  for (const path of cachedLocalFiles()) delete cache[path];
  if (MAY_IMPORT.test(readFileSync(file, 'utf8'))) markedUrls ??= installHooks();
  const instance = String(++instances);
  try {
    return (await import(`${pathToFileURL(file).href}?${INSTANCE_MARK}=${instance}`)) as Record<
      string,
      unknown
    >;
  } finally {
    for (const path of cachedLocalFiles()) loaded.add(path);
    for (let posted; (posted = markedUrls && receiveMessageOnPort(markedUrls));) {
      const url = new URL(posted.message as string);
      if (url.searchParams.get(INSTANCE_MARK) === instance) loaded.add(fileURLToPath(url));
    }
  }
}

/** `file` is a real path. The local files that it loads are added to `loaded`, even if it fails. */
export function freshImport(file: string, loaded: Set<string>): Promise<Record<string, unknown>> {
  // Imports take turns, since they share the cache of CommonJS.
  const exported = previous.then(() => importAlone(file, loaded));
  previous = exported.catch(() => undefined);
  return exported;
}
