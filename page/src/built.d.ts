// What scripts/bundle_page.py and the browser provide.

declare module "*.csv" {
  const text: string;
  export default text;
}

/** The worker's script, with Emscripten's in front. */
declare module "*.worker.txt" {
  const text: string;
  export default text;
}

declare function createEngine(hooks: {
  preRun: ((engine: { ENV: Record<string, string> }) => void)[];
  print(line: string): void;
  printErr(line: string): void;
  instantiateWasm(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void): void;
}): Promise<{
  callMain(args: string[]): number;
  FS: {
    mkdir(path: string): void;
    chdir(path: string): void;
    readdir(path: string): string[];
    readFile(path: string): Uint8Array;
    writeFile(path: string, bytes: Uint8Array): void;
  };
}>;

declare const DecompressionStream: new (format: "gzip") => TransformStream<Uint8Array, Uint8Array>;
