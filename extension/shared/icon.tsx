import type { VNode } from "preact";

const circle = (x: number, y: number, r: number): string =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const EYE = `M1.8 10C3.6 6.4 6.5 4.5 10 4.5s6.4 1.9 8.2 5.5c-1.8 3.6-4.7 5.5-8.2 5.5S3.6 13.6 1.8 10Z${circle(10, 10, 2.4)}`;
const TRAY = "M3.5 13v2A1.5 1.5 0 0 0 5 16.5h10a1.5 1.5 0 0 0 1.5-1.5v-2";

/** Outlines on a grid of 20. */
const PATHS = {
  add: "M10 4v12M4 10h12",
  back: "M16 10H4m5-5-5 5 5 5",
  check: "m4 10.5 4 4 8-9",
  close: "m5 5 10 10M15 5 5 15",
  copy: "M8.5 7h7A1.5 1.5 0 0 1 17 8.5v7a1.5 1.5 0 0 1-1.5 1.5h-7A1.5 1.5 0 0 1 7 15.5v-7A1.5 1.5 0 0 1 8.5 7ZM4 12.9a1.5 1.5 0 0 1-1-1.4v-7A1.5 1.5 0 0 1 4.5 3h7a1.5 1.5 0 0 1 1.4 1",
  edit: "m3.5 16.5.8-3.7 9-9a1.4 1.4 0 0 1 2 0l.9.9a1.4 1.4 0 0 1 0 2l-9 9ZM12 5.2 14.8 8",
  export: `${TRAY}M10 12.5v-9M6.5 7 10 3.5 13.5 7`,
  generate: "m8.5 5 1.6 4.4 4.4 1.6-4.4 1.6L8.5 17l-1.6-4.4L2.5 11l4.4-1.6ZM15 2.5v4m-2-2h4",
  hide: `${EYE}M3.5 3l13 14`,
  import: `${TRAY}M10 3.5v9M6.5 9l3.5 3.5L13.5 9`,
  info: `${circle(10, 10, 7.5)}M10 9.5v4M10 6.5v.1`,
  key: `${circle(6.5, 13.5, 3.5)}M9 11l7.5-7.5M15 5l2.2 2.2M12.3 7.7 14 9.4`,
  lock: "M5.5 8.5h9A1.5 1.5 0 0 1 16 10v5.5a1.5 1.5 0 0 1-1.5 1.5h-9A1.5 1.5 0 0 1 4 15.5V10a1.5 1.5 0 0 1 1.5-1.5ZM6.8 8.5V6a3.2 3.2 0 0 1 6.4 0v2.5M10 12v1.5",
  open: "M11.5 3.5h5v5m0-5L9.5 10.5M8 4.5H5A1.5 1.5 0 0 0 3.5 6v9A1.5 1.5 0 0 0 5 16.5h9a1.5 1.5 0 0 0 1.5-1.5v-3",
  remove:
    "M3.5 5.5h13M8 5.5V3h4v2.5M5 5.5l.7 10.1A1.5 1.5 0 0 0 7.2 17h5.6a1.5 1.5 0 0 0 1.5-1.4L15 5.5M8.5 9v4.5m3-4.5v4.5",
  search: `${circle(8.8, 8.8, 5.5)}M13 13l4 4`,
  shield: "M10 2.5 3.8 4.8v5c0 3.4 2.3 6.2 6.2 7.7 3.9-1.5 6.2-4.3 6.2-7.7v-5Z",
  show: EYE,
  warning:
    "M8.7 3.7 2.4 14.6a1.5 1.5 0 0 0 1.3 2.2h12.6a1.5 1.5 0 0 0 1.3-2.2L11.3 3.7a1.5 1.5 0 0 0-2.6 0ZM10 7.8v3.4M10 13.9v.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
