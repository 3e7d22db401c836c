import { loadCustomScheme, type SchemeLoader, type SchemeSource } from '../../pilots/custom.js';
import { looksLikeCode } from '../../scenario/load.js';
import { USUAL_TIMEOUT_S, type SchemeListOptions, type SchemeOptions } from './scenario.js';

/** The schemes that a command line names: the built-in ones by name, and the user's own by source. */
export function schemesIn(options: SchemeListOptions): (string | SchemeSource)[] {
  const { scheme = [], schemeCommand = [], schemeTimeout: timeoutS = USUAL_TIMEOUT_S } = options;
  return [
    ...scheme.map((file) => (looksLikeCode(file) ? { file, timeoutS } : file)),
    ...schemeCommand.map((command) => ({ command, timeoutS })),
  ];
}

/** The user's own scheme that a command line names, if it names one. */
export function ownSchemeIn({
  scheme,
  schemeCommand,
  schemeTimeout,
}: SchemeOptions): SchemeLoader | undefined {
  const listed = (text?: string): string[] => (text === undefined ? [] : [text]);
  const [source] = schemesIn({ scheme: listed(scheme), schemeCommand: listed(schemeCommand), schemeTimeout });
  return typeof source === 'object' ? () => loadCustomScheme(source) : undefined;
}

export function namesScheme({ scheme, schemeCommand }: SchemeOptions): boolean {
  return (scheme ?? schemeCommand) !== undefined;
}
