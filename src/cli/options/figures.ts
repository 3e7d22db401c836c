import { Option, type Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { STYLE_NAMES } from '../../core/names.js';
import type { PresentationOptions } from '../../report/presentation.js';
import { collect } from './values.js';

export function addFigureOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--style <name>', 'of the figures; ieee fits a column of a paper (default: screen)').choices(
        STYLE_NAMES,
      ),
    )
    .option('--label <name=text>', 'what figures and tables call a scheme; repeatable', collect);
}

/** A command that was not asked to draw refuses these options, so that they are not ignored in silence. */
export function refuseFigureOptions({ style, label }: PresentationOptions): void {
  if (style || label)
    throw new InputError('it applies to figures, so give a folder for them with --out', {
      file: style ? '--style' : '--label',
    });
}
