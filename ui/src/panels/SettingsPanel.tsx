import { useSignal } from '@preact/signals';
import { count } from '../format';
import type { Setting } from '../schema';
import { METHOD, allSettings, groups, refused } from '../state/settings';
import { Fold } from '../widgets/basics';
import { Help, SettingField, isChanged } from '../widgets/SettingField';
import { PriceBook, RulesChoice } from './Rules';

const comesFirst = ({ key, schema }: Setting) => schema['x-common'] || key === METHOD || key === 'solver.effort';
/** Columns are chosen with their layer, among the inputs. */
const belongsHere = ({ schema }: Setting) => !schema['x-column'];
const fields = (settings: Setting[]) => settings.map((setting) => <SettingField key={setting.key} setting={setting} />);

function Groups() {
  const folded = groups.value.map((group) => ({
    ...group,
    settings: group.settings.filter((one) => belongsHere(one) && !comesFirst(one)),
  }));
  // A planner reaches for prices long before a method's parameters.
  folded.sort((a, b) => Number(a.key.startsWith('solver')) - Number(b.key.startsWith('solver')));
  return (
    <div class="folds">
      {folded
        .filter(({ settings }) => settings.length)
        .map(({ key, title, schema, settings }) => {
          const changed = settings.filter(isChanged).length;
          const badge = settings.some((one) => one.key in refused.value)
            ? 'error'
            : changed
              ? count(changed, 'change')
              : undefined;
          return (
            <Fold key={key} title={title} badge={badge}>
              {key && schema.description && (
                <small>
                  <Help text={schema.description} />
                </small>
              )}
              {fields(settings)}
            </Fold>
          );
        })}
    </div>
  );
}

export function SettingsPanel() {
  const query = useSignal('');
  const wanted = query.value.trim().toLowerCase();
  const matches = ({ key, title, schema }: Setting) =>
    `${key} ${title} ${schema.description}`.toLowerCase().includes(wanted);
  const listed = allSettings.value.filter(belongsHere).filter(wanted ? matches : comesFirst);
  return (
    <>
      <input
        type="search"
        placeholder="Find a setting"
        aria-label="Find a setting"
        onInput={(event) => (query.value = event.currentTarget.value)}
      />
      {fields(listed)}
      {!listed.length && <p class="muted">No setting matches.</p>}
      {!wanted && <Groups />}
      {!wanted && <RulesChoice />}
      {!wanted && <PriceBook />}
    </>
  );
}
