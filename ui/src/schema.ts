/** Reads the settings' JSON schema, and values by their dotted keys. */

import { words } from './format';
import type { Json, Schema, Settings } from './types';

export interface Setting {
  key: string;
  title: string;
  schema: Schema;
}

interface Group extends Setting {
  settings: Setting[];
}

const alternatives = (schema: Schema): Schema[] => [
  schema,
  ...(schema.oneOf ?? schema.anyOf ?? []).flatMap(alternatives),
];

export const hasType = (schema: Schema, type: string) =>
  alternatives(schema).some((one) => [one.type].flat().includes(type));

export function choicesOf(schema: Schema) {
  return alternatives(schema).flatMap((one) =>
    (one.enum ?? [one.const])
      .filter((value) => value != null)
      .map((value) => ({
        value: String(value),
        title: (one !== schema && one.title) || words(String(value)),
        help: one === schema ? undefined : one.description,
      })),
  );
}

function childrenOf(schema: Schema, prefix = ''): Setting[] {
  return Object.entries(schema.properties ?? {}).map(([name, child]) => ({
    key: prefix + name,
    title: child.title ?? words(name),
    schema: child,
  }));
}

/** Every table of settings, however deep, as a group of its own. The first holds the settings outside any table. */
export function groupsOf(schema: Schema, key = '', title = 'General'): Group[] {
  const children = childrenOf(schema, key && `${key}.`);
  const settings = children.filter((child) => !child.schema.properties);
  const tables = children.filter((child) => child.schema.properties);
  return [
    { key, title, schema, settings },
    ...tables.flatMap((table) => groupsOf(table.schema, table.key, table.title)),
  ];
}

export function valueAt(settings: Settings, key: string): Json {
  return key.split('.').reduce<Json>((table, name) => (table as Settings | null)?.[name] ?? null, settings);
}

/** A copy with `key` set, or left out if `value` is undefined, which gives it its default. */
export function withValue(settings: Settings, key: string, value: Json | undefined): Settings {
  const [name = '', ...rest] = key.split('.');
  const inner = rest.length ? withValue((settings[name] ?? {}) as Settings, rest.join('.'), value) : value;
  return Object.fromEntries(
    Object.entries({ ...settings, [name]: inner }).filter(([, kept]) => kept !== undefined),
  ) as Settings;
}
