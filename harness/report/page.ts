// The frame of a report: one file, with no script and nothing to load.
import { packageVersion } from '../package-root.js';
import { type Content, Markup, markup } from './html.js';

export interface Section {
  readonly title: string;
  readonly body: Content;
}

const STYLE = new Markup(`
:root { color-scheme: only light; font: 15px/1.45 system-ui, sans-serif; color: #1b1f24; background: white; }
body { max-width: 1200px; margin: 0 auto; padding: 20px 24px 48px; }
h1 { font-size: 26px; margin: 0; overflow-wrap: anywhere; }
h2 { font-size: 19px; margin: 30px 0 10px; padding-top: 12px; border-top: 1px solid #d5dae0; break-after: avoid; }
p { margin: 6px 0; }
a { color: #005a8e; }
nav { display: flex; flex-wrap: wrap; gap: 2px 18px; margin: 8px 0 14px; }
.note, dt, dd small { color: #525a64; }
.alert { padding: 8px 12px; border-left: 4px solid #d55e00; background: #fdf0e7; overflow-wrap: anywhere; }
.headlines { display: flex; flex-wrap: wrap; gap: 10px; margin: 12px 0; }
.headlines div { flex: 1 1 150px; max-width: 280px; padding: 8px 12px; border-radius: 6px; background: #f2f4f7; }
dd { margin: 0; font-size: 22px; font-weight: 600; }
dd small { display: block; font-size: 13px; font-weight: 400; }
.columns { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(460px, 100%), 1fr)); gap: 12px 32px; }
.beside { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 0 48px; }
figure { margin: 6px 0; min-width: 0; break-inside: avoid; }
figcaption { font-weight: 600; }
figure > svg { display: block; max-width: 100%; height: auto; }
.legend { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 16px; font-size: 13px; margin: 4px 0; }
.legend i { display: inline-block; width: 12px; height: 12px; margin: 0 5px; vertical-align: -1px; }
.table { overflow-x: auto; margin: 8px 0; }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 12px; text-align: right; border-bottom: 1px solid #e4e8ec; }
th { vertical-align: bottom; border-color: #8b949e; }
.text { text-align: left; }
code, pre { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
pre { padding: 10px 12px; border-radius: 6px; background: #f2f4f7; white-space: pre-wrap; user-select: all; }
@media screen { td code { white-space: nowrap; } }
@media print { nav { display: none; } * { print-color-adjust: exact; } }
`);

export function formatPage(title: string, opening: Content, sections: readonly (Section | false)[]): string {
  const shown = sections.filter((section) => section !== false);
  const anchorOf = ({ title }: Section): string =>
    title
      .toLowerCase()
      .match(/[a-z]+/g)!
      .join('-');
  const links = shown.map((section) => markup`<a href="#${anchorOf(section)}">${section.title}</a>`);
  const bodies = shown.map(
    (section) => markup`<section id="${anchorOf(section)}"><h2>${section.title}</h2>\n${section.body}</section>\n`,
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="Motewright ${packageVersion()}">
<title>${title} - Motewright</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<nav>${links}</nav>
<main>
${opening}
${bodies}</main>
</body>
</html>
`.source;
}
