import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { Placard } from "../../shared/placard.js";
import { t } from "../../shared/text.js";

interface FileIntakeProps {
  picker: RefObject<HTMLInputElement | null>;
  accepting: boolean;
  onFiles(files: File[]): void;
}

/** The two ways by which a file comes in: the picker, and a drop anywhere on the page. */
export function FileIntake({ picker, accepting, onFiles }: FileIntakeProps): VNode {
  // A drag enters each element before it leaves the last, so the two are counted.
  const [depth, setDepth] = useState(0);

  useLayoutEffect(() => {
    function onDrag(event: DragEvent): void {
      const { type, dataTransfer } = event;
      if (!dataTransfer?.types.includes("Files")) return;
      // Otherwise the browser would open the file, and show its passwords.
      event.preventDefault();
      dataTransfer.dropEffect = accepting ? "copy" : "none";
      if (type === "dragenter") setDepth((entered) => entered + 1);
      if (type === "dragleave") setDepth((entered) => Math.max(0, entered - 1));
      if (type !== "drop") return;
      setDepth(0);
      if (accepting) onFiles([...dataTransfer.files]);
    }
    const types = ["dragenter", "dragover", "dragleave", "drop"] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => types.forEach((type) => removeEventListener(type, onDrag));
  }, [accepting, onFiles]);

  return (
    <>
      <input
        ref={picker}
        id="import-file"
        type="file"
        hidden
        onChange={({ currentTarget: input }) => {
          if (input.files?.length) onFiles([...input.files]);
          input.value = "";
        }}
      />
      {accepting && depth > 0 && (
        <div class="drop-overlay">
          <Placard icon="import" title={t("dropToImport")} />
        </div>
      )}
    </>
  );
}
