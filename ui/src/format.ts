import { signal } from '@preact/signals';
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

export const FOOT_M = 0.3048;
/** As the open project sets them. */
export const inFeet = signal(false);
export const currency = signal<string | undefined>();

export function distance(metres: number) {
  const [short, long, factor, amount] = inFeet.value ? ['ft', 'mi', 5280, metres / FOOT_M] : ['m', 'km', 1000, metres];
  return amount < factor
    ? `${whole(amount)} ${short}`
    : `${(amount < 1000 * factor ? decimal : whole)(amount / factor)} ${long}`;
}

/** A sign stands before the amount, and a code after it. */
export function money(
  amount: number | null | undefined,
  unit: string | null = currency.value ?? null,
  text: (amount: number) => string = whole,
) {
  if (amount == null) return '–';
  const [sign, digits] = [amount <= -0.5 ? '-' : '', text(Math.abs(amount))];
  return sign + (!unit ? digits : /\p{Sc}$/u.test(unit) ? unit + digits : `${digits} ${unit}`);
}

export const moneyChange = (amount: number) =>
  Math.abs(amount) < 0.5 ? 'No change' : (amount > 0 ? '+' : '') + money(amount);
/** The heading of a column or an axis of money. */
export const inMoney = (title: string) => (currency.value ? `${title}, ${currency.value}` : title);
export const count = (amount: number, noun: string) => `${whole(amount)} ${noun}${amount === 1 ? '' : 's'}`;
export const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
export const words = (name: string) => capital(name.replaceAll('_', ' '));
/** A message of the planner's, as the window says it. */
export const sentence = (text: string) => capital(forTheWindow(text)) + (/[.?!]$/.test(text) ? '' : '.');
export const fileName = (path: string) => path.split(/[\\/]/).at(-1) ?? path;
export const fileStem = (path: string) => fileName(path).replace(/\.[^.]*$/, '');
export const folderOf = (path: string) => path.slice(0, -fileName(path).length);
export const same = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);
