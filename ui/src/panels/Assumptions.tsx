import { useSignal } from '@preact/signals';
import { sentence } from '../format';
import type { Setting } from '../schema';
import { inputs } from '../state/inputs';
import { allSettings } from '../state/settings';
import { ColumnField, chosenColumn } from '../widgets/ColumnField';
import { Help, SettingField } from '../widgets/SettingField';

/** It names them by their keys or, in the list of the columns that were used, by their titles. */
function isNamed({ key, title }: Setting, text: string) {
  const isUsed = chosenColumn(key) ?? inputs.value.value?.likely_columns[key];
  return text.includes(`\`${key}\``) || (!!isUsed && text.includes(`${title.toLowerCase()} from "`));
}

function Assumption({ text }: { text: string }) {
  const isOpen = useSignal(false);
  const settings = allSettings.value.filter((setting) => isNamed(setting, text));
  return (
    <li class="stack tight">
      <div class="row">
        <small class="grow">
          <Help text={sentence(text.replace(/ \(`columns\.\w+`\)/g, ''))} />
        </small>
        {settings.length > 0 && (
          <button
            class="quiet"
            aria-expanded={isOpen.value}
            aria-label={`Change: ${settings[0]?.title}`}
            onClick={() => (isOpen.value = !isOpen.value)}
          >
            Change
          </button>
        )}
      </div>
      {isOpen.value &&
        settings.map((setting) =>
          setting.schema['x-column'] ? (
            <ColumnField setting={setting} />
          ) : (
            <SettingField setting={setting} assumed={false} />
          ),
        )}
    </li>
  );
}

/** What was assumed about the inputs, each with the controls that change it. */
export function Assumptions({ list }: { list: string[] }) {
  if (!list.length) return null;
  return (
    <section class="stack tight" aria-label="Assumed">
      <h2>Assumed</h2>
      <ul class="stack tight">
        {list.map((text) => (
          <Assumption key={text.split(':')[0]} text={text} />
        ))}
      </ul>
    </section>
  );
}
