import { useSignal } from '@preact/signals';
import { Plus, RotateCcw, X } from 'lucide-preact';
import { forTheWindow } from '../advice';
import { same } from '../format';
import { type Setting, choicesOf, hasType, valueAt } from '../schema';
import { blank, project } from '../state/project';
import { METHOD, refused, setSetting, suitableMethods, typeSetting } from '../state/settings';
import { startup } from '../state/shell';
import type { Json } from '../types';
import { IconButton, Note, TextInput } from './basics';

interface ControlProps {
  setting: Setting;
  value: Json;
}

const common = ({ key }: Setting) => ({
  id: key,
  'aria-describedby': `${key}-help`,
  'aria-invalid': key in refused.value,
});

function Choice({ setting, value }: ControlProps) {
  const suitable = setting.key === METHOD ? suitableMethods.value.value : undefined;
  const choices = choicesOf(setting.schema).filter(
    (choice) => !suitable || suitable.includes(choice.value) || choice.value === value,
  );
  return (
    <select
      {...common(setting)}
      value={String(value ?? '')}
      onChange={(event) => typeSetting(setting.key, event.currentTarget.value)}
    >
      {hasType(setting.schema, 'null') && <option value="">Not set</option>}
      {choices.map((choice) => (
        <option value={choice.value}>{choice.value}</option>
      ))}
    </select>
  );
}

function Text({ setting, value }: ControlProps) {
  const isList = Array.isArray(value);
  return (
    <label class={isList ? 'measure whole' : 'measure'}>
      <TextInput
        {...common(setting)}
        placeholder={isList ? 'Separated by commas' : 'Not set'}
        value={refused.value[setting.key]?.typed ?? (isList ? value.join(', ') : String(value ?? ''))}
        onCommit={(typed) => typeSetting(setting.key, typed.trim() || (isList ? '[]' : ''))}
      />
      <span>{setting.schema['x-unit']}</span>
    </label>
  );
}

/** Names or sizes, each with a number. */
function Table({ setting, value }: ControlProps) {
  const stored = Object.entries(value ?? {}).map(([name, entry]) => [name, String(entry)]);
  // Rows that are incomplete or were refused are not in the project, yet must not vanish.
  const draft = useSignal<{ over: Json; rows: string[][] } | undefined>(undefined);
  const rows = draft.value && same(draft.value.over, value) ? draft.value.rows : stored;
  function update(next: string[][]) {
    draft.value = { over: value, rows: next };
    if (!next.flat().every((cell) => cell.trim())) return;
    void typeSetting(
      setting.key,
      `{ ${next.map((row) => row.map((cell) => JSON.stringify(cell)).join(' = ')).join(', ')} }`,
    );
  }
  return (
    <div class="whole entries" id={setting.key}>
      {rows.map((row, index) => (
        <div class="row">
          {row.map((cell, column) => (
            <TextInput
              aria-label={`${setting.title}: ${column ? 'value' : 'name'} ${index + 1}`}
              value={cell}
              onCommit={(typed) => update(rows.with(index, row.with(column, typed)))}
            />
          ))}
          <IconButton icon={X} label={`Remove row ${index + 1}`} onClick={() => update(rows.toSpliced(index, 1))} />
        </div>
      ))}
      <button class="quiet" aria-label={`${setting.title}: add a row`} onClick={() => update([...rows, ['', '']])}>
        <Plus /> Add a row
      </button>
    </div>
  );
}

function Control({ setting, value }: ControlProps) {
  if (hasType(setting.schema, 'boolean')) {
    return (
      <input
        {...common(setting)}
        type="checkbox"
        checked={value === true}
        onChange={() => setSetting(setting.key, value !== true)}
      />
    );
  }
  const Kind = choicesOf(setting.schema).length ? Choice : hasType(setting.schema, 'object') ? Table : Text;
  return <Kind setting={setting} value={value} />;
}

const defaultOf = (key: string) => valueAt(blank(project.value.job).settings, key);
export const isChanged = ({ key }: Setting) => !same(valueAt(project.value.settings, key), defaultOf(key));

/** Help marks names with backticks. */
export const Help = ({ text }: { text: string }) => (
  <>{text.split('`').map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>
);

export function SettingField({ setting }: { setting: Setting }) {
  const { key, title, schema } = setting;
  const value = valueAt(project.value.settings, key);
  const chosen =
    key === METHOD ? startup.purposes[String(value)] : choicesOf(schema).find((choice) => choice.value === value)?.help;
  const refusal = refused.value[key];
  return (
    <div class="field">
      <div class="row">
        <label class="grow" for={key}>
          {title}
        </label>
        {(refusal || isChanged(setting)) && (
          <IconButton icon={RotateCcw} label={`Reset ${title}`} onClick={() => setSetting(key, defaultOf(key))} />
        )}
      </div>
      <Control setting={setting} value={value} />
      {refusal && (
        <Note tone="bad">
          <Help text={refusal.message} />
        </Note>
      )}
      <small id={`${key}-help`}>
        <Help text={forTheWindow(chosen ?? schema.description ?? '')} />
      </small>
    </div>
  );
}
