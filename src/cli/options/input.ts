/** The flags that name a movement file or a site list, and say how to read it. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  AFTER_LAST,
  COORDINATES,
  DATE_ORDERS,
  DECIMAL_MARKS,
  LENGTH_UNITS,
  TIME_UNITS,
} from '../../core/names.js';
import { helpSection, numberArgument, positiveSeconds } from './values.js';

type Flag = readonly [key: string, option: Option];

const frameRate = numberArgument('frames a second, more than 0', (value) => value > 0);

function choice(flags: string, description: string, names: readonly string[]): Option {
  const allowed = ['auto', ...names];
  return new Option(flags, description).choices(allowed).argParser((typed) => {
    const value = typed.toLowerCase().replace('meters', 'metres');
    if (!allowed.includes(value))
      throw new InvalidArgumentError(`Allowed choices are ${allowed.join(', ')}.`);
    return value;
  });
}

/** How to read a movement file. */
function movementFlags(): Flag[] {
  return [
    ['movement.coordinates', choice('--coordinates <unit>', 'what the movement is in', COORDINATES)],
    ['movement.columns', new Option('--columns <list>', 'CSV columns, such as id=bus,time=when,lat=3,lon=4')],
    ['movement.decimal', choice('--decimal <mark>', 'CSV decimal mark', DECIMAL_MARKS)],
    ['movement.length_unit', choice('--length-unit <unit>', 'unit of x and y', LENGTH_UNITS)],
    ['movement.time_unit', choice('--time-unit <unit>', 'unit of CSV times', TIME_UNITS)],
    [
      'movement.frame_rate',
      new Option('--frame-rate <per-second>', 'CSV times are frame numbers').argParser(frameRate),
    ],
    ['movement.date_order', choice('--date-order <order>', 'how to read 01/02/2024', DATE_ORDERS)],
    [
      'movement.max_gap_s',
      new Option('--max-gap <seconds>', 'a mover is absent during longer gaps').argParser(positiveSeconds),
    ],
    [
      'movement.after_last',
      choice('--after-last <what>', 'what a mover does after its last sample', AFTER_LAST),
    ],
  ];
}

/** How to read a site list. */
function siteFlags(): Flag[] {
  return [
    ['sites.coordinates', choice('--site-coordinates <unit>', 'what the sites are in', COORDINATES)],
    ['sites.columns', new Option('--site-columns <list>', 'columns, such as id=name,lat=3,lon=4')],
    ['sites.decimal', choice('--site-decimal <mark>', 'decimal mark', DECIMAL_MARKS)],
    ['sites.length_unit', choice('--site-length-unit <unit>', 'unit of x and y', LENGTH_UNITS)],
    ['sites.merge_m', new Option('--site-merge <metres>', 'rows this close are one site (default: 10)')],
    ['sites.area', new Option('--site-area <box>', 'keep the sites within west,south,east,north')],
  ];
}

function fileFlags(): Flag[] {
  return [
    [
      'movement.file',
      new Option('--movement <file>', "take the users from a simulator's trace, a GPS log or a table"),
    ],
    ['sites.file', new Option('--sites <file>', 'take the sites from CSV, Excel, Parquet, GeoJSON or KML')],
  ];
}

/** Few files need the flags that say how to read them, so the help only names those, at its end. */
export function addInputOptions(command: Command): Command {
  for (const [, option] of fileFlags()) command.addOption(option);
  for (const [, option] of [...movementFlags(), ...siteFlags()]) command.addOption(option.hideHelp());
  const names = (flags: Flag[]): string => flags.map(([, option]) => option.long).join(' ');
  return command.addHelpText('after', () =>
    helpSection('If a file is misread (`pilotdrift help movement` explains these):', [
      ['movement', names(movementFlags())],
      ['sites', names(siteFlags())],
    ]).trimEnd(),
  );
}

/** For `pilotdrift movement`, whose help explains the flags of both kinds of file. */
export function addReadingOptions(command: Command): Command {
  for (const [, option] of movementFlags())
    command.addOption(option.helpGroup('How to read it, here and after --movement:'));
  return command.addHelpText('after', () =>
    helpSection(
      'How to read a site list, in the commands that take --sites:',
      siteFlags().map(([, option]) => [option.flags, command.createHelp().optionDescription(option)]),
    ).trimEnd(),
  );
}

/** The scenario keys that the given flags set. */
export function inputOverrides(options: object): { key: string; value: unknown; origin: string }[] {
  return [...fileFlags(), ...movementFlags(), ...siteFlags()].flatMap(([key, option]) => {
    const value = (options as Record<string, unknown>)[option.attributeName()];
    return value === undefined ? [] : [{ key, value, origin: `--${option.name()}` }];
  });
}
