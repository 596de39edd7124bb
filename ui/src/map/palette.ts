import { computed } from '@preact/signals';
import { theme } from '../state/shell';

/** After Okabe and Ito's colours, which stay apart for colour-blind readers. Shape and dashes say the same again. */
const LIGHT = {
  ground: '#f4f3ef',
  road: '#d0cdc4',
  building: '#d5d2c9',
  edge: '#b8b4a8',
  quiet: '#8a919b',
  ink: '#18222e',
  halo: '#ffffff',
  blue: '#0072b2',
  sky: '#56b4e9',
  green: '#009e73',
  orange: '#e69f00',
  red: '#d55e00',
  pink: '#cc79a7',
  yellow: '#f5d90a',
};
const DARK: typeof LIGHT = {
  ground: '#10151b',
  road: '#374252',
  building: '#2d3744',
  edge: '#4a5769',
  quiet: '#7f8b9b',
  ink: '#f2f5f8',
  halo: '#10151b',
  blue: '#4aa8e8',
  sky: '#b3e0fa',
  green: '#2cc79b',
  orange: '#f0b429',
  red: '#ff7a33',
  pink: '#e394c1',
  yellow: '#f0e442',
};

export type Palette = typeof LIGHT;
export const palette = computed(() => (theme.value === 'dark' ? DARK : LIGHT));
