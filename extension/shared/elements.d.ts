import type { JSX } from "preact";

type ElementProps = JSX.IntrinsicElements["div"] & { "tab-url"?: string };

declare module "preact" {
  namespace JSX {
    interface IntrinsicElements {
      "logins-gate": ElementProps & { confirm?: boolean };
      "logins-settings": ElementProps;
    }
  }
}
