import { InputError } from '../../core/errors.js';
import { printable } from '../../core/text.js';
import type { Session } from '../session.js';
import type { Menu, Prompt } from '../view.js';

const LONGEST_ANSWER = 200;

function cycled(chosen: number, key: 'Up' | 'Down', count: number): number {
  return (chosen + (key === 'Up' ? -1 : 1) + count) % count;
}

export function ask(
  session: Session,
  question: string,
  accept: Prompt['accept'],
  completions?: Prompt['completions'],
): void {
  session.look({ dialog: { kind: 'prompt', question, text: '', accept, completions, chosen: 0 } });
}

export function offer(
  session: Session,
  title: string,
  choices: readonly string[],
  usual: string,
  accept: Menu['accept'],
): void {
  session.look({
    dialog: { kind: 'menu', title, choices, chosen: Math.max(0, choices.indexOf(usual)), accept },
  });
}

function submit(session: Session, prompt: Prompt): void {
  session.look({ dialog: null });
  try {
    if (prompt.text.trim() !== '') prompt.accept(prompt.text.trim());
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    session.look({ dialog: { ...prompt, refusal: error.message } });
  }
}

export function pressInPrompt(session: Session, prompt: Prompt, key: string): void {
  if (key === 'Esc') return session.look({ dialog: null });
  if (key === 'Enter') return submit(session, prompt);
  const completions = prompt.completions?.(prompt.text) ?? [];
  let typed = Array.from(prompt.text);
  let chosen = 0;
  if (key === 'Up' || key === 'Down') chosen = cycled(prompt.chosen, key, completions.length || 1);
  else if (key === 'Tab') typed = Array.from(completions[prompt.chosen]?.text ?? prompt.text);
  else if (key === 'Backspace') typed.pop();
  else if (key === 'Ctrl-u') typed = [];
  else if (key === 'Space') typed.push(' ');
  // A name of more than one character is a special key, such as PgUp, and types nothing.
  else if (Array.from(key).length === 1) typed.push(printable(key));
  session.look({
    dialog: { ...prompt, chosen, refusal: undefined, text: typed.slice(0, LONGEST_ANSWER).join('') },
  });
}

export function pressInMenu(session: Session, menu: Menu, key: string): void {
  const { choices, chosen } = menu;
  const picked =
    key === 'Enter' ? choices[chosen] : /^[1-9]$/.test(key) ? choices[Number(key) - 1] : undefined;
  if (key === 'Up' || key === 'Down') {
    session.look({ dialog: { ...menu, chosen: cycled(chosen, key, choices.length) } });
  } else if (picked !== undefined || key === 'Esc' || key === 'q') {
    session.look({ dialog: null });
    if (picked !== undefined) menu.accept(picked);
  }
}
