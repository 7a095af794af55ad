// speedscope's own format, with a sample for each chain of calls.
import { packageVersion } from '../../package-root.js';
import { chainsOf, type Routine } from './call-tree.js';
import type { ImageProfile } from './image-profile.js';

export function formatSpeedscope(images: readonly ImageProfile[]): string {
  const frames: object[] = [];
  const profiles = images.map((image) => {
    const indices = new Map<Routine, number>();
    const indexOf = (routine: Routine): number => {
      const index = indices.get(routine) ?? frames.push(image.describe(routine)) - 1;
      indices.set(routine, index);
      return index;
    };
    const chains = [...chainsOf(image.tree.root)].filter((chain) => chain[chain.length - 1].cycles > 0);
    const weights = chains.map((chain) => chain[chain.length - 1].cycles);
    return {
      type: 'sampled',
      name: image.title,
      unit: 'none',
      startValue: 0,
      endValue: weights.reduce((total, cycles) => total + cycles, 0),
      samples: chains.map((chain) => chain.map(({ routine }) => indexOf(routine))),
      weights,
    };
  });
  const file = {
    $schema: 'https://www.speedscope.app/file-format-schema.json',
    exporter: `motewright@${packageVersion()}`,
    name: 'CPU cycles',
    shared: { frames },
    profiles,
  };
  return `${JSON.stringify(file)}\n`;
}
