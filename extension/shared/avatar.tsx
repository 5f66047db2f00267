import type { VNode } from "preact";
import { siteOf } from "./entries.js";
import { Icon } from "./icon.js";

/** Stands in for a site's icon, which could only be had by telling the site. Its colour follows from the name. */
export function Avatar({ origin }: { origin: string }): VNode {
  const site = siteOf(origin);
  let hue = 0;
  for (let index = 0; index < site.length; index++) hue = (hue * 31 + site.charCodeAt(index)) % 359;
  const initial = !origin.startsWith("addon:") && /^[a-z\d]/i.exec(site)?.[0];
  return (
    <span class="avatar" style={{ "--hue": hue }} data-initial={initial || undefined} aria-hidden="true">
      {!initial && <Icon name="key" />}
    </span>
  );
}
