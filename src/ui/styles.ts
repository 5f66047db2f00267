/**
 * Each `--logins-…` property is the page's to set. Light or dark follows the user, or `--logins-color-scheme`.
 * An empty live region is positioned, and not hidden, because it must stay in the page.
 */
export const STYLES = `
:host { display: block; }
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; margin: 0; }
.contents { display: contents; }

.themed {
  --accent: var(--logins-accent, light-dark(#2456d6, #9bb9ff));
  --text: var(--logins-text, light-dark(#181b22, #eceef3));
  --muted: var(--logins-muted, light-dark(#565e6e, #a6adbb));
  --background: var(--logins-background, light-dark(#fff, #1f2229));
  --border: var(--logins-border, light-dark(#868e9e, #757d8d));
  --danger: var(--logins-danger, light-dark(#b8211c, #ffa49c));
  --warning: var(--logins-warning, light-dark(#7d4e00, #f5c96b));
  --radius: var(--logins-radius, 0.5em);
  color-scheme: var(--logins-color-scheme, light dark);
  padding: var(--logins-padding, 1em);
  border-radius: var(--radius);
  background: var(--background);
  color: var(--text);
  font: var(--logins-font, 0.875rem/1.45 system-ui, sans-serif);
  overflow-wrap: anywhere;
}
[part~=gate] { width: 100%; max-width: 26em; margin-inline: auto; }
[part~=gate] h2 { font-size: 1.4em; }
[part~=section]:not([hidden]) ~ [part~=section] {
  padding-top: 1.25em;
  border-top: 1px solid color-mix(in srgb, var(--border) 40%, transparent);
}

.stack, form { display: flex; flex-direction: column; gap: 0.75em; }
[part~=settings] { gap: 1.25em; }
.stack:empty, .themed:not(:has(p, button)) { display: none; }
[aria-live]:empty, [role=status]:empty { position: absolute; }
[part~=actions] { display: flex; flex-wrap: wrap; align-items: center; gap: 0.5em; }
[part~=field] { display: flex; flex-direction: column; gap: 0.25em; }

h2 { font-size: 1.15em; font-weight: 600; }
h3 { font-size: 1em; font-weight: 600; }
a { color: var(--accent); }
summary { cursor: pointer; }
[part~=hint], details { color: var(--muted); font-size: 0.93em; }
[part~=label] { font-weight: 500; }
.check { display: flex; align-items: center; gap: 0.5em; min-height: 24px; }
.check input { flex: none; width: 1.15em; height: 1.15em; accent-color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
[tabindex="-1"]:focus-visible { outline: none; }

button, [part~=input] {
  min-height: 2.5em;
  max-width: 100%;
  padding: 0.4em 0.9em;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--background);
  color: var(--text);
  font: inherit;
}
input[part~=input] { width: 100%; }
select[part~=input] { align-self: start; }
[aria-invalid=true][part~=input] { border-color: var(--danger); }
button { font-weight: 500; cursor: pointer; }
button:hover { box-shadow: inset 0 0 0 3em #8882; }
button[aria-disabled] { opacity: 0.7; cursor: progress; }
[part~=primary], [part~=danger] { border-color: transparent; color: var(--logins-on-accent, light-dark(#fff, #0e1a38)); }
[part~=primary] { background: var(--accent); }
[part~=danger] { background: var(--danger); }
button[part~=link] {
  padding-inline: 0;
  border: 0;
  background: none;
  box-shadow: none;
  color: var(--accent);
  text-decoration: underline;
}
[part~=gate] button:not([part~=link]) { flex-grow: 1; }

[part~=notice] {
  --tone: var(--accent);
  padding: 0.75em;
  border-inline-start: 3px solid var(--tone);
  border-radius: var(--radius);
  background: color-mix(in srgb, var(--tone) 9%, var(--background));
}
[part~=warning] { --tone: var(--warning); }
[part~=error] { --tone: var(--danger); }
[part~=field-error] { color: var(--danger); }
[part~=weak] { color: var(--warning); }
code { font-family: ui-monospace, monospace; user-select: all; }
code span { display: inline-block; }
`;
