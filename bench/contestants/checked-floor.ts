// The floor, with the one thing more that stops a second writer: each transaction compares and stores a revision.
import type { OpenStore } from "../extension/store.js";
import { openFloor } from "./floor.js";

export const open: OpenStore = () => openFloor({ checksRevision: true });
