import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface GateProps {
  /** Asks for the password or a passkey even though the vault is unlocked. */
  confirm?: boolean;
  onOpen?(): void;
  children: ComponentChildren;
}

/** `<logins-gate>` only hides its children. This renders them only while it is open, so that a lock discards them. */
export function Gate({ confirm, onOpen, children }: GateProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [isOpen, setIsOpen] = useState(false);
  useLayoutEffect(() => {
    element.current!.addEventListener("logins-close", () => setIsOpen(false));
    element.current!.addEventListener("logins-open", () => {
      setIsOpen(true);
      onOpen?.();
    });
  }, []);
  return (
    <logins-gate ref={element} confirm={confirm} tab-url="manager.html">
      {isOpen && children}
    </logins-gate>
  );
}
