import { parseHTML } from 'linkedom';
import { expect, it } from 'vitest';
import { plotEstimates } from '../../../harness/study/plots.js';

function plotOf(labels: unknown[], value: number, marksZero = false) {
  const arms = labels.map((label) => ({ labels: { axis: label } }));
  const points = arms.map((arm) => ({ arm, count: 2, low: value, mean: value, high: value }));
  const { document } = parseHTML(plotEstimates({ arms }, points, 'Title', marksZero));
  return (selector: string) => [...document.querySelectorAll(selector)];
}

it.each([
  { labels: ['a', 'b'], value: 4, marksZero: false },
  { labels: ['a', 'b'], value: 0, marksZero: true },
  { labels: [1, 2], value: 100, marksZero: false },
])('draws an interval of no width as one, when all are alike: %j', ({ labels, value, marksZero }) => {
  const whiskers = plotOf(labels, value, marksZero)('line[marker-start]');
  const lengthOf = (line) => ['x', 'y'].map((side) => line.getAttribute(`${side}2`) - line.getAttribute(`${side}1`));
  expect(whiskers.flatMap(lengthOf)).toEqual([0, 0, 0, 0]);
});

it("labels a numeric axis with the study's own values", () => {
  const labels = plotOf([1, 2, 3], 5)('[aria-label="x-axis tick label"] text');
  expect(labels.map(({ textContent }) => textContent)).toEqual(['1', '2', '3']);
});

it('names rows only by the axes in which they differ', () => {
  const arms = ['a', 'b'].map((of) => ({ labels: { of, density: 8 } }));
  const points = arms.map((arm) => ({ arm, count: 2, low: 1, mean: 2, high: 3 }));
  const { document } = parseHTML(plotEstimates({ arms }, points, 'Title', false));
  const names = [...document.querySelectorAll('[aria-label="y-axis tick label"] text')];
  expect(names.map(({ textContent }) => textContent)).toEqual(['a', 'b']);
});
