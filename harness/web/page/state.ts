// What the panels share.
import { computed, signal } from '@preact/signals';
import type { FrameMark, NetworkView, Notice, Status } from '../replies.js';

/** A moment that the user has picked in one panel, for the others to go to. */
export interface Moment {
  readonly timeUs: number;
  readonly moteId?: number;
  readonly frame?: FrameMark;
  readonly pickedIn: 'lines' | 'frames' | 'timeline';
}

export const TABS = ['Mote output', 'Frames', 'Power'] as const;

export const status = signal<Status>();
export const network = signal<NetworkView>();
export const isConnected = signal(true);
export const chosenId = signal<number>();
export const moment = signal<Moment>();
export const tab = signal<(typeof TABS)[number]>(TABS[0]);
export const dialog = signal<'open' | 'save' | 'firmware' | 'keys'>();
/** What the last command had to say. */
export const message = signal<Notice>();

// Each of these changes far less often than the status does.
export const revision = computed(() => status.value?.revision);
export const runNumber = computed(() => status.value?.runNumber);
export const isRunning = computed(() => status.value?.isRunning ?? false);
export const isRecord = computed(() => status.value?.isRecord ?? false);
export const chosenMote = computed(() => network.value?.motes.find(({ id }) => id === chosenId.value));

const joinedIds = computed(() => network.value?.motes.map(({ id }) => id).join() ?? '');
export const moteIds = computed(() => joinedIds.value.split(',').filter(Boolean).map(Number));
