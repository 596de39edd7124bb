import { type Setting, valueAt } from '../schema';
import { inputs } from '../state/inputs';
import { project } from '../state/project';
import { setSetting } from '../state/settings';
import type { Role } from '../types';

/** The addresses' columns count as the buildings'. */
export const columnsOf = (role?: Role) =>
  (role === 'buildings' ? [role, 'addresses' as const] : role ? [role] : []).flatMap(
    (of) => inputs.value.value?.layers[of]?.columns ?? [],
  );

export const chosenColumn = (key: string) => valueAt(project.value.settings, key) as string | null;

/** A setting that names a column of a layer. */
export function ColumnField({ setting: { key, title, schema } }: { setting: Setting }) {
  const [chosen, likely] = [chosenColumn(key), inputs.value.value?.likely_columns[key]];
  return (
    <div class="field" title={schema.description?.replaceAll('`', '')}>
      <label for={key}>{title}</label>
      <select id={key} value={chosen ?? ''} onChange={(event) => setSetting(key, event.currentTarget.value || null)}>
        <option value="">{likely ? `${likely} (guessed)` : 'None'}</option>
        {[...new Set([...columnsOf(schema['x-column']), chosen ?? []].flat())].map((column) => (
          <option>{column}</option>
        ))}
      </select>
    </div>
  );
}
