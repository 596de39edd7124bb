import { forTheWindow } from './advice';

const formatter = (options: Intl.NumberFormatOptions) => {
  const format = new Intl.NumberFormat('en', options);
  return (value: number | null | undefined) => (value == null ? '–' : format.format(value));
};

export const whole = formatter({ maximumFractionDigits: 0 });
export const decimal = formatter({ maximumFractionDigits: 2 });
export const compact = formatter({ notation: 'compact', maximumSignificantDigits: 4 });
export const percent = formatter({ style: 'percent', maximumFractionDigits: 1 });
export const signedPercent = formatter({ style: 'percent', maximumFractionDigits: 2, signDisplay: 'exceptZero' });
const small = formatter({ maximumSignificantDigits: 3 });

export const number = (value: number) => (Math.abs(value) < 1 ? small(value) : decimal(value));
export const distance = (metres: number) =>
  metres < 1000 ? `${whole(metres)} m` : `${(metres < 1e6 ? decimal : whole)(metres / 1000)} km`;
export const count = (amount: number, noun: string) => `${whole(amount)} ${noun}${amount === 1 ? '' : 's'}`;
export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
export const words = (name: string) => capital(name.replaceAll('_', ' '));
/** A message of the planner's, as the window says it. */
export const sentence = (text: string) => capital(forTheWindow(text)) + (/[.?!]$/.test(text) ? '' : '.');
export const fileName = (path: string) => path.split(/[\\/]/).at(-1) ?? path;
export const fileStem = (path: string) => fileName(path).replace(/\.[^.]*$/, '');
export const folderOf = (path: string) => path.slice(0, -fileName(path).length);
export const same = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);
