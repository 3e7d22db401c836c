import { Option, type Command } from 'commander';
import { STYLE_NAMES } from '../../core/names.js';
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
