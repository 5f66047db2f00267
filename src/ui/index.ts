export { defineLoginsElements, type ElementOptions } from "./define.js";
export { describeError } from "./describe-error.js";
export { ENGLISH_MESSAGES, type Messages } from "./messages.js";
