/** Orders text as the user's language does, with "site9" before "site10". */
export const compareText = new Intl.Collator(undefined, { numeric: true }).compare;
