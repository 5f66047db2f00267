import { say } from "../src/cli/output.js";

let steps = 0;

export const step = (title: string): void => say(`\n${++steps}. ${title}`);
export const show = (line: string): void => say(`   ${line}`);
