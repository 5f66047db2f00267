// What an import of a typings entry loads at run time.
export {};
