import type { RefObject } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

export const ROW_REM = 3.5;

interface RowsInView {
  first: number;
  /** 0 while the list is hidden. */
  count: number;
  /** Call it when the list has scrolled. */
  measure(): void;
}

function rowPixels(): number {
  return ROW_REM * parseFloat(getComputedStyle(document.documentElement).fontSize);
}

export function useRowsInView(list: RefObject<HTMLElement | null>): RowsInView {
  const [first, setFirst] = useState(0);
  const [count, setCount] = useState(1);

  function measure(): void {
    const { scrollTop, clientHeight } = list.current!;
    setFirst(Math.floor(scrollTop / rowPixels()));
    setCount(Math.ceil(clientHeight / rowPixels()));
  }

  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(list.current!);
    return () => observer.disconnect();
  }, []);

  return { first, count, measure };
}
