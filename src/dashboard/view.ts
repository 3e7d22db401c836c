import { Record, type RecordOf } from 'immutable';

export type Page = 'overview' | 'charts' | 'compare' | 'cell' | 'user' | 'why' | 'decay';

export const CELL_ORDERS = ['cell', 'users', 'median', 'least', 'se', 'fresh', 'churn'] as const;
export type CellOrder = (typeof CELL_ORDERS)[number];

export interface Completion {
  /** The whole new text. */
  readonly text: string;
  readonly name: string;
  readonly value: string;
  readonly note: string;
}

export interface Prompt {
  readonly kind: 'prompt';
  readonly question: string;
  readonly text: string;
  /** An InputError keeps the prompt open, with the error as its `refusal`. */
  readonly accept: (text: string) => void;
  readonly refusal?: string;
  /** Lists the completions of the text. Tab takes the one at `chosen`. */
  readonly completions?: (text: string) => readonly Completion[];
  readonly chosen: number;
}

export interface Menu {
  readonly kind: 'menu';
  readonly title: string;
  readonly choices: readonly string[];
  readonly chosen: number;
  readonly accept: (choice: string) => void;
}

export interface Help {
  readonly kind: 'help';
  /** The number of lines by which the help is scrolled. */
  readonly top: number;
}

interface ViewFields {
  readonly page: Page;
  readonly cell: number;
  /** The selected user of the cell's page, and the subject of the user's page; −1 for none. */
  readonly user: number;
  /** The selected row among that user's contaminators. */
  readonly row: number;
  readonly order: CellOrder;
  readonly descending: boolean;
  /** The map's scale doubles with each step. */
  readonly zoom: number;
  /** The map shows users' pilots in place of their SINR. */
  readonly byPilot: boolean;
  /** How many of a re-run's picks are made. One more than all of them shows its outcome. */
  readonly picks: number;
  readonly ascii: boolean;
  /** An open dialog takes all the keys. */
  readonly dialog: Prompt | Menu | Help | null;
  /** A line for the viewer, which is shown until the next key. */
  readonly message: string | null;
}

/** What the viewer has chosen to look at. */
export type View = RecordOf<ViewFields>;

export const makeView = Record<ViewFields>(
  {
    page: 'overview',
    cell: 0,
    user: -1,
    row: 0,
    order: 'cell',
    descending: false,
    zoom: 0,
    byPilot: false,
    picks: 0,
    ascii: false,
    dialog: null,
    message: null,
  },
  'View',
);
