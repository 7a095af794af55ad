// One palette for the style sheet and the canvases. The hues are Okabe and Ito's, which colour-blind readers can tell
// apart; where hue alone would carry a meaning, place or shape carries it too.
import { computed, effect, signal } from '@preact/signals';

const LIGHT = {
  page: '#e9ecf0',
  panel: '#ffffff',
  stripe: '#f4f6f8',
  line: '#cdd3da',
  text: '#1b2129',
  muted: '#59636f',
  accent: '#0067a3',
  onAccent: '#ffffff',
  picked: '#d9ecf9',
  mark: '#f0e442',
  danger: '#a84300',
  tree: '#6d7885',
  on: '#b6bec8',
  tx: '#0072b2',
  rx: '#009e73',
  interfered: '#d55e00',
  red: '#d55e00',
  green: '#009e73',
  blue: '#0072b2',
};
export type Palette = typeof LIGHT;

const DARK: Palette = {
  page: '#0f1317',
  panel: '#1a2027',
  stripe: '#212831',
  line: '#39434f',
  text: '#e5e9ee',
  muted: '#a0abb8',
  accent: '#56b4e9',
  onAccent: '#0f1317',
  picked: '#1f3e55',
  mark: '#f0e442',
  danger: '#ffa366',
  tree: '#8f9baa',
  on: '#556170',
  tx: '#56b4e9',
  rx: '#1fc493',
  interfered: '#f07d28',
  red: '#f07d28',
  green: '#1fc493',
  blue: '#56b4e9',
};

const system = matchMedia('(prefers-color-scheme: dark)');
export const isDark = signal(system.matches);
system.addEventListener('change', () => (isDark.value = system.matches));

export const palette = computed(() => (isDark.value ? DARK : LIGHT));

effect(() => {
  const { style } = document.documentElement;
  style.colorScheme = isDark.value ? 'dark' : 'light';
  for (const [name, colour] of Object.entries(palette.value)) style.setProperty(`--${name}`, colour);
});

export const font = (size: number, weight = 400): string => `${weight} ${size}px system-ui, sans-serif`;
