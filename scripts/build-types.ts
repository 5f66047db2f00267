import { dirname, resolve } from "node:path";
import ts from "typescript";

/** Writes the declarations that the entry points lead to. The rest would need our development dependencies. */
export function buildTypes(entries: string[]): void {
  const { config } = ts.readConfigFile("tsconfig.types.json", ts.sys.readFile);
  const program = ts.createProgram(entries, ts.parseJsonConfigFileContent(config, ts.sys, resolve()).options);
  const sources = new Set(entries.map((entry) => resolve(entry)));
  for (const source of sources) {
    const file = program.getSourceFile(source);
    if (!file) throw new Error(`${source} is missing.`);
    const write = (path: string, text: string): void => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith(".")) sources.add(resolve(dirname(source), fileName.replace(/\.js$/, ".ts")));
      }
    };
    const { diagnostics } = program.emit(file, write);
    if (diagnostics.length) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  }
}
