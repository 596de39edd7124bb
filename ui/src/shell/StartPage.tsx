import { useSignal } from '@preact/signals';
import { Cable, FileText, FileUp, FolderOpen, type LucideIcon, RadioTower } from 'lucide-preact';
import { useEffect } from 'preact/hooks';
import { backend } from '../backend';
import { fileStem, folderOf } from '../format';
import { chooseLayers, chooseProject, newProject, open, openSample } from '../state/files';
import { startup } from '../state/shell';
import type { Job } from '../types';
import { Logo, ThemeButton } from './TopBar';

const JOBS: [Job, LucideIcon, title: string, text: string, sample: string][] = [
  [
    'ftth',
    Cable,
    'Fibre network',
    'Roads, buildings and a hub in. Trenches, cables, cabinets and their cost out.',
    'Open the fibre sample',
  ],
  [
    'wsn',
    RadioTower,
    'Sensor network',
    'Sensors and gateways in. The relays to install, and how well they will work, out.',
    'Open the sensor sample',
  ],
];

export function StartPage() {
  const recent = useSignal<string[]>([]);
  useEffect(() => void backend.recentProjects().then((paths) => (recent.value = paths)), []);
  return (
    <main class="start">
      <header class="row">
        <Logo size={44} />
        <div class="grow">
          <h1>
            Spanwright <span class="badge">{startup.version}</span>
          </h1>
          <p class="muted">Designs networks on maps, and proves how close to the cheapest they are.</p>
        </div>
        <ThemeButton />
      </header>
      <section class="drop-zone stack">
        <FileUp />
        <h2>Drop your map layers here</h2>
        <p class="muted">Shapefile, GeoPackage, GeoJSON, OpenStreetMap, CSV and more, in any coordinate system</p>
        <button class="primary" onClick={chooseLayers}>
          Choose files…
        </button>
      </section>
      {JOBS.map(([job, Icon, title, text, sample]) => (
        <section class="card stack">
          <h2 class="row">
            <Icon /> {title}
          </h2>
          <p class="muted grow">{text}</p>
          <div class="row">
            <button onClick={() => openSample(job)}>{sample}</button>
            <button class="quiet" aria-label={`Start an empty ${title.toLowerCase()}`} onClick={() => newProject(job)}>
              Start empty
            </button>
          </div>
        </section>
      ))}
      <section class="card recent stack">
        <h2>Recent projects</h2>
        <ul class="grow" aria-label="Recent projects">
          {recent.value.map((path) => (
            <li>
              <button class="item" title={path} onClick={() => open(path)}>
                <FileText />
                <span class="grow clip">
                  {fileStem(path)}
                  <small class="clip">{folderOf(path)}</small>
                </span>
              </button>
            </li>
          ))}
          {!recent.value.length && <li class="muted">Projects that you save appear here.</li>}
        </ul>
        <button onClick={chooseProject}>
          <FolderOpen /> Open a project…
        </button>
      </section>
    </main>
  );
}
