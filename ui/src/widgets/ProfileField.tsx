import { backend } from '../backend';
import { fileName } from '../format';
import { inputs, setSource } from '../state/inputs';
import { report, startup, tell } from '../state/shell';
import type { Role, Source } from '../types';

/** Choices that are no profiles. No name or path starts with a bar. */
const [FROM_A_FILE, SAVE_A_COPY] = ['|file', '|copy'];

/** By which profile a layer's columns and codes are understood. */
export function ProfileField({ role, source }: { role: Role; source: Source }) {
  const chosen = source.profile ?? '';
  const found = chosen ? [] : (inputs.value.value?.layers[role]?.profiles ?? []);
  const isShipped = startup.profiles.some(({ name }) => name === chosen);
  const copied = isShipped ? chosen : (found[0] ?? 'general');

  async function pick(choice: string) {
    if (choice === FROM_A_FILE) return (await backend.chooseFiles('profile'))[0];
    if (choice !== SAVE_A_COPY) return choice;
    const file = await backend.copyProfile(copied).catch(report);
    if (file) tell('good', `Saved ${file}. Change it in a text editor, and the layer is read by it.`);
    return file ?? undefined;
  }

  async function choose(select: HTMLSelectElement) {
    const profile = await pick(select.value);
    select.value = chosen;
    if (profile !== undefined) setSource(role, { ...source, profile: profile || null });
  }

  return (
    <label class="field">
      Profile
      <select aria-label={`Profile of the ${role}`} value={chosen} onChange={(event) => choose(event.currentTarget)}>
        <option value="">{found.length ? `${found.join(', ')} (recognised)` : 'Automatic'}</option>
        <option value="none">None: keep every row</option>
        {chosen && chosen !== 'none' && !isShipped && <option value={chosen}>{fileName(chosen)}</option>}
        <option value={FROM_A_FILE}>From a file…</option>
        <option value={SAVE_A_COPY}>Save a copy of {copied} to change…</option>
        {startup.profiles.map(({ name, title }) => (
          <option value={name}>
            {name}: {title}
          </option>
        ))}
      </select>
    </label>
  );
}
