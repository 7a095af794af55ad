// HTML in which every value is text, unless it is itself markup made here.
import { printable } from '../log.js';

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | null | undefined | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === null || content === undefined) return '';
  if (typeof content === 'object') return content.map(sourceOf).join('');
  return printable(String(content)).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export const markup = (parts: TemplateStringsArray, ...values: readonly Content[]): Markup =>
  new Markup(String.raw({ raw: parts }, ...values.map(sourceOf)));

/** The first `textColumns` hold words, and the rest figures. */
export function table(header: readonly string[], rows: readonly (readonly Content[])[], textColumns = 0): Markup {
  const alignment = (column: number): Content => column < textColumns && markup` class="text"`;
  const head = header.map((title, column) => markup`<th scope="col"${alignment(column)}>${title}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${header.map((_, column) => markup`<td${alignment(column)}>${row[column]}</td>`)}</tr>\n`,
  );
  return markup`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table></div>`;
}

export const note = (text: Content): Markup => markup`<p class="note">${text}</p>`;

export const alert = (text: Content): Markup => markup`<p class="alert" role="alert">${text}</p>`;

export const figure = (caption: string, drawing: Content): Markup =>
  markup`<figure><figcaption>${caption}</figcaption>${drawing}</figure>\n`;

/** Side by side where there is room. */
export const columns = (...cells: readonly Content[]): Markup => markup`<div class="columns">${cells}</div>\n`;
