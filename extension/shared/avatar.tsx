import type { VNode } from "preact";
import type { Entry } from "./entries.js";
import { Icon } from "./icon.js";

function hueOf(site: string): number {
  let hue = 0;
  for (let index = 0; index < site.length; index++) hue = (hue * 31 + site.charCodeAt(index)) % 359;
  return hue;
}

/** Stands in for a site's icon, which could only be had by telling the site. Its colour follows from the name. */
export function Avatar({ entry: { origin, site } }: { entry: Entry }): VNode {
  const initial = origin.startsWith("addon:") ? undefined : /^[\p{L}\d]/u.exec(site)?.[0];
  return (
    <span class="avatar" style={{ "--hue": hueOf(site) }} data-initial={initial} aria-hidden="true">
      {!initial && <Icon name="key" />}
    </span>
  );
}
