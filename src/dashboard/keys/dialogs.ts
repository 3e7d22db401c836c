import { printable } from '../../core/text.js';
import type { Session } from '../session.js';
import type { Menu, Prompt } from '../view.js';

const LONGEST_ANSWER = 200;

export function ask(session: Session, question: string, accept: Prompt['accept']): void {
  session.look({ dialog: { kind: 'prompt', question, text: '', accept } });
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

export function pressInPrompt(session: Session, prompt: Prompt, key: string): void {
  const typed = Array.from(prompt.text);
  if (key === 'Enter' || key === 'Esc') {
    session.look({ dialog: null });
    if (key === 'Enter' && prompt.text.trim() !== '') prompt.accept(prompt.text.trim());
    return;
  }
  if (key === 'Backspace') typed.pop();
  else if (key === 'Space') typed.push(' ');
  // Other keys with names are longer than one character.
  else if (Array.from(key).length === 1) typed.push(printable(key));
  session.look({ dialog: { ...prompt, text: typed.slice(0, LONGEST_ANSWER).join('') } });
}

export function pressInMenu(session: Session, menu: Menu, key: string): void {
  const { choices, chosen } = menu;
  const picked =
    key === 'Enter' ? choices[chosen] : /^[1-9]$/.test(key) ? choices[Number(key) - 1] : undefined;
  if (key === 'Up' || key === 'Down') {
    session.look({
      dialog: { ...menu, chosen: (chosen + (key === 'Up' ? -1 : 1) + choices.length) % choices.length },
    });
  } else if (picked !== undefined || key === 'Esc' || key === 'q') {
    session.look({ dialog: null });
    if (picked !== undefined) menu.accept(picked);
  }
}
